// The faces of control volumes that take the limiter.
import { type Mesh, nextEdge, type Point, previousEdge } from "trivol/mesh";
import type { View } from "../view.ts";

/**
 * How many faces are limited, and their segments as x, y, x, y. A face runs from the middle of its edge to the centre
 * of the triangle on each side.
 */
export function limitedFaces(mesh: Mesh, { limitedFaces: pairs, cells }: View, edges: Int32Array) {
  if (!pairs) return undefined;
  const { points, triangles, twins } = mesh;
  const keyOf = (a: number, b: number) => Math.min(a, b) * points.length + Math.max(a, b);
  const wanted = new Set<number>();
  for (let k = 0; k < pairs.length; k += 2) wanted.add(keyOf(pairs[k], pairs[k + 1]));
  const found = edges.filter((edge) => wanted.has(keyOf(triangles[edge], triangles[nextEdge(edge)])));
  const ends: number[] = [];
  const pointAt = (edge: number): Point => [points[2 * triangles[edge]], points[2 * triangles[edge] + 1]];
  for (const edge of found) {
    for (const half of twins[edge] < 0 ? [edge] : [edge, twins[edge]]) {
      ends.push(...halfFace(pointAt(half), pointAt(nextEdge(half)), pointAt(previousEdge(half)), cells));
    }
  }
  return { count: found.length, ends };
}

/** The circumcentre lies ½ cot(angle at c) times the length of a–b from its middle. */
function halfFace([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point, cells: View["cells"]): number[] {
  const [x, y] = [(ax + bx) / 2, (ay + by) / 2];
  if (cells !== "bisector") return [x, y, (ax + bx + cx) / 3, (ay + by + cy) / 3];
  const height = ((ax - cx) * (bx - cx) + (ay - cy) * (by - cy)) / ((ax - cx) * (by - cy) - (ay - cy) * (bx - cx)) / 2;
  return [x, y, x - height * (by - ay), y + height * (bx - ax)];
}
