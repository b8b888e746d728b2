import type { SparsePattern } from "#numerics";

/** Row `order[i]` becomes row i, and `position` is the inverse. */
export interface Ordering {
  readonly order: Int32Array;
  readonly position: Int32Array;
  /**
   * Strip k is the rows `strips[k]` ≤ i < `strips[k + 1]`. No entry couples two strips, and eliminating them creates
   * none, so threads can factor and sweep them side by side. The rows after the last are the separator.
   */
  readonly strips: readonly number[];
}

/**
 * Lists the unseen nodes that `root` reaches, breadth first, from `order[first]` on, and returns the end of the list.
 * With `sorted`, a node's new neighbours come in order of degree.
 */
function search(
  { rowStart, columns }: SparsePattern,
  { order, unseen }: { order: Int32Array; unseen: Uint8Array },
  root: number,
  first: number,
  sorted: boolean,
): number {
  let end = first;
  order[end++] = root;
  unseen[root] = 0;
  for (let head = first; head < end; head++) {
    const node = order[head];
    const siblings = end;
    // Every neighbour is written and only a new one is kept: a branch here could not be predicted.
    for (let k = rowStart[node], last = rowStart[node + 1]; k < last; k++) {
      const next = columns[k];
      order[end] = next;
      end += unseen[next];
      unseen[next] = 0;
    }
    for (let i = siblings + 1; sorted && i < end; i++) {
      const next = order[i];
      const degree = rowStart[next + 1] - rowStart[next];
      let at = i;
      for (; at > siblings && rowStart[order[at - 1] + 1] - rowStart[order[at - 1]] > degree; at--) {
        order[at] = order[at - 1];
      }
      order[at] = next;
    }
  }
  return end;
}

/** Reverse Cuthill–McKee: breadth first from a far node of each component, low degrees first, then reversed. */
function reverseCuthillMcKee(pattern: SparsePattern): Int32Array {
  const size = pattern.rowStart.length - 1;
  const list = { order: new Int32Array(size + 1), unseen: new Uint8Array(size).fill(1) };
  const { order, unseen } = list;
  for (let node = 0, placed = 0; placed < size; node++) {
    if (!unseen[node]) continue;
    const end = search(pattern, list, node, placed, false);
    for (let i = placed; i < end; i++) unseen[order[i]] = 1;
    placed = search(pattern, list, order[end - 1], placed, true);
    // In an unsymmetric pattern the far node may not lead back.
    if (unseen[node]) placed = search(pattern, list, node, placed, true);
  }
  return order.subarray(0, size).reverse();
}

const STRIPS_DOUBLE_AT = [20_000, 400_000, 2_000_000];

/** It depends on the size alone, so that the answer does not depend on the threads. */
function stripCount(size: number): number {
  return 2 ** STRIPS_DOUBLE_AT.filter((rows) => size >= rows).length;
}

/**
 * Cuts a banded order into strips, and moves the rows that couple them to the end. Every other strip is reversed, so
 * that pairs run towards each other: in this twisted order (van der Vorst) ILU loses next to nothing.
 */
function cutIntoStrips({ rowStart, columns }: SparsePattern, banded: Int32Array, count: number) {
  const size = banded.length;
  const cut = (strip: number) => Math.floor((strip * size) / count);
  const stripOf = new Uint8Array(size);
  for (let strip = 1; strip < count; strip++) {
    for (let i = cut(strip), end = cut(strip + 1); i < end; i++) stripOf[banded[i]] = strip;
  }
  const separates = new Uint8Array(size);
  for (let row = 0; row < size; row++) {
    const strip = stripOf[row];
    for (let k = rowStart[row], last = rowStart[row + 1]; k < last; k++) {
      const other = stripOf[columns[k]];
      if (other !== strip) separates[other > strip ? columns[k] : row] = 1;
    }
  }
  const order = new Int32Array(size);
  const strips = [0];
  let placed = 0;
  for (let strip = 0; strip < count; strip++) {
    for (let i = cut(strip), end = cut(strip + 1); i < end; i++) if (!separates[banded[i]]) order[placed++] = banded[i];
    if (strip % 2 === 1) order.subarray(strips[strip], placed).reverse();
    strips.push(placed);
  }
  for (let i = 0; placed < size; i++) if (separates[banded[i]]) order[placed++] = banded[i];
  return { order, strips };
}

/** A banded order, in strips if the system is large and a thin separator parts them. */
export function bandedOrdering(pattern: SparsePattern, count = stripCount(pattern.rowStart.length - 1)): Ordering {
  const banded = reverseCuthillMcKee(pattern);
  const size = banded.length;
  const parted = count > 1 ? cutIntoStrips(pattern, banded, count) : undefined;
  const { order, strips } = parted && parted.strips[count] > 0.9 * size ? parted : { order: banded, strips: [0, size] };
  const position = new Int32Array(size);
  for (let i = 0; i < size; i++) position[order[i]] = i;
  return { order, position, strips };
}
