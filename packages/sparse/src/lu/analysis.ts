import type { SparsePattern } from "../matrix.ts";
import { type Dissection, dissect } from "./dissection.ts";
import { adjacency } from "./graph.ts";

/**
 * What the multifrontal method needs to know of a pattern. A front is a dense matrix whose places are its pivots and
 * then its border: the later rows that they, or the fronts below, are coupled to.
 */
export interface Analysis extends Dissection {
  /** Front f has the border `border[k]`, for `borderStart[f]` ≤ k < `borderStart[f + 1]`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** The place of `border[k]` in the parent front. */
  readonly placeInParent: Int32Array;
  /** Front f takes the matrix's values `entry[k]`, for `entryStart[f]` ≤ k < `entryStart[f + 1]`. */
  readonly entryStart: Int32Array;
  readonly entry: Int32Array;
  /** Where each goes: 2¹⁶ times the place of its row, plus that of its column. A larger front fits in no memory. */
  readonly entryPlace: Int32Array;
  /** The entries of L and U, and the multiplications that find them, if no pivot is delayed. */
  readonly factorEntries: number;
  readonly multiplications: number;
}

/** Sorts the entries by the front of their row or their column, whichever comes first. */
function entriesByFront({ rowStart, columns }: SparsePattern, pivotStart: Int32Array, position: Int32Array) {
  const fronts = pivotStart.length - 1;
  const frontOf = new Int32Array(position.length);
  for (let f = 0; f < fronts; f++) for (let i = pivotStart[f]; i < pivotStart[f + 1]; i++) frontOf[i] = f;
  const start = new Int32Array(fronts + 2);
  for (let i = 0; i < position.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      start[frontOf[Math.min(position[i], position[columns[k]])] + 2]++;
  }
  for (let f = 0; f < fronts; f++) start[f + 2] += start[f + 1];
  const entry = new Int32Array(columns.length);
  const entryRow = new Int32Array(columns.length);
  for (let i = 0; i < position.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const at = start[frontOf[Math.min(position[i], position[columns[k]])] + 1]++;
      entry[at] = k;
      entryRow[at] = position[i];
    }
  }
  return { entryStart: start.subarray(0, fronts + 1), entry, entryRow };
}

function lengthened(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(array);
  return longer;
}

/** Orders a pattern and finds its fronts. Returns nothing if the factors would have more than `mostEntries`. */
export function analyse(pattern: SparsePattern, mostEntries: number): Analysis | undefined {
  const dissection = dissect(adjacency(pattern));
  const { order, pivotStart, firstChild } = dissection;
  const { columns } = pattern;
  const size = order.length;
  const position = new Int32Array(size);
  for (let i = 0; i < size; i++) position[order[i]] = i;
  const { entryStart, entry, entryRow } = entriesByFront(pattern, pivotStart, position);
  // Each entry's place overwrites its row.
  const entryPlace = entryRow;

  const borderStart = new Int32Array(pivotStart.length);
  let border = new Int32Array(8 * size);
  let placeInParent = new Int32Array(border.length);
  const place = new Int32Array(size);
  const placedIn = new Int32Array(size).fill(-1);
  /** The place of a row in a front, whose border it joins if it is new there. */
  function placeOf(row: number, front: number): number {
    if (placedIn[row] !== front) {
      placedIn[row] = front;
      place[row] = pivotStart[front + 1] - pivotStart[front] + borderStart[front + 1] - borderStart[front];
      border[borderStart[front + 1]++] = row;
    }
    return place[row];
  }
  function adopt(child: number, front: number): void {
    for (let k = borderStart[child]; k < borderStart[child + 1]; k++) placeInParent[k] = placeOf(border[k], front);
  }

  let factorEntries = 0;
  let multiplications = 0;
  for (let front = 0; front < firstChild.length; front++) {
    if (borderStart[front] + size > border.length) {
      border = lengthened(border, 2 * border.length);
      placeInParent = lengthened(placeInParent, border.length);
    }
    borderStart[front + 1] = borderStart[front];
    for (let row = pivotStart[front]; row < pivotStart[front + 1]; row++) {
      placedIn[row] = front;
      place[row] = row - pivotStart[front];
    }
    if (firstChild[front] >= 0) {
      adopt(firstChild[front], front);
      adopt(front - 1, front);
    }
    for (let k = entryStart[front]; k < entryStart[front + 1]; k++) {
      entryPlace[k] = (placeOf(entryRow[k], front) << 16) | placeOf(position[columns[entry[k]]], front);
    }
    const rest = borderStart[front + 1] - borderStart[front];
    const width = rest + pivotStart[front + 1] - pivotStart[front];
    factorEntries += width * width - rest * rest;
    multiplications += (width * width * width - rest * rest * rest) / 3;
    if (Math.max(factorEntries, width * width) > mostEntries) return undefined;
  }
  const used = borderStart[firstChild.length];
  const borders = { borderStart, border: border.subarray(0, used), placeInParent: placeInParent.subarray(0, used) };
  return { ...dissection, ...borders, entryStart, entry, entryPlace, factorEntries, multiplications };
}
