// Vertex separators are shortened by one-sided passes of Fiduccia and Mattheyses's method.
import { intAt, setInt } from "./memory";

/** Where a node lies in the cut that is being made. The separators of earlier cuts are `OUTSIDE`. */
export const LEFT: usize = 0;
export const RIGHT: usize = 1;
export const SEPARATOR: usize = 2;
export const OUTSIDE: usize = 3;

/** Nodes wait in one queue for each number of neighbours that moving them would draw into the separator. */
const QUEUES: usize = 4;
/** A pass ends after this many moves without a gain, for each node of the separator. */
const PATIENCE: usize = 2;
/** A smaller separator is only rid of its needless nodes. */
const FEWEST_TO_SEARCH: usize = 6;

/** A cut through part of a graph, and the room to improve it. Every field but `size` is an address. */
@unmanaged
export class Cut {
  size: usize;
  start: usize;
  neighbours: usize;
  /** A byte for each node. */
  side: usize;
  /** The number of nodes on each side, and in the separator. */
  counts: usize;
  /** The separator's nodes. A pass appends those that it draws in. */
  members: usize;
  moved: usize;
  /** For a member, its neighbours on the side that is giving way. */
  pull: usize;
  queues: usize;
  heads: usize;
  tails: usize;
}

/** Lays out a cut in 256 bytes and 8 integers for each node. */
export function createCut(room: usize, size: usize, start: usize, neighbours: usize): Cut {
  const cut = changetype<Cut>(room);
  cut.size = size;
  cut.start = start;
  cut.neighbours = neighbours;
  cut.counts = room + 64;
  cut.heads = room + 128;
  cut.tails = room + 192;
  cut.side = room + 256;
  cut.members = cut.side + (size << 2);
  cut.moved = cut.members + (size << 2);
  cut.pull = cut.moved + (size << 2);
  cut.queues = cut.pull + (size << 2);
  return cut;
}

export function sideOf(side: usize, node: usize): usize {
  return load<u8>(side + node);
}

export function setSide(side: usize, node: usize, value: usize): void {
  store<u8>(side + node, value);
}

/** The ratio cut, which trades a short separator against equal halves. It is infinite if a half is empty. */
export function cutCost(separator: usize, left: usize, right: usize): f64 {
  return (f64(i32(separator)) + 0.5) / (f64(i32(left)) * f64(i32(right)));
}

function enqueue(cut: Cut, node: usize, queue: usize): void {
  const tail = intAt(cut.tails, queue);
  setInt(cut.queues, queue * cut.size + tail, node);
  setInt(cut.tails, queue, tail + 1);
}

/** Queues a new member. If it was `drawn` from the side `from`, the members beside it have one less to pull. */
function enter(cut: Cut, node: usize, from: usize, drawn: bool): void {
  const neighbours = cut.neighbours;
  const side = cut.side;
  let pull: usize = 0;
  for (let k = intAt(cut.start, node), end = intAt(cut.start, node + 1); k < end; k++) {
    const other = intAt(neighbours, k);
    pull += usize(sideOf(side, other) === from);
    if (!drawn || sideOf(side, other) !== SEPARATOR) continue;
    const less = intAt(cut.pull, other) - 1;
    setInt(cut.pull, other, less);
    if (less < QUEUES - 1) inline.always(enqueue(cut, other, less));
  }
  setInt(cut.pull, node, pull);
  inline.always(enqueue(cut, node, min(pull, QUEUES - 1)));
}

/** The next member to move, or −1. A node's pull only falls, so it has moved before its older entries come up. */
function cheapest(cut: Cut): isize {
  for (let queue: usize = 0; queue < QUEUES; queue++) {
    for (let head = intAt(cut.heads, queue); head < intAt(cut.tails, queue); head++) {
      const node = intAt(cut.queues, queue * cut.size + head);
      setInt(cut.heads, queue, head + 1);
      if (sideOf(cut.side, node) === SEPARATOR) return node;
    }
  }
  return -1;
}

/** Moves members to the side `to`, the cheapest first, and then goes back to the best cut that it met. */
function pass(cut: Cut, to: usize, patience: usize): void {
  const from = 1 - to;
  const side = cut.side;
  const members = cut.members;
  const toCount = intAt(cut.counts, to);
  const fromCount = intAt(cut.counts, from);
  const first = intAt(cut.counts, SEPARATOR);
  v128.store(cut.heads, i32x4.splat(0));
  v128.store(cut.tails, i32x4.splat(0));
  for (let k: usize = 0; k < first; k++) enter(cut, intAt(members, k), from, false);

  let best = cutCost(first, toCount, fromCount);
  let listed = first;
  let bestListed = first;
  let moves: usize = 0;
  let bestMoves: usize = 0;
  for (let node = cheapest(cut); node >= 0; node = cheapest(cut)) {
    if (intAt(cut.pull, node) > 0 && moves - bestMoves >= patience) break;
    setSide(side, node, to);
    setInt(cut.moved, moves++, node);
    for (let k = intAt(cut.start, node), end = intAt(cut.start, node + 1); k < end; k++) {
      const drawn = intAt(cut.neighbours, k);
      if (sideOf(side, drawn) !== from) continue;
      setSide(side, drawn, SEPARATOR);
      setInt(members, listed++, drawn);
      enter(cut, drawn, from, true);
    }
    const cost = cutCost(listed - moves, toCount + moves, fromCount - (listed - first));
    if (!(cost < best)) continue;
    best = cost;
    bestMoves = moves;
    bestListed = listed;
  }

  for (let k = bestMoves; k < moves; k++) setSide(side, intAt(cut.moved, k), SEPARATOR);
  for (let k = bestListed; k < listed; k++) setSide(side, intAt(members, k), from);
  let kept: usize = 0;
  for (let k: usize = 0; k < bestListed; k++) {
    setInt(members, kept, intAt(members, k));
    kept += usize(sideOf(side, intAt(members, k)) === SEPARATOR);
  }
  setInt(cut.counts, to, toCount + bestMoves);
  setInt(cut.counts, from, fromCount - (bestListed - first));
  setInt(cut.counts, SEPARATOR, kept);
}

/** Improves a cut until a pass gains nothing. */
export function refine(cut: Cut): void {
  if (intAt(cut.counts, SEPARATOR) < FEWEST_TO_SEARCH) {
    pass(cut, LEFT, 0);
    return;
  }
  let to = intAt(cut.counts, LEFT) < intAt(cut.counts, RIGHT) ? LEFT : RIGHT;
  for (let passes = 0; ; passes++, to = 1 - to) {
    const before = intAt(cut.counts, SEPARATOR);
    pass(cut, to, PATIENCE * before);
    if (passes > 0 && intAt(cut.counts, SEPARATOR) >= before) return;
  }
}
