import { orientation } from "../core/geometry.ts";
import { IntList } from "../core/int-list.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { FREE } from "./lines.ts";
import type { MetricMesh } from "./metric-mesh.ts";

/** A swap must gain more than rounding could, or two diagonals would take turns. */
const LEAST_GAIN = 1.001;
/** A swap for the sake of the connections may leave a shape as poor as this, for smoothing to mend. */
const FAIR_SHAPE = 0.4;

const suspects = new IntList();

/** The worse shape of the two triangles on an edge. */
function shapeNow(work: MetricMesh, edge: number): number {
  const twin = work.twins[edge];
  return Math.min(work.shapeOn(edge, work.apex(edge)), work.shapeOn(twin, work.apex(twin)));
}

/** The same after a swap. */
function shapeSwapped(work: MetricMesh, edge: number): number {
  const far = work.apex(work.twins[edge]);
  return Math.min(work.shapeOn(nextEdge(edge), far), work.shapeOn(previousEdge(edge), far));
}

function flip(work: MetricMesh, edge: number): void {
  const { touched, pass } = work;
  touched[work.triangles[edge]] = touched[work.end(edge)] = pass;
  touched[work.apex(edge)] = touched[work.apex(work.twins[edge])] = pass;
  work.flip(edge);
}

/** Swaps the edges that face a new node, and those that come to face it, where the worse shape improves. */
export function swapAround(work: MetricMesh, node: number): void {
  work.gather(node);
  for (let k = 0; k < work.star.length; k++) suspects.push(nextEdge(work.star.items[k]));
  while (suspects.length > 0) {
    const edge = suspects.items[--suspects.length];
    if (!improves(work, edge)) continue;
    suspects.push(edge);
    suspects.push(nextEdge(work.twins[edge]));
    flip(work, edge);
  }
  work.gather(node);
}

function improves(work: MetricMesh, edge: number): boolean {
  if (work.segment[edge] !== none || isClearlyDelaunay(work, edge)) return false;
  const swapped = shapeSwapped(work, edge);
  return swapped > 0 && swapped > LEAST_GAIN * shapeNow(work, edge);
}

/** A quick test that spares most edges the full one: both angles that face the edge are acute. */
function isClearlyDelaunay(work: MetricMesh, edge: number): boolean {
  return dotAt(work, previousEdge(edge)) > 0 && dotAt(work, previousEdge(work.twins[edge])) > 0;
}

/** Swaps an edge, and those that this exposes, while the worse shape improves. So it cannot go round in circles. */
export function swapFrom(work: MetricMesh, first: number): void {
  suspects.push(first);
  while (suspects.length > 0) {
    const edge = suspects.items[--suspects.length];
    if (!improves(work, edge)) continue;
    const twin = work.twins[edge];
    flip(work, edge);
    suspects.push(edge);
    suspects.push(nextEdge(edge));
    suspects.push(twin);
    suspects.push(nextEdge(twin));
  }
}

export function swapForShape(work: MetricMesh): void {
  const { twins, triangles, zone } = work;
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] < edge || zone[triangleOf(edge)] === none) continue;
    if (work.isActive(triangles[edge]) || work.isActive(triangles[twins[edge]])) swapFrom(work, edge);
  }
}

/** Swaps edges to bring each node nearer to six triangles in a full turn. */
export function swapForValence(work: MetricMesh): void {
  const { twins, triangles, zone, segment, lineOf } = work;
  const excess = new Float64Array(work.nodeCount);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (zone[triangleOf(edge)] === none) continue;
    const node = triangles[edge];
    excess[node] += lineOf[node] === FREE ? 1 : 1 - angleAt(work, edge) / (Math.PI / 3);
  }
  for (let node = 0; node < excess.length; node++) if (lineOf[node] === FREE) excess[node] -= 6;
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] < edge || zone[triangleOf(edge)] === none || segment[edge] !== none) continue;
    const a = triangles[edge];
    const b = triangles[twins[edge]];
    const c = work.apex(edge);
    const d = work.apex(twins[edge]);
    // Σ excess² changes by 4 − 2 times this.
    if (excess[a] + excess[b] - excess[c] - excess[d] < 2.5 || shapeSwapped(work, edge) < FAIR_SHAPE) continue;
    flip(work, edge);
    excess[a]--;
    excess[b]--;
    excess[c]++;
    excess[d]++;
  }
}

/** The angle where a half-edge starts, in the metric there. */
function angleAt(work: MetricMesh, edge: number): number {
  const node = work.triangles[edge];
  const cross = orientation(work.points, node, work.end(edge), work.apex(edge));
  return Math.atan2(work.metric[4 * node + 3] * cross, dotAt(work, edge));
}

/** The product of the two sides that meet where a half-edge starts, in the metric there. */
function dotAt(work: MetricMesh, edge: number): number {
  const { points, metric } = work;
  const a = work.triangles[edge];
  const ux = points[2 * work.end(edge)] - points[2 * a];
  const uy = points[2 * work.end(edge) + 1] - points[2 * a + 1];
  const vx = points[2 * work.apex(edge)] - points[2 * a];
  const vy = points[2 * work.apex(edge) + 1] - points[2 * a + 1];
  return metric[4 * a] * ux * vx + metric[4 * a + 1] * (ux * vy + uy * vx) + metric[4 * a + 2] * uy * vy;
}

/** Swaps away the triangles that have all three nodes on the boundary, where a fair shape remains. */
export function swapEars(work: MetricMesh): void {
  const { twins, triangles, zone, segment } = work;
  const outer = new Uint8Array(work.nodeCount);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] < 0 && zone[triangleOf(edge)] !== none) outer[triangles[edge]] = 1;
  }
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (!outer[triangles[edge]] || segment[edge] !== none || zone[triangleOf(edge)] === none) continue;
    if (!outer[work.end(edge)] || !outer[work.apex(edge)] || outer[work.apex(twins[edge])]) continue;
    if (shapeSwapped(work, edge) > FAIR_SHAPE * shapeNow(work, edge)) flip(work, edge);
  }
}
