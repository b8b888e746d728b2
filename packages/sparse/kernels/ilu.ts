// A ≈ D (I + L) (I + U), with L, U and 1/D in single precision. A row of L or U is one or more chunks of four
// entries, from far to near. The last is always that next to the diagonal, so a sweep keeps its operand in a register.
// Unused entries point at a zero just past the vector's end.
import { Ints, intAt, pairAt, Reals, realAt, Singles, setReal, sumLanes, thread } from "./memory";

/** Rows are scaled to size 1, so a pivot below this is lost in the factors' rounding. */
const SMALLEST_PIVOT = 1e-10;

/** The entry of `work` in the column of the factors' entry k. */
function slot(work: usize, columns: usize, k: usize): usize {
  return work + intAt(columns, k);
}

/** The factors' entries k and k + 1. */
function valuePair(values: usize, k: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(values + (k << 2)));
}

function clearRow(k: usize, end: usize, columns: usize, work: usize): void {
  do {
    const column = columns + (k << 2);
    store<u64>(work + load<u32>(column), 0);
    store<u64>(work + load<u32>(column, 4), 0);
    store<u64>(work + load<u32>(column, 8), 0);
    store<u64>(work + load<u32>(column, 12), 0);
    k += 4;
  } while (k < end);
}

/** Returns what it has subtracted. */
function subtractPair(k: usize, columns: usize, values: usize, work: usize, multiplier: v128): v128 {
  const column = columns + (k << 2);
  const change = f64x2.mul(multiplier, valuePair(values, k));
  const pair = f64x2.sub(inline.always(pairAt(work, column)), change);
  v128.store64_lane(work + load<u32>(column), pair, 0);
  v128.store64_lane(work + load<u32>(column, 4), pair, 1);
  return change;
}

function sumOfRow(k: usize, end: usize, columns: usize, work: usize): f64 {
  let sum = f64x2.splat(0);
  for (; k < end; k += 2) sum = f64x2.add(sum, inline.always(pairAt(work, columns + (k << 2))));
  return sumLanes(sum);
}

function storePair(k: usize, columns: usize, values: usize, work: usize, inverse: v128): void {
  const pair = f64x2.mul(inline.always(pairAt(work, columns + (k << 2))), inverse);
  v128.store64_lane(values + (k << 2), f32x4.demote_f64x2_zero(pair), 0);
}

function storeRow(k: usize, end: usize, columns: usize, values: usize, work: usize, inverse: f64): void {
  do {
    inline.always(storePair(k, columns, values, work, f64x2.splat(inverse)));
    inline.always(storePair(k + 2, columns, values, work, f64x2.splat(inverse)));
    k += 4;
  } while (k < end);
}

/**
 * Factors the caller's values, scaled, with each diagonal entry moved `shift` away from zero. `workVectors` has a
 * vector of `size` + 8 for each thread. The share `relaxation` of a row's dropped fill is added to its pivot.
 */
export function factor(
  from: usize,
  to: usize,
  size: usize,
  lower: Ints,
  upper: Ints,
  columns: Ints,
  values: Singles,
  inversePivots: Singles,
  matrixStart: Ints,
  matrixColumns: Ints,
  scale: Reals,
  order: Ints,
  sourceStart: Ints,
  source: Reals,
  shift: f64,
  relaxation: f64,
  workVectors: Reals,
): void {
  const work = workVectors + thread * ((size + 8) << 3);
  setReal(work, size, 0);
  for (let i = from; i < to; i++) {
    const lowerEnd = intAt(lower, i + 1);
    // Only the row's own pattern is cleared and read back: what lands elsewhere in `work` is the dropped fill.
    inline.always(clearRow(intAt(lower, i), lowerEnd, columns, work));
    inline.always(clearRow(intAt(upper, i), intAt(upper, i + 1), columns, work));
    setReal(work, i, 0);
    const row = intAt(order, i);
    const rowScale = realAt(scale, i);
    const sourceEnd = intAt(sourceStart, row + 1);
    let rowSum = 0.0;
    for (let k = intAt(sourceStart, row), entry = intAt(matrixStart, i); k < sourceEnd; k++, entry++) {
      const target = slot(work, matrixColumns, entry);
      const value = rowScale * realAt(source, k);
      store<f64>(target, load<f64>(target) + value);
      rowSum += value;
    }
    const moved = copysign(shift, realAt(work, i));
    setReal(work, i, realAt(work, i) + moved);
    let subtracted = f64x2.splat(0);

    for (let k = intAt(lower, i); k < lowerEnd; k++) {
      const above = intAt(columns, k) >> 3;
      if (above === size) continue;
      const multiplier = v128.load64_splat(work + (above << 3));
      const end = intAt(upper, above + 1);
      for (let m = intAt(upper, above); m < end; m += 4) {
        subtracted = f64x2.add(subtracted, inline.always(subtractPair(m, columns, values, work, multiplier)));
        subtracted = f64x2.add(subtracted, inline.always(subtractPair(m + 2, columns, values, work, multiplier)));
      }
      setReal(work, size, 0);
    }

    let pivot = realAt(work, i);
    if (relaxation > 0) {
      const left = inline.always(sumOfRow(intAt(lower, i), lowerEnd, columns, work));
      const right = inline.always(sumOfRow(intAt(upper, i), intAt(upper, i + 1), columns, work));
      const dropped = rowSum + moved - sumLanes(subtracted) - (left + pivot + right);
      // Outside an M-matrix the dropped fill could cancel the pivot.
      if (abs(dropped) < 0.5 * abs(pivot)) pivot += relaxation * dropped;
    }
    const inverse = f32(abs(pivot) > SMALLEST_PIVOT ? 1.0 / pivot : 1.0);
    store<f32>(inversePivots + (i << 2), inverse);
    inline.always(storeRow(intAt(lower, i), lowerEnd, columns, values, work, inverse));
    inline.always(storeRow(intAt(upper, i), intAt(upper, i + 1), columns, values, work, inverse));
  }
}

/** sum − row·z, where `adjacent` is the entry of z that was solved just before. */
function eliminate(sum: f64, k: usize, end: usize, columns: usize, values: usize, z: usize, adjacent: f64): f64 {
  while (true) {
    const column = columns + (k << 2);
    const near = valuePair(values, k + 2);
    sum -= sumLanes(f64x2.mul(valuePair(values, k), inline.always(pairAt(z, column))));
    sum -= f64x2.extract_lane(near, 0) * load<f64>(z + load<u32>(column, 8));
    k += 4;
    if (k >= end) return sum - f64x2.extract_lane(near, 1) * adjacent;
    sum -= f64x2.extract_lane(near, 1) * load<f64>(z + load<u32>(column, 12));
  }
}

/** The entry of z that the last entry of row i multiplies. A zero unless the row needs it: it may be another thread's. */
function adjacentTo(i: usize, rowStart: usize, columns: usize, z: usize): f64 {
  return load<f64>(slot(z, columns, intAt(rowStart, i + 1) - 1));
}

/** z = (I + L)⁻¹ D⁻¹ r. */
export function forward(
  from: usize,
  to: usize,
  lower: Ints,
  columns: Ints,
  values: Singles,
  inversePivots: Singles,
  r: Reals,
  z: Reals,
): void {
  let last = from < to ? adjacentTo(from, lower, columns, z) : 0.0;
  for (let i = from; i < to; i++) {
    const inverse = f64x2.promote_low_f32x4(v128.load32_zero(inversePivots + (i << 2)));
    const scaled = realAt(r, i) * f64x2.extract_lane(inverse, 0);
    last = inline.always(eliminate(scaled, intAt(lower, i), intAt(lower, i + 1), columns, values, z, last));
    setReal(z, i, last);
  }
}

/** z = (I + U)⁻¹ z. */
export function backward(from: usize, to: usize, upper: Ints, columns: Ints, values: Singles, z: Reals): void {
  let last = from < to ? adjacentTo(to - 1, upper, columns, z) : 0.0;
  for (let i = to; i-- > from; ) {
    last = inline.always(eliminate(realAt(z, i), intAt(upper, i), intAt(upper, i + 1), columns, values, z, last));
    setReal(z, i, last);
  }
}
