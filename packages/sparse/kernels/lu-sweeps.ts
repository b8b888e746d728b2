// Solving with the LU factors, and checking the answer against the caller's matrix.
import { delayedRows, lowerHead, PANEL, Plan, Task, taskAt, Update, upperHead } from "./lu-layout";
import { largestOf, scaleFor } from "./matrix";
import { Ints, intAt, leaveSecondSum, leaveThirdSum, Reals, realAt, setReal, sumLanes } from "./memory";

/** Adds what the task that ends in the front `child` has left for later rows. */
function takeOver(plan: Plan, child: usize, y: usize): void {
  const update = changetype<Update>(intAt(plan.updates, child));
  for (let i: usize = 0; i < update.delayed; i++) {
    const row = intAt(delayedRows(update), i);
    setReal(y, row, realAt(update.vector, row));
  }
  for (let k = intAt(plan.borderStart, child); k < intAt(plan.borderStart, child + 1); k++) {
    const row = intAt(plan.border, k);
    setReal(y, row, realAt(y, row) + realAt(update.vector, row));
  }
}

function loadRightSide(plan: Plan, task: Task, b: usize): void {
  const y = task.vector;
  const order = plan.order;
  for (let i = intAt(plan.pivotStart, task.firstFront), end = intAt(plan.pivotStart, task.endFront); i < end; i++) {
    setReal(y, i, realAt(b, intAt(order, i)));
  }
  for (let k = intAt(plan.borderStart, task.endFront - 1); k < intAt(plan.borderStart, task.endFront); k++) {
    setReal(y, intAt(plan.border, k), 0);
  }
  const child = intAt(plan.firstChild, task.firstFront);
  if (i32(child) < 0) return;
  takeOver(plan, child, y);
  takeOver(plan, task.firstFront - 1, y);
}

function subtractPair(y: usize, rows: usize, pair: v128): void {
  const one = y + (load<u32>(rows) << 3);
  const other = y + (load<u32>(rows, 4) << 3);
  store<f64>(one, load<f64>(one) - f64x2.extract_lane(pair, 0));
  store<f64>(other, load<f64>(other) - f64x2.extract_lane(pair, 1));
}

/** Solves with one block of L, and returns the address of the next. */
export function forwardBlock(block: usize, y: usize, solved: usize): usize {
  const pivots = intAt(block, 0);
  const rest = intAt(block, 1);
  const solvedEnd = solved + (pivots << 3);
  let rows = block + 8;
  const rowsEnd = rows + ((pivots + rest) << 2);
  let value = rowsEnd;
  for (let next = solved; next < solvedEnd; next += 8, rows += 4, value += 8) {
    const at = y + (load<u32>(rows) << 3);
    let sum = load<f64>(at);
    for (let known = solved; known < next; known += 8, value += 8) sum -= load<f64>(value) * load<f64>(known);
    sum *= load<f64>(value);
    store<f64>(next, sum);
    store<f64>(at, sum);
  }
  for (value = block + lowerHead(pivots, rest); rows < rowsEnd; rows += 16) {
    let low = f64x2.splat(0);
    let high = low;
    let known = solved;
    do {
      const factor = v128.load64_splat(known);
      low = f64x2.add(low, f64x2.mul(factor, v128.load(value)));
      high = f64x2.add(high, f64x2.mul(factor, v128.load(value, 16)));
      known += 8;
      value += 32;
    } while (known < solvedEnd);
    inline.always(subtractPair(y, rows, low));
    inline.always(subtractPair(y, rows + 8, high));
  }
  return value;
}

function gatherPair(x: usize, columns: usize): v128 {
  return v128.load64_lane(x + (load<u32>(columns, 4) << 3), v128.load64_zero(x + (load<u32>(columns) << 3)), 1);
}

/** Solves with one block of U, and returns the address of the next. `sums` holds zeros, and is left so. */
export function backwardBlock(block: usize, y: usize, x: usize, sums: usize): usize {
  const pivots = intAt(block, 0);
  const rest = intAt(block, 1);
  const columns = block + 8;
  const rows = columns + ((pivots + rest) << 2);
  const sumsEnd = sums + (pivots << 4);
  let value = block + upperHead(pivots, rest);
  for (let at = columns + (pivots << 2); at < rows; at += 16) {
    const low = inline.always(gatherPair(x, at));
    const high = inline.always(gatherPair(x, at + 8));
    let sum = sums;
    do {
      const product = f64x2.add(f64x2.mul(low, v128.load(value)), f64x2.mul(high, v128.load(value, 16)));
      v128.store(sum, f64x2.add(v128.load(sum), product));
      sum += 16;
      value += 32;
    } while (sum < sumsEnd);
  }
  let entry = rows + (pivots << 2) + ((pivots * (pivots - 1)) << 2);
  for (let i = pivots; i-- > 0; ) {
    const own = sums + (i << 4);
    let sum = realAt(y, intAt(rows, i)) - sumLanes(v128.load(own));
    for (let known = sumsEnd - 16; known > own; known -= 16) {
      entry -= 8;
      sum -= load<f64>(entry) * load<f64>(known);
    }
    store<f64>(own, sum);
    setReal(x, intAt(columns, i), sum);
  }
  for (let sum = sums; sum < sumsEnd; sum += 16) v128.store(sum, f64x2.splat(0));
  return value;
}

/** Solves L y = b in the tasks `from` ≤ t < `to`. b is in the caller's order. */
export function sweepLower(from: usize, to: usize, plan: Ints, b: Reals): void {
  for (let t = from; t < to; t++) {
    const task = taskAt(changetype<Plan>(plan), t);
    loadRightSide(changetype<Plan>(plan), task, b);
    for (let block = task.factors; block < task.lowerEnd; ) block = forwardBlock(block, task.vector, task.scratch);
  }
}

/** Solves U x = y in the tasks `from` ≤ t < `to`. x is in the factors' order, and has a zero past its end. */
export function sweepUpper(from: usize, to: usize, plan: Ints, x: Reals): void {
  for (let t = from; t < to; t++) {
    const task = taskAt(changetype<Plan>(plan), t);
    memory.fill(task.scratch, 0, PANEL << 4);
    for (let block = task.upperStart; block < task.factorsEnd; ) {
      block = backwardBlock(block, task.vector, x, task.scratch);
    }
  }
}

/** Finds the factor that scales each row's largest entry to 1. */
export function findScales(from: usize, to: usize, rowStart: Ints, values: Reals, scale: Reals): void {
  for (let i = from; i < to; i++) {
    setReal(scale, i, scaleFor(inline.always(largestOf(values, intAt(rowStart, i), intAt(rowStart, i + 1)))));
  }
}

/**
 * r = b − A x on plain compressed rows. With `rowSums` s, which may be 0 for none, a row's product is taken as
 * sᵢ xᵢ + Σ aᵢⱼ (xⱼ − xᵢ), which does not read the diagonal. Sums the squares of unit · S r, unit · S b and unit · x.
 */
export function findResidual(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  rowSums: Reals,
  scale: Reals,
  unit: f64,
  b: Reals,
  x: Reals,
  r: Reals,
): f64 {
  let rr = 0.0;
  let bb = 0.0;
  let xx = 0.0;
  for (let i = from; i < to; i++) {
    const level = rowSums ? realAt(x, i) : 0;
    let product = rowSums ? realAt(rowSums, i) * level : 0;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      product += realAt(values, k) * (realAt(x, intAt(columns, k)) - level);
    }
    setReal(r, i, realAt(b, i) - product);
    const residual = unit * (realAt(scale, i) * realAt(r, i));
    const side = unit * (realAt(scale, i) * realAt(b, i));
    const answer = unit * realAt(x, i);
    rr += residual * residual;
    bb += side * side;
    xx += answer * answer;
  }
  leaveSecondSum(bb);
  leaveThirdSum(xx);
  return rr;
}
