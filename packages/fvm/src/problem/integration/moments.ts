import type { Mesh } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { checkLength } from "#sparse";
import { areaOf, cutter, type OfPosition, quarters, whole } from "./pieces.ts";
import { PieceRule } from "./rule.ts";

/** A piece is split while its third difference times its share of the area exceeds this much of the triangle's range. */
const tolerance = 1e-4;
const deepest = 7;

/** For each corner of each triangle, the mean over the triangle of f times that corner's hat function. */
export function hatMoments(mesh: Mesh, f: OfPosition, kinks?: readonly OfPosition[]): Float64Array {
  const { triangles } = mesh;
  const moments = new Float64Array(triangles.length);
  const rule = new PieceRule(mesh, (x, y) => {
    const value = f(x, y);
    if (Number.isFinite(value)) return value;
    throw new InputError(`The function to project is ${value} at ${formatPoint(x, y)}. It must be finite on the mesh.`);
  });
  const cut = kinks && cutter(mesh, kinks);
  for (let first = 0; first < triangles.length; first += 3) {
    if (cut) {
      for (const piece of cut(first)) {
        rule.integrate(first, piece, false);
        const area = areaOf(piece);
        for (let k = 0; k < 3; k++) moments[first + k] += area * rule.means[k];
      }
      continue;
    }
    rule.forget();
    let pieces = [whole];
    for (let depth = 0; pieces.length > 0; depth++) {
      const area = 1 / (1 << (2 * depth));
      // Pieces along a curve double at each depth. Many more mean noise, which no splitting resolves.
      const last = depth === deepest || pieces.length > 12 << depth;
      const finer: number[][] = [];
      for (const piece of pieces) {
        const defect = rule.integrate(first, piece, true);
        const { low, high } = rule;
        const allowed = tolerance * (high - low) + 1e-12 * Math.max(high, -low);
        if (!last && area * defect > allowed) finer.push(...quarters(piece));
        else for (let k = 0; k < 3; k++) moments[first + k] += area * rule.means[k];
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
