import { blockPattern, entryOf, type NodePattern } from "#numerics";
import type { Groups } from "../operator/joins.ts";
import { collectRows, RowSum, symmetricPattern } from "../quadratic/sparse-rows.ts";

/** The pattern of a coupled system: a full block wherever any unknown's own pattern has an entry. */
export class BlockLayout {
  readonly pattern: NodePattern;
  private readonly parts: readonly NodePattern[];
  private readonly nodes: NodePattern;

  /** `joins` has the nodes that are one for each unknown. Their rows are means, so each has the entries of all. */
  constructor(parts: readonly NodePattern[], joins: readonly Groups[]) {
    const size = parts[0].diagonal.length;
    const sum = new RowSum(size);
    const fill = (node: number) => {
      for (const row of new Set(joins.flatMap((groups) => groups.get(node) ?? node)))
        for (const { rowStart, columns } of parts)
          for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum.add(columns[k], 0);
    };
    this.parts = parts;
    this.nodes = parts.every((part) => isSame(part, parts[0]))
      ? parts[0]
      : symmetricPattern(collectRows(size, sum, fill, false), sum);
    this.pattern = parts.length === 1 ? parts[0] : blockPattern(this.nodes, parts.length);
  }

  isFor(parts: readonly NodePattern[]): boolean {
    return parts.every((part, k) => part === this.parts[k]);
  }

  /** Adds factor times a matrix on the nodes, as the derivative of one unknown's rows by another unknown. The rows of each of the `groups` take their mean. */
  add(
    row: number,
    column: number,
    { rowStart, columns }: NodePattern,
    values: Float64Array,
    factor: number,
    out: Float64Array,
    groups?: Groups,
  ): void {
    const width = this.parts.length;
    const all = this.nodes;
    for (let node = 0; node + 1 < rowStart.length; node++) {
      if (groups?.size && groups.has(node)) continue;
      const first = this.pattern.rowStart[width * node + row] + column - width * all.rowStart[node];
      for (let k = rowStart[node], place = all.rowStart[node]; k < rowStart[node + 1]; k++) {
        while (all.columns[place] < columns[k]) place++;
        out[first + width * place] += factor * values[k];
      }
    }
    for (const [node, group] of groups ?? []) {
      for (const member of group)
        for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
          out[entryOf(this.pattern, width * member + row, width * columns[k] + column)] +=
            (factor * values[k]) / group.length;
    }
  }

  /** Equal rows are singular, so this ties each joined node to its group's mean. It does nothing to values that are one. */
  tie(unknown: number, groups: Groups, diagonalOf: (node: number) => number, out: Float64Array): void {
    const { pattern } = this;
    const rowOf = (node: number) => this.parts.length * node + unknown;
    for (const [node, group] of groups) {
      const strength = Math.max(...group.map((member) => Math.abs(diagonalOf(member))));
      out[pattern.diagonal[rowOf(node)]] += strength;
      for (const member of group) out[entryOf(pattern, rowOf(node), rowOf(member))] -= strength / group.length;
    }
  }
}

function isSame(a: NodePattern, b: NodePattern): boolean {
  const equal = (p: Int32Array, q: Int32Array) =>
    p === q || (p.length === q.length && p.every((entry, k) => entry === q[k]));
  return equal(a.rowStart, b.rowStart) && equal(a.columns, b.columns);
}
