import type { Mesh } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { checkLength } from "#sparse";
import { areaOf, cutter, type OfPosition, quarters, whole } from "./pieces.ts";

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

/** A piece is split while its third difference times its share of the area exceeds this much of the triangle's range. */
const tolerance = 1e-4;
const deepest = 7;

/** For each corner of each triangle, the mean over the triangle of f times that corner's hat function. */
export function hatMoments(mesh: Mesh, f: OfPosition, kinks?: readonly OfPosition[]): Float64Array {
  const { points, triangles } = mesh;
  const moments = new Float64Array(triangles.length);
  const ofPiece = new Float64Array(3);
  const weights = new Float64Array(3);
  let low = 0;
  let high = 0;

  /** f at a place on a median of a piece, which is three rows of barycentric weights in its triangle. */
  function sample(first: number, piece: number[], median: number, place: number): number {
    const rest = (1 - places[place]) / 2;
    let x = 0;
    let y = 0;
    for (let k = 0; k < 3; k++) {
      weights[k] = rest * (piece[k] + piece[3 + k] + piece[6 + k]) + (places[place] - rest) * piece[3 * median + k];
      x += weights[k] * points[2 * triangles[first + k]];
      y += weights[k] * points[2 * triangles[first + k] + 1];
    }
    const value = f(x, y);
    if (!Number.isFinite(value)) {
      throw new InputError(
        `The function to project is ${value} at ${formatPoint(x, y)}. It must be finite on the mesh.`,
      );
    }
    for (let k = 0; k < 3; k++) ofPiece[k] += shares[place] * weights[k] * value;
    low = Math.min(low, value);
    high = Math.max(high, value);
    return value;
  }

  /** Fills `ofPiece`, and returns how far f is from a quadratic there. */
  function integrate(first: number, piece: number[]): number {
    ofPiece.fill(0);
    const central = sample(first, piece, 0, 3);
    let defect = 0;
    for (let median = 0; median < 3; median++) {
      let difference = 0;
      for (let place = kinks ? 1 : 0; place < 3; place++) {
        difference += thirdDifference[place] * (sample(first, piece, median, place) - central);
      }
      defect = Math.max(defect, Math.abs(difference));
    }
    return defect;
  }

  const cut = kinks && cutter(mesh, kinks);
  for (let first = 0; first < triangles.length; first += 3) {
    if (cut) {
      for (const piece of cut(first)) {
        integrate(first, piece);
        const area = areaOf(piece);
        for (let k = 0; k < 3; k++) moments[first + k] += area * ofPiece[k];
      }
      continue;
    }
    low = Infinity;
    high = -Infinity;
    let pieces = [whole];
    for (let depth = 0; pieces.length > 0; depth++) {
      const area = 1 / (1 << (2 * depth));
      // Pieces along a curve double at each depth. Many more mean noise, which no splitting resolves.
      const last = depth === deepest || pieces.length > 12 << depth;
      const finer: number[][] = [];
      for (const piece of pieces) {
        const defect = integrate(first, piece);
        const allowed = tolerance * (high - low) + 1e-12 * Math.max(high, -low);
        if (!last && area * defect > allowed) finer.push(...quarters(piece));
        else for (let k = 0; k < 3; k++) moments[first + k] += area * ofPiece[k];
      }
      pieces = finer;
    }
  }
  return moments;
}

/** The same for the linear interpolant of nodal values. */
export function linearMoments({ points, triangles }: Mesh, values: Float64Array): Float64Array {
  checkLength("f", values, points.length / 2);
  return new Float64Array(triangles.length).map((_, corner) => {
    const first = corner - (corner % 3);
    return (
      (values[triangles[corner]] +
        values[triangles[first]] +
        values[triangles[first + 1]] +
        values[triangles[first + 2]]) /
      12
    );
  });
}
