import { connect } from "../core/connect.ts";
import { edgesOfLines, partLines } from "../core/curves.ts";
import { dotAt, orientation, squaredDistance } from "../core/geometry.ts";
import { Labels } from "../core/labels.ts";
import { endsOf, type Mesh, mapNames, nextEdge, outerEdges, previousEdge } from "../core/mesh.ts";
import { namedPointsOf } from "../core/named-points.ts";
import { triangleOf } from "../core/triangulation.ts";

/** A node this close to the boundary, as a share of the spacing round it, was meant to lie on it. */
const sliverHeight = 0.05;

/**
 * The same nodes without the slivers on the boundary. Rounding leaves the points of a straight side just off their
 * line, and a triangulation fills the gaps up to the convex hull with flat triangles, which tie distant nodes together.
 * The sides that a sliver uncovers take the names of its outer edge. A mesh without slivers is returned as it is.
 */
export function trimSlivers(mesh: Mesh): Mesh {
  const bases = sliverBases(mesh, outerEdges(mesh));
  if (bases.length === 0) return mesh;
  const newTriangle = new Int32Array(mesh.triangles.length / 3);
  for (const base of bases) newTriangle[triangleOf(base)] = -1;
  for (let triangle = 0, count = 0; triangle < newTriangle.length; triangle++) {
    if (newTriangle[triangle] === 0) newTriangle[triangle] = count++;
  }
  const lines = mapNames(edgesOfLines(mesh), (edges) => {
    const named = new Set(edges);
    for (const base of bases) {
      if (named.delete(base)) named.add(mesh.twins[nextEdge(base)]).add(mesh.twins[previousEdge(base)]);
    }
    return endsOf(mesh, Int32Array.from(named));
  });
  const regions = mapNames(mesh.regions, (members) => members.map((old) => newTriangle[old]).filter((t) => t >= 0));
  const triangles = mesh.triangles.filter((_, edge) => newTriangle[triangleOf(edge)] >= 0);
  const trimmed = connect(mesh.points, triangles, lines, regions);
  return { ...trimmed, ...partLines(trimmed.boundaries, mesh.curves), ...namedPointsOf(mesh) };
}

/** The long edge of each sliver that can be peeled off, from the outside inwards. `outer` lists the outer edges. */
export function sliverBases(mesh: Mesh, outer: Int32Array): number[] {
  const { points, triangles, twins } = mesh;
  const uncovered = new Set<number>();
  let isGiven: ((base: number) => boolean) | undefined;

  function isSliver(base: number): boolean {
    const corner = previousEdge(base);
    const [a, b, apex] = [triangles[base], triangles[nextEdge(base)], triangles[corner]];
    if (dotAt(points, apex, a, b) >= 0) return false;
    // Heights above the base are compared as doubled areas.
    const height = orientation(points, a, b, apex);
    const shorter = Math.min(squaredDistance(points, apex, a), squaredDistance(points, apex, b));
    if (height > sliverHeight * Math.sqrt(shorter * squaredDistance(points, a, b))) return false;
    // The triangles of a boundary layer are flat too, but so are those behind them.
    let [edge, depth] = [corner, 0];
    do {
      depth = Math.max(depth, orientation(points, a, b, triangles[nextEdge(edge)]));
      edge = twins[previousEdge(edge)];
      // To uncover a node of the boundary a second time would pinch the mesh there.
      if (edge < 0 || uncovered.has(apex)) return false;
    } while (edge !== corner);
    if (height > sliverHeight * depth) return false;
    isGiven ??= givenShapes(mesh);
    return !isGiven(base);
  }

  const bases: number[] = [];
  const exposed = Array.from(outer);
  for (const edge of exposed) {
    if (!isSliver(edge)) continue;
    bases.push(edge);
    uncovered.add(triangles[previousEdge(edge)]);
    exposed.push(twins[nextEdge(edge)], twins[previousEdge(edge)]);
  }
  return bases;
}

/** Whether a flat triangle was asked for: its apex is on a named inner line, or a region ends at its sides. */
function givenShapes({ triangles, twins, boundaries, regions }: Mesh): (base: number) => boolean {
  const inner = Object.values(boundaries).map((edges) => edges.filter((edge) => twins[edge] >= 0));
  const onLine = new Set(inner.flatMap((edges) => [...endsOf({ triangles }, edges)]));
  const zone = new Labels().of(regions, triangles.length / 3);
  return (base) =>
    onLine.has(triangles[previousEdge(base)]) ||
    [nextEdge(base), previousEdge(base)].some((side) => zone[triangleOf(twins[side])] !== zone[triangleOf(base)]);
}
