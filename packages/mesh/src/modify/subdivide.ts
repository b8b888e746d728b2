import { checkLimit, InputError } from "#input";
import { edgesOfLines, partLines } from "../core/curves.ts";
import { describeNodes, triangleArea } from "../core/geometry.ts";
import { type Mesh, mapNames, nextEdge, outerEdges, previousEdge } from "../core/mesh.ts";
import { namedPointsOf } from "../core/named-points.ts";
import { fitCurves } from "./fit-curves.ts";

/**
 * Splits every triangle in four at its edges' midpoints, once or `times` times. Old nodes keep their numbers.
 * With `onCurves`, the nodes of curved edges go onto the mesh's `curves`, old ones on chords too, and nodes nearby
 * give way. No triangle is flattened: where there is no room, a node goes only part of the way.
 */
export function subdivide(
  mesh: Mesh,
  { times = 1, onCurves = false }: { times?: number; onCurves?: boolean } = {},
): Mesh {
  if (!Number.isInteger(times) || times < 0) throw new InputError("give a whole number, 0 or more.", ["times"]);
  const pieces = 2 ** times;
  const [triangles, outer] = [mesh.triangles.length / 3, outerEdges(mesh).length];
  const added = (triangles * (pieces ** 2 - 1) + outer * (pieces - 1)) / 2;
  checkLimit("nodes", mesh.points.length / 2 + added, "Refine fewer times.", ["times"]);
  let result = onCurves ? fitCurves(mesh) : mesh;
  for (let level = 0; level < times; level++) {
    const coarse = onCurves && level > 0 ? fitCurves(result) : result;
    result = splitInFour(coarse);
    if (onCurves) result = fitCurves(result, coarse.points.length / 2);
  }
  return result;
}

// Triangle t becomes 4t + k at its corner k, and 4t + 3 in the middle.
const firstHalf = (edge: number): number => 12 * ((edge / 3) | 0) + 3 * (edge % 3);
const secondHalf = (edge: number): number => firstHalf(nextEdge(edge)) + 2;

function splitInFour(mesh: Mesh): Mesh {
  const old = mesh.triangles;
  const midpoint = new Int32Array(old.length);
  let count = mesh.points.length / 2;
  const points = new Float64Array(mesh.points.length + old.length + outerEdges(mesh).length);
  points.set(mesh.points);
  for (let edge = 0; edge < old.length; edge++) {
    const twin = mesh.twins[edge];
    midpoint[edge] = twin >= 0 && twin < edge ? midpoint[twin] : count++;
    for (let axis = 0; axis < 2; axis++) {
      points[2 * midpoint[edge] + axis] = (points[2 * old[edge] + axis] + points[2 * old[nextEdge(edge)] + axis]) / 2;
    }
  }

  const triangles = new Int32Array(4 * old.length);
  const twins = new Int32Array(4 * old.length);
  for (let edge = 0; edge < old.length; edge++) {
    const corner = firstHalf(edge);
    const middle = 12 * ((edge / 3) | 0) + 9 + (edge % 3);
    const twin = mesh.twins[edge];
    triangles[corner] = old[edge];
    triangles[corner + 1] = midpoint[edge];
    triangles[corner + 2] = triangles[middle] = midpoint[previousEdge(edge)];
    twins[corner] = twin < 0 ? -1 : secondHalf(twin);
    twins[secondHalf(edge)] = twin < 0 ? -1 : firstHalf(twin);
    twins[corner + 1] = middle;
    twins[middle] = corner + 1;
  }
  refuseFlattened({ points, triangles });

  const children = (parents: Int32Array, count: number, child: (parent: number, k: number) => number) =>
    new Int32Array(count * parents.length).map((_, k) => child(parents[(k / count) | 0], k % count));
  const half = (edge: number, k: number) => (k ? secondHalf(edge) : firstHalf(edge));
  const lines = mapNames(edgesOfLines(mesh), (edges) => children(edges, 2, half));
  const regions = mapNames(mesh.regions, (members) => children(members, 4, (triangle, k) => 4 * triangle + k));
  return { points, triangles, twins, ...partLines(lines, mesh.curves), regions, ...namedPointsOf(mesh) };
}

/** New coordinates are rounded, which can turn over a triangle that is only as thick as the rounding. */
export function refuseFlattened(mesh: Pick<Mesh, "points" | "triangles">): void {
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    if (triangleArea(mesh, triangle) > 0) continue;
    const corners = describeNodes(mesh.points, ...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3));
    throw new InputError(
      `rounding flattens the sliver ${corners}. Remove slivers first, by meshing with a smallest angle.`,
    );
  }
}
