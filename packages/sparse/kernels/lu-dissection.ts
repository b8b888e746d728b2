// Nested dissection from the graph alone. The distance from a node changes by at most 1 along an edge, so each of its
// level sets separates any part of the graph. Distances from a few far-flung landmarks thus serve as coordinates: the
// best cut along them is found by counting, without following an edge, and is then refined.
// A part is the nodes order[from] to order[to − 1].
import { Cut, createCut, cutCost, LEFT, OUTSIDE, RIGHT, refine, SEPARATOR, setSide, sideOf } from "./lu-separator";
import { Ints, intAt, setInt } from "./memory";

/** Cutting a smaller part saves less than another front costs. */
const LARGEST_LEAF: usize = 6;
const LANDMARKS: usize = 6;
/** A part gets landmarks of its own once it is this many times smaller than the part that had the last ones. */
const SHRINKAGE: usize = 32;
/** In a smaller part, new landmarks and the later half of the old ones gain less than they cost. */
const SMALL_PART: usize = 1000;
const UNSEEN: usize = u32.MAX_VALUE;

let order: usize = 0;
let queue: usize = 0;
let nearest: usize = 0;
let histogram: usize = 0;
let distances: usize = 0;

/** Lists the unseen nodes that `root` reaches, breadth first from queue[first] on, and returns the list's end. */
function search(cut: Cut, root: usize, distance: usize, first: usize): usize {
  const start = cut.start;
  const neighbours = cut.neighbours;
  const list = queue;
  let end = first;
  setInt(list, end++, root);
  setInt(distance, root, 0);
  for (let head = first; head < end; head++) {
    const node = intAt(list, head);
    const next = intAt(distance, node) + 1;
    for (let k = intAt(start, node), last = intAt(start, node + 1); k < last; k++) {
      const other = intAt(neighbours, k);
      if (intAt(distance, other) !== UNSEEN) continue;
      setInt(distance, other, next);
      setInt(list, end++, other);
    }
  }
  return end;
}

function fillPart(array: usize, from: usize, to: usize, value: usize): void {
  for (let i = from; i < to; i++) setInt(array, intAt(order, i), value);
}

/** Cuts a part between its components, if it has several. Otherwise it leaves the part's far end last in the queue. */
function cutComponents(cut: Cut, from: usize, to: usize): bool {
  fillPart(nearest, from, to, UNSEEN);
  let middle = from;
  for (let i = from, end = from; end < to; i++) {
    if (intAt(nearest, intAt(order, i)) !== UNSEEN) continue;
    end = search(cut, intAt(order, i), nearest, end);
    if (min(end - from, to - end) > min(middle - from, to - middle)) middle = end;
  }
  if (middle === from) return false;
  memory.copy(order + (from << 2), queue + (from << 2), (to - from) << 2);
  setInt(cut.counts, LEFT, middle);
  setInt(cut.counts, RIGHT, to);
  return true;
}

/** Takes note of a new landmark's distances, and returns the node that is farthest from all landmarks. */
export function farthestNode(distance: usize, from: usize, to: usize): usize {
  let farthest = intAt(order, from);
  for (let i = from, most: usize = 0; i < to; i++) {
    const node = intAt(order, i);
    const least = min(intAt(nearest, node), intAt(distance, node));
    setInt(nearest, node, least);
    if (least <= most) continue;
    most = least;
    farthest = node;
  }
  return farthest;
}

function placeLandmarks(cut: Cut, from: usize, to: usize): void {
  let landmark = intAt(queue, to - 1);
  fillPart(nearest, from, to, UNSEEN);
  for (let k: usize = 0; k < landmarksFor(to - from); k++) {
    const distance = distances + k * (cut.size << 2);
    fillPart(distance, from, to, UNSEEN);
    search(cut, landmark, distance, from);
    landmark = farthestNode(distance, from, to);
  }
}

function landmarksFor(count: usize): usize {
  return count < SMALL_PART ? LANDMARKS / 2 : LANDMARKS;
}

/** Reorders a part into left half, right half and separator, and leaves the ends of the three in the cut's counts. */
export function splitAtLevel(cut: Cut, from: usize, to: usize, distance: usize, level: usize): void {
  const side = cut.side;
  const counts = cut.counts;
  const members = cut.members;
  let below: usize = 0;
  let count: usize = 0;
  for (let i = from; i < to; i++) {
    const node = intAt(order, i);
    const isBelow = usize(intAt(distance, node) < level);
    const isOn = usize(intAt(distance, node) === level);
    setSide(side, node, RIGHT - isBelow + isOn);
    setInt(members, count, node);
    below += isBelow;
    count += isOn;
  }
  setInt(counts, LEFT, below);
  setInt(counts, RIGHT, to - from - below - count);
  setInt(counts, SEPARATOR, count);
  refine(cut);

  setInt(counts, SEPARATOR, to - intAt(counts, SEPARATOR));
  setInt(counts, RIGHT, from + intAt(counts, LEFT));
  setInt(counts, LEFT, from);
  for (let i = from; i < to; i++) setInt(queue, i, intAt(order, i));
  for (let i = from; i < to; i++) {
    const node = intAt(queue, i);
    const at = intAt(counts, sideOf(side, node));
    setInt(order, at, node);
    setInt(counts, sideOf(side, node), at + 1);
  }
  for (let i = intAt(counts, RIGHT); i < to; i++) setSide(side, intAt(order, i), OUTSIDE);
}

/** Cuts a part at its best level set, unless none has nodes on both sides. */
function cutAtLevel(cut: Cut, from: usize, to: usize): bool {
  const nodes = order;
  const counts = histogram;
  let best = Infinity;
  let bestDistance: usize = 0;
  let bestLevel: usize = 0;
  for (let k: usize = 0; k < landmarksFor(to - from); k++) {
    const distance = distances + k * (cut.size << 2);
    let level = UNSEEN;
    for (let i = from; i < to; i++) {
      const own = intAt(distance, intAt(nodes, i));
      setInt(counts, own, intAt(counts, own) + 1);
      level = min(level, own);
    }
    for (let below: usize = 0; below < to - from; level++) {
      const count = intAt(counts, level);
      const cost = cutCost(count, below, to - from - below - count);
      setInt(counts, level, 0);
      below += count;
      if (!(cost < best)) continue;
      best = cost;
      bestDistance = distance;
      bestLevel = level;
    }
  }
  if (best < Infinity) splitAtLevel(cut, from, to, bestDistance, bestLevel);
  return best < Infinity;
}

/** A part that waits to be cut. */
@unmanaged
class Part {
  from: usize;
  to: usize;
  /** The size of the part that its distances were measured in, or 0 if they are not to be used. */
  measured: usize;
  /** For a left half, the front that it is the first child of; otherwise −1. */
  parent: isize;
}

function setPart(address: usize, from: usize, to: usize, measured: usize, parent: isize): void {
  const part = changetype<Part>(address);
  part.from = from;
  part.to = to;
  part.measured = measured;
  part.parent = parent;
}

function cutPart(cut: Cut, part: Part): bool {
  const count = part.to - part.from;
  if (count <= LARGEST_LEAF) return false;
  const isOutdated = part.measured === 0 || (count >= SMALL_PART && count <= part.measured / SHRINKAGE);
  if (!isOutdated && cutAtLevel(cut, part.from, part.to)) return true;
  part.measured = 0;
  if (cutComponents(cut, part.from, part.to)) return true;
  part.measured = count;
  placeLandmarks(cut, part.from, part.to);
  return cutAtLevel(cut, part.from, part.to);
}

function reverse(array: usize, length: usize): void {
  for (let i: usize = 0; i < length >> 1; i++) {
    const kept = intAt(array, i);
    setInt(array, i, intAt(array, length - 1 - i));
    setInt(array, length - 1 - i, kept);
  }
}

/**
 * Orders a symmetric graph so that each separator follows the two halves that it parts, and returns the number of
 * fronts, which is at most 2 · size + 1. `work` has room for 21 integers for each node and 128 more.
 */
export function dissect(
  size: usize,
  start: Ints,
  neighbours: Ints,
  nodes: Ints,
  pivotStart: Ints,
  firstChild: Ints,
  work: Ints,
): usize {
  const bytes = size << 2;
  const cut = createCut(work, size, start, neighbours);
  order = nodes;
  queue = work + 256 + 8 * bytes;
  nearest = queue + bytes;
  histogram = nearest + bytes;
  distances = histogram + bytes;
  const stack = distances + LANDMARKS * bytes;
  memory.fill(nearest, 0, stack - nearest);
  for (let i: usize = 0; i < size; i++) setInt(order, i, i);

  // Fronts are found last to first: a separator, then all of its right half, then its left.
  let fronts: usize = 0;
  setInt(pivotStart, 0, size);
  setPart(stack, 0, size, 0, -1);
  for (let top = stack; top >= stack; fronts++) {
    const part = changetype<Part>(top);
    if (part.parent >= 0) setInt(firstChild, part.parent, fronts);
    setInt(firstChild, fronts, -1);
    if (cutPart(cut, part)) {
      const middle = intAt(cut.counts, LEFT);
      const end = intAt(cut.counts, RIGHT);
      setInt(pivotStart, fronts + 1, end);
      setPart(top + offsetof<Part>(), middle, end, part.measured, -1);
      setPart(top, part.from, middle, part.measured, fronts);
      top += offsetof<Part>();
    } else {
      setInt(pivotStart, fronts + 1, part.from);
      top -= offsetof<Part>();
    }
  }
  reverse(pivotStart, fronts + 1);
  reverse(firstChild, fronts);
  for (let f: usize = 0; f < fronts; f++) {
    if (i32(intAt(firstChild, f)) >= 0) setInt(firstChild, f, fronts - 1 - intAt(firstChild, f));
  }
  return fronts;
}
