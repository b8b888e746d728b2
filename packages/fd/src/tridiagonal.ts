import type { LinearResult, LinearSolver, NodePattern, SparsePattern } from "#numerics";

/** Row i is lower[i] u[i − 1] + diagonal[i] u[i] + upper[i] u[i + 1]. */
export interface Tridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
}

export function createTridiagonal(size: number): Tridiagonal {
  return { lower: new Float64Array(size), diagonal: new Float64Array(size), upper: new Float64Array(size) };
}

/** The record of an elimination. Back substitution is u[i] += near[i] u[i + 1] + far[i] u[i + 2]. */
export interface Factors {
  /** 1 where the next row was taken as the pivot's. */
  readonly swapped: Uint8Array;
  readonly multiplier: Float64Array;
  readonly inversePivot: Float64Array;
  readonly near: Float64Array;
  readonly far: Float64Array;
}

export function createFactors(size: number): Factors {
  const [multiplier, inversePivot, near, far] = [0, 1, 2, 3].map(() => new Float64Array(size));
  return { swapped: new Uint8Array(size), multiplier, inversePivot, near, far };
}

/**
 * Thomas's elimination of shift · I − matrix, in which each held row is a row of I. Rows are swapped where a pivot nearly
 * vanishes, as it can beside a linear end that the flow enters.
 */
export function factorShifted(matrix: Tridiagonal, shift: number, held: Int8Array, factors: Factors): void {
  const { lower, diagonal, upper } = matrix;
  const { swapped, multiplier, inversePivot, near, far } = factors;
  const last = diagonal.length - 1;
  // What is left of row i is pivot · u[i] − beside · u[i + 1].
  let pivot = held[0] ? 1 : shift - diagonal[0];
  let beside = held[0] ? 0 : upper[0];
  for (let i = 0; i < last; i++) {
    const isFree = held[i + 1] === 0;
    const before = isFree ? lower[i + 1] : 0;
    const own = isFree ? shift - diagonal[i + 1] : 1;
    const after = isFree ? upper[i + 1] : 0;
    const swap = Math.abs(pivot) < 1e-2 * Math.abs(beside) && Math.abs(pivot) < Math.abs(before);
    const inverse = swap ? -1 / before : 1 / pivot;
    const multiple = (swap ? -pivot : before) * inverse;
    swapped[i] = swap ? 1 : 0;
    multiplier[i] = multiple;
    inversePivot[i] = inverse;
    near[i] = (swap ? -own : beside) * inverse;
    far[i] = swap ? after * inverse : 0;
    pivot = swap ? multiple * own - beside : own - multiple * beside;
    beside = swap ? multiple * after : after;
  }
  inversePivot[last] = 1 / pivot;
}

/** Writes the solution to `values`, which hold the right-hand side unless that is given. */
export function solveFactored(factors: Factors, values: Float64Array, rightSide = values): void {
  const { swapped, multiplier, inversePivot, near, far } = factors;
  const last = values.length - 1;
  let carried = rightSide[0];
  for (let i = 0; i < last; i++) {
    const next = rightSide[i + 1];
    values[i] = inversePivot[i] * (swapped[i] ? next : carried);
    carried = swapped[i] ? carried + multiplier[i] * next : next + multiplier[i] * carried;
  }
  values[last] = carried * inversePivot[last];
  let after = values[last];
  let beyond = 0;
  for (let i = last - 1; i >= 0; i--) {
    const value = values[i] + far[i] * beyond + near[i] * after;
    values[i] = value;
    beyond = after;
    after = value;
  }
}

/** product = matrix · values */
export function multiply({ lower, diagonal, upper }: Tridiagonal, values: Float64Array, product: Float64Array): void {
  const last = values.length - 1;
  product[0] = diagonal[0] * values[0] + upper[0] * values[1];
  for (let i = 1; i < last; i++)
    product[i] = lower[i] * values[i - 1] + diagonal[i] * values[i] + upper[i] * values[i + 1];
  product[last] = lower[last] * values[last - 1] + diagonal[last] * values[last];
}

/** The same shape in compressed rows. The diagonal entry of row i is entry 3 i. */
export function tridiagonalPattern(size: number): NodePattern {
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(3 * size - 2);
  const diagonal = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    rowStart[i + 1] = Math.min(3 * i + 2, columns.length);
    diagonal[i] = 3 * i;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) columns[k] = k - 2 * i;
  }
  return { rowStart, columns, diagonal };
}

const solved: LinearResult = { status: "converged", iterations: 1, residual: 0 };

/** Thomas's elimination, for matrices on that pattern. */
export function tridiagonalSolver({ rowStart }: SparsePattern): LinearSolver {
  const size = rowStart.length - 1;
  const [negated, factors, noneHeld] = [createTridiagonal(size), createFactors(size), new Int8Array(size)];
  return {
    setMatrix(values) {
      const { lower, diagonal, upper } = negated;
      diagonal[0] = -values[0];
      for (let i = 1; i < size; i++) {
        upper[i - 1] = -values[3 * i - 2];
        lower[i] = -values[3 * i - 1];
        diagonal[i] = -values[3 * i];
      }
      factorShifted(negated, 0, noneHeld, factors);
    },
    solve(b, x) {
      solveFactored(factors, x, b);
      return solved;
    },
  };
}
