// The extremes that data reach between the nodes. A scheme that keeps a smooth peak will carry it onto a node later.
import { type Mesh, nextEdge, previousEdge } from "trivol/mesh";
import type { NodePattern } from "#numerics";

/** So many of the highest nodes are searched round. */
const SEEDS = 16;
/** A search halves its step this often, which finds a smooth peak to rounding. */
const HALVINGS = 24;
const DIRECTIONS = [1, 0, -1, 0, 0, 1, 0, -1, 1, -1, -1, 1];

/** The greatest value that a compass search finds from (a, b), for a function that is NaN outside its domain. */
function climb(f: (a: number, b: number) => number, a: number, b: number, halvings: number): number {
  let best = f(a, b);
  for (let step = 0.5, looks = 0; step > 0.5 ** halvings && looks < 8 * halvings; looks++) {
    const before = best;
    for (let k = 0; k < DIRECTIONS.length; k += 2) {
      const value = f(a + step * DIRECTIONS[k], b + step * DIRECTIONS[k + 1]);
      if (value > best) [best, a, b] = [value, a + step * DIRECTIONS[k], b + step * DIRECTIONS[k + 1]];
    }
    if (!(best > before)) step /= 2;
  }
  return best;
}

/** The nodes that are as high as their neighbours and higher than some, highest first. `sign` −1 turns u over. */
export function summits({ rowStart, columns }: NodePattern, u: Float64Array, sign: number) {
  const found: { node: number; drop: number; ties: number }[] = [];
  for (let node = 0; node < u.length; node++) {
    let [drop, ties, isSummit] = [0, -1, true];
    for (let k = rowStart[node]; isSummit && k < rowStart[node + 1]; k++) {
      const fall = sign * (u[node] - u[columns[k]]);
      const isTie = Math.abs(fall) <= 1e-9 * Math.abs(u[node]);
      isSummit = isTie || !(fall < 0);
      if (isTie) ties++;
      else if (fall > drop) drop = fall;
    }
    if (isSummit && drop > 0) found.push({ node, drop, ties });
  }
  return found.sort((a, b) => sign * (u[b.node] - u[a.node]) || a.ties - b.ties).slice(0, SEEDS);
}

/** Whether u is flat round some node, and within a thousandth of this level. No smooth peak rises above such a top. */
export function hasPlateau({ rowStart, columns }: NodePattern, u: Float64Array, level: number): boolean {
  return u.some((value, node) => {
    let isFlat = Math.abs(value - level) <= 1e-3 * Math.abs(level) && rowStart[node + 1] - rowStart[node] > 4;
    for (let k = rowStart[node]; isFlat && k < rowStart[node + 1]; k++)
      isFlat = Math.abs(u[columns[k]] - value) <= 1e-9 * Math.abs(value);
    return isFlat;
  });
}

/** The extreme of f on the side of `sign`, in the triangles round some nodes. */
export function peakRound(
  { points, triangles }: Mesh,
  nodes: Set<number>,
  f: (x: number, y: number) => number,
  sign: number,
): number {
  let best = -Infinity;
  for (let corner = 0; nodes.size > 0 && corner < triangles.length; corner++) {
    if (!nodes.has(triangles[corner])) continue;
    const [i, j, k] = [corner, nextEdge(corner), previousEdge(corner)].map((edge) => 2 * triangles[edge]);
    const at = (axis: number, a: number, b: number) =>
      points[i + axis] + a * (points[j + axis] - points[i + axis]) + b * (points[k + axis] - points[i + axis]);
    const inside = (a: number, b: number) =>
      a >= 0 && b >= 0 && a + b <= 1 ? sign * f(at(0, a, b), at(1, a, b)) : Number.NaN;
    const peak = climb(inside, 0, 0, HALVINGS);
    if (peak > best) best = peak;
  }
  return sign * best;
}

interface OnEdges {
  readonly points: Float64Array;
  /** The two nodes of each edge. */
  readonly ends: Int32Array;
  readonly from: number;
  readonly to: number;
}

/** The extreme of f on the side of `sign`, along some edges and over a span of time. */
export function peakAlong(
  { points, ends, from, to }: OnEdges,
  f: (x: number, y: number, t: number) => number,
  sign: number,
): number {
  const on = (first: number) => (share: number, age: number) => {
    const [a, b] = [2 * ends[first], 2 * ends[first + 1]];
    if (!(share >= 0 && share <= 1 && age >= 0 && age <= 1)) return Number.NaN;
    const [x, y] = [0, 1].map((axis) => points[a + axis] + share * (points[b + axis] - points[a + axis]));
    return sign * f(x, y, to - age * (to - from));
  };
  const middles = Array.from({ length: ends.length / 2 }, (_, edge) => ({ edge, value: on(2 * edge)(0.5, 0.5) }));
  const highest = middles.filter(({ value }) => !Number.isNaN(value)).sort((a, b) => b.value - a.value);
  const peaks = highest.slice(0, 3).map(({ edge }) => climb(on(2 * edge), 0.5, 0.5, HALVINGS / 2));
  return sign * Math.max(...peaks);
}
