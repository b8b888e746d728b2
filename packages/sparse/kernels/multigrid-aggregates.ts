// Groups the rows of a level into aggregates. Row i counts with a weight wᵢ, which makes diffusion symmetric and the
// diagonal positive. Its link to j is strong if −wᵢ aᵢⱼ > tᵢ tⱼ, where tᵢ² is a share of its strongest link.
import { Ints, intAt, Reals, realAt, setInt, setReal, sumLanes } from "./memory";

const STRONG_SHARE = 0.3;
/** A row whose links sum to less than this share of its diagonal is left to the smoother. Its threshold t is 0. */
const DOMINANT = 0.2;
const FREE: i32 = -1;

export function aggregateOf(aggregates: usize, i: usize): i32 {
  return load<i32>(aggregates + (i << 2));
}

/** `pull`, which is −wᵢ aᵢⱼ, if the link from a row with threshold `own` to the one at `column` is strong, or else 0. */
export function strength(pull: f64, own: f64, thresholds: usize, column: usize): f64 {
  return reinterpret<f64>(reinterpret<i64>(pull) & -i64(pull > own * load<f64>(thresholds + column)));
}

/** The two candidates for the weights: `given` undoes the rows' scaling, and `even` makes each diagonal entry 1. */
export function weighRows(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  scale: Reals,
  given: Reals,
  even: Reals,
): void {
  for (let i = from; i < to; i++) {
    let diagonal = 0.0;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      diagonal += realAt(values, k) * f64(intAt(columns, k) === i << 3);
    }
    setReal(given, i, copysign(1 / realAt(scale, i), diagonal));
    setReal(even, i, abs(diagonal) > 1e-3 ? 1 / diagonal : 1);
  }
}

/** Fills the thresholds. */
export function findThresholds(
  from: usize,
  to: usize,
  rowStart: Ints,
  values: Reals,
  weights: Reals,
  thresholds: Reals,
): void {
  for (let i = from; i < to; i++) {
    const weight = f64x2.splat(-realAt(weights, i));
    let strongest = f64x2.splat(0);
    let links = strongest;
    let sum = strongest;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k += 2) {
      const pulls = f64x2.mul(weight, v128.load(values + (k << 3)));
      strongest = f64x2.pmax(strongest, pulls);
      links = f64x2.add(links, f64x2.pmax(f64x2.splat(0), pulls));
      sum = f64x2.add(sum, pulls);
    }
    const largest = max(f64x2.extract_lane(strongest, 0), f64x2.extract_lane(strongest, 1));
    const linked = sumLanes(links);
    setReal(thresholds, i, linked > DOMINANT * (linked - sumLanes(sum)) ? sqrt(STRONG_SHARE * largest) : 0);
  }
}

/** How far the weighted rows are from conserving: the sum of the columns' sums, each relative to its own weight. */
export function imbalance(
  size: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  weights: Reals,
  thresholds: Reals,
  sums: Reals,
): f64 {
  memory.fill(sums, 0, size << 3);
  for (let i: usize = 0; i < size; i++) {
    const weight = realAt(thresholds, i) > 0 ? realAt(weights, i) : 0;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      const sum = sums + intAt(columns, k);
      store<f64>(sum, load<f64>(sum) + weight * realAt(values, k));
    }
  }
  let total = 0.0;
  for (let i: usize = 0; i < size; i++)
    if (realAt(thresholds, i) > 0) total += abs(realAt(sums, i) / realAt(weights, i));
  return total;
}

/**
 * Vaněk, Mandel and Brezina's greedy aggregation: a row whose strong neighbours are all free takes them, and each row
 * left over joins the neighbour that pulls it most. Returns the number of aggregates; a row in none has a negative one.
 */
export function aggregate(
  size: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  weights: Reals,
  thresholds: Reals,
  aggregates: Ints,
): i32 {
  memory.fill(aggregates, u8(FREE), size << 2);
  let count = 0;
  for (let i: usize = 0; i < size; i++) {
    const own = realAt(thresholds, i);
    if (own === 0 || aggregateOf(aggregates, i) !== FREE) continue;
    const weight = -realAt(weights, i);
    const end = intAt(rowStart, i + 1);
    let isFree = true;
    let isLinked = false;
    for (let k = intAt(rowStart, i); isFree && k < end; k++) {
      const j = intAt(columns, k) >> 3;
      if (realAt(thresholds, j) === 0 || strength(weight * realAt(values, k), own, thresholds, j << 3) === 0) continue;
      isLinked = true;
      isFree = aggregateOf(aggregates, j) === FREE;
    }
    if (!isFree || !isLinked) continue;
    for (let k = intAt(rowStart, i); k < end; k++) {
      const j = intAt(columns, k) >> 3;
      if (realAt(thresholds, j) === 0 || strength(weight * realAt(values, k), own, thresholds, j << 3) === 0) continue;
      setInt(aggregates, j, count);
    }
    setInt(aggregates, i, count++);
  }

  // Until all have joined, a latecomer to aggregate a is marked −2 − a, so that no other row joins through it.
  for (let i: usize = 0; i < size; i++) {
    if (realAt(thresholds, i) === 0 || aggregateOf(aggregates, i) !== FREE) continue;
    let strongest = 0.0;
    let joined = FREE;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      const pull = -realAt(weights, i) * realAt(values, k);
      const candidate = aggregateOf(aggregates, intAt(columns, k) >> 3);
      if (candidate < 0 || pull <= strongest) continue;
      strongest = pull;
      joined = candidate;
    }
    setInt(aggregates, i, -2 - joined);
  }
  for (let i: usize = 0; i < size; i++) {
    const mark = aggregateOf(aggregates, i);
    setInt(aggregates, i, select(mark, -2 - mark, mark >= 0));
  }
  return count;
}

/** Lists the rows of each aggregate, and gives it the largest of their weights. `memberStart` comes zeroed. */
export function listMembers(
  size: usize,
  count: usize,
  aggregates: Ints,
  weights: Reals,
  memberStart: Ints,
  members: Ints,
  coarseWeights: Reals,
): void {
  for (let i: usize = 0; i < size; i++) {
    const own = aggregateOf(aggregates, i);
    if (own < 0) continue;
    setInt(memberStart, own, intAt(memberStart, own) + 1);
    setReal(coarseWeights, own, max(realAt(coarseWeights, own), abs(realAt(weights, i))));
  }
  for (let a: usize = 0; a < count; a++) setInt(memberStart, a + 1, intAt(memberStart, a + 1) + intAt(memberStart, a));
  for (let i = size; i-- > 0; ) {
    const own = aggregateOf(aggregates, i);
    if (own < 0) continue;
    setInt(memberStart, own, intAt(memberStart, own) - 1);
    setInt(members, intAt(memberStart, own), i);
  }
}
