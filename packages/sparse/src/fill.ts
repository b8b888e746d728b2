import type { SparsePattern } from "#numerics";
import type { Ordering } from "./ordering.ts";

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/**
 * The pattern of ILU(fill) in the new order; undefined if it is that of A. Entries of A have level 0, and eliminating
 * with row k gives level(i, j) = level(i, k) + level(k, j) + 1.
 */
export function factorPattern(pattern: SparsePattern, ordering: Ordering, fill: number): SparsePattern | undefined {
  if (fill === 0) return undefined;
  const { order, position } = ordering;
  const size = order.length;
  const rowStart = new Int32Array(size + 1);
  const diagonal = new Int32Array(size);
  let columns = new Int32Array(pattern.columns.length + 2 * size);
  let levels = new Int32Array(columns.length);
  const levelOf = new Int32Array(size).fill(-1);
  let [first, end] = [0, 0];

  function insert(column: number, level: number): void {
    if (levelOf[column] < 0) {
      let at = end++;
      for (; at > first && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    } else if (levelOf[column] < level) return;
    levelOf[column] = level;
  }

  for (let i = 0; i < size; i++) {
    if (end + size > columns.length) [columns, levels] = [doubled(columns), doubled(levels)];
    first = end;
    insert(i, 0);
    const row = order[i];
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) insert(position[pattern.columns[k]], 0);
    let k = first;
    for (; columns[k] < i; k++) {
      const above = columns[k];
      if (levelOf[above] >= fill) continue;
      for (let m = diagonal[above] + 1; m < rowStart[above + 1]; m++) {
        const level = levelOf[above] + levels[m] + 1;
        if (level <= fill) insert(columns[m], level);
      }
    }
    diagonal[i] = k;
    rowStart[i + 1] = end;
    for (k = first; k < end; k++) {
      levels[k] = levelOf[columns[k]];
      levelOf[columns[k]] = -1;
    }
  }
  return { rowStart, columns: columns.subarray(0, end) };
}
