// A mesh may follow a curved jump in D by chords. The lens between a chord and its arc then counts as the material of the
// triangle that it lies in, so that D jumps on the edges and nowhere else.
import { type Mesh, nextEdge, previousEdge } from "trivol/mesh";

/** For each half-edge of such a mesh, the depth of the lens on it, as a share of its triangle's height. */
export const lenses = new WeakMap<Mesh, Float64Array>();

/** A lens need not be deepest in its middle. */
const MARGIN = 1.5;

/** Moves a point of a triangle toward the facing corner, until it is clear of each lens. */
export function leaveLenses(
  { points, triangles }: Mesh,
  depths: Float64Array,
  triangle: number,
  at: Float64Array,
): void {
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    if (depths[edge] === 0) continue;
    const a = 2 * triangles[edge];
    const b = 2 * triangles[nextEdge(edge)];
    const c = 2 * triangles[previousEdge(edge)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const height =
      (dx * (at[1] - points[a + 1]) - dy * (at[0] - points[a])) /
      (dx * (points[c + 1] - points[a + 1]) - dy * (points[c] - points[a]));
    const share = Math.max(0, (MARGIN * depths[edge] - height) / (1 - height));
    at[0] += share * (points[c] - at[0]);
    at[1] += share * (points[c + 1] - at[1]);
  }
}
