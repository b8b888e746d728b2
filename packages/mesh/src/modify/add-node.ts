import { draftOf, meshOf } from "../core/labels.ts";
import type { Location } from "../core/locate.ts";
import type { Mesh } from "../core/mesh.ts";

/** A place this share of a triangle from a corner or a side is on it. */
const ROUNDING = 1e-6;

/** The mesh with a node at a place, by splitting the triangle or the edge that holds it. */
export function withNodeAt(mesh: Mesh, { triangle, weights }: Location): Mesh {
  const kept = weights.map((weight) => (weight > ROUNDING ? weight : 0));
  if (kept.filter(Boolean).length === 1) return mesh;
  const corner = (k: number, axis: number) => mesh.points[2 * mesh.triangles[3 * triangle + k] + axis];
  const [first, total] = [kept.findIndex(Boolean), kept[0] + kept[1] + kept[2]];
  const [x, y] = [0, 1].map((axis) =>
    kept.reduce(
      (sum, weight, k) => sum + (weight / total) * (corner(k, axis) - corner(first, axis)),
      corner(first, axis),
    ),
  );
  const draft = draftOf(mesh);
  const { work } = draft;
  const far = kept.indexOf(0);
  const edge = 3 * triangle + ((far + 1) % 3);
  if (far < 0) work.splitTriangle(edge, work.addNode(x, y));
  else if (work.canSplit(edge, x, y)) work.splitEdge(edge, work.addNode(x, y));
  return meshOf(draft);
}
