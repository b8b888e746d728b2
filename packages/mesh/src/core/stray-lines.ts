import { describeNodes } from "./geometry.ts";
import { endsOf, type Mesh } from "./mesh.ts";

/** A named line with segments that are no edges of the mesh. */
export interface StrayLine {
  readonly name: string;
  /** Of its segments. */
  readonly count: number;
  /** The two ends of each segment that is no edge, as given. */
  readonly missing: readonly (readonly [number, number])[];
}

/** Compares the lines that were given, as pairs of points, with those that the mesh has. `newNode` maps the points. */
export function strayLines(
  mesh: Mesh,
  lines: Readonly<Record<string, ArrayLike<number>>>,
  newNode: Int32Array,
): StrayLine[] {
  const key = (a: number, b: number) => Math.min(a, b) * newNode.length + Math.max(a, b);
  return Object.entries(lines).flatMap(([name, given]) => {
    const found = Object.hasOwn(mesh.boundaries, name) ? endsOf(mesh, mesh.boundaries[name]) : [];
    if (found.length === given.length) return [];
    const edges = new Set<number>();
    for (let k = 0; k < found.length; k += 2) edges.add(key(found[k], found[k + 1]));
    const missing: [number, number][] = [];
    for (let k = 0; k < given.length; k += 2) {
      const [a, b] = [given[k], given[k + 1]];
      if (a !== b && !edges.has(key(newNode[a], newNode[b]))) missing.push([a, b]);
    }
    return missing.length > 0 ? [{ name, count: given.length / 2, missing }] : [];
  });
}

/** The place, the cause and the cure. `points` are those that were given. */
export function describeStray({ name, count, missing }: StrayLine, points: ArrayLike<number>): string {
  const place = describeNodes(points, ...missing[0]);
  const lost =
    missing.length === count ? "so it is left out" : `so it lacks ${missing.length} of its ${count} segments`;
  return (
    `the line "${name}" is not made of edges of the triangles, as at ${place}, ${lost}. ` +
    "Embed it in the surface (in Gmsh, with Curve{…} In Surface{…}) and mesh again."
  );
}
