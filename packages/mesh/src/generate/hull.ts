import { InputError } from "#input";
import { boundingBox, describeNodes, orientation } from "../core/geometry.ts";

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
  throw collinear(points, hull, "");
}

/** The relative error of a coordinate that was saved to 15 digits, as spreadsheets do, and of the sums below. */
const ROUNDING = 1e-14;
/** Points far from the origin may be only a few roundings apart. They are no line unless they are this thin, too. */
const THIN = 1e-6;

/** Refuses points that only the rounding of their coordinates keeps off one line. */
export function checkSpread(points: Float64Array): void {
  const [left, bottom, right, top] = boundingBox(points);
  const axis = right - left >= top - bottom ? 0 : 1;
  let [a, b] = [0, 0];
  for (let node = 1; 2 * node < points.length; node++) {
    if (points[2 * node + axis] < points[2 * a + axis]) a = node;
    if (points[2 * node + axis] > points[2 * b + axis]) b = node;
  }
  const [dx, dy] = [0, 1].map((k) => Math.abs(points[2 * b + k] - points[2 * a + k]));
  const noise = ROUNDING * (dx * Math.max(-bottom, top) + dy * Math.max(-left, right));
  const tolerance = Math.min(noise, THIN * (dx * dx + dy * dy));
  let greatest = 0;
  for (let node = 0; 2 * node < points.length && greatest <= tolerance; node++) {
    greatest = Math.max(greatest, Math.abs(orientation(points, a, b, node)));
  }
  if (greatest > 0 && greatest <= tolerance) throw collinear(points, [a, b], " to within rounding");
}

function collinear(points: Float64Array, ends: number[], how: string): InputError {
  return new InputError(
    `the points are collinear${how}: all lie on one line, through ${describeNodes(points, ...ends)}. ` +
      "A mesh needs a point off that line.",
  );
}
