// The matrix is in compressed rows, each padded with zeros to an even length of at least 8. Columns are byte offsets.
import { Ints, intAt, leaveSecondSum, pairAt, Reals, realAt, setReal, sumLanes } from "./memory";

/** Copies the columns of the caller's row order[i] to row i, renumbered, and pads it with its diagonal's. */
export function loadColumns(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  order: Ints,
  position: Ints,
  sourceStart: Ints,
  source: Ints,
): void {
  for (let i = from; i < to; i++) {
    const row = intAt(order, i);
    let target = columns + (intAt(rowStart, i) << 2);
    for (let k = intAt(sourceStart, row), end = intAt(sourceStart, row + 1); k < end; k++, target += 4) {
      store<u32>(target, intAt(position, intAt(source, k)) << 3);
    }
    for (const end = columns + (intAt(rowStart, i + 1) << 2); target < end; target += 4) store<u32>(target, i << 3);
  }
}

/** The largest size among the entries `from` ≤ j < `to` of a row, or NaN. Sizes are ordered as their bits are. */
export function largestOf(row: usize, from: usize, to: usize): f64 {
  let largest: u64 = 0;
  for (let j = from; j < to; j++) largest = max(largest, load<u64>(row + (j << 3)) << 1);
  return reinterpret<f64>(largest >> 1);
}

/** The factor that brings a row's largest entry to 1. */
export function scaleFor(largest: f64): f64 {
  return largest < 1e-300 ? 1.0 : 1.0 / largest;
}

/** Copies row order[i] of the caller's matrix to row i, scaled so that its largest entry has size 1, or as it was. */
export function loadRows(
  from: usize,
  to: usize,
  rowStart: Ints,
  values: Reals,
  scale: Reals,
  order: Ints,
  sourceStart: Ints,
  source: Reals,
  keepsScale: bool,
): void {
  for (let i = from; i < to; i++) {
    const row = intAt(order, i);
    const first = source + (intAt(sourceStart, row) << 3);
    const end = source + (intAt(sourceStart, row + 1) << 3);
    const factor = keepsScale ? realAt(scale, i) : scaleFor(inline.always(largestOf(first, 0, (end - first) >> 3)));
    setReal(scale, i, factor);
    let target = values + (intAt(rowStart, i) << 3);
    for (let entry = first; entry < end; entry += 8, target += 8) store<f64>(target, factor * load<f64>(entry));
  }
}

function pairProduct(value: usize, column: usize, x: usize): v128 {
  return f64x2.mul(v128.load(value), inline.always(pairAt(x, column)));
}

/** y = A x. Sums y·w and y·y. */
export function multiply(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  x: Reals,
  y: Reals,
  w: Reals,
): f64 {
  let yw = 0.0;
  let yy = 0.0;
  let column = columns + (intAt(rowStart, from) << 2);
  let value = values + (intAt(rowStart, from) << 3);
  for (let i = from; i < to; i++) {
    let sum = inline.always(pairProduct(value, column, x));
    sum = f64x2.add(sum, inline.always(pairProduct(value + 16, column + 8, x)));
    sum = f64x2.add(sum, inline.always(pairProduct(value + 32, column + 16, x)));
    sum = f64x2.add(sum, inline.always(pairProduct(value + 48, column + 24, x)));
    const end = columns + (intAt(rowStart, i + 1) << 2);
    for (column += 32, value += 64; column < end; column += 8, value += 16) {
      sum = f64x2.add(sum, inline.always(pairProduct(value, column, x)));
    }
    const product = sumLanes(sum);
    setReal(y, i, product);
    yw += product * realAt(w, i);
    yy += product * product;
  }
  leaveSecondSum(yy);
  return yw;
}

function pairDifferences(value: usize, column: usize, x: usize, here: v128): v128 {
  return f64x2.mul(v128.load(value), f64x2.sub(inline.always(pairAt(x, column)), here));
}

/** y_i += factor · Σ_j a_ij (x_j − x_i). These rows are padded to an even length, and may be empty. */
export function addDifferences(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  factor: f64,
  x: Reals,
  y: Reals,
): void {
  let column = columns + (intAt(rowStart, from) << 2);
  let value = values + (intAt(rowStart, from) << 3);
  for (let i = from; i < to; i++) {
    const here = f64x2.splat(realAt(x, i));
    const end = columns + (intAt(rowStart, i + 1) << 2);
    let sum = f64x2.splat(0);
    for (; column + 16 < end; column += 24, value += 48) {
      const first = inline.always(pairDifferences(value, column, x, here));
      const second = inline.always(pairDifferences(value + 16, column + 8, x, here));
      const third = inline.always(pairDifferences(value + 32, column + 16, x, here));
      sum = f64x2.add(sum, f64x2.add(f64x2.add(first, second), third));
    }
    for (; column < end; column += 8, value += 16) {
      sum = f64x2.add(sum, inline.always(pairDifferences(value, column, x, here)));
    }
    setReal(y, i, realAt(y, i) + factor * sumLanes(sum));
  }
}
