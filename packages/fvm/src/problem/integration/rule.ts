import type { Mesh } from "trivol/mesh";
import type { OfPosition } from "./pieces.ts";

/**
 * Radon's rule of degree 5 has the centroid and two points on each median. A place on a median is given by the
 * weight of its corner. The first place is only watched, and lies just inside, so a jump along an edge goes unseen.
 */
const root = Math.sqrt(15);
const places = [1 - 1e-6, (9 + 2 * root) / 21, (9 - 2 * root) / 21, 1 / 3];
const shares = [0, (155 - root) / 1200, (155 + root) / 1200, 9 / 40];
/** The third divided difference along a median, scaled so that a unit jump beside the corner gives 1. */
const spans = places.map((at) =>
  places.reduce((product, other) => (other === at ? product : product * (at - other)), 1),
);
const thirdDifference = spans.map((span) => spans[0] / span);

/** Integrates a function against the hat functions, over a piece of a triangle. */
export class PieceRule {
  /** For each corner of the triangle, the mean over the last piece of f times that corner's hat function. */
  readonly means = new Float64Array(3);
  /** The range of the samples since `forget`. */
  low = Infinity;
  high = -Infinity;
  private readonly mesh: Mesh;
  private readonly f: OfPosition;
  /** Of the triangle's corners, at the point that is being sampled. */
  readonly weights = new Float64Array(3);

  constructor(mesh: Mesh, f: OfPosition) {
    this.mesh = mesh;
    this.f = f;
  }

  forget(): void {
    this.low = Infinity;
    this.high = -Infinity;
  }

  /** Fills `means`. If it `watches` the corners too, it returns how far f is from a quadratic on the piece. */
  integrate(first: number, piece: number[], watches: boolean): number {
    const { means } = this;
    means[0] = means[1] = means[2] = 0;
    const central = this.sample(first, piece, 0, 3);
    let defect = 0;
    for (let median = 0; median < 3; median++) {
      let difference = 0;
      for (let place = watches ? 0 : 1; place < 3; place++) {
        difference += thirdDifference[place] * (this.sample(first, piece, median, place) - central);
      }
      defect = Math.max(defect, Math.abs(difference));
    }
    return defect;
  }

  private sample(first: number, piece: number[], median: number, place: number): number {
    const { weights, means } = this;
    const { points, triangles } = this.mesh;
    const rest = (1 - places[place]) / 2;
    let x = 0;
    let y = 0;
    for (let k = 0; k < 3; k++) {
      weights[k] = rest * (piece[k] + piece[3 + k] + piece[6 + k]) + (places[place] - rest) * piece[3 * median + k];
      x += weights[k] * points[2 * triangles[first + k]];
      y += weights[k] * points[2 * triangles[first + k] + 1];
    }
    const value = this.f(x, y);
    for (let k = 0; k < 3; k++) means[k] += shares[place] * weights[k] * value;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
    return value;
  }
}
