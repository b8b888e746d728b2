// The quadratic field ũ = Σ u_i N_i + Σ s_ab 4 N_a N_b. With gradients g from a quadratic fit at each node, the middle
// of the edge a–b rises over the straight line by the surplus s_ab = (g_a − g_b)·(x_b − x_a) / 8.

import { type Mesh, nextEdge } from "trivol/mesh";
import { createPatch, type Patch, PolynomialFit } from "#mesh";
import type { Facing } from "../geometry/seams.ts";

/** The neighbours serve alone if they surround the node, and are this many. Otherwise a fit wants the second count. */
const FEWEST = { neighbours: 6, nodes: 8 };
/** A patch widens until its least pivot is above the first, a condition number of about 30. At the last, the second will do. */
const PIVOT = { firm: 4e-3, least: 1e-5 };
const DEEPEST = 5;
/**
 * On a fair mesh a surplus is at most about the differences of u round it. Slivers can amplify them, and then a mode
 * grows in time. Once an edge's gain is above the first, all those above the second are left straight.
 */
const GAIN = { wild: 6, tame: 1.2 };

export class Reconstruction {
  readonly mesh: Mesh;
  readonly cuts: Float64Array | undefined;
  /** The fan of each corner. A fan is a node's triangles on one side of the cuts, and has one gradient. */
  readonly fanOf: Int32Array;
  readonly centres: Int32Array;
  /** A fan's gradient is Σ weights_k (u[nodes_k] − u[centre]) from `start[fan]` on, with x and y interleaved. */
  readonly start: Int32Array;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
  /** For each half-edge, the one of the pair whose two fans give the surplus; −1 where the field is straight. */
  readonly carriers: Int32Array;
  /** The nodes that have too few others in sight for a quadratic. */
  readonly unfitted: number[] = [];
  readonly patch: Patch;
  readonly fit: PolynomialFit;

  /** No fit is made in the `linear` triangles. */
  constructor(mesh: Mesh, cuts: Float64Array | undefined, linear: ReadonlySet<number> = new Set(), joined?: Facing) {
    const { triangles, twins } = mesh;
    this.mesh = mesh;
    this.cuts = cuts;
    this.patch = createPatch(mesh, (edge) => cuts !== undefined && cuts[edge] > 0);
    this.fit = new PolynomialFit(mesh.points);
    const { patch, fit } = this;
    const fanOf = new Int32Array(triangles.length).fill(-1);
    const [centres, start, byXi, byEta]: number[][] = [[], [0], [], []];
    let nodes = new Int32Array(4 * mesh.points.length);
    let weights = new Float64Array(2 * nodes.length);
    let filled = 0;
    for (let corner = 0; corner < triangles.length; corner++) {
      if (fanOf[corner] >= 0) continue;
      patch.centreOn(corner);
      const isFitted = !linear.has((corner / 3) | 0) && this.fitAt(corner);
      for (let k = 0; k < patch.fanSize; k++) fanOf[patch.fan[k]] = centres.length;
      centres.push(triangles[corner]);
      if (isFitted) {
        if (filled + patch.size > nodes.length) {
          const [oldNodes, oldWeights] = [nodes, weights];
          nodes = new Int32Array(2 * (filled + patch.size));
          weights = new Float64Array(2 * nodes.length);
          nodes.set(oldNodes);
          weights.set(oldWeights);
        }
        fit.weightsOf(1, byXi);
        fit.weightsOf(2, byEta);
        for (let k = 0; k < patch.size; k++, filled++) {
          nodes[filled] = patch.nodes[k];
          weights[2 * filled] = fit.frame[0] * byXi[k] + fit.frame[1] * byEta[k];
          weights[2 * filled + 1] = fit.frame[2] * byEta[k];
        }
      } else if (linear.size === 0) this.unfitted.push(triangles[corner]);
      start.push(filled);
    }
    this.fanOf = fanOf;
    this.centres = Int32Array.from(centres);
    this.start = Int32Array.from(start);
    this.nodes = nodes;
    this.weights = weights;

    const hasFit = (corner: number) => start[fanOf[corner] + 1] > start[fanOf[corner]];
    // A poor conductor's values must not enter a good one's rows, where their rounding would outweigh the true flow.
    this.carriers = twins.map((own, edge) => {
      // Joined edges share a surplus as twins do, so that the field is continuous across a seam.
      const twin = own < 0 ? (joined?.get(edge) ?? own) : own;
      const lead =
        twin < 0 ? 1 : (cuts ? cuts[edge] - cuts[twin] : 0) || (own < 0 ? seamSideOf(mesh, edge) : sideOf(mesh, edge));
      const carrier = lead > 0 ? edge : twin;
      return hasFit(carrier) && hasFit(nextEdge(carrier)) ? carrier : -1;
    });
    this.straightenWildEdges();
  }

  private straightenWildEdges(): void {
    const { carriers, mesh } = this;
    if (!carriers.some((carrier, edge) => carrier === edge && this.gainOf(edge) > GAIN.wild)) return;
    for (const [edge, carrier] of carriers.entries()) {
      if (carrier < 0 || this.gainOf(carrier) <= GAIN.tame) continue;
      carriers[edge] = -1;
      this.unfitted.push(mesh.triangles[edge]);
    }
  }

  /** A bound on a half-edge's surplus, over the largest difference of u in its two fits. */
  private gainOf(edge: number): number {
    const { start, weights, fanOf } = this;
    const dx = this.along(edge, 0);
    const dy = this.along(edge, 1);
    let sum = 0;
    for (let end = 0; end < 2; end++) {
      const fan = fanOf[end === 0 ? edge : nextEdge(edge)];
      for (let k = start[fan]; k < start[fan + 1]; k++) sum += Math.abs(weights[2 * k] * dx + weights[2 * k + 1] * dy);
    }
    return sum / 8;
  }

  /** Sets `fit` up at the corner that `patch` is centred on, and tells whether the nodes there determine a quadratic. */
  private fitAt(corner: number): boolean {
    const { patch, fit } = this;
    fit.centreOn(this.mesh.triangles[corner], patch);
    const isSurrounded = patch.neighbours === patch.fanSize && patch.neighbours >= FEWEST.neighbours;
    if (isSurrounded && fit.prepare(patch.nodes, patch.size, 2) > PIVOT.firm) return true;
    for (let depth = 1; depth <= DEEPEST; depth++) {
      patch.widen(depth);
      if (patch.size >= FEWEST.nodes && fit.prepare(patch.nodes, patch.size, 2) > PIVOT.firm) return true;
    }
    return fit.prepare(patch.nodes, patch.size, 2) > PIVOT.least;
  }

  /** The surplus of a half-edge. */
  surplusOn(edge: number, u: Float64Array): number {
    const carrier = this.carriers[edge];
    if (carrier < 0) return 0;
    const dx = this.along(carrier, 0);
    const dy = this.along(carrier, 1);
    return (this.slope(carrier, u, dx, dy) - this.slope(nextEdge(carrier), u, dx, dy)) / 8;
  }

  /** t_ab = u_b − u_a − (g_a + g_b)·(x_b − x_a) / 2, by the fits on a half-edge's own side; 0 if it lacks one. */
  remainderOn(edge: number, u: Float64Array): number {
    const { start, fanOf, centres } = this;
    const a = fanOf[edge];
    const b = fanOf[nextEdge(edge)];
    if (start[a] === start[a + 1] || start[b] === start[b + 1]) return 0;
    const dx = this.along(edge, 0);
    const dy = this.along(edge, 1);
    return u[centres[b]] - u[centres[a]] - (this.slope(edge, u, dx, dy) + this.slope(nextEdge(edge), u, dx, dy)) / 2;
  }

  /** The surplus of every half-edge. */
  surpluses(u: Float64Array, out: Float64Array = new Float64Array(this.carriers.length)): Float64Array {
    const { twins } = this.mesh;
    for (let edge = 0; edge < out.length; edge++)
      out[edge] = twins[edge] >= 0 && twins[edge] < edge ? out[twins[edge]] : this.surplusOn(edge, u);
    return out;
  }

  /** Adds to `out` the weights on the nodal values that give Σ factors_e s_e over the half-edges. */
  addTransposed(factors: Float64Array, out: Float64Array): void {
    const { carriers, fanOf, start, nodes, weights, centres } = this;
    const pulls = new Float64Array(2 * centres.length);
    for (let edge = 0; edge < carriers.length; edge++) {
      for (let axis = 0; carriers[edge] >= 0 && axis < 2; axis++) {
        const pull = (factors[edge] * this.along(carriers[edge], axis)) / 8;
        pulls[2 * fanOf[carriers[edge]] + axis] += pull;
        pulls[2 * fanOf[nextEdge(carriers[edge])] + axis] -= pull;
      }
    }
    for (let fan = 0; fan < centres.length; fan++) {
      for (let k = start[fan]; k < start[fan + 1]; k++) {
        const weight = pulls[2 * fan] * weights[2 * k] + pulls[2 * fan + 1] * weights[2 * k + 1];
        out[nodes[k]] += weight;
        out[centres[fan]] -= weight;
      }
    }
  }

  /** A component of the vector along a half-edge. */
  along(edge: number, axis: number): number {
    const { points, triangles } = this.mesh;
    return points[2 * triangles[nextEdge(edge)] + axis] - points[2 * triangles[edge] + axis];
  }

  /** The gradient at a corner, times (dx, dy). */
  private slope(corner: number, u: Float64Array, dx: number, dy: number): number {
    const { start, nodes, weights } = this;
    const fan = this.fanOf[corner];
    const here = u[this.centres[fan]];
    let sum = 0;
    for (let k = start[fan]; k < start[fan + 1]; k++)
      sum += (weights[2 * k] * dx + weights[2 * k + 1] * dy) * (u[nodes[k]] - here);
    return sum;
  }
}

/** Opposite in sign for a half-edge and its twin, whatever the numbering. */
function sideOf({ points, triangles }: Mesh, edge: number): number {
  const a = 2 * triangles[edge];
  const b = 2 * triangles[nextEdge(edge)];
  return points[b] - points[a] || points[b + 1] - points[a + 1];
}

/** The same for joined edges, whose coordinates may be rounded differently. */
function seamSideOf({ points, triangles }: Mesh, edge: number): number {
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  // Along a direction that no drawn side is square to.
  return points[b] - points[a] + Math.E * (points[b + 1] - points[a + 1]);
}
