// The loops of a multigrid cycle. Columns are byte offsets. The prolongation P has four entries in every row, and
// the restriction R is in compressed rows; both hold single precision.
import { Ints, intAt, pairAt, Reals, realAt, Singles, setReal, sumLanes } from "./memory";

/** Entries k and k + 1 of a single-precision row, times those of x. */
function products(k: usize, columns: usize, values: usize, x: usize): v128 {
  const pair = f64x2.promote_low_f32x4(v128.load64_zero(values + (k << 2)));
  return f64x2.mul(pair, inline.always(pairAt(x, columns + (k << 2))));
}

/** x += P coarse. */
export function prolong(from: usize, to: usize, columns: Ints, values: Singles, coarse: Reals, x: Reals): void {
  for (let i = from; i < to; i++) {
    const first = inline.always(products(4 * i, columns, values, coarse));
    const second = inline.always(products(4 * i + 2, columns, values, coarse));
    setReal(x, i, realAt(x, i) + sumLanes(f64x2.add(first, second)));
  }
}

/** b = R r, and x = 0. The rows of R have even lengths. */
export function restrict(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Singles,
  r: Reals,
  b: Reals,
  x: Reals,
): void {
  for (let i = from; i < to; i++) {
    let sum = f64x2.splat(0);
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k += 2) {
      sum = f64x2.add(sum, inline.always(products(k, columns, values, r)));
    }
    setReal(b, i, sumLanes(sum));
    setReal(x, i, 0);
  }
}

/** Row i of A, whose length is even, times x. */
function rowProduct(i: usize, rowStart: usize, columns: usize, values: usize, x: usize): f64 {
  let sum = f64x2.splat(0);
  for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k += 2) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(values + (k << 3)), inline.always(pairAt(x, columns + (k << 2)))));
  }
  return sumLanes(sum);
}

/** r = b − A x. */
export function residual(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  b: Reals,
  x: Reals,
  r: Reals,
): void {
  for (let i = from; i < to; i++)
    setReal(r, i, realAt(b, i) - inline.always(rowProduct(i, rowStart, columns, values, x)));
}

/**
 * A Gauss–Seidel sweep from x to y, upward if `step` is 1 and downward if it is −1. Rows outside the range are read
 * from x, so that ranges may run at once and still give the same answer every time.
 */
export function relax(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  inversePivots: Reals,
  b: Reals,
  x: Reals,
  y: Reals,
  step: isize,
): void {
  const first = from << 3;
  const bytes = (to - from) << 3;
  memory.copy(y + first, x + first, bytes);
  for (let i = step > 0 ? from : to - 1; i - from < to - from; i += step) {
    let even = realAt(b, i);
    let odd = 0.0;
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k += 2) {
      const left = intAt(columns, k);
      const right = intAt(columns, k + 1);
      even -= realAt(values, k) * load<f64>(select(y, x, left - first < bytes) + left);
      odd -= realAt(values, k + 1) * load<f64>(select(y, x, right - first < bytes) + right);
    }
    setReal(y, i, realAt(x, i) + (even + odd) * realAt(inversePivots, i));
  }
}
