import { entryOf, type Linearisation } from "#numerics";
import { type EdgeGraph, type Places, placesLike } from "../../geometry/graph.ts";
import type { Upstream } from "../../geometry/upstream.ts";
import type { Scheme } from "../../problem/scheme.ts";
import { type Correction, subtractLink } from "../term.ts";

/** φ(r) for r > 0. The smooth limiter has φ'(1) = 0, which keeps the compact scheme second order. */
export function limit(smooth: boolean, r: number): number {
  if (smooth) return r < 1 ? (2 * r) / (1 + r * r) : 1;
  return 2 / (1 + 1 / r);
}

/** φ'(r) for 0 < r < ∞. */
export function slope(smooth: boolean, r: number): number {
  if (smooth) return r < 1 ? (2 * (1 - r * r)) / ((1 + r * r) * (1 + r * r)) : 0;
  return 2 / ((1 + r) * (1 + r));
}

/**
 * The faces that take a flux limiter in place of central differences. On the face from node i downstream to j,
 *
 *     u_face − u_i = φ(e / d) d / 2,   d = u_j − u_i,   e = α (u_i − u_p) + β (u_i − u_q),
 *
 * where e is what d would be by the gradient in the triangle (i, p, q) upstream. The matrix holds the upwind part.
 */
export class LimitedFaces implements Correction {
  count = 0;
  /** For each face: i; the places of j, p and q in its row; and α, β and the flow by which u_face − u_i enters row i. */
  private nodes = new Int32Array(0);
  /** The node in whose row p and q lie: i, or across a seam one that is joined to it. */
  private homes = this.nodes;
  private places: Places = new Uint8Array(0);
  private weights = new Float64Array(0);
  /** The flow by which it enters row j. Only the conservative form has many, and memory that is never written is free. */
  private across = new Float64Array(0);
  private readonly graph: EdgeGraph;
  private readonly smooth: boolean;
  private readonly where: Scheme["limitWhere"];

  constructor(graph: EdgeGraph, { limiter, limitWhere }: Scheme) {
    this.where = limitWhere;
    this.graph = graph;
    this.smooth = limiter === "smooth";
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /**
   * Whether a face is limited, given its η and the flow in through it. Where a negative η outweighs the flow, limiting
   * does not cure it and costs second order on every finer mesh, so the default rule leaves such a face central.
   */
  needsLimiting(eta: number, inflow: number): boolean {
    if (this.where === "dominant") return Math.abs(eta) + inflow / 2 < 0;
    return inflow < 0 && (this.where === "outflow" || eta + inflow / 2 < 0);
  }

  /** The upstream and the downstream node of each face. */
  nodePairs(): Int32Array {
    const { rowStart, columns } = this.graph;
    const ends = (face: number) => [this.nodes[face], columns[rowStart[this.nodes[face]] + this.places[3 * face]]];
    return new Int32Array(2 * this.count).map((_, k) => ends(k >> 1)[k & 1]);
  }

  /** Empties the list, and makes room. */
  reset(capacity: number): void {
    this.count = 0;
    if (this.nodes.length >= capacity) return;
    this.homes = this.nodes = new Int32Array(capacity);
    this.places = placesLike(this.graph, 3 * capacity);
    this.weights = new Float64Array(3 * capacity);
    this.across = new Float64Array(capacity);
  }

  add(
    node: number,
    entry: number,
    from: Pick<Upstream, "p" | "q" | "alpha" | "beta"> & { home?: number },
    own: number,
    across: number,
  ): void {
    const { places, weights } = this;
    const face = this.count++;
    const first = this.graph.rowStart[node];
    const { home = node } = from;
    if (home !== node && this.homes === this.nodes) this.homes = this.nodes.slice();
    this.nodes[face] = node;
    this.homes[face] = home;
    places[3 * face] = entry - first;
    places[3 * face + 1] = from.p - this.graph.rowStart[home];
    places[3 * face + 2] = from.q - this.graph.rowStart[home];
    weights[3 * face] = from.alpha;
    weights[3 * face + 1] = from.beta;
    weights[3 * face + 2] = own;
    if (this.across[face] !== across) this.across[face] = across;
  }

  addResidual(u: Float64Array, out: Float64Array): void {
    const { count, nodes, homes, places, weights, across, smooth } = this;
    const { rowStart, columns } = this.graph;
    for (let face = 0, at = 0; face < count; face++, at += 3) {
      const i = nodes[face];
      const first = rowStart[homes[face]];
      const j = columns[rowStart[i] + places[at]];
      const here = u[i];
      const d = u[j] - here;
      const e =
        weights[at] * (here - u[columns[first + places[at + 1]]]) +
        weights[at + 1] * (here - u[columns[first + places[at + 2]]]);
      const r = e / d;
      if (!(r > 0)) continue;
      const step = 0.5 * d * limit(smooth, r);
      out[i] += weights[at + 2] * step;
      if (across[face] !== 0) out[j] += across[face] * step;
    }
  }

  /**
   * Adds what central differences would add to F. Faces that lead into an outlet are left out, since a layer
   * there is too thin for any scheme. Returns Σ q (u − datum)² / 2 over those.
   */
  addShortfall(u: Float64Array, outlets: ReadonlySet<number>, datum: number, out: Float64Array): number {
    const { count, nodes, homes, places, weights, across, smooth } = this;
    const { rowStart, columns } = this.graph;
    let absorbed = 0;
    for (let face = 0, at = 0; face < count; face++, at += 3) {
      const i = nodes[face];
      const first = rowStart[homes[face]];
      const j = columns[rowStart[i] + places[at]];
      if (outlets.has(j)) {
        absorbed -= 0.5 * weights[at + 2] * (u[i] - datum) ** 2;
        continue;
      }
      const d = u[j] - u[i];
      const e =
        weights[at] * (u[i] - u[columns[first + places[at + 1]]]) +
        weights[at + 1] * (u[i] - u[columns[first + places[at + 2]]]);
      const shortfall = 0.5 * d * (1 - (e / d > 0 ? limit(smooth, e / d) : 0));
      out[i] += weights[at + 2] * shortfall;
      out[j] += across[face] * shortfall;
    }
    return absorbed;
  }

  /** φ(r) / r is at most 2. */
  addWorstOutflow(outflow: Float64Array): void {
    const { count, nodes, weights } = this;
    for (let face = 0, at = 0; face < count; face++, at += 3)
      outflow[nodes[face]] -= weights[at + 2] * (weights[at] + weights[at + 1]);
  }

  subtractJacobian(u: Float64Array, kind: Linearisation, values: Float64Array): void {
    const isPicard = kind === "picard";
    const { count, nodes, homes, places, weights, across, smooth, graph } = this;
    const { rowStart, columns, diagonal } = graph;
    for (let face = 0, at = 0; face < count; face++, at += 3) {
      const i = nodes[face];
      const toJ = rowStart[i] + places[at];
      const toP = rowStart[homes[face]] + places[at + 1];
      const toQ = rowStart[homes[face]] + places[at + 2];
      const j = columns[toJ];
      const here = u[i];
      let r = (weights[at] * (here - u[columns[toP]]) + weights[at + 1] * (here - u[columns[toQ]])) / (u[j] - here);
      if (!(r > 0)) continue;
      if (r > 1e100) r = 1e100;
      // u_face − u_i = (byBehind · e + byAhead · d) / 2
      const phi = limit(smooth, r);
      const byBehind = isPicard ? phi / r : slope(smooth, r);
      const own = 0.5 * weights[at + 2];
      const ahead = isPicard ? 0 : own * (phi - r * byBehind);
      const alongP = own * byBehind * weights[at];
      const alongQ = own * byBehind * weights[at + 1];
      values[toJ] -= ahead;
      values[toP] += alongP;
      values[toQ] += alongQ;
      values[diagonal[i]] += ahead - alongP - alongQ;
      if (across[face] !== 0) subtractLink(values, entryOf(graph, j, i), diagonal[j], -0.5 * across[face] * phi);
    }
  }
}
