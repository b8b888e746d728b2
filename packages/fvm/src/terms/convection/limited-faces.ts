import { type AddToEntry, entryOf, type Linearisation } from "#numerics";
import type { LimitedStencils } from "#sparse";
import { type EdgeGraph, type Places, placesLike } from "../../geometry/graph.ts";
import type { Upstream } from "../../geometry/upstream.ts";
import type { Scheme } from "../../problem/scheme.ts";
import type { Correction } from "../term.ts";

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

const LARGEST_RATIO = 1e100;
/** A face's part of the Jacobian is amended once its r / (1 + r) has moved by this much, unless this share of all have. */
const AMENDED = { change: 2e-3, most: 0.4 };

/**
 * The faces that take a flux limiter in place of central differences. On the face from node i downstream to j,
 *
 *     u_face − u_i = φ(e / d) d / 2,   d = u_j − u_i,   e = α (u_i − u_p) + β (u_i − u_q),
 *
 * where e is what d would be by the gradient in the triangle (i, p, q) upstream. The matrix holds the upwind part.
 */
export class LimitedFaces implements Correction, LimitedStencils {
  count = 0;
  /** For each face: i; the places of j, p and q in its row; and α, β and the flow by which u_face − u_i enters row i. */
  private nodes = new Int32Array(0);
  /** The node in whose row p and q lie: i, or across a seam one that is joined to it. */
  private homes = this.nodes;
  private places: Places = new Uint8Array(0);
  private weights = new Float64Array(0);
  /** The flow by which it enters row j. Only the conservative form has many, and memory that is never written is free. */
  private across = new Float64Array(0);
  /** Each face's r / (1 + r), or −1 for r ≤ 0, as Newton's Jacobian has it. It is kept once the kernels tell their own. */
  private linearised: Float32Array | undefined;
  private isLinearised = false;
  private readonly slopes = new Float64Array(3);
  readonly isSmooth: boolean;
  private readonly graph: EdgeGraph;
  private readonly where: Scheme["limitWhere"];

  constructor(graph: EdgeGraph, { limiter, limitWhere }: Scheme) {
    this.where = limitWhere;
    this.graph = graph;
    this.isSmooth = limiter === "smooth";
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
    this.linearised = undefined;
    this.isLinearised = false;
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

  readonly describe = (face: number, stencil: Int32Array, factors: Float64Array): void => {
    const { nodes, homes, places, weights } = this;
    const { rowStart, columns } = this.graph;
    stencil[0] = nodes[face];
    for (let k = 0; k < 3; k++) {
      stencil[k + 1] = columns[rowStart[k === 0 ? nodes[face] : homes[face]] + places[3 * face + k]];
      factors[k] = weights[3 * face + k];
    }
    factors[3] = this.across[face];
  };

  addResidual(u: Float64Array, out: Float64Array): void {
    const { count, nodes, homes, places, weights, across, isSmooth: smooth } = this;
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
    const { count, nodes, homes, places, weights, across, isSmooth: smooth } = this;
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
    const { count, nodes, homes, places, weights, slopes } = this;
    const { rowStart, columns } = this.graph;
    const linearised = kind === "newton" ? this.linearised : undefined;
    this.isLinearised ||= linearised !== undefined;
    const add: AddToEntry = (_, entry, amount) => {
      values[entry] += amount;
    };
    for (let face = 0, at = 0; face < count; face++, at += 3) {
      const i = nodes[face];
      const first = rowStart[homes[face]];
      const here = u[i];
      const e =
        weights[at] * (here - u[columns[first + places[at + 1]]]) +
        weights[at + 1] * (here - u[columns[first + places[at + 2]]]);
      const r = Math.min(LARGEST_RATIO, e / (u[columns[rowStart[i] + places[at]]] - here));
      if (linearised) linearised[face] = r > 0 ? r / (1 + r) : -1;
      if (!(r > 0)) continue;
      slopes[0] = slopes[1] = slopes[2] = 0;
      this.addSlopes(r, kind === "picard", 1);
      this.subtractSlopes(face, add);
    }
  }

  /** Tells what Newton's Jacobian gains from the faces whose `shares`, r / (1 + r), have moved. */
  amendJacobian(shares: Float32Array, add: AddToEntry): boolean {
    const { count, slopes } = this;
    this.linearised ??= new Float32Array(count);
    const { linearised } = this;
    if (!this.isLinearised) return false;
    let moved = 0;
    for (let face = 0; face < count; face++) {
      if (!(Math.abs(shares[face] - linearised[face]) > AMENDED.change)) continue;
      // What has been added so far does no harm, since the whole is then written again.
      if (++moved > AMENDED.most * count) return false;
      slopes[0] = slopes[1] = slopes[2] = 0;
      for (let sign = -1; sign <= 1; sign += 2) {
        const share = sign < 0 ? linearised[face] : shares[face];
        if (share > 0) this.addSlopes(Math.min(LARGEST_RATIO, share / (1 - share)), false, sign);
      }
      this.subtractSlopes(face, add);
      linearised[face] = shares[face];
    }
    return true;
  }

  /** u_face − u_i = (byBehind · e + byAhead · d) / 2. This adds byBehind, byAhead and φ to `slopes`. */
  private addSlopes(r: number, isPicard: boolean, sign: number): void {
    const { slopes, isSmooth } = this;
    const phi = limit(isSmooth, r);
    const byBehind = isPicard ? phi / r : slope(isSmooth, r);
    slopes[0] += sign * byBehind;
    slopes[1] += isPicard ? 0 : sign * (phi - r * byBehind);
    slopes[2] += sign * phi;
  }

  private subtractSlopes(face: number, add: AddToEntry): void {
    const { nodes, homes, places, weights, across, slopes, graph } = this;
    const { rowStart, columns, diagonal } = graph;
    const at = 3 * face;
    const i = nodes[face];
    const home = homes[face];
    const toJ = rowStart[i] + places[at];
    const own = 0.5 * weights[at + 2];
    const ahead = own * slopes[1];
    const alongP = own * slopes[0] * weights[at];
    const alongQ = own * slopes[0] * weights[at + 1];
    add(i, toJ, -ahead);
    add(home, rowStart[home] + places[at + 1], alongP);
    add(home, rowStart[home] + places[at + 2], alongQ);
    add(i, diagonal[i], ahead - alongP - alongQ);
    if (across[face] === 0) return;
    const j = columns[toJ];
    add(j, entryOf(graph, j, i), 0.5 * across[face] * slopes[2]);
    add(j, diagonal[j], -0.5 * across[face] * slopes[2]);
  }
}
