import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none } from "../core/triangulation.ts";
import { FIXED, FREE, putOnLine } from "./lines.ts";
import { type MetricMesh, meanLength } from "./metric-mesh.ts";
import { squaredLength } from "./tensors.ts";

/** A move shorter than this, in the metric, is not worth making. */
const LEAST_MOVE = 0.03;
/** A move may make the worst shape round a node worse, while it stays above this. */
const GOOD_SHAPE = 0.7;

export function smoothAll(work: MetricMesh): void {
  for (let node = 0; node < work.nodeCount; node++) {
    if (work.leaving[node] !== none && work.isActive(node)) smooth(work, node);
  }
}

/** The worst shape in the star that was gathered last. */
export function worstShape(work: MetricMesh, node: number): number {
  const { star } = work;
  let worst = 1;
  for (let k = 0; k < star.length; k++) worst = Math.min(worst, work.shapeOn(nextEdge(star.items[k]), node));
  return worst;
}

/** Moves a node to where its edges balance, each pulling with the square of its length. One on a line slides. */
export function smooth(work: MetricMesh, node: number): void {
  const { points, star, segment } = work;
  const line = work.lineOf[node];
  if (line === FIXED) return;
  const spokes = work.gather(node) ? star.length : star.length + 1;
  const x = points[2 * node];
  const y = points[2 * node + 1];
  let dx = 0;
  let dy = 0;
  let total = 0;
  for (let k = 0; k < spokes; k++) {
    const edge = k < star.length ? star.items[k] : previousEdge(star.items[k - 1]);
    if (line !== FREE && segment[edge] === none) continue;
    const other = k < star.length ? work.end(edge) : work.triangles[edge];
    const own = work.lengthFrom(node, other);
    const weight = meanLength(own, work.lengthFrom(other, node)) ** 2 / own;
    dx += weight * (points[2 * other] - x);
    dy += weight * (points[2 * other + 1] - y);
    total += weight;
  }
  // The pull is quadratic, so a full step along a line would overshoot as far as it corrects.
  const step = (line === FREE ? 1 : 0.6) / total;
  dx *= step;
  dy *= step;
  const distance = Math.sqrt(squaredLength(work.metric, 4 * node, dx, dy));
  if (!(distance > LEAST_MOVE)) return;

  let before = -1;
  for (let share = 1; share > 0.2; share /= 2) {
    points[2 * node] = x + share * dx;
    points[2 * node + 1] = y + share * dy;
    if (line !== FREE) putOnLine(work.lines[line], points, node);
    const after = worstShape(work, node);
    if (after < GOOD_SHAPE && before < 0) {
      const movedX = points[2 * node];
      const movedY = points[2 * node + 1];
      points[2 * node] = x;
      points[2 * node + 1] = y;
      before = worstShape(work, node);
      points[2 * node] = movedX;
      points[2 * node + 1] = movedY;
    }
    if (!(after > before)) continue;
    work.measure(node, node, share * distance);
    work.touched[node] = work.pass;
    for (let k = 0; k < star.length; k++) work.touched[work.end(star.items[k])] = work.pass;
    return;
  }
  points[2 * node] = x;
  points[2 * node + 1] = y;
}
