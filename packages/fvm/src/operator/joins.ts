// Nodes that are one, as on periodic sides, each own a part of a cell. Each keeps a row, which is the mean of theirs,
//
//     F̄_i(u) + tie_i (ū − u_i)
//
// so that their sum is the whole cell's balance, and their differences say that their values are equal.
import { entryOf, type NodePattern, type System } from "#numerics";
import { collectRows, RowSum, symmetricPattern } from "../quadratic/sparse-rows.ts";

/** For each joined node, all that are one with it. */
export type Groups = ReadonlyMap<number, readonly number[]>;

/** Replaces the entries of each group by their mean. */
export function averageOver(groups: Groups, values: Float64Array, weights?: Float64Array): Float64Array {
  for (const [node, group] of groups) {
    if (node !== group[0]) continue;
    let [sum, total] = [0, 0];
    for (const member of group) {
      sum += (weights?.[member] ?? 1) * (values[member] - values[node]);
      total += weights?.[member] ?? 1;
    }
    const mean = values[node] + sum / total;
    for (const member of group) values[member] = mean;
  }
  return values;
}

/** Takes matrices from the pattern of the separate rows to that of their means. */
export class JoinedRows {
  readonly apart: NodePattern;
  readonly pattern: NodePattern;
  private readonly groups: Groups;
  /** Where each entry goes in its own row. */
  private readonly places: Int32Array;
  private readonly ties = new Map<number, number>();

  constructor(apart: NodePattern, groups: Groups) {
    const { rowStart, columns, diagonal } = apart;
    const sum = new RowSum(diagonal.length);
    const fill = (node: number): void => {
      for (const row of groups.get(node) ?? [node])
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum.add(columns[k], 0);
    };
    this.apart = apart;
    this.groups = groups;
    this.pattern = symmetricPattern(collectRows(diagonal.length, sum, fill, false), sum);
    this.places = new Int32Array(columns.length);
    for (let row = 0; row < diagonal.length; row++)
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) this.places[k] = entryOf(this.pattern, row, columns[k]);
  }

  /** Adds the means of the rows of `values` to `out`. */
  addMeans(values: Float64Array, out: Float64Array): Float64Array {
    const { places, pattern } = this;
    const { rowStart, columns } = this.apart;
    for (let k = 0; k < places.length; k++) out[places[k]] += values[k];
    for (const [row, group] of this.groups) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        out[places[k]] -= values[k];
        for (const member of group) out[entryOf(pattern, member, columns[k])] += values[k] / group.length;
      }
    }
    return out;
  }

  /** Writes the means and the ties, which are just strong enough to make no coefficient negative. `sign` is −1 for a Jacobian. */
  write(values: Float64Array, sign: 1 | -1, out: Float64Array): void {
    const { pattern } = this;
    const { rowStart, diagonal } = this.apart;
    const sizeOf = (row: number): number => {
      let size = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) size += Math.abs(values[k]);
      return Math.max(size / 2, Math.abs(values[diagonal[row]]));
    };
    this.addMeans(values, out.fill(0));
    for (const [node, group] of this.groups) {
      const tie = Math.max(...group.map(sizeOf));
      this.ties.set(node, tie);
      out[pattern.diagonal[node]] -= sign * tie;
      for (const member of group) out[entryOf(pattern, node, member)] += (sign * tie) / group.length;
    }
  }

  /** Turns the separate rows' F(u) into that of the matrix that was written last. */
  joinResidual(u: Float64Array, out: Float64Array): void {
    averageOver(this.groups, out);
    for (const [node, group] of this.groups) {
      const share = (this.ties.get(node) ?? 0) / group.length;
      for (const member of group) out[node] += share * (u[member] - u[node]);
    }
  }
}

/** The same for the approximation that preconditions a wide matrix. */
export function joinedNarrow(narrow: NonNullable<System["narrow"]>, groups: Groups): System["narrow"] {
  const rows = new JoinedRows(narrow.pattern, groups);
  const values = new Float64Array(narrow.pattern.columns.length);
  return {
    pattern: rows.pattern,
    jacobian(shift, out) {
      narrow.jacobian(shift, values);
      rows.write(values, -1, out);
    },
  };
}
