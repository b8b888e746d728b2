// Quadrature on one triangle. The field there is Σ u_k N_k + Σ s_k 4 N_k N_(k+1), over its corners and its edges.
import type { Mesh } from "trivol/mesh";
import { Girth } from "../geometry/girth.ts";
import type { Coefficient } from "../problem/coefficients.ts";

/** Points 0 to 6 are Radon's rule of degree 5. Then come three Gauss points on each edge in turn. */
export const INNER = 7;
export const ON_EDGE = 3;
const POINTS = INNER + 3 * ON_EDGE;
/** The shares of the way along an edge, and their weights. */
export const GAUSS = {
  places: [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)],
  weights: [5 / 18, 8 / 18, 5 / 18],
} as const;

const root = Math.sqrt(15);
const onMedians = (own: number) => [0, 1, 2].map((k) => [0, 1, 2].map((j) => (j === k ? own : (1 - own) / 2)));
const alongEdge = (k: number) =>
  GAUSS.places.map((share) => [0, 1, 2].map((j) => (j === k ? 1 - share : j === (k + 1) % 3 ? share : 0)));
/** N_0, N_1 and N_2 at each point. */
export const HATS = Float64Array.from(
  [
    [[1 / 3, 1 / 3, 1 / 3]],
    ...[(9 + 2 * root) / 21, (9 - 2 * root) / 21].map(onMedians),
    ...[0, 1, 2].map(alongEdge),
  ].flat(2),
);
/** The weights of the inner points, which sum to 1. */
export const SHARES = Float64Array.of(
  9 / 40,
  ...[155 - root, 155 + root].flatMap((share) => new Array<number>(3).fill(share / 1200)),
);

/** The first of the points on a half-edge. */
export function firstOn(edge: number): number {
  return INNER + ON_EDGE * (edge % 3);
}

export class Element {
  triangle = 0;
  /** ∇N_k, interleaved. */
  readonly slopes = new Float64Array(6);
  /** The area or the length that each point stands for, times its girth. */
  readonly weights = new Float64Array(POINTS);
  /** The outward unit normal of the edge that `onEdge` last measured. */
  readonly normal = new Float64Array(2);
  /** Row k holds what the three values and the three surpluses add to the equation of corner k. */
  readonly local = new Float64Array(18);
  readonly girth: Girth;
  private readonly mesh: Mesh;
  /** The first corner, then each corner less the first. */
  private readonly origin = new Float64Array(2);
  private readonly corners = new Float64Array(6);
  private readonly value = new Float64Array(3);

  constructor(mesh: Mesh, girth = new Girth(mesh)) {
    this.girth = girth;
    this.mesh = mesh;
  }

  /** Moves to a triangle, and empties `local`. */
  moveTo(triangle: number): void {
    const { points, triangles } = this.mesh;
    const { origin, corners, slopes } = this;
    this.triangle = triangle;
    origin[0] = points[2 * triangles[3 * triangle]];
    origin[1] = points[2 * triangles[3 * triangle] + 1];
    for (let k = 2; k < 6; k++) corners[k] = points[2 * triangles[3 * triangle + (k >> 1)] + (k & 1)] - origin[k & 1];
    const product = corners[2] * corners[5];
    const twiceArea = Math.max(product - corners[3] * corners[4], Number.EPSILON * Math.abs(product));
    slopes[2] = corners[5] / twiceArea;
    slopes[3] = -corners[4] / twiceArea;
    slopes[4] = -corners[3] / twiceArea;
    slopes[5] = corners[2] / twiceArea;
    slopes[0] = -slopes[2] - slopes[4];
    slopes[1] = -slopes[3] - slopes[5];
    for (let point = 0; point < INNER; point++) this.weights[point] = (SHARES[point] * twiceArea) / 2;
    this.revolve(0, INNER);
    for (let k = 0; k < 18; k++) this.local[k] = 0;
  }

  /** Sets `normal` and the weights of the points on one of this triangle's half-edges. Returns its length. */
  onEdge(edge: number): number {
    const dx = this.along(edge, 0);
    const dy = this.along(edge, 1);
    const length = Math.sqrt(dx * dx + dy * dy);
    this.normal[0] = dy / length;
    this.normal[1] = -dx / length;
    for (let k = 0; k < ON_EDGE; k++) this.weights[firstOn(edge) + k] = GAUSS.weights[k] * length;
    this.revolve(firstOn(edge), ON_EDGE);
    return length;
  }

  private revolve(first: number, count: number): void {
    for (let point = first; this.girth.isRound && point < first + count; point++)
      this.weights[point] *= this.girth.at(this.coordinate(point, 0));
  }

  /** A component of the vector along one of this triangle's half-edges. */
  along(edge: number, axis: number): number {
    return this.corners[2 * ((edge + 1) % 3) + axis] - this.corners[2 * (edge % 3) + axis];
  }

  /** A coordinate of a point that has been moved this share of the way to the centroid. */
  coordinate(point: number, axis: number, inset = 0): number {
    const second = HATS[3 * point + 1] * (1 - inset) + inset / 3;
    const third = HATS[3 * point + 2] * (1 - inset) + inset / 3;
    return this.origin[axis] + second * this.corners[2 + axis] + third * this.corners[4 + axis];
  }

  /** Writes a coefficient's components at `count` points from the `first`, three places to a point. */
  sample(coefficient: Coefficient, t: number, out: Float64Array, first = 0, count = INNER, inset = 0): void {
    const { value } = this;
    for (let point = first; point < first + count; point++) {
      if (point === first || !coefficient.isPiecewiseUniform) {
        const x = this.coordinate(point, 0, inset);
        coefficient.inTriangle(this.triangle, x, this.coordinate(point, 1, inset), t, value);
      }
      out[3 * point] = value[0];
      out[3 * point + 1] = value[1];
      out[3 * point + 2] = value[2];
    }
  }

  /** Adds factor · ũ at a point to a corner's row. */
  addValue(corner: number, point: number, factor: number): void {
    const { local } = this;
    const n0 = HATS[3 * point];
    const n1 = HATS[3 * point + 1];
    const n2 = HATS[3 * point + 2];
    const row = 6 * corner;
    local[row] += factor * n0;
    local[row + 1] += factor * n1;
    local[row + 2] += factor * n2;
    local[row + 3] += 4 * factor * n0 * n1;
    local[row + 4] += 4 * factor * n1 * n2;
    local[row + 5] += 4 * factor * n2 * n0;
  }

  /** Adds (vx, vy)·∇ũ at a point to a corner's row. */
  addSlope(corner: number, point: number, vx: number, vy: number): void {
    const { local, slopes } = this;
    const n0 = HATS[3 * point];
    const n1 = HATS[3 * point + 1];
    const n2 = HATS[3 * point + 2];
    const d1 = vx * slopes[2] + vy * slopes[3];
    const d2 = vx * slopes[4] + vy * slopes[5];
    const d0 = -d1 - d2;
    const row = 6 * corner;
    local[row] += d0;
    local[row + 1] += d1;
    local[row + 2] += d2;
    local[row + 3] += 4 * (n0 * d1 + n1 * d0);
    local[row + 4] += 4 * (n1 * d2 + n2 * d1);
    local[row + 5] += 4 * (n2 * d0 + n0 * d2);
  }

  /** What a corner's row gives for ũ = 1. */
  rowSum(corner: number): number {
    const { local } = this;
    return local[6 * corner] + local[6 * corner + 1] + local[6 * corner + 2];
  }
}

/** Room for what `sample` writes. */
export function samples(): Float64Array {
  return new Float64Array(3 * POINTS);
}

/** ∫ N_i k at each node, for a scalar coefficient that the mesh resolves. */
export function hatIntegrals(mesh: Mesh, coefficient: Coefficient, t: number, girth?: Girth): Float64Array {
  const { triangles } = mesh;
  const element = new Element(mesh, girth);
  const k = samples();
  const out = new Float64Array(mesh.points.length / 2);
  for (let first = 0; first < triangles.length; first += 3) {
    element.moveTo(first / 3);
    element.sample(coefficient, t, k);
    for (let point = 0, at = 0; point < INNER; point++, at += 3)
      for (let corner = 0; corner < 3; corner++)
        out[triangles[first + corner]] += element.weights[point] * k[at] * HATS[at + corner];
  }
  return out;
}
