// How large an error can hide behind a residual whose rows are scaled by their largest entries.
import { Row } from "../space/assembly.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { entryOf } from "../space/graph.ts";

/** The factor from a scaled residual to the error that it leaves, at a typical node and at the worst. */
export interface Amplification {
  readonly typical: number;
  readonly worst: number;
}

/** The barrier of a node in a uniform medium: its largest entry over that of an ordinary link. */
const ORDINARY_BARRIER = 16;
/** Barriers are sorted into this many classes, each four times as high as the last. */
const CLASSES = 40;

/**
 * The amplification that the links to the given values allow, however little mass or decay there is.
 *
 * A node's barrier is its own conductance over that of the weakest link on its best path to a given value, or to a
 * sink: ordinary in a uniform medium, and the contrast inside a conductive lens. It is carried from node j to node i by
 * the ratio of the two scaled entries between them, so that it ignores the scale of a row, and also finds a place that
 * the flow cuts off. A residual without a pattern then leaves an error about √nodes / 4 times as large as itself in a
 * uniform medium, and more in proportion to the barrier.
 */
export function amplificationByLinks(space: Discretisation, shift: number, scale: Float64Array): Amplification {
  const { graph, matrix, mass, sink, rows } = space;
  const { rowStart, columns } = graph;
  const nodes = rows.length;
  const barriers = new Float32Array(nodes).fill(Infinity);
  const isDone = new Uint8Array(nodes);
  const waiting = Array.from({ length: CLASSES }, (): number[] => []);
  let lowest = 0;
  const offer = (node: number, barrier: number): void => {
    if (!(barrier < barriers[node] / 2)) return;
    barriers[node] = barrier;
    const rank = barrier <= ORDINARY_BARRIER ? 0 : Math.min(CLASSES - 1, Math.log2(barrier) >> 1);
    waiting[rank].push(node);
    lowest = Math.min(lowest, rank);
  };
  for (let node = 0; node < nodes; node++)
    offer(node, rows[node] === Row.fixed ? 1 : 1 / Math.abs(scale[node] * (shift * mass[node] + sink[node])));

  let [squares, worst] = [0, ORDINARY_BARRIER];
  while (lowest < CLASSES) {
    const j = waiting[lowest].pop();
    if (j === undefined) lowest++;
    if (j === undefined || isDone[j]) continue;
    isDone[j] = 1;
    squares += barriers[j] ** 2;
    worst = Math.max(worst, barriers[j]);
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
      const i = columns[k];
      if (isDone[i] || barriers[i] <= ORDINARY_BARRIER) continue;
      const carried = rows[j] === Row.fixed ? 0 : Math.abs(barriers[j] * scale[j] * matrix[k]);
      offer(i, Math.max(1, carried) / Math.abs(scale[i] * matrix[entryOf(graph, i, j)]));
    }
  }
  const uniform = Math.max(1, Math.sqrt(nodes) / 4) / ORDINARY_BARRIER;
  return { typical: uniform * Math.max(ORDINARY_BARRIER, Math.sqrt(squares / nodes)), worst: uniform * worst };
}

/**
 * Whether u has a far field: it is largest on the boundary, and falls smoothly from there through so many decades that
 * a norm is blind to the rest. Rounding is smaller than the band that is counted, and the noise of a projection
 * alternates in sign.
 */
export function hasFarField({ graph: { rowStart, columns }, rows }: Discretisation, u: Float64Array): boolean {
  let [largest, onBoundary, nonzero, small] = [0, 0, 0, 0];
  for (let node = 0; node < u.length; node++) {
    const size = Math.abs(u[node]);
    if (size > 0) nonzero++;
    if (size > largest) largest = size;
    if (size > onBoundary && rows[node] !== Row.interior) onBoundary = size;
  }
  if (onBoundary < largest) return false;
  for (let node = 0; node < u.length; node++) {
    const share = Math.abs(u[node]) / largest;
    let counts = share > 1e-12 && share < 1e-5;
    for (let k = rowStart[node]; counts && k < rowStart[node + 1]; k++) counts = u[node] * u[columns[k]] >= 0;
    if (counts) small++;
  }
  return small > 0.04 * nonzero;
}

/** The largest entry of a step, as a share of the largest |u| around its node. */
export function largestLocalShare({ graph }: Discretisation, u: Float64Array, step: Float64Array): number {
  const { rowStart, columns } = graph;
  let share = 0;
  for (let node = 0; node < u.length; node++) {
    let around = 1e-290;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) around = Math.max(around, Math.abs(u[columns[k]]));
    share = Math.max(share, Math.abs(step[node]) / around);
  }
  return share;
}
