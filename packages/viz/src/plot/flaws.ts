// What may be wrong with a mesh, as a picture marks it.
import { type Mesh, outerEdges, type Point } from "trivol/mesh";
import { findSeams, piecesOf } from "#mesh";
import { latest, lazy } from "./cache.ts";

/** A sliver may be far smaller than a pixel, so the worst few get a ring round them. */
export const MOST_RINGS = 50;

export function findFlaws(mesh: Mesh, minAngles: () => Float64Array) {
  const { points, triangles } = mesh;
  const worstFirst = lazy(() => {
    const angles = minAngles();
    return new Int32Array(angles.length).map((_, triangle) => triangle).sort((a, b) => angles[a] - angles[b]);
  });
  const cornersOf = (triangle: number): Point[] =>
    Array.from(triangles.subarray(3 * triangle, 3 * triangle + 3), (node) => [points[2 * node], points[2 * node + 1]]);
  return {
    worstFirst,
    cornersOf,
    centreOf(triangle: number): Point {
      const [a, b, c] = cornersOf(triangle);
      return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
    },
    /** The triangles with an angle below so many degrees, the worst first. */
    slivers: latest((below: number) => {
      const angles = minAngles();
      return worstFirst().filter((triangle) => angles[triangle] < below - 1e-9);
    }),
    /** The outer edges that lie on others, so that nothing flows across. */
    cracks: lazy(() => {
      const { explained, touching } = findSeams(mesh, outerEdges(mesh));
      return Int32Array.from([...explained, ...touching]);
    }),
    /** The outer edges of each part that shares no node with the others, if there are several. */
    pieces: lazy(() => {
      const { count, rootOf } = piecesOf(mesh);
      const rims = new Map<number, number[]>();
      for (const edge of count > 1 ? outerEdges(mesh) : []) {
        const root = rootOf(triangles[edge]);
        if (!rims.get(root)?.push(edge)) rims.set(root, [edge]);
      }
      return Array.from(rims.values(), (edges) => Int32Array.from(edges));
    }),
  };
}
