import { orient2d } from "robust-predicates";
import { formatPoint } from "#input";
import { type Mesh, nextEdge } from "./mesh.ts";

/** Positive when nodes a, b, c turn counter-clockwise, zero when they are collinear. The sign is exact. */
export function orientation(points: Float64Array, a: number, b: number, c: number): number {
  return side(points, a, b, points[2 * c], points[2 * c + 1]);
}

/** Positive when (x, y) is left of the line from node a to node b. The sign is exact, the size twice an area. */
export function side(points: Float64Array, a: number, b: number, x: number, y: number): number {
  // The library's y axis points down, so a and b change places.
  return orient2d(points[2 * b], points[2 * b + 1], points[2 * a], points[2 * a + 1], x, y);
}

export function triangleArea({ points, triangles }: Pick<Mesh, "points" | "triangles">, triangle: number): number {
  return orientation(points, triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]) / 2;
}

export function squaredDistance(points: Float64Array, a: number, b: number): number {
  const dx = points[2 * b] - points[2 * a];
  const dy = points[2 * b + 1] - points[2 * a + 1];
  return dx * dx + dy * dy;
}

export function edgeLength({ points, triangles }: Mesh, edge: number): number {
  return Math.sqrt(squaredDistance(points, triangles[edge], triangles[nextEdge(edge)]));
}

/** (a − corner)·(b − corner), negative when the angle at the corner is obtuse. */
export function dotAt(points: Float64Array, corner: number, a: number, b: number): number {
  const x = points[2 * corner];
  const y = points[2 * corner + 1];
  return (points[2 * a] - x) * (points[2 * b] - x) + (points[2 * a + 1] - y) * (points[2 * b + 1] - y);
}

/** The smallest box that holds the points: `[left, bottom, right, top]`. */
export function boundingBox(points: ArrayLike<number>): [number, number, number, number] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let k = 0; k < points.length; k += 2) {
    left = Math.min(left, points[k]);
    right = Math.max(right, points[k]);
    bottom = Math.min(bottom, points[k + 1]);
    top = Math.max(top, points[k + 1]);
  }
  return [left, bottom, right, top];
}

/** The points' width over their height, which makes distances along x and y comparable in any units. */
export function aspectOf(points: Float64Array): number {
  const [left, bottom, right, top] = boundingBox(points);
  return (right - left) / (top - bottom);
}

/** The positions of some nodes, for a message. */
export function describeNodes(points: ArrayLike<number>, ...nodes: number[]): string {
  return nodes.map((node) => formatPoint(points[2 * node], points[2 * node + 1])).join(", ");
}
