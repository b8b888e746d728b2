// Storage: c u_t, lumped at the nodes as mass_i = ∫ c over cell i.
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import type { Assembly, Setting, Term } from "./term.ts";

export class Storage implements Term {
  readonly dependsOn = { matrix: ["capacity"] } as const;
  /** The weights on the nodal values that give ∫ c u. */
  weights: Float64Array = new Float64Array();
  private readonly integrals: CoefficientIntegrals;

  constructor(setting: Setting) {
    this.integrals = new CoefficientIntegrals(setting);
  }

  addMatrix({ data, t, mass }: Assembly): void {
    this.weights = this.integrals.at(data.coefficients.capacity, t, mass);
  }
}
