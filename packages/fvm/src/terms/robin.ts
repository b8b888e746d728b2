// Flux (Neumann) and Robin conditions: n·D∇u = gain − loss · u, over each node's half of each edge.

import { type OnSides, prescribedMeans } from "../problem/integration/boundary-means.ts";
import type { Side } from "../problem/sides.ts";
import type { Assembly, Rows, Setting, State, Term } from "./term.ts";

export class Robin implements Term {
  readonly dependsOn = { matrix: ["transfer"], load: ["inflow"] } as const;
  gain: OnSides = [];
  loss: OnSides = [];
  private readonly setting: Setting;
  /** For each side, the length over which its condition acts on the node at each end. */
  private lengths: OnSides = [];
  private measures: Float64Array[] = [];
  /** If there is a Robin side, the nodes that have a condition, with their sinks and loads from the other terms. */
  private others = { nodes: new Int32Array(), sink: new Float64Array(), load: new Float64Array() };

  constructor(setting: Setting) {
    this.setting = setting;
  }

  addMatrix({ data: { sides }, t, sink, fluxLength }: Assembly): void {
    this.measures = sides.map((side) => measuresOf(side, this.setting));
    this.lengths = sides.map(({ kind }, index) =>
      kind === "robin" || kind === "flux"
        ? this.measures[index].map((measure, k) => fluxLength.get(sides[index].ends[k])?.(measure) ?? measure)
        : undefined,
    );
    this.loss = prescribedMeans(this.setting, sides, t, "loss");
    const ends = this.loss.some(Boolean) ? sides.flatMap((side, k) => (this.lengths[k] ? [...side.ends] : [])) : [];
    const nodes = Int32Array.from(new Set(ends));
    this.others = { nodes, sink: Float64Array.from(nodes, (node) => sink[node]), load: new Float64Array(nodes.length) };
    this.integrate(this.loss, sink);
  }

  addLoad({ load }: Rows, t: number): void {
    const { others, setting } = this;
    for (let k = 0; k < others.nodes.length; k++) others.load[k] = load[others.nodes[k]];
    this.gain = prescribedMeans(setting, setting.data.sides, t, "gain");
    this.integrate(this.gain, load);
  }

  /**
   * Replaces load − sink · u at the boundary by the same sum with each condition as a difference from its ambient
   * value. Otherwise a large coefficient would bury the flow in the rounding of coefficient · u.
   */
  addResidual({ load, sink }: Rows, u: Float64Array, _t: number, out: Float64Array): void {
    const { others } = this;
    if (others.nodes.length === 0) return;
    for (let k = 0; k < others.nodes.length; k++) {
      const i = others.nodes[k];
      out[i] = out[i] - (load[i] - sink[i] * u[i]) + (others.load[k] - others.sink[k] * u[i]);
    }
    for (const [index, { ends }] of this.setting.data.sides.entries()) {
      const lengths = this.lengths[index];
      for (let k = 0; lengths && k < ends.length; k++) out[ends[k]] += lengths[k] * this.flux(index, k, u[ends[k]], 0);
    }
  }

  inflows({ values, remainder }: State, add: (edge: number, flow: number) => void): void {
    for (const [index, { edges, ends }] of this.setting.data.sides.entries()) {
      for (let k = 0; this.gain[index] && k < ends.length; k++)
        add(edges[k >> 1], this.measures[index][k] * this.flux(index, k, values[ends[k]], remainder[ends[k]]));
    }
  }

  /** Visits each end of an edge with a positive Robin coefficient: its node, ∫ coefficient, and the ambient value. */
  eachTransfer(visit: (node: number, transfer: number, ambient: number) => void): void {
    for (const [index, { ends, measures }] of this.setting.data.sides.entries()) {
      const [gain, loss] = [this.gain[index], this.loss[index]];
      for (let k = 0; gain && loss && k < ends.length; k++)
        if (loss[k] > 0) visit(ends[k], loss[k] * measures[k], gain[k] / loss[k]);
    }
  }

  private flux(side: number, end: number, u: number, remainder: number): number {
    const gain = this.gain[side]?.[end] ?? 0;
    const loss = this.loss[side]?.[end] ?? 0;
    return loss > 0 ? loss * (gain / loss - u - remainder) : gain;
  }

  private integrate(means: OnSides, out: Float64Array): void {
    for (const [index, { ends }] of this.setting.data.sides.entries()) {
      const [mean, lengths] = [means[index], this.lengths[index]];
      for (let k = 0; mean && lengths && k < ends.length; k++) out[ends[k]] += mean[k] * lengths[k];
    }
  }
}

/** About an axis, a total flux is shared out as the conservative faces carry it on, so that a uniform feed stays uniform. */
function measuresOf({ isTotal, ends, halfLengths, measures }: Side, { dual, scheme }: Setting): Float64Array {
  const { girth } = dual;
  if (!(isTotal && girth.isRound && scheme.conservative) || dual.isHatWeighted) return measures;
  return measures.map((_, k) => (halfLengths[k >> 1] * (3 * girth.atNode(ends[k]) + girth.atNode(ends[k ^ 1]))) / 4);
}
