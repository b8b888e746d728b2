/** Compressed rows of a square matrix: row i has the entries `rowStart[i]` ≤ k < `rowStart[i + 1]`. */
export interface SparsePattern {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

/** The kth of a sample of rows. Multiples of the golden ratio spread evenly, and fall in step with no grid's rows. */
export function sampledRow(k: number, rows: number): number {
  return Math.floor(rows * (((k * (Math.sqrt(5) - 1)) / 2) % 1));
}

/** `rounding-limit`: the residual is above the tolerance, but as small as double precision allows. */
export type LinearStatus = "converged" | "iteration-limit" | "breakdown" | "stagnation" | "rounding-limit";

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
  /** The matrix may serve for many steps, so that dearer factors pay sooner. */
  readonly mayLast?: boolean;
  /** Other values on the same pattern, to build the preconditioner from in place of the matrix. */
  readonly preconditionWith?: Float64Array;
  /**
   * A matrix near this one with far fewer entries, always on the same pattern. The built-in solver builds its
   * preconditioner from it for as long as that pays.
   */
  readonly approximation?: SparsePattern & { readonly values: Float64Array };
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

/** Writes a matrix's values into the array that it is given. */
export type MatrixWriter = (values: Float64Array) => void;

/** A matrix that is written whenever a solver needs it, straight into the solver's memory. That spares a copy. */
export interface WrittenMatrix extends Omit<MatrixOptions, "preconditionWith"> {
  readonly write: MatrixWriter;
  readonly preconditionWith?: MatrixWriter;
}

/** Adds an amount to the entry of a row, by its place in the pattern. */
export type AddToEntry = (row: number, entry: number, amount: number) => void;

/** The built-in solver. */
export interface WritingSolver extends LinearSolver {
  defineMatrix(matrix: WrittenMatrix): void;
  /** A way to change a few entries of the last matrix and keep its preconditioner, if the solver now has one. */
  amendment?(): AddToEntry | undefined;
}
