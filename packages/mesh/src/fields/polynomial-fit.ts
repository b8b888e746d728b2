import type { Patch } from "./patch.ts";

/** The terms are 1, ξ, η, ξ², ξη, η², ξ³, ξ²η, ξη², η³. These are the counts up to each degree. */
const TERMS = [1, 3, 6, 10];
const MOST = 10;

/**
 * Weighted least squares round one node, as weights on the nodal values. It works in coordinates
 * (ξ, η) = (a x, b x + c y) in which the node's neighbours lie round it at about unit distance, so stretch changes nothing.
 */
export class PolynomialFit {
  /** a, b and c. */
  readonly frame = new Float64Array(3);
  private readonly points: Float64Array;
  private centre = 0;
  private count = 0;
  private end = 0;
  /** For each node, its terms over its distance squared. */
  private rows = new Float64Array(0);
  /** The Cholesky factor of the normal equations. */
  private readonly factor = new Float64Array(MOST * MOST);
  private readonly solved = new Float64Array(MOST);

  constructor(points: Float64Array) {
    this.points = points;
  }

  centreOn(centre: number, { nodes, neighbours }: Patch): void {
    const { points, frame } = this;
    let [xx, xy, yy] = [0, 0, 0];
    for (let k = 0; k < neighbours; k++) {
      const dx = points[2 * nodes[k]] - points[2 * centre];
      const dy = points[2 * nodes[k] + 1] - points[2 * centre + 1];
      xx += dx * dx;
      xy += dx * dy;
      yy += dy * dy;
    }
    const shear = xy / xx;
    this.centre = centre;
    frame[0] = Math.sqrt(neighbours / (2 * xx));
    frame[2] = Math.sqrt(neighbours / (2 * Math.max(yy - shear * xy, Number.EPSILON * yy)));
    frame[1] = -shear * frame[2];
  }

  /**
   * Sets a fit up on the first `count` nodes. It passes through the centre's value.
   * Returns the least pivot as a share of the terms of its degree: 0 if the nodes leave a term open.
   */
  prepare(nodes: readonly number[], count: number, degree: number): number {
    const { factor } = this;
    const end = TERMS[degree];
    this.count = count;
    this.end = end;
    if (count < end - 1) return 0;
    const rows = this.fillRows(nodes);
    for (let i = 1; i < end; i++) {
      for (let j = 1; j <= i; j++) {
        let sum = 0;
        for (let row = 0; row < MOST * count; row += MOST) sum += rows[row + i] * rows[row + j];
        factor[MOST * i + j] = sum;
      }
    }
    let least = 1;
    for (let order = 1, i = 1; order <= degree; order++) {
      let size = 0;
      for (let j = i; j < TERMS[order]; j++) size += factor[MOST * j + j];
      for (; i < TERMS[order]; i++) {
        for (let j = 1; j <= i; j++) {
          let sum = factor[MOST * i + j];
          for (let k = 1; k < j; k++) sum -= factor[MOST * i + k] * factor[MOST * j + k];
          if (j === i && !(sum > 1e-14 * size)) return 0;
          if (j === i) least = Math.min(least, sum / size);
          factor[MOST * i + j] = j < i ? sum / factor[MOST * j + j] : Math.sqrt(sum);
        }
      }
    }
    return least;
  }

  /** Writes the weight of each node's rise over the centre in a term's coefficient. */
  weightsOf(term: number, out: number[]): void {
    const { rows, solved, end } = this;
    solved.fill(0)[term] = 1;
    this.solve(solved);
    for (let k = 0; k < this.count; k++) {
      let sum = 0;
      for (let i = 1; i < end; i++) sum += rows[MOST * k + i] * solved[i];
      out[k] = sum * rows[MOST * k];
    }
  }

  /** The coefficients of the terms, for the rises of these values over the centre's. The array is reused. */
  coefficientsOf(nodes: readonly number[], values: Float64Array): Float64Array {
    const { rows, solved, end } = this;
    solved.fill(0);
    for (let k = 0; k < this.count; k++) {
      const rise = rows[MOST * k] * (values[nodes[k]] - values[this.centre]);
      for (let i = 1; i < end; i++) solved[i] += rows[MOST * k + i] * rise;
    }
    this.solve(solved);
    return solved;
  }

  private solve(x: Float64Array): void {
    const { factor, end } = this;
    for (let i = 1; i < end; i++) {
      for (let j = 1; j < i; j++) x[i] -= factor[MOST * i + j] * x[j];
      x[i] /= factor[MOST * i + i];
    }
    for (let i = end - 1; i >= 1; i--) {
      for (let j = i + 1; j < end; j++) x[i] -= factor[MOST * j + i] * x[j];
      x[i] /= factor[MOST * i + i];
    }
  }

  private fillRows(nodes: readonly number[]): Float64Array {
    const { points, frame, centre, count, end } = this;
    if (this.rows.length < MOST * count) this.rows = new Float64Array(2 * MOST * count);
    const { rows } = this;
    for (let k = 0; k < count; k++) {
      const dx = points[2 * nodes[k]] - points[2 * centre];
      const xi = frame[0] * dx;
      const eta = frame[1] * dx + frame[2] * (points[2 * nodes[k] + 1] - points[2 * centre + 1]);
      rows[MOST * k] = 1 / (xi * xi + eta * eta);
      // The terms of a degree are those of the one below times ξ, and the last of those times η.
      for (let degree = 1, i = MOST * k + 1; i < MOST * k + end; degree++, i++) {
        for (let power = 0; power < degree; power++, i++) rows[i] = xi * rows[i - degree];
        rows[i] = eta * rows[i - degree - 1];
      }
    }
    return rows;
  }
}
