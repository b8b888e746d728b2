// A source, a decay or a flow that depends on the unknowns: ∫ N_i g(u, ∇u) over some triangles or along a line.
import type { Derivatives } from "../../coupled/derivatives.ts";
import { type Pointwise, readsGradients } from "../../coupled/laws.ts";
import { moveToPoint, type Rule } from "../../coupled/rules.ts";
import { type SharedState, Site } from "../../coupled/state.ts";
import type { Rows, State, Term } from "../term.ts";

export interface NonlinearTerm extends Term {
  /** Adds factor times the part of its derivative that the matrix does not hold. */
  addDerivatives(t: number, factor: number, derivatives: Derivatives): void;
}

export class Integrand implements NonlinearTerm {
  private readonly law: Pointwise;
  private readonly rule: Rule;
  private readonly state: SharedState;
  private readonly entry: "sources" | "decay" | "boundaries";
  private readonly site = new Site();
  private readonly pulls = new Float64Array(3);
  /** The integral at the last evaluation, and for a flow what each point brought in. */
  private total = 0;
  private readonly flows: Float64Array | undefined;

  constructor(law: Pointwise, rule: Rule, state: SharedState, entry: Integrand["entry"] = "sources") {
    this.law = law;
    this.rule = rule;
    this.state = state;
    this.entry = entry;
    this.flows = entry === "boundaries" ? new Float64Array(rule.weights.length) : undefined;
  }

  addResidual(_rows: Rows, _u: Float64Array, t: number, out: Float64Array): void {
    this.add(t, 1, out);
  }

  /** Adds factor · ∫ N_i g to each row. */
  add(t: number, factor: number, out: Float64Array): void {
    const { law, rule, site, flows } = this;
    const { points, triangles } = this.state.mesh;
    const { weights } = rule;
    if (law.addOver && !flows && !readsGradients(law)) {
      this.total = law.addOver(rule, t, factor, out);
      return;
    }
    let total = 0;
    site.t = t;
    for (let point = 0; point < weights.length; point++) {
      moveToPoint(rule, point, points, site);
      const amount = weights[point] * law.at(site);
      total += amount;
      if (flows) flows[point] = amount;
      if (site.triangle < 0) out[point] += factor * amount;
      else for (let k = 0; k < 3; k++) out[triangles[3 * site.triangle + k]] += factor * amount * site.hats[k];
    }
    this.total = total;
  }

  addDerivatives(t: number, factor: number, derivatives: Derivatives): void {
    const { law, rule, site, pulls } = this;
    site.t = t;
    for (let point = 0; point < rule.weights.length; point++) {
      moveToPoint(rule, point, this.state.mesh.points, site);
      for (let k = 0; k < 3; k++) pulls[k] = factor * rule.weights[point] * (site.triangle < 0 ? 1 : site.hats[k]);
      derivatives.add(law, site, pulls);
    }
  }

  account(_: State, book: (entry: "sources" | "decay", rate: number) => void): void {
    if (this.entry !== "boundaries") book(this.entry, this.total);
  }

  inflows(_: State, add: (edge: number, flow: number) => void): void {
    const { flows, rule } = this;
    for (let point = 0; flows && rule.edges && point < flows.length; point++) add(rule.edges[point], flows[point]);
  }
}
