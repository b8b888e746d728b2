// What a curve asks of the metric, beyond what the user does.
import { toUnitCircle } from "../core/curves.ts";
import type { Ellipse } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { limitGradation } from "./gradation.ts";
import type { MetricMesh } from "./metric-mesh.ts";
import { squaredLength } from "./tensors.ts";

/** The arc of a unit edge. The longest edges, of 1.45, then turn by under 20°. */
const UNIT_TURN = (13.5 * Math.PI) / 180;
/** The height of the arc over a unit edge, in the metric. Its triangle is seven times as high, so can take the bend. */
const UNIT_BULGE = 0.12;
/** How fast sizes recover away from a curve that has shrunk them. */
export const RECOVERY = 1.8;

const circle = new Float64Array(3);

/** Shrinks the sizes at a node of an ellipse to what its bend allows. Returns whether the bend is what limits them. */
export function followBend(work: MetricMesh, node: number, ellipse: Ellipse): boolean {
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

/** Applies the bends of all curves, and lets the sizes grow gradually from them. */
export function followCurves(work: MetricMesh): void {
  if (!work.lines.some(({ ellipse }) => ellipse)) return;
  const limited = new Uint8Array(work.nodeCount);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (work.segment[edge] === none || work.zone[triangleOf(edge)] === none) continue;
    const { ellipse } = work.lines[work.segment[edge]];
    if (!ellipse) continue;
    for (const node of [work.triangles[edge], work.end(edge)]) if (followBend(work, node, ellipse)) limited[node] = 1;
  }
  limitGradation(work, RECOVERY, (node) => limited[node] === 1);
}
