// The operators between two levels. With T the aggregates' indicator and F the weighted matrix whose weak links are
// moved to its diagonal D: P = (I − ω D⁻¹ F) T and R = Tᵀ (I − ω F D⁻¹) W. Under convection P leans upstream and R
// downstream, which keeps the coarse matrix R A P upwinded (Sala and Tuminaro, 2008).
import { Ints, intAt, Reals, realAt, Singles, setInt, setReal } from "./memory";
import { aggregateOf, strength } from "./multigrid-aggregates";

/** The entries in a row of P. */
const WIDTH: usize = 4;

function singleAt(array: usize, i: usize): f64 {
  return load<f32>(array + (i << 2));
}

function setSingle(array: usize, i: usize, value: f64): void {
  store<f32>(array + (i << 2), f32(value));
}

/**
 * Fills P, which comes zeroed, and `damping` with ω / D. What would go to a fifth aggregate stays with the row's own.
 * Returns the number of strong links between aggregates.
 */
export function smoothProlongation(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  weights: Reals,
  thresholds: Reals,
  aggregates: Ints,
  damping: Reals,
  targets: Ints,
  shares: Singles,
  omega: f64,
): f64 {
  let crossings = 0;
  for (let i = from; i < to; i++) {
    const own = aggregateOf(aggregates, i);
    setReal(damping, i, 0);
    if (own < 0) continue;
    const weight = -realAt(weights, i);
    const threshold = realAt(thresholds, i);
    // The lanes hold the row's aggregates as they are met. A link goes to its aggregate's lane, or to the next free one.
    let met = i32x4.splat(own);
    let pulls = f32x4.splat(0);
    let used = 1;
    let strong = 0.0;
    let sum = 0.0;
    let lost = 0.0;
    const unit = 1 / (threshold * threshold);
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      const column = intAt(columns, k);
      const link = weight * realAt(values, k);
      const pull = strength(link, threshold, thresholds, column);
      sum -= link;
      strong += pull;
      let other = aggregateOf(aggregates, column >> 3);
      if (other < 0) {
        lost += pull;
        continue;
      }
      other = select(other, own, pull > 0);
      crossings += i32(other !== own);
      const lane = ctz(i32x4.bitmask(i32x4.eq(met, i32x4.splat(other))) | (1 << used));
      const mask = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane));
      met = v128.bitselect(i32x4.splat(other), met, mask);
      pulls = f32x4.add(pulls, v128.and(f32x4.splat(f32(pull * unit)), mask));
      used += i32(lane === used) & i32(used < i32(WIDTH));
    }
    const leak = max(sum, 0);
    const factor = strong > 0 ? omega / (strong + leak) : 0;
    setReal(damping, i, factor);
    const first = WIDTH * i;
    v128.store(targets + (first << 2), i32x4.shl(met, 3));
    v128.store(shares + (first << 2), f32x4.mul(pulls, f32x4.splat(f32(factor / unit))));
    const others = singleAt(shares, first + 1) + singleAt(shares, first + 2) + singleAt(shares, first + 3);
    setSingle(shares, first, 1 - factor * (lost + leak) - others);
  }
  return crossings;
}

// A sparse row is summed in an accumulator: 16 bytes for each column, which hold its sum and whether it is listed.

/** Adds `value` at `column`, and returns the new end of the list of the columns met. It does not branch. */
function accumulate(accumulator: usize, column: usize, value: f64, listEnd: usize): usize {
  const cell = accumulator + (column << 1);
  const isListed = load<u32>(cell, 8);
  store<f64>(cell, load<f64>(cell) + value);
  store<u32>(cell, 1, 8);
  store<u32>(listEnd, u32(column));
  return listEnd + 4 - (isListed << 2);
}

/** The sum at `column`, which is cleared. */
function take(accumulator: usize, column: usize): f64 {
  const cell = accumulator + (column << 1);
  const sum = load<f64>(cell);
  v128.store(cell, f64x2.splat(0));
  return sum;
}

/** Repeats the last column of a row of odd length, whose sum will have been taken, and returns the row's end. */
function evenEnd(columns: usize, listEnd: usize): usize {
  store<u32>(listEnd, load<u32>(listEnd - 4));
  return (((listEnd - columns) >> 2) + 1) & ~1;
}

/** Fills Tᵀ (I − ω F D⁻¹), and adds its columns' sums to `sums`. */
export function smoothRestriction(
  count: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  weights: Reals,
  thresholds: Reals,
  damping: Reals,
  memberStart: Ints,
  members: Ints,
  accumulator: Reals,
  sums: Reals,
  sourceStart: Ints,
  sources: Ints,
  shares: Singles,
  omega: f64,
): void {
  for (let a: usize = 0; a < count; a++) {
    let listEnd = sources + (intAt(sourceStart, a) << 2);
    for (let m = intAt(memberStart, a); m < intAt(memberStart, a + 1); m++) {
      const i = intAt(members, m);
      const weight = -realAt(weights, i);
      const threshold = realAt(thresholds, i);
      listEnd = inline.always(accumulate(accumulator, i << 3, 1 - omega, listEnd));
      for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
        const column = intAt(columns, k);
        const share = strength(weight * realAt(values, k), threshold, thresholds, column) * load<f64>(damping + column);
        listEnd = inline.always(accumulate(accumulator, select(column, i << 3, share > 0), share, listEnd));
      }
    }
    const end = evenEnd(sources, listEnd);
    setInt(sourceStart, a + 1, end);
    for (let k = intAt(sourceStart, a); k < end; k++) {
      const column = intAt(sources, k);
      const share = take(accumulator, column);
      setSingle(shares, k, share);
      store<f64>(sums + column, load<f64>(sums + column) + share);
    }
  }
}

/** Makes each column of R sum to what that row of P does, so that it loses none of a residual, and then weights it. */
export function weighRestriction(
  from: usize,
  to: usize,
  sourceStart: Ints,
  sources: Ints,
  shares: Singles,
  sums: Reals,
  prolongationShares: Singles,
  weights: Reals,
  coarseWeights: Reals,
): void {
  for (let a = from; a < to; a++) {
    for (let k = intAt(sourceStart, a), end = intAt(sourceStart, a + 1); k < end; k++) {
      const j = intAt(sources, k) >> 3;
      let total = 0.0;
      for (let m = WIDTH * j; m < WIDTH * (j + 1); m++) total += singleAt(prolongationShares, m);
      setSingle(
        shares,
        k,
        (singleAt(shares, k) * total * realAt(weights, j)) / (realAt(sums, j) * realAt(coarseWeights, a)),
      );
    }
  }
}

/** Fills R A P and the smoother's pivots, and returns whether that took at most `room` entries. */
export function galerkin(
  count: usize,
  sourceStart: Ints,
  sources: Ints,
  sourceShares: Singles,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  targets: Ints,
  targetShares: Singles,
  accumulator: Reals,
  list: Ints,
  coarseAccumulator: Reals,
  inversePivots: Reals,
  coarseStart: Ints,
  coarseColumns: Ints,
  coarseValues: Reals,
  room: usize,
): bool {
  for (let a: usize = 0; a < count; a++) {
    let listEnd = list;
    for (let m = intAt(sourceStart, a); m < intAt(sourceStart, a + 1); m++) {
      const i = intAt(sources, m) >> 3;
      const share = singleAt(sourceShares, m);
      for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
        listEnd = inline.always(accumulate(accumulator, intAt(columns, k), share * realAt(values, k), listEnd));
      }
    }
    const first = intAt(coarseStart, a);
    const longest = min(count, WIDTH * ((listEnd - list) >> 2));
    if (first + longest + 3 > room) return false;

    let rowEnd = accumulate(coarseAccumulator, a << 3, 0, coarseColumns + (first << 2));
    for (let entry = list; entry < listEnd; entry += 4) {
      const column: usize = load<u32>(entry);
      const value = take(accumulator, column);
      for (let k = column >> 1, end = k + WIDTH; k < end; k++) {
        const share = singleAt(targetShares, k);
        const target = select(intAt(targets, k), a << 3, share !== 0);
        rowEnd = inline.always(accumulate(coarseAccumulator, target, value * share, rowEnd));
      }
    }
    const end = evenEnd(coarseColumns, rowEnd);
    setInt(coarseStart, a + 1, end);
    let sizes = 0.0;
    for (let k = first; k < end; k++) {
      const value = take(coarseAccumulator, intAt(coarseColumns, k));
      setReal(coarseValues, k, value);
      sizes += abs(value);
    }
    // Gauss–Seidel would amplify errors in a row that is far from dominant, and rounding in one that is singular.
    const diagonal = realAt(coarseValues, first);
    const pivot = max(diagonal, 0.7 * (sizes - abs(diagonal)));
    setReal(inversePivots, a, pivot > 1e-13 ? 1 / pivot : 0);
  }
  return true;
}
