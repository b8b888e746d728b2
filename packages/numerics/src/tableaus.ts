/**
 * A singly diagonally implicit Runge–Kutta method. Stage i has the value U_i = u + Δt Σ_j a_ij k_j at t + c_i Δt, and the
 * rate k_i. The last stage is the step's result, so the last row holds the weights.
 */
export interface Tableau {
  /** Row i holds a_i0 … a_ii. Stage 0 is the start of the step, whose rate the step before has left. */
  readonly rows: readonly (readonly number[])[];
  readonly times: readonly number[];
  /** Δt Σ_j errors_j k_j estimates the error, by an embedded method of third order. */
  readonly errors: readonly number[];
  /** Σ_j guesses_ij k_j guesses k_i from the stages before it. */
  readonly guesses: readonly (readonly number[])[];
  /** Σ_j slopes_j k_j is the slope, at the end of the step, of the polynomial through the stages' values. */
  readonly slopes: readonly number[];
}

/** a_ii in both methods. They share their matrix, and their L-stable growth factor too. */
export const DIAGONAL = 1 / 4;

function tableauOf(rows: number[][], embedded: number[], caution: number): Tableau {
  const last = rows.length - 1;
  const times = rows.map((row, stage) => (stage === last ? 1 : row.reduce((sum, entry) => sum + entry)));
  // The slopes of Lagrange's polynomials at 1, on U_i − U_last.
  const lagrange = times
    .slice(0, last)
    .map((own, i, all) =>
      all.reduce((value, c, j) => (j === i ? value : (value * (1 - c)) / (own - c)), 1 / (own - 1)),
    );
  return {
    rows,
    times,
    slopes: rows[last].map((weight, j) =>
      product(
        lagrange,
        rows.map((row) => (row[j] ?? 0) - weight),
      ),
    ),
    errors: embedded.map((weight, stage) => caution * (rows[last][stage] - weight)),
    guesses: rows.map((_, stage) => guessOf(rows, stage)),
  };
}

/**
 * For u′ = J u, k_j = Σ_n (Aⁿ 1)_j (Δt J)ⁿ k_0. These weights on the earlier stages match as many terms of that series as
 * there are stages, which a polynomial in c_j would not. They are found by elimination, one term after another.
 */
function guessOf(rows: number[][], stage: number): number[] {
  // The rate at the start is no part of a method that gives it no weight.
  const first = rows[1][0] === 0 ? 1 : 0;
  let combinations = rows
    .slice(first, stage + 1)
    .map((_, k) => rows.map((_, j) => (j === first + k ? 1 : 0) as number));
  for (let term = rows.map(() => 1); combinations.length > 1; term = rows.map((row) => product(row, term))) {
    const [pivot, ...rest] = combinations;
    const shares = rest.map((weights) => product(weights, term) / product(pivot, term));
    combinations = rest.map((weights, k) => weights.map((weight, j) => weight - shares[k] * pivot[j]));
  }
  return (combinations[0] ?? []).slice(0, stage).map((weight) => -weight);
}

function product(row: number[], vector: number[]): number {
  return row.reduce((sum, entry, k) => sum + entry * vector[k], 0);
}

/** The embedded method shows as little as 1/15.6 of the error of a decaying mode, once the estimate is filtered. */
const SHORTFALL = 16;

/**
 * The implicit part of ARK4(3)6L[2]SA (Kennedy and Carpenter, 2003). Its stages are of second order, which keeps it
 * accurate where given values vary in time. Unlike their ESDIRK4(3)6L[2]SA, it reads no data past the end of the step.
 */
export const continuing = tableauOf(
  [
    [0],
    [1 / 4, DIAGONAL],
    [8611 / 62500, -1743 / 31250, DIAGONAL],
    [5012029 / 34652500, -654441 / 2922500, 174375 / 388108, DIAGONAL],
    [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912, DIAGONAL],
    [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211, DIAGONAL],
  ],
  [4586570599 / 29645900160, 0, 178811875 / 945068544, 814220225 / 1159782912, -3700637 / 11593932, 61727 / 225920],
  SHORTFALL,
);

/** SDIRK4 (Hairer and Wanner, table IV.6.5). It needs no rate at the start, where rough data have none. */
export const starting = tableauOf(
  [
    [0],
    [0, DIAGONAL],
    [0, 1 / 2, DIAGONAL],
    [0, 17 / 50, -1 / 25, DIAGONAL],
    [0, 371 / 1360, -137 / 2720, 15 / 544, DIAGONAL],
    [0, 25 / 24, -49 / 48, 125 / 16, -85 / 12, DIAGONAL],
  ],
  [0, 59 / 48, -17 / 96, 225 / 32, -85 / 12, 0],
  1,
);
