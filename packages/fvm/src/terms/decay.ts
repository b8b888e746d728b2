// Decay: −r u, lumped at the nodes as −u_i ∫ r over cell i.
import { addScaled, dot } from "#numerics";
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import type { Assembly, Setting, State, Term } from "./term.ts";

export class Decay implements Term {
  readonly dependsOn = { matrix: ["decay"] } as const;
  /** ∫ r over each cell, if there is decay anywhere. */
  rates: Float64Array | undefined;
  /** The weights on the nodal values that give ∫ r u. */
  protected weights: Float64Array | undefined;
  private readonly integrals: CoefficientIntegrals;

  constructor(setting: Setting) {
    this.integrals = new CoefficientIntegrals(setting);
  }

  addMatrix({ data, t, sink }: Assembly): void {
    const { decay } = data.coefficients;
    this.rates = decay.isZero ? undefined : this.integrals.at(decay, t, this.rates ?? new Float64Array(sink.length));
    this.weights = this.rates;
    if (this.rates) addScaled(sink, 1, this.rates);
  }

  account({ values }: State, book: (entry: "decay", rate: number) => void): void {
    if (this.weights) book("decay", -dot(this.weights, values));
  }
}
