// The elimination of one dense front. Pivots are sought along rows, so the scale of a row changes nothing, and a matrix
// that is diagonally dominant by rows keeps its diagonal.
import { lowerHead, PANEL, Task, upperHead, wholeTiles } from "./lu-layout";
import { largestOf } from "./matrix";
import { intAt, realAt, setInt, setReal, sumLanes } from "./memory";

/** A pivot is at least this share of the largest entry in its row, which bounds the growth of entries. */
const THRESHOLD = 0.02;

export const DONE = 0;
export const OUT_OF_ROOM = 1;
/** It outweighs any number of tasks that are out of room, as outcomes are added up. */
export const SINGULAR = 1024;

/** A dense matrix by rows. Column `size` holds the rows' sums, and there is room for tiles to overhang. */
@unmanaged
export class Front {
  size: usize;
  /** The leading rows and columns that are fully summed, and so may be pivots. */
  candidates: usize;
  eliminated: usize;
  /** The end of the candidate rows that have not been tried and found wanting. */
  untried: usize;
  rows: usize;
  columns: usize;
  values: usize;
  /** The bytes from one row to the next. */
  stride: usize;
  /** The current panel's pivot rows, with the same stride. */
  panel: usize;
}

function swap<T>(a: usize, b: usize): void {
  const kept = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, kept);
}

/** Copies the next row to row `count` of the panel, and eliminates the panel's pivots from it. */
function reduceRow(front: Front, count: usize): usize {
  const first = front.eliminated << 3;
  const stride = front.stride;
  const source = front.values + (front.eliminated + count) * stride;
  const row = front.panel + count * stride;
  const rest = first + (count << 3);
  for (let at = first; at < rest; at += 8) {
    let value = load<f64>(source + at);
    for (let before = first, upper = front.panel + at; before < at; before += 8, upper += stride) {
      value -= load<f64>(row + before) * load<f64>(upper);
    }
    store<f64>(row + at, value);
  }
  for (let at = rest, end = front.size << 3; at <= end; at += 32) {
    let low = v128.load(source + at);
    let high = v128.load(source + at, 16);
    for (let before = first, upper = front.panel + at; before < rest; before += 8, upper += stride) {
      const lower = v128.load64_splat(row + before);
      low = f64x2.sub(low, f64x2.mul(lower, v128.load(upper)));
      high = f64x2.sub(high, f64x2.mul(lower, v128.load(upper, 16)));
    }
    v128.store(row + at, low);
    v128.store(row + at, high, 16);
  }
  return row;
}

/** The sum of the entries `from` ≤ j < `to` of a row. */
function sumOf(row: usize, from: usize, to: usize): f64 {
  let sum = f64x2.splat(0);
  let j = from;
  for (; j + 1 < to; j += 2) sum = f64x2.add(sum, v128.load(row + (j << 3)));
  return j < to ? sumLanes(sum) + realAt(row, j) : sumLanes(sum);
}

/** Finds the panel's pivots and its rows of U. Returns their number, or −1 if a row has vanished. */
export function findPivots(front: Front, hasSums: bool): isize {
  const size = front.size;
  const stride = front.stride;
  const candidates = front.candidates;
  let count: usize = 0;
  while (count < PANEL && front.eliminated + count < front.untried) {
    const next = front.eliminated + count;
    const row = reduceRow(front, count);
    let column = next;
    while (column < candidates && intAt(front.columns, column) !== intAt(front.rows, next)) column++;
    // Grassmann, Taksar and Heyman: in an M-matrix this adds terms of one sign, where the usual pivot cancels.
    if (hasSums && column < candidates) {
      setReal(row, column, realAt(row, size) - (sumOf(row, next, column) + sumOf(row, column + 1, size)));
    }
    const largest = largestOf(row, next, size);
    if (!(largest > 0 && largest < Infinity)) return -1;
    if (column === candidates || abs(realAt(row, column)) < THRESHOLD * largest) {
      column = next;
      for (let j = next + 1; j < candidates; j++) if (abs(realAt(row, j)) > abs(realAt(row, column))) column = j;
    }
    if (abs(realAt(row, column)) < THRESHOLD * largest) {
      // The row is delayed: the parent front has more columns to choose from.
      const last = --front.untried;
      swap<u32>(front.rows + (next << 2), front.rows + (last << 2));
      for (let at = front.eliminated << 3; at <= size << 3; at += 8) {
        swap<f64>(front.values + next * stride + at, front.values + last * stride + at);
      }
      continue;
    }
    if (column !== next) {
      swap<u32>(front.columns + (next << 2), front.columns + (column << 2));
      for (let at = front.panel; at <= row; at += stride) swap<f64>(at + (next << 3), at + (column << 3));
      for (let i = next; i < size; i++) {
        swap<f64>(front.values + i * stride + (next << 3), front.values + i * stride + (column << 3));
      }
    }
    const inverse = 1 / realAt(row, next);
    setReal(row, next, inverse);
    for (let at = row + ((next + 1) << 3); at <= row + (size << 3); at += 16) {
      v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(inverse)));
    }
    count++;
  }
  return count;
}

/** Writes a block's counts and the numbers of its rows or columns, and returns the address after them. */
function writeNumbers(block: usize, front: Front, numbers: usize, pivots: usize, filler: usize): usize {
  const count = front.size - front.eliminated;
  const rest = wholeTiles(count - pivots);
  setInt(block, 0, pivots);
  setInt(block, 1, rest);
  for (let i: usize = 0; i < count; i++) setInt(block + 8, i, intAt(numbers, front.eliminated + i));
  for (let i = count; i < pivots + rest; i++) setInt(block + 8, i, filler);
  return block + ((2 + pivots + rest) << 2);
}

/** Writes the panel's block of U, and the head of its block of L. */
function writePanel(front: Front, pivots: usize, lower: usize, upper: usize, filler: usize): void {
  const first = front.eliminated;
  const stride = front.stride;
  const rest = wholeTiles(front.size - first - pivots);
  let lowerAt = writeNumbers(lower, front, front.rows, pivots, filler);
  let upperAt = writeNumbers(upper, front, front.columns, pivots, filler);
  for (let i: usize = 0; i < pivots; i++, upperAt += 4) store<u32>(upperAt, intAt(front.rows, first + i));
  const tiles = upper + upperHead(pivots, rest);
  for (let i: usize = 0; i < pivots; i++) {
    const row = front.panel + i * stride + (first << 3);
    for (let j: usize = 0; j <= i; j++, lowerAt += 8) store<f64>(lowerAt, realAt(row, j));
    for (let j = i + 1; j < pivots; j++, upperAt += 8) store<f64>(upperAt, realAt(row, j));
    // The row's sum moves to the panel's first column, which is free by now, and zeros fill up the last tile.
    const sum = row + ((front.size - first) << 3);
    store<f64>(row, load<f64>(sum));
    v128.store(sum, f64x2.splat(0));
    store<f64>(sum, 0, 16);
    for (let j: usize = 0, tile = tiles + (i << 5); j < rest; j += 4, tile += pivots << 5) {
      v128.store(tile, v128.load(row + ((pivots + j) << 3)));
      v128.store(tile, v128.load(row + ((pivots + j) << 3), 16), 16);
    }
  }
}

function pairDown(at: usize, stride: usize): v128 {
  return v128.load64_lane(at + stride, v128.load64_zero(at), 1);
}

function subtractDown(at: usize, stride: usize, pair: v128): void {
  store<f64>(at, load<f64>(at) - f64x2.extract_lane(pair, 0));
  store<f64>(at + stride, load<f64>(at + stride) - f64x2.extract_lane(pair, 1));
}

/** Finds the tile of L for the four rows from `row` on, and updates their sums. */
export function solveTile(front: Front, pivots: usize, row: usize, tile: usize): void {
  const stride = front.stride;
  const first = front.eliminated << 3;
  let lowSums = f64x2.splat(0);
  let highSums = lowSums;
  for (let j: usize = 0; j < pivots; j++) {
    const column = first + (j << 3);
    let low = inline.always(pairDown(row + column, stride));
    let high = inline.always(pairDown(row + column + 2 * stride, stride));
    const target = tile + (j << 5);
    for (let at = tile, above = front.panel + column; at < target; at += 32, above += stride) {
      const upper = v128.load64_splat(above);
      low = f64x2.sub(low, f64x2.mul(upper, v128.load(at)));
      high = f64x2.sub(high, f64x2.mul(upper, v128.load(at, 16)));
    }
    v128.store(target, low);
    v128.store(target, high, 16);
    const sum = v128.load64_splat(front.panel + j * stride + first);
    lowSums = f64x2.add(lowSums, f64x2.mul(sum, low));
    highSums = f64x2.add(highSums, f64x2.mul(sum, high));
  }
  const sums = row + (front.size << 3);
  inline.always(subtractDown(sums, stride, lowSums));
  inline.always(subtractDown(sums + 2 * stride, stride, highSums));
}

function subtractFour(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), low));
  v128.store(at, f64x2.sub(v128.load(at, 16), high), 16);
}

/** Subtracts from four rows the product of their tile of L with the tiles of U, 4 × 4 entries at a time in registers. */
export function updateStrip(
  target: usize,
  stride: usize,
  lower: usize,
  pivots: usize,
  upper: usize,
  upperEnd: usize,
): void {
  const lowerEnd = lower + (pivots << 5);
  for (; upper < upperEnd; target += 32) {
    let low0 = f64x2.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    let at = lower;
    do {
      const low = v128.load(upper);
      const high = v128.load(upper, 16);
      let factor = v128.load64_splat(at);
      low0 = f64x2.add(low0, f64x2.mul(factor, low));
      high0 = f64x2.add(high0, f64x2.mul(factor, high));
      factor = v128.load64_splat(at, 8);
      low1 = f64x2.add(low1, f64x2.mul(factor, low));
      high1 = f64x2.add(high1, f64x2.mul(factor, high));
      factor = v128.load64_splat(at, 16);
      low2 = f64x2.add(low2, f64x2.mul(factor, low));
      high2 = f64x2.add(high2, f64x2.mul(factor, high));
      factor = v128.load64_splat(at, 24);
      low3 = f64x2.add(low3, f64x2.mul(factor, low));
      high3 = f64x2.add(high3, f64x2.mul(factor, high));
      at += 32;
      upper += 32;
    } while (at < lowerEnd);
    inline.always(subtractFour(target, low0, high0));
    inline.always(subtractFour(target + stride, low1, high1));
    inline.always(subtractFour(target + 2 * stride, low2, high2));
    inline.always(subtractFour(target + 3 * stride, low3, high3));
  }
}

/** Eliminates every candidate that has a sound pivot, and adds the blocks to the task's factors. */
export function eliminate(front: Front, task: Task, hasSums: bool, filler: usize): i32 {
  const stride = front.stride;
  while (front.eliminated < front.untried) {
    const found = findPivots(front, hasSums);
    if (found <= 0) return found < 0 ? SINGULAR : DONE;
    const pivots = usize(found);
    const next = front.eliminated + pivots;
    const rest = wholeTiles(front.size - next);
    const tileBytes = (pivots * rest) << 3;
    const lower = task.lowerEnd;
    const upperEnd = task.upperStart;
    if (lowerHead(pivots, rest) + upperHead(pivots, rest) + 2 * tileBytes > upperEnd - lower) return OUT_OF_ROOM;
    let tile = lower + lowerHead(pivots, rest);
    task.lowerEnd = tile + tileBytes;
    task.upperStart = upperEnd - tileBytes - upperHead(pivots, rest);
    writePanel(front, pivots, lower, task.upperStart, filler);
    for (let i = next; i < front.size; i += 4, tile += pivots << 5) {
      const row = front.values + i * stride;
      solveTile(front, pivots, row, tile);
      updateStrip(row + (next << 3), stride, tile, pivots, upperEnd - tileBytes, upperEnd);
    }
    front.eliminated = next;
  }
  return DONE;
}
