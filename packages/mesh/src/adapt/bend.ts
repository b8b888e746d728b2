import { toUnitCircle } from "../core/curves.ts";
import type { Ellipse } from "../core/mesh.ts";
import { squaredLength } from "./tensors.ts";

/** Nodes with a metric each, which can be made finer. */
interface Measured {
  readonly points: Float64Array;
  readonly metric: Float64Array;
  raise(node: number, tensors: Float64Array, at: number, factor: number): unknown;
}

/** The arc of a unit edge. The longest edges, of 1.45, then turn by under 20°. */
const UNIT_TURN = (13.5 * Math.PI) / 180;
/** The height of the arc over a unit edge, in the metric. Its triangle is seven times as high, so can take the bend. */
const UNIT_BULGE = 0.12;
const circle = new Float64Array(3);

/** Shrinks the sizes at a node of an ellipse to what its bend allows. Returns whether the bend is what limits them. */
export function followBend(work: Measured, node: number, ellipse: Ellipse): boolean {
  const { points, metric } = work;
  const [[ux, uy], [vx, vy]] = ellipse.axes;
  const [cos, sin] = toUnitCircle(ellipse, points[2 * node], points[2 * node + 1]);
  const area = Math.abs(ux * vy - uy * vx);
  const speed = Math.sqrt(squaredLength(metric, 4 * node, vx * cos - ux * sin, vy * cos - uy * sin));
  // An arc of angle θ rises by θ²/8 times the acceleration across it.
  const across = (area * metric[4 * node + 3]) / speed;
  const turn = Math.min(UNIT_TURN, Math.sqrt((8 * UNIT_BULGE) / across));
  if (speed * turn > 1.1) return false;
  circle[0] = uy * uy + vy * vy;
  circle[1] = -ux * uy - vx * vy;
  circle[2] = ux * ux + vx * vx;
  work.raise(node, circle, 0, 1 / (area * turn) ** 2);
  return true;
}
