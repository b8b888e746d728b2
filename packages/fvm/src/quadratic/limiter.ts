// Keeps u in a range without changing ∫ c ũ. A value that has left it is clipped, and the nodes round it make up the
// amount, each in proportion to its room (u − low)(high − u) / (high − low). A value inside the range is never the cause
// of a change, so a smooth peak stays as it is. Nothing is passed across a line of fixed nodes.
import type { Bounds, NodePattern } from "#numerics";

interface Limited {
  readonly pattern: NodePattern;
  /** The edges of the mesh. */
  readonly graph: NodePattern;
  readonly isFixed: Uint8Array;
  /** The weights that give ∫ c ũ. */
  readonly weights: Float64Array;
  readonly bounds: Bounds | undefined;
}

/** The sets of free nodes that edges join, numbered from 1. The fixed nodes are part 0. */
interface Parts {
  readonly isFixed: Uint8Array;
  readonly partOf: Int32Array;
  readonly count: number;
}

/** So many times the amounts are passed to the nodes of a row, before its whole part of the mesh takes what is left. */
const SWEEPS = 2;

export class RangeLimiter {
  /** The largest clip so far, and its node. */
  worst = { excess: 0, node: 0 };
  /** What the last call could not place. It has crossed a side whose value is given. */
  unplaced = 0;
  /** What each node has yet to pass on, what it can take, and the share of that which is asked of it. */
  private readonly debts: Float64Array;
  private readonly room: Float64Array;
  private readonly demands: Float64Array;

  private parts: Parts | undefined;

  constructor(nodes: number) {
    [this.debts, this.room, this.demands] = [0, 1, 2].map(() => new Float64Array(nodes));
  }

  /** Returns whether u has changed. */
  apply(u: Float64Array, low: number, high: number, limited: Limited): boolean {
    const { debts, room, demands } = this;
    const { isFixed, weights } = limited;
    const { rowStart, columns } = limited.pattern;
    let [largest, size] = [0, 0];
    this.unplaced = 0;
    for (let node = 0; node < u.length; node++) {
      const excess = isFixed[node] ? 0 : u[node] - Math.max(low, Math.min(high, u[node]));
      debts[node] = weights[node] * excess;
      u[node] -= excess;
      largest = Math.max(largest, Math.abs(excess));
      size = Math.max(size, Math.abs(debts[node]));
      if (largest > this.worst.excess) this.worst = { excess: largest, node };
    }
    if (largest === 0) return false;
    if (this.parts?.isFixed !== isFixed) this.parts = partsOf(limited);
    const { partOf, count } = this.parts;
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      this.measureRoom(u, low, high, limited);
      demands.fill(0);
      for (let node = 0; node < u.length; node++) {
        // The many tiny amounts far from any front are not worth a search for a place nearby.
        if (Math.abs(debts[node]) <= 1e-4 * size) continue;
        let total = 0;
        for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
          if (partOf[columns[k]] === partOf[node]) total += room[columns[k]];
        const share = Math.max(-1, Math.min(1, debts[node] / total));
        for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
          if (partOf[columns[k]] === partOf[node]) demands[columns[k]] += share;
        debts[node] -= share * total;
      }
      for (let node = 0; node < u.length; node++) {
        if (room[node] === 0) continue;
        const met = Math.max(-1, Math.min(1, demands[node]));
        u[node] += (met * room[node]) / weights[node];
        debts[node] += (demands[node] - met) * room[node];
      }
    }
    this.measureRoom(u, low, high, limited);
    const [owed, totals] = [0, 1].map(() => new Float64Array(count));
    for (let node = 0; node < u.length; node++) {
      owed[partOf[node]] += debts[node];
      totals[partOf[node]] += room[node];
    }
    const shares = totals.map((total, part) => (total > 0 ? Math.max(-1, Math.min(1, owed[part] / total)) : 0));
    for (let node = 0; node < u.length; node++)
      if (room[node] > 0) u[node] += (shares[partOf[node]] * room[node]) / weights[node];
    for (let part = 0; part < count; part++) this.unplaced += owed[part] - shares[part] * totals[part];
    return true;
  }

  private measureRoom(u: Float64Array, low: number, high: number, { isFixed, weights, bounds }: Limited): void {
    for (let node = 0; node < u.length; node++) {
      const below = u[node] - (bounds ? Math.max(low, bounds.lower[node]) : low);
      const above = (bounds ? Math.min(high, bounds.upper[node]) : high) - u[node];
      const hasRoom = !isFixed[node] && below > 0 && above > 0 && weights[node] > 0;
      this.room[node] = hasRoom ? weights[node] / (1 / below + 1 / above) : 0;
    }
  }
}

function partsOf({ graph: { rowStart, columns }, isFixed }: Limited): Parts {
  const partOf = new Int32Array(isFixed.length);
  let count = 1;
  for (let seed = 0; seed < partOf.length; seed++) {
    if (isFixed[seed] || partOf[seed] > 0) continue;
    partOf[seed] = count;
    const found = [seed];
    for (const node of found) {
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        if (isFixed[columns[k]] || partOf[columns[k]] > 0) continue;
        partOf[columns[k]] = count;
        found.push(columns[k]);
      }
    }
    count++;
  }
  return { isFixed, partOf, count };
}
