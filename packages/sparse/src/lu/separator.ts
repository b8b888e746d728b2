import type { SparsePattern } from "../matrix.ts";

/** Where a node lies in the cut that is being made. The separators of earlier cuts are `OUTSIDE`. */
export const LEFT = 0;
export const RIGHT = 1;
export const SEPARATOR = 2;
export const OUTSIDE = 3;

/** The ratio cut, which trades a short separator against equal halves. It is infinite if a half is empty. */
export function cutCost(separator: number, left: number, right: number): number {
  return (separator + 0.5) / (left * right);
}

/** Nodes wait in one queue for each number of neighbours that moving them would draw into the separator. */
const QUEUES = 4;
/** A pass ends after this many moves without a gain, for each node of the separator. */
const PATIENCE = 2;
/** A smaller separator is only rid of its needless nodes. */
const FEWEST_TO_SEARCH = 8;

/** Shortens vertex separators by one-sided passes of Fiduccia and Mattheyses's method. */
export class SeparatorRefiner {
  readonly side: Uint8Array;
  /** The number of nodes on each side, and in the separator. */
  readonly counts = new Int32Array(3);
  /** The separator's nodes. A pass appends those that it draws in. */
  readonly members: Int32Array;
  private readonly graph: SparsePattern;
  private readonly moved: Int32Array;
  /** For a member, its neighbours on the side that is giving way. */
  private readonly pull: Int32Array;
  private readonly queues: Int32Array[];
  private readonly heads = new Int32Array(QUEUES);
  private readonly tails = new Int32Array(QUEUES);

  constructor(graph: SparsePattern) {
    const size = graph.rowStart.length - 1;
    this.graph = graph;
    this.side = new Uint8Array(size);
    this.members = new Int32Array(size);
    this.moved = new Int32Array(size);
    this.pull = new Int32Array(size);
    this.queues = Array.from({ length: QUEUES }, () => new Int32Array(size));
  }

  /** Improves the cut that `side`, `counts` and `members` describe. */
  refine(): void {
    const { counts } = this;
    let to = counts[LEFT] < counts[RIGHT] ? LEFT : RIGHT;
    if (counts[SEPARATOR] < FEWEST_TO_SEARCH) {
      this.pass(LEFT, 0);
      return;
    }
    for (let pass = 0; ; pass++, to = 1 - to) {
      const before = counts[SEPARATOR];
      this.pass(to, PATIENCE * before);
      if (pass > 0 && counts[SEPARATOR] >= before) return;
    }
  }

  /** Moves members to the side `to`, the cheapest first, and then goes back to the best cut that it met. */
  private pass(to: number, patience: number): void {
    const { side, counts, members, moved, pull } = this;
    const { rowStart, columns } = this.graph;
    const from = 1 - to;
    let listed = counts[SEPARATOR];
    this.heads.fill(0);
    this.tails.fill(0);
    for (let k = 0; k < listed; k++) this.enter(members[k], from);

    const [toCount, fromCount, first] = [counts[to], counts[from], listed];
    let best = cutCost(listed, toCount, fromCount);
    let [moves, bestMoves, bestListed] = [0, 0, listed];
    for (let node = this.cheapest(); node >= 0; node = this.cheapest()) {
      if (pull[node] > 0 && moves - bestMoves >= patience) break;
      side[node] = to;
      moved[moves++] = node;
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        const drawn = columns[k];
        if (side[drawn] !== from) continue;
        for (let j = rowStart[drawn]; j < rowStart[drawn + 1]; j++) {
          const other = columns[j];
          if (side[other] === SEPARATOR && --pull[other] < QUEUES - 1) this.enqueue(other, pull[other]);
        }
        side[drawn] = SEPARATOR;
        members[listed++] = drawn;
        this.enter(drawn, from);
      }
      const cost = cutCost(listed - moves, toCount + moves, fromCount - (listed - first));
      if (!(cost < best)) continue;
      best = cost;
      bestMoves = moves;
      bestListed = listed;
    }

    for (let k = bestMoves; k < moves; k++) side[moved[k]] = SEPARATOR;
    for (let k = bestListed; k < listed; k++) side[members[k]] = from;
    counts[to] += bestMoves;
    counts[from] -= bestListed - first;
    counts[SEPARATOR] = 0;
    for (let k = 0; k < bestListed; k++) if (side[members[k]] === SEPARATOR) members[counts[SEPARATOR]++] = members[k];
  }

  private enter(node: number, from: number): void {
    const { rowStart, columns } = this.graph;
    let pull = 0;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) pull += Number(this.side[columns[k]] === from);
    this.pull[node] = pull;
    this.enqueue(node, Math.min(pull, QUEUES - 1));
  }

  private enqueue(node: number, queue: number): void {
    this.queues[queue][this.tails[queue]++] = node;
  }

  /** A node's pull only falls, so it has left the separator by the time that its older entries come up. */
  private cheapest(): number {
    const { heads, tails } = this;
    for (let queue = 0; queue < QUEUES; queue++) {
      while (heads[queue] < tails[queue]) {
        const node = this.queues[queue][heads[queue]++];
        if (this.side[node] === SEPARATOR) return node;
      }
    }
    return -1;
  }
}
