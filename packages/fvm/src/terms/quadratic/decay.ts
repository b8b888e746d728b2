// Decay: −∫ N_i r ũ.
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { Decay } from "../decay.ts";
import type { Assembly, Setting } from "../term.ts";
import { addWeighted } from "./weighted.ts";

export class QuadraticDecay extends Decay {
  private readonly wide: WideRows;

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
  }

  override addMatrix(assembly: Assembly): void {
    super.addMatrix(assembly);
    const { data, t } = assembly;
    const { forces, reconstruction } = this.wide;
    this.weights &&= addWeighted(forces, reconstruction, {
      coefficient: data.coefficients.decay,
      girth: assembly.dual.girth,
      t,
      sign: -1,
      rowSums: this.weights,
    });
  }
}
