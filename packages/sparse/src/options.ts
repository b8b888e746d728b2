import { InputError } from "#input";
import type { LinearStatus } from "./bicgstab.ts";

/** When the linear solver stops, and how it is preconditioned. */
export interface SolverOptions {
  /** Converged means ‖S (b − A x)‖₂ ≤ tolerance · ‖S b‖₂, where S scales each row's largest entry to 1. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 10,000. */
  readonly maxIterations?: number;
  /** The k of ILU(k), default 0. It is raised when the iteration fails and LU does not fit in memory. */
  readonly fill?: number;
  /** The most threads for a large system under Node.js. Default: one for each core, up to 8. */
  readonly threads?: number;
  /**
   * `lu` is a direct solve by sparse LU, which also takes over where an iteration fails. By default `auto`: ILU,
   * multigrid where ILU's iteration count would grow with the mesh, and LU where its factors pay for themselves.
   */
  readonly preconditioner?: "auto" | "ilu" | "multigrid" | "lu";
}

/** How a linear solve ended. A failure to converge is not thrown: read `status`. */
export interface LinearResult {
  readonly status: LinearStatus;
  readonly iterations: number;
  /** ‖S (b − A x)‖₂ / ‖S b‖₂; infinite if the system holds a number that is not finite. */
  readonly residual: number;
  /** What the built-in solver's last iterations used. With `lu` the answer is direct, and an iteration is one solve. */
  readonly preconditioner?: "ilu" | "multigrid" | "lu";
}

export interface MatrixOptions {
  /** Other values on the same pattern, to build the preconditioner from in place of the matrix. */
  readonly preconditionWith?: Float64Array;
  /**
   * The sum of each row, known more exactly than its entries can give it. Where conductivities differ by many decades,
   * the rounding of a diagonal entry is as large as the weak links that set a level; these sums restore them.
   */
  readonly rowSums?: Float64Array;
  /** The matrix is so badly conditioned that a small residual proves little, so a direct solver is called for. */
  readonly isIllConditioned?: boolean;
  /** Reuses the last preconditioner. It is renewed if the iteration fails with it. */
  readonly keepPreconditioner?: boolean;
}

/** Solves many systems on one pattern. */
export interface LinearSolver {
  /** The arrays must stay unchanged until the last `solve` with them. */
  setMatrix(values: Float64Array, options?: MatrixOptions): void;
  /** `x` holds the guess, and receives the answer. A failure leaves it no worse than it was. */
  solve(b: Float64Array, x: Float64Array, options?: { readonly tolerance?: number }): LinearResult;
  /** Offers the solver's memory to the next one. This is never required, and the solver stays usable. */
  release?(): void;
}

/** When one solve stops, with the defaults filled in. */
export interface Goal {
  readonly tolerance: number;
  readonly maxIterations: number;
}

export function checkOptions({
  tolerance,
  maxIterations,
  threads,
  fill,
  preconditioner = "auto",
}: SolverOptions): void {
  if (!["auto", "ilu", "multigrid", "lu"].includes(preconditioner)) {
    throw new InputError(`is "${preconditioner}"; give auto, ilu, multigrid or lu.`, ["preconditioner"]);
  }
  if (tolerance !== undefined && !(tolerance >= 0 && tolerance < Infinity)) {
    throw new InputError(`is ${tolerance}; give a small positive number, such as 1e-8.`, ["tolerance"]);
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new InputError(`is ${threads}; give a whole number, 1 or more.`, ["threads"]);
  }
  for (const [name, count] of Object.entries({ maxIterations, fill })) {
    if (count === undefined || (Number.isInteger(count) && count >= 0)) continue;
    throw new InputError(`is ${count}; give a whole number, 0 or more.`, [name]);
  }
}
