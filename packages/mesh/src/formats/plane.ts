import { formatNumber, formatPoint } from "#input";

/** A few roundings in single precision, as a share of a number. A tilt of this size changes no length. */
const SINGLE = 2 ** -21;
const DOUBLE = 1e-14;

/**
 * Finds the coordinate that the triangles share, to within rounding. `axes` lists the two that vary, and then that one.
 * If there is none, they are x, y and z, and `slope` says how z varies.
 */
export function findPlane(
  points: readonly number[],
  heights: readonly number[],
  triangles: readonly number[],
): { axes: number[]; slope?: string } {
  const [first] = triangles;
  if (triangles.every((node) => heights[node] === heights[first])) return { axes: [0, 1, 2] };
  const spans = [0, 1, 2].map((axis) => {
    const at = (node: number) => (axis === 2 ? heights[node] : points[2 * node + axis]);
    let [reach, farthest, isSingle] = [0, first, true];
    for (const node of triangles) {
      isSingle &&= Math.fround(at(node)) === at(node);
      if (!(Math.abs(at(node) - at(first)) > reach)) continue;
      reach = Math.abs(at(node) - at(first));
      farthest = node;
    }
    return { axis, reach, farthest, rounding: (isSingle ? SINGLE : DOUBLE) * Math.abs(at(first)) };
  });
  const size = Math.max(...spans.map(({ reach }) => reach));
  const [level] = spans
    .filter(({ reach, rounding }) => reach <= SINGLE * size + rounding)
    .sort((a, b) => a.reach - b.reach || b.axis - a.axis);
  if (level) return { axes: [...[0, 1, 2].filter((axis) => axis !== level.axis), level.axis] };
  const [here, there] = [first, spans[2].farthest].map(
    (node) => `${formatNumber(heights[node], 12)} at ${formatPoint(points[2 * node], points[2 * node + 1])}`,
  );
  return { axes: [0, 1, 2], slope: `z is ${here} but ${there}` };
}
