// Nested dissection from the graph alone. The distance from a node changes by at most 1 along an edge, so each of its
// level sets separates any part of the graph. Distances from a few far-flung landmarks thus serve as coordinates: the
// best cut along them is found by counting, without following an edge, and is then refined.
import type { SparsePattern } from "../matrix.ts";
import { cutCost, LEFT, OUTSIDE, RIGHT, SEPARATOR, SeparatorRefiner } from "./separator.ts";

/** A binary tree of fronts, each after its children. A front is a separator, which may be empty, or a leaf. */
export interface Dissection {
  /** Row `order[i]` becomes row i. */
  readonly order: Int32Array;
  /** Front f eliminates the rows `pivotStart[f]` ≤ i < `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** A front's first child, or −1 for a leaf. Its second child is the front just before it. */
  readonly firstChild: Int32Array;
}

/** Cutting a smaller part saves less than another front costs. */
const LARGEST_LEAF = 6;
const LANDMARKS = 4;
/** A part gets landmarks of its own once it is this many times smaller than the part that had the last ones. */
const SHRINKAGE = 16;
const FEWEST_FOR_LANDMARKS = 200;
const UNSEEN = -1;

/** Cuts parts of a graph. A part is the nodes `order[from]` to `order[to − 1]`. */
class Bisector {
  readonly order: Int32Array;
  private readonly graph: SparsePattern;
  private readonly refiner: SeparatorRefiner;
  private readonly distances: Int32Array[];
  private readonly queue: Int32Array;
  private readonly nearest: Int32Array;
  private readonly histogram: Int32Array;
  /** The sizes of the last cut's halves. */
  left = 0;
  right = 0;

  constructor(graph: SparsePattern) {
    const size = graph.rowStart.length - 1;
    this.graph = graph;
    this.order = new Int32Array(size);
    for (let i = 0; i < size; i++) this.order[i] = i;
    this.refiner = new SeparatorRefiner(graph);
    this.distances = Array.from({ length: LANDMARKS }, () => new Int32Array(size));
    this.queue = new Int32Array(size);
    this.nearest = new Int32Array(size);
    this.histogram = new Int32Array(size);
  }

  /** Cuts a part between its components, if it has several. Otherwise it leaves the part's far end last in the queue. */
  cutComponents(from: number, to: number): boolean {
    const { order, queue, nearest } = this;
    for (let i = from; i < to; i++) nearest[order[i]] = UNSEEN;
    let cut = from;
    for (let i = from, end = from; end < to; i++) {
      if (nearest[order[i]] !== UNSEEN) continue;
      end = this.search(order[i], nearest, end);
      if (Math.abs(2 * end - from - to) < Math.abs(2 * cut - from - to)) cut = end;
    }
    if (cut === from) return false;
    order.set(queue.subarray(from, to), from);
    this.left = cut - from;
    this.right = to - cut;
    return true;
  }

  /** Measures distances in a connected part, from landmarks of which each is the farthest from those before it. */
  placeLandmarks(from: number, to: number): void {
    const { order, nearest } = this;
    let landmark = this.queue[to - 1];
    for (let i = from; i < to; i++) nearest[order[i]] = to;
    for (const distance of this.distances) {
      for (let i = from; i < to; i++) distance[order[i]] = UNSEEN;
      this.search(landmark, distance, from);
      let farthest = 0;
      for (let i = from; i < to; i++) {
        const node = order[i];
        nearest[node] = Math.min(nearest[node], distance[node]);
        if (nearest[node] <= farthest) continue;
        farthest = nearest[node];
        landmark = node;
      }
    }
  }

  /** Reorders a part into left half, right half and separator, unless no level set has nodes on both sides. */
  cutAtLevel(from: number, to: number): boolean {
    const { order, histogram, distances } = this;
    let best = Infinity;
    let bestLandmark = 0;
    let bestLevel = 0;
    for (let landmark = 0; landmark < LANDMARKS; landmark++) {
      const distance = distances[landmark];
      let level = histogram.length;
      for (let i = from; i < to; i++) {
        histogram[distance[order[i]]]++;
        level = Math.min(level, distance[order[i]]);
      }
      for (let below = 0; below < to - from; level++) {
        const count = histogram[level];
        const cost = cutCost(count, below, to - from - below - count);
        histogram[level] = 0;
        below += count;
        if (!(cost < best)) continue;
        best = cost;
        bestLandmark = landmark;
        bestLevel = level;
      }
    }
    if (best < Infinity) this.split(from, to, distances[bestLandmark], bestLevel);
    return best < Infinity;
  }

  private split(from: number, to: number, distance: Int32Array, level: number): void {
    const { order, queue, refiner } = this;
    const { side, counts, members } = refiner;
    let below = 0;
    let count = 0;
    for (let i = from; i < to; i++) {
      const node = order[i];
      const isBelow = Number(distance[node] < level);
      below += isBelow;
      side[node] = RIGHT - isBelow;
      if (distance[node] !== level) continue;
      side[node] = SEPARATOR;
      members[count++] = node;
    }
    counts[LEFT] = below;
    counts[RIGHT] = to - from - below - count;
    counts[SEPARATOR] = count;
    refiner.refine();

    this.left = counts[LEFT];
    this.right = counts[RIGHT];
    counts[SEPARATOR] = from + this.left + this.right;
    counts[RIGHT] = from + this.left;
    counts[LEFT] = from;
    for (let i = from; i < to; i++) queue[counts[side[order[i]]]++] = order[i];
    for (let i = from; i < to; i++) order[i] = queue[i];
    for (let i = counts[RIGHT]; i < to; i++) side[order[i]] = OUTSIDE;
  }

  /** Lists the unseen nodes that `root` reaches, breadth first from `queue[first]` on, and returns the list's end. */
  private search(root: number, distance: Int32Array, first: number): number {
    const { queue } = this;
    const { rowStart, columns } = this.graph;
    let end = first;
    queue[end++] = root;
    distance[root] = 0;
    for (let head = first; head < end; head++) {
      const node = queue[head];
      const next = distance[node] + 1;
      for (let k = rowStart[node], last = rowStart[node + 1]; k < last; k++) {
        if (distance[columns[k]] !== UNSEEN) continue;
        distance[columns[k]] = next;
        queue[end++] = columns[k];
      }
    }
    return end;
  }
}

/** Orders a symmetric graph so that each separator follows the two halves that it parts. */
export function dissect(graph: SparsePattern): Dissection {
  const bisector = new Bisector(graph);
  const size = bisector.order.length;
  // Fronts are found last to first: a separator, then all of its right half, then its left.
  const starts = [size];
  const firstChildren: number[] = [];
  // `measured` is the size of the part that the distances were measured in, and `parent` is set for a left half.
  const parts = [{ from: 0, to: size, measured: Infinity, parent: -1 }];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const { from, to, parent } = part;
    let { measured } = part;
    const count = to - from;
    const front = firstChildren.push(-1) - 1;
    if (parent >= 0) firstChildren[parent] = front;

    const isOutdated = measured === Infinity || (count >= FEWEST_FOR_LANDMARKS && count * SHRINKAGE <= measured);
    let isCut = count > LARGEST_LEAF && !isOutdated && bisector.cutAtLevel(from, to);
    if (count > LARGEST_LEAF && !isCut) {
      isCut = bisector.cutComponents(from, to);
      measured = isCut ? Infinity : count;
      if (!isCut) bisector.placeLandmarks(from, to);
      isCut ||= bisector.cutAtLevel(from, to);
    }
    const middle = from + bisector.left;
    const end = middle + bisector.right;
    starts.push(isCut ? end : from);
    if (isCut)
      parts.push({ from, to: middle, measured, parent: front }, { from: middle, to: end, measured, parent: -1 });
  }
  const last = firstChildren.length - 1;
  return {
    order: bisector.order,
    pivotStart: new Int32Array(starts).reverse(),
    firstChild: new Int32Array(firstChildren).map((child) => (child < 0 ? -1 : last - child)).reverse(),
  };
}
