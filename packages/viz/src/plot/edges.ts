import { createMesh, type Mesh } from "trivol/mesh";
import { endsOf } from "#mesh";
import type { View } from "../view.ts";

/** The three half-edges of each of these triangles. */
export function halfEdgesOf(members: Int32Array): Int32Array {
  return new Int32Array(3 * members.length).map((_, k) => 3 * members[Math.floor(k / 3)] + (k % 3));
}

/** A view's mesh, connected if it came without twins. Nodes keep their numbers, so that fields still fit. */
export function connected({ points, triangles, twins, boundaries = {}, regions = {} }: View["mesh"]): Mesh {
  if (twins) return { points, triangles, twins, boundaries, regions };
  const ends = Object.entries(boundaries).map(([name, edges]) => [name, [...endsOf({ triangles }, edges)]]);
  const mesh = createMesh({ points, triangles, boundaries: Object.fromEntries(ends), regions });
  if (mesh.points.length === points.length) return mesh;
  const used = [...new Set(triangles)].sort((a, b) => a - b);
  return { ...mesh, points, triangles: mesh.triangles.map((node) => used[node]) };
}
