import { InputError } from "#input";
import type {
  AddToEntry,
  LinearResult,
  LinearSolver,
  MatrixOptions,
  MatrixWriter,
  SparsePattern,
  WritingSolver,
  WrittenMatrix,
} from "#numerics";
import { IterativeSolver } from "./iterative.ts";
import { DirectSolver } from "./lu/direct.ts";
import { LuPolicy } from "./lu/policy.ts";
import { checkFinite, checkLength, checkPattern, type SparseMatrix } from "./matrix.ts";
import { checkOptions, type Goal, type SolverOptions } from "./options.ts";

/** An iteration that goes on for longer counts as stalled. It is half of the default limit. */
const LONGEST_ITERATION = 5000;

/** Whether an iteration that failed did more than use up the time that it was allowed. */
function hasStalled({ status, iterations }: LinearResult): boolean {
  return status !== "iteration-limit" || iterations >= LONGEST_ITERATION;
}

const copying =
  (values: Float64Array): MatrixWriter =>
  (out) =>
    out.set(values);

/** Gives each system to LU or to the iteration, and to the other if the first fails. One of them holds memory at a time. */
export class SparseSolver implements WritingSolver {
  private readonly pattern: SparsePattern;
  private readonly options: SolverOptions;
  private readonly direct: DirectSolver;
  private readonly policy: LuPolicy;
  private iterative: IterativeSolver | undefined;
  private narrow: SparsePattern | undefined;
  /** The iteration that is preconditioned from an approximation. It is null once it has failed. */
  private approximated: IterativeSolver | null | undefined;
  private matrix: WrittenMatrix | undefined;
  /** The solver that has been given the current matrix. */
  private holder: DirectSolver | IterativeSolver | undefined;
  /** Whether LU has failed on the current matrix, which is then singular or too large. */
  private isBeyondLu = false;

  constructor(pattern: SparsePattern, options: SolverOptions) {
    checkOptions(options);
    this.pattern = pattern;
    this.options = options;
    this.direct = new DirectSolver(pattern, options.threads);
    // Whoever sets a limit or a fill has an iteration in mind.
    const { preconditioner = "auto", maxIterations, fill } = options;
    this.policy = new LuPolicy(pattern, preconditioner === "auto" && maxIterations === undefined && fill === undefined);
  }

  setMatrix(values: Float64Array, options: MatrixOptions = {}): void {
    checkLength("values", values, this.pattern.columns.length);
    if (options.preconditionWith) checkLength("preconditionWith", options.preconditionWith, values.length);
    if (options.rowSums) checkLength("rowSums", options.rowSums, this.pattern.rowStart.length - 1);
    const { preconditionWith } = options;
    this.defineMatrix({
      ...options,
      write: copying(values),
      preconditionWith: preconditionWith && copying(preconditionWith),
    });
  }

  defineMatrix(matrix: WrittenMatrix): void {
    if (matrix.approximation) this.checkApproximation(matrix.approximation);
    this.matrix = matrix;
    this.holder = undefined;
    this.isBeyondLu = false;
    this.policy.matrixChanged(matrix.mayLast);
  }

  amendment(): AddToEntry | undefined {
    // Amendments give LU no lasting matrix to pay for its factors.
    this.policy.matrixChanged();
    return this.holder === this.iterative ? this.iterative?.amendment() : undefined;
  }

  solve(b: Float64Array, x: Float64Array, options: { readonly tolerance?: number } = {}): LinearResult {
    if (!this.matrix) throw new InputError("the solver has no matrix yet. Call setMatrix before solve.");
    checkLength("b", b, this.pattern.rowStart.length - 1);
    checkLength("x", x, b.length);
    const { tolerance = 1e-10, maxIterations = 10_000, preconditioner } = this.options;
    const isLuDue = preconditioner === "lu" || this.matrix.isIllConditioned === true;
    let iterations = 0;
    let last: LinearResult | undefined;
    if (!isLuDue && !this.isBeyondLu && !this.luPays()) {
      const result = this.iterateNarrowly(b, x, { tolerance: options.tolerance ?? tolerance, maxIterations });
      if (result && (this.approximated || result.iterations >= maxIterations)) return result;
      iterations = result?.iterations ?? 0;
    }
    while (!last || (this.mayTryAgain(last) && iterations < maxIterations)) {
      const goal = { tolerance: options.tolerance ?? tolerance, maxIterations: maxIterations - iterations };
      const isRescue: boolean = last !== undefined && hasStalled(last);
      const isDirect = !this.isBeyondLu && goal.maxIterations > 0 && (isLuDue || isRescue || this.luPays());
      // If LU fails, the iteration has the last word.
      const result = (isDirect && this.solveDirectly(b, x, goal)) || this.iterate(b, x, goal);
      iterations += result.iterations;
      this.policy.took(result);
      if (isRescue && result.preconditioner === "lu") this.policy.stalled();
      last = result;
    }
    return { ...last, iterations };
  }

  release(): void {
    this.direct.release();
    this.iterative?.release();
    this.approximated?.release();
  }

  /** The first one's pattern stands for all. */
  private checkApproximation({ rowStart, columns, values }: SparseMatrix): void {
    if (!this.narrow) {
      checkLength("approximation.rowStart", rowStart, this.pattern.rowStart.length);
      checkPattern({ rowStart, columns });
      this.narrow = { rowStart, columns };
    }
    checkLength("approximation.values", values, this.narrow.columns.length);
  }

  private mayTryAgain({ status, residual }: LinearResult): boolean {
    return status !== "converged" && status !== "rounding-limit" && residual < Infinity && !this.isBeyondLu;
  }

  /** Asks the policy, and if its forecast favours LU, asks again with the true size of the factors. */
  private luPays(): boolean {
    if (!this.policy.wantsLu) return false;
    this.handTo(this.direct);
    const analysis = this.direct.analyse();
    if (analysis) this.policy.learn(analysis);
    if (!this.policy.wantsLu) return false;
    this.policy.choose();
    return true;
  }

  private solveDirectly(b: Float64Array, x: Float64Array, goal: Goal): LinearResult | undefined {
    this.handTo(this.direct);
    const result = this.direct.solve(b, x, goal);
    this.isBeyondLu = !result;
    return result;
  }

  /** While LU stands by, the iteration gets only the time that the policy allows it. */
  private iterate(b: Float64Array, x: Float64Array, { tolerance, maxIterations }: Goal): LinearResult {
    this.iterative ??= new IterativeSolver(this.pattern, this.options);
    this.handTo(this.iterative);
    const allowance = this.isBeyondLu ? Infinity : Math.min(this.policy.allowance, LONGEST_ITERATION);
    return this.iterative.solve(
      b,
      x,
      { tolerance, maxIterations: Math.min(maxIterations, allowance) },
      this.isBeyondLu,
    );
  }

  /** Iterates with the approximation's factors, if there is one, and gives them up for good if they fail or are slow. */
  private iterateNarrowly(b: Float64Array, x: Float64Array, goal: Goal): LinearResult | undefined {
    const { policy, matrix } = this;
    if (!matrix?.approximation || this.approximated === null) return undefined;
    const { columns, values } = matrix.approximation;
    this.approximated ??= new IterativeSolver(this.pattern, this.options, this.narrow);
    this.handTo(this.approximated, { ...matrix, preconditionWith: copying(values) });
    const maxIterations = Math.min(goal.maxIterations, policy.narrowAllowance(columns.length));
    const result = this.approximated.solve(b, x, { ...goal, maxIterations }, false);
    policy.took(result, columns.length);
    if (this.mayTryAgain(result) && result.iterations < goal.maxIterations) {
      this.approximated.release();
      this.approximated = null;
      policy.narrowFailed();
    }
    return result;
  }

  private handTo(solver: DirectSolver | IterativeSolver, matrix = this.matrix): void {
    if (this.holder === solver || !matrix) return;
    for (const other of [this.direct, this.iterative, this.approximated]) if (other !== solver) other?.release();
    solver.setMatrix(matrix);
    this.holder = solver;
  }
}

/** Sparse LU, and BiCGStab preconditioned by ILU(k) or algebraic multigrid, for matrices that share a pattern. */
export function createLinearSolver(pattern: SparsePattern, options: SolverOptions = {}): LinearSolver {
  checkPattern(pattern);
  return new SparseSolver(pattern, options);
}

/** Solves A x = b once, from x = 0. Check `status` before using `x`. */
export function solveLinear(
  matrix: SparseMatrix,
  b: ArrayLike<number>,
  options: SolverOptions = {},
): LinearResult & { readonly x: Float64Array } {
  checkFinite("values", matrix.values);
  checkFinite("b", b);
  const solver = createLinearSolver(matrix, options);
  const x = new Float64Array(b.length);
  try {
    solver.setMatrix(matrix.values);
    return { ...solver.solve(Float64Array.from(b), x), x };
  } finally {
    solver.release?.();
  }
}
