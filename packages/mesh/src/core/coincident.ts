import Flatbush from "flatbush";
import { squaredDistance } from "./geometry.ts";
import { type Mesh, nextEdge, outerEdges } from "./mesh.ts";
import { gapBetweenParts, gapWithinPart, loopsOf, sizeAt } from "./seams.ts";

/**
 * The count of pairs of nodes at one place, and for each node the first at its place. The gaps that count as none are
 * those of a seam. Triangles do not overlap, so only the boundary is searched.
 */
export function coincidentNodes(mesh: Mesh): { pairs: number; first: Int32Array } {
  const { points, triangles } = mesh;
  const outer = outerEdges(mesh);
  const first = new Int32Array(points.length / 2).map((_, node) => node);
  if (outer.length === 0) return { pairs: 0, first };
  const sizes = new Float64Array(first.length).fill(Infinity);
  const index = new Flatbush(outer.length);
  for (const edge of outer) {
    const size = sizeAt(mesh, edge);
    const [from, to] = [triangles[edge], triangles[nextEdge(edge)]];
    sizes[from] = Math.min(sizes[from], size);
    sizes[to] = Math.min(sizes[to], size);
    index.add(points[2 * from], points[2 * from + 1]);
  }
  index.finish();

  let loops: Map<number, number> | undefined;
  for (const edge of outer) {
    const node = triangles[edge];
    const [x, y, reach] = [points[2 * node], points[2 * node + 1], gapBetweenParts * sizes[node]];
    for (const k of index.search(x - reach, y - reach, x + reach, y + reach)) {
      const other = triangles[outer[k]];
      if (other >= first[node]) continue;
      const gap = Math.sqrt(squaredDistance(points, node, other)) / Math.min(sizes[node], sizes[other]);
      if (gap > gapWithinPart) loops ??= loopsOf(mesh, outer);
      if (gap <= gapWithinPart || (gap <= gapBetweenParts && loops?.get(edge) !== loops?.get(outer[k])))
        first[node] = other;
    }
  }
  const joined = new Int32Array(first.length);
  let pairs = 0;
  for (let node = 0; node < first.length; node++) {
    first[node] = first[first[node]];
    pairs += joined[first[node]]++;
  }
  return { pairs, first };
}
