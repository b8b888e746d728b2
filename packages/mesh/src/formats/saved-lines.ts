// A VTU file lists its named lines as field data, which a filter copies unchanged while it renumbers or moves points.
import { connect } from "../core/connect.ts";
import { endsOf, type Mesh, mapNames, nextEdge } from "../core/mesh.ts";
import { strayLines } from "../core/stray-lines.ts";
import type { MeshReading } from "./cells.ts";
import { checkMembers } from "./groups.ts";

interface SavedLine {
  readonly name: string;
  /** Two of the file's points for each edge. */
  readonly ends: ArrayLike<number>;
  /** Where those points were when the file was first written. */
  readonly places?: ArrayLike<number>;
}

type Lines = Record<string, Int32Array>;

/** x and y of each of these nodes. */
export function placesOf({ points }: Mesh, nodes: Int32Array): Float64Array {
  return new Float64Array(2 * nodes.length).map((_, k) => points[2 * nodes[k >> 1] + (k & 1)]);
}

/** Adds the saved lines to a reading, or says why they are lost. `pointOf` gives each node's number in the file. */
export function withSavedLines(
  reading: MeshReading,
  saved: readonly SavedLine[],
  pointOf: Int32Array,
  file: string,
): MeshReading {
  const { mesh } = reading;
  checkMembers(saved.reduce((sum, { ends }) => sum + ends.length, 0));
  const nodeOf = new Int32Array(pointOf[pointOf.length - 1] + 1).fill(-1);
  pointOf.forEach((point, node) => {
    nodeOf[point] = node;
  });
  const byNumber: Lines = Object.fromEntries(
    saved.map(({ name, ends }) => [name, Int32Array.from(ends, (point) => nodeOf[point] ?? -1)]),
  );
  const named = (lines: Lines) => {
    const own = mapNames(mesh.boundaries, (edges) => endsOf(mesh, edges));
    const all = mapNames({ ...own, ...lines }, (ends, name) =>
      Object.hasOwn(own, name) && ends !== own[name] ? [...own[name], ...ends] : ends,
    );
    return connect(mesh.points, mesh.triangles, all, mesh.regions);
  };

  const isInPlace = saved.every(
    ({ name, places }) => !places || placesOf(mesh, byNumber[name]).every((value, k) => value === places[k]),
  );
  const byPlace = isInPlace ? undefined : linesByPlace(mesh, saved);
  if (byPlace) return { ...reading, mesh: named(byPlace) };
  const numbered = named(byNumber);
  const strays = strayLines(numbered, Object.fromEntries(saved.map(({ name, ends }) => [name, ends])), nodeOf);
  if (strays.length === 0) return { ...reading, mesh: numbered };

  // The pairs that still happen to be edges are not the edges that were named.
  const note =
    `${file}: the pairs of points of the boundary "${strays[0].name}" are not edges, so a filter has renumbered or ` +
    "removed points, and the file's boundaries are left out. Use the file as it was before the filter, or name " +
    "them again by conditions in mesh.boundaries.";
  const lostLines = { ...reading.lostLines, ...mapNames(byNumber, () => note) };
  return { ...reading, notes: [...reading.notes, note], lostLines };
}

/** The lines by the coordinates of their edges, if all of those are found. */
function linesByPlace(mesh: Mesh, saved: readonly SavedLine[]): Lines | undefined {
  const { points, triangles } = mesh;
  const keyOf = (...coordinates: number[]) => coordinates.join();
  const abscissae = new Set(saved.flatMap(({ places = [] }) => Array.from(places).filter((_, k) => k % 2 === 0)));
  // The two banks of a slit are told apart by their directions.
  const edgeAt = new Map<string, number>();
  for (let edge = 0; edge < triangles.length; edge++) {
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    if (abscissae.has(points[a])) edgeAt.set(keyOf(points[a], points[a + 1], points[b], points[b + 1]), edge);
  }
  const lines = saved.map(({ name, ends, places = [] }) => {
    const find = (k: number) => edgeAt.get(keyOf(places[k], places[k + 1], places[k + 2], places[k + 3])) ?? -1;
    return [name, new Int32Array(ends.length / 2).map((_, k) => find(4 * k))] as const;
  });
  if (lines.some(([, edges]) => edges.includes(-1))) return undefined;
  return mapNames(Object.fromEntries(lines), (edges) => endsOf(mesh, edges));
}
