import { InputError } from "#input";
import { describeNodes, orientation } from "../core/geometry.ts";

/** The corners of the convex hull, counter-clockwise, by Andrew's monotone chain. Refuses collinear points. */
export function convexHull(points: Float64Array): number[] {
  const sorted = new Int32Array(points.length / 2)
    .map((_, node) => node)
    .sort((a, b) => points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1]);
  const chain = (nodes: Int32Array): number[] => {
    const kept: number[] = [];
    for (const node of nodes) {
      while (kept.length > 1 && orientation(points, kept[kept.length - 2], kept[kept.length - 1], node) <= 0)
        kept.pop();
      kept.push(node);
    }
    return kept.slice(0, -1);
  };
  const hull = [...chain(sorted), ...chain(sorted.reverse())];
  if (hull.length >= 3) return hull;
  throw new InputError(
    `the points are collinear: all lie on one line, through ${describeNodes(points, ...hull)}. ` +
      "A mesh needs a point off that line.",
  );
}
