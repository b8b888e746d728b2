// Storage: ∫ N_i c ũ_t.
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { Storage } from "../storage.ts";
import type { Assembly, Setting } from "../term.ts";
import { addWeighted } from "./weighted.ts";

export class QuadraticStorage extends Storage {
  private readonly wide: WideRows;

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
  }

  override addMatrix(assembly: Assembly): void {
    super.addMatrix(assembly);
    const { data, t, mass } = assembly;
    const { storage, reconstruction } = this.wide;
    this.weights = addWeighted(storage, reconstruction, {
      coefficient: data.coefficients.capacity,
      girth: assembly.dual.girth,
      t,
      sign: 1,
      rowSums: mass,
    });
  }
}
