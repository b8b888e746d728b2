import { checkIndices } from "../core/create.ts";
import { squaredDistance } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import type { Mesh } from "../core/mesh.ts";
import { triangleOf } from "../core/triangulation.ts";
import { refuseFlattened } from "./subdivide.ts";

/**
 * Halves these triangles across their longest edges, and as many others as keep the mesh conforming (Rivara, 1984).
 * However often it is repeated, no angle falls below half the smallest of the first mesh. Old nodes keep their numbers.
 */
export function refineMarked(mesh: Mesh, { triangles: marked }: { triangles: ArrayLike<number> }): Mesh {
  checkIndices(marked, mesh.triangles.length / 3, "triangle", ["triangles"]);
  const draft = draftOf(mesh);
  const { work } = draft;
  const length = (edge: number) => squaredDistance(work.points, work.triangles[edge], work.end(edge));
  const longer = (a: number, b: number) => (length(b) > length(a) ? b : a);
  const longestOf = (triangle: number) => longer(longer(3 * triangle, 3 * triangle + 1), 3 * triangle + 2);

  const pending = new Set(Array.from(marked));
  for (const triangle of pending) {
    while (pending.has(triangle)) {
      // Follow ever longer edges to one that is the longest of both its triangles.
      let edge = longestOf(triangle);
      while (work.twins[edge] >= 0 && length(longestOf(triangleOf(work.twins[edge]))) > length(edge)) {
        edge = longestOf(triangleOf(work.twins[edge]));
      }
      pending.delete(triangleOf(edge));
      if (work.twins[edge] >= 0) pending.delete(triangleOf(work.twins[edge]));
      const middle = (axis: number) =>
        (work.points[2 * work.triangles[edge] + axis] + work.points[2 * work.end(edge) + axis]) / 2;
      work.splitEdge(edge, work.addNode(middle(0), middle(1)));
    }
  }
  const refined = meshOf(draft);
  refuseFlattened(refined);
  return refined;
}

/** The triangles in which a condition holds at a corner or at the centroid. */
export function trianglesWhere({ points, triangles }: Mesh, holds: (x: number, y: number) => boolean): number[] {
  const found: number[] = [];
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    let [x, y, atCorner] = [0, 0, false];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const node = triangles[edge];
      x += points[2 * node];
      y += points[2 * node + 1];
      atCorner ||= holds(points[2 * node], points[2 * node + 1]);
    }
    if (atCorner || holds(x / 3, y / 3)) found.push(triangle);
  }
  return found;
}
