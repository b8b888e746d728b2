// With `bounded`, the negative coefficients leave the matrix, and act only as far as they make no new extremum.
import { BoundedRows } from "./positivity/bounded-rows.ts";
import { FluxCorrection } from "./positivity/flux-correction.ts";
import type { Assembly, Correction, Term } from "./term.ts";

export class Positivity implements Term {
  correction: Correction | undefined;

  addMatrix(assembly: Assembly): void {
    const { bounded, conservative } = assembly.scheme;
    if (bounded) this.correction = conservative ? new FluxCorrection(assembly) : new BoundedRows(assembly);
  }
}
