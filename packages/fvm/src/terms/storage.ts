// Storage: c u_t, lumped at the nodes as mass_i = ∫ c over cell i.
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import type { Assembly, Setting, Term } from "./term.ts";

export class Storage implements Term {
  readonly dependsOn = { matrix: ["capacity"] } as const;
  private readonly integrals: CoefficientIntegrals;

  constructor(setting: Setting) {
    this.integrals = new CoefficientIntegrals(setting);
  }

  addMatrix({ data, t, mass }: Assembly): void {
    this.integrals.at(data.coefficients.capacity, t, mass);
  }
}
