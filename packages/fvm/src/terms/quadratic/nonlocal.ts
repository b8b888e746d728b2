// A nonlocal source: ∫ N_i g̃, with g̃ the quadratic field of its nodal values.
import { addHatMoments } from "../../quadratic/field.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { NonlocalSource } from "../nonlocal.ts";
import type { Setting } from "../term.ts";

export class QuadraticNonlocalSource extends NonlocalSource {
  private readonly wide: WideRows;
  private surplus: Float64Array | undefined;

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
  }

  protected override inCells(values: Float64Array): Float64Array {
    this.surplus = this.wide.reconstruction.surpluses(values, this.surplus);
    return addHatMoments(
      { mesh: this.setting.dual.mesh, values, surplus: this.surplus },
      super.inCells(values).fill(0),
      this.setting.dual.girth,
    );
  }
}
