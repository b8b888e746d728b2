// Some formats name sets of nodes, where a mesh names lines and points.
import { nodeStars } from "../core/connect.ts";
import { type Mesh, nextEdge, type Point, previousEdge } from "../core/mesh.ts";

/**
 * Names the outer edges that have both ends in a set; failing those, the inner edges; failing those, its points. A set
 * that covers an area names nothing, and is listed in `areas`.
 */
export function nameNodeSets(
  mesh: Mesh,
  sets: ReadonlyMap<string, ReadonlySet<number>>,
): { mesh: Mesh; areas: string[] } {
  const { points, triangles, twins } = mesh;
  const { start, edges } = nodeStars(mesh);
  const lines: [string, Int32Array][] = [];
  const places: [string, Point[]][] = [];
  const areas: string[] = [];
  for (const [name, nodes] of sets) {
    const leaving = (node: number) => Array.from(edges.subarray(start[node], start[node + 1]));
    const isInner = (node: number) => leaving(node).every((edge) => twins[edge] >= 0);
    const within = [...nodes].flatMap(leaving).filter((edge) => nodes.has(triangles[nextEdge(edge)]));
    const outer = within.filter((edge) => twins[edge] < 0);
    // A triangle in a corner of the domain has all its nodes on the boundary.
    if (within.some((edge) => nodes.has(triangles[previousEdge(edge)]) && isInner(triangles[edge]))) areas.push(name);
    else if (within.length > 0)
      lines.push([name, Int32Array.from(outer.length > 0 ? outer : within.filter((edge) => edge < twins[edge]))]);
    else if (nodes.size > 0) places.push([name, [...nodes].map((node) => [points[2 * node], points[2 * node + 1]])]);
  }
  const boundaries = { ...mesh.boundaries, ...Object.fromEntries(lines) };
  return {
    mesh: { ...mesh, boundaries, ...(places.length > 0 && { namedPoints: Object.fromEntries(places) }) },
    areas,
  };
}
