// A source, a decay or a flow that depends on the unknowns: ∫ N_i g(u, ∇u) over some triangles or along a line.
import type { Linearisation } from "#numerics";
import type { Derivatives } from "../../coupled/derivatives.ts";
import { type Pointwise, readsGradients } from "../../coupled/laws.ts";
import { moveToPoint, type Rule } from "../../coupled/rules.ts";
import { type SharedState, Site } from "../../coupled/state.ts";
import type { Rows, State, Term } from "../term.ts";

export interface NonlinearTerm extends Term {
  /** Adds factor times the part of its derivative that the matrix does not hold. */
  addDerivatives(t: number, factor: number, derivatives: Derivatives, kind: Linearisation): void;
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
  private fluxLength: Rows["fluxLength"] | undefined;

  constructor(law: Pointwise, rule: Rule, state: SharedState, entry: Integrand["entry"] = "sources") {
    this.law = law;
    this.rule = rule;
    this.state = state;
    this.entry = entry;
    this.flows = entry === "boundaries" ? new Float64Array(rule.weights.length) : undefined;
  }

  addResidual({ fluxLength }: Rows, _u: Float64Array, t: number, out: Float64Array): void {
    if (this.flows) this.fluxLength = fluxLength;
    this.add(t, 1, out);
  }

  /** Adds factor · ∫ N_i g to each row. The `triangles` may be those of the mesh cut open, unless the rule is nodal. */
  add(t: number, factor: number, out: Float64Array, triangles = this.state.mesh.triangles): void {
    const { law, rule, site, flows } = this;
    const { points } = this.state.mesh;
    const { weights } = rule;
    site.t = t;
    if (law.addOver && !flows && triangles === this.state.mesh.triangles && !readsGradients(law)) {
      this.total = law.addOver(rule, t, factor, out);
      return;
    }
    let total = 0;
    for (let point = 0; point < weights.length; point++) {
      moveToPoint(rule, point, points, site);
      // The axis has no area, so a law need have no value on it.
      const amount = weights[point] === 0 ? 0 : weights[point] * law.at(site);
      total += amount;
      if (flows) flows[point] = amount;
      const added = flows ? factor * amount * this.stretch(point) : factor * amount;
      if (site.triangle < 0) out[point] += added;
      else for (let k = 0; k < 3; k++) out[triangles[3 * site.triangle + k]] += added * site.hats[k];
    }
    this.total = total;
  }

  /** The sum of the sizes of what it adds to the rows, at the time of its last evaluation. */
  gross(): number {
    const rows = new Float64Array(this.state.values[0].length);
    this.add(this.site.t, 1, rows);
    return rows.reduce((total, amount) => total + Math.abs(amount), 0);
  }

  readsOnly(slot: number): boolean {
    return this.law.slots.every((read) => read === slot);
  }

  get isNodal(): boolean {
    return this.rule.edges === undefined;
  }

  /** How many times its own length a lumped flow acts over, at the present site. */
  private stretch(point: number): number {
    const { site, fluxLength } = this;
    const weight = this.rule.weights[point];
    if (!fluxLength?.size || weight === 0) return 1;
    const node = this.state.mesh.triangles[3 * site.triangle + site.hats.indexOf(1)];
    return (fluxLength.get(node)?.(weight) ?? weight) / weight;
  }

  addDerivatives(t: number, factor: number, derivatives: Derivatives): void {
    const { law, rule, site, pulls } = this;
    site.t = t;
    for (let point = 0; point < rule.weights.length; point++) {
      moveToPoint(rule, point, this.state.mesh.points, site);
      const weight = factor * rule.weights[point] * this.stretch(point);
      if (weight === 0) continue;
      for (let k = 0; k < 3; k++) pulls[k] = weight * (site.triangle < 0 ? 1 : site.hats[k]);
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
