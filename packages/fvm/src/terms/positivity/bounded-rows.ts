import type { Linearisation } from "#numerics";
import type { EdgeGraph } from "../../geometry/graph.ts";
import { type Assembly, type Correction, subtractLink } from "../term.ts";

/** How many times the size of its negative coefficients a row may pull towards an extreme neighbour. */
export const GREATEST_PULL = 4;

/** The entry of a node's largest neighbour if `sign` is positive, else its smallest; the diagonal if it is that itself. */
export function extremeEntry(
  { rowStart, columns, diagonal }: EdgeGraph,
  u: Float64Array,
  node: number,
  sign: number,
): number {
  let best = diagonal[node];
  for (let k = rowStart[node]; k < rowStart[node + 1]; k++) if (sign * (u[columns[k]] - u[columns[best]]) > 0) best = k;
  return best;
}

/** Whether a coefficient is negative by more than the rounding of its row. */
export function isNegative({ dual, data, matrix }: Assembly, node: number, entry: number): boolean {
  const { rowStart } = dual.graph;
  if (matrix[entry] >= 0 || data.isFixed[node]) return false;
  let size = 0;
  for (let k = rowStart[node]; k < rowStart[node + 1]; k++) size += Math.abs(matrix[k]);
  return matrix[entry] < -1e-12 * size;
}

/**
 * The negative coefficients, taken out of the matrix. What they add to a row is written κ (u_k − u_i), with k the largest
 * or smallest neighbour, and κ is capped. So they can't push an extremum further, and smooth solutions are untouched.
 */
export class BoundedRows implements Correction {
  readonly isEmpty: boolean;
  private readonly graph: EdgeGraph;
  private readonly negative: Float64Array;
  /** The largest κ of each row. */
  private readonly cap: Float64Array;
  /** The entry (i, k) that `pull` found. */
  private extreme = 0;

  constructor(assembly: Assembly) {
    const { matrix } = assembly;
    const { graph } = assembly.dual;
    const { isFixed } = assembly.data;
    this.graph = graph;
    this.negative = new Float64Array(matrix.length);
    this.cap = new Float64Array(isFixed.length);
    for (let i = 0; i < isFixed.length; i++) {
      for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
        if (!isNegative(assembly, i, k)) continue;
        this.negative[k] = matrix[k];
        this.cap[i] -= GREATEST_PULL * matrix[k];
        matrix[k] = 0;
      }
    }
    this.isEmpty = !this.cap.some((cap) => cap > 0);
  }

  addResidual(u: Float64Array, out: Float64Array): void {
    for (let i = 0; i < u.length; i++) {
      if (this.cap[i] > 0) out[i] += this.pull(u, i) * (u[this.graph.columns[this.extreme]] - u[i]);
    }
  }

  subtractJacobian(u: Float64Array, kind: Linearisation, values: Float64Array): void {
    if (kind === "picard") this.subtractPicard(u, values);
    else this.subtractDerivative(u, values);
  }

  private subtractDerivative(u: Float64Array, values: Float64Array): void {
    const { rowStart, diagonal } = this.graph;
    for (let i = 0; i < u.length; i++) {
      if (this.cap[i] === 0) continue;
      if (this.pull(u, i) === this.cap[i]) subtractLink(values, this.extreme, diagonal[i], this.cap[i]);
      else for (let k = rowStart[i]; k < rowStart[i + 1]; k++) subtractLink(values, k, diagonal[i], this.negative[k]);
    }
  }

  private subtractPicard(u: Float64Array, values: Float64Array): void {
    for (let i = 0; i < u.length; i++) {
      if (this.cap[i] === 0) continue;
      const kappa = this.pull(u, i);
      if (this.extreme !== this.graph.diagonal[i]) subtractLink(values, this.extreme, this.graph.diagonal[i], kappa);
    }
  }

  addWorstOutflow(outflow: Float64Array): void {
    for (let i = 0; i < outflow.length; i++) outflow[i] += this.cap[i];
  }

  /** κ */
  private pull(u: Float64Array, i: number): number {
    const { rowStart, columns } = this.graph;
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += this.negative[k] * (u[columns[k]] - u[i]);
    this.extreme = extremeEntry(this.graph, u, i, Math.sign(sum));
    const gap = u[columns[this.extreme]] - u[i];
    return gap === 0 ? this.cap[i] : Math.min(this.cap[i], sum / gap);
  }
}
