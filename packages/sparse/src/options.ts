import { InputError } from "#input";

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
