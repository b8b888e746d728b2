import { InputError } from "#input";
import { IterativeSolver } from "./iterative.ts";
import { DirectSolver } from "./lu/direct.ts";
import { checkFinite, checkLength, checkPattern, type SparseMatrix, type SparsePattern } from "./matrix.ts";
import {
  checkOptions,
  type Goal,
  type LinearResult,
  type LinearSolver,
  type MatrixOptions,
  type SolverOptions,
} from "./options.ts";

/** Gives each system to LU or to the iteration, and to the other if the first fails. One of them holds memory at a time. */
class SparseSolver implements LinearSolver {
  private readonly pattern: SparsePattern;
  private readonly options: SolverOptions;
  private readonly direct: DirectSolver;
  private iterative: IterativeSolver | undefined;
  private matrix: { readonly values: Float64Array; readonly options: MatrixOptions } | undefined;
  /** The solver that has been given the current matrix. */
  private holder: DirectSolver | IterativeSolver | undefined;
  private hasStalled = false;
  /** Whether LU has failed on the current matrix, which is then singular or too large. */
  private isBeyondLu = false;

  constructor(pattern: SparsePattern, options: SolverOptions) {
    this.pattern = pattern;
    this.options = options;
    this.direct = new DirectSolver(pattern, options.threads);
  }

  setMatrix(values: Float64Array, options: MatrixOptions = {}): void {
    checkLength("values", values, this.pattern.columns.length);
    if (options.preconditionWith) checkLength("preconditionWith", options.preconditionWith, values.length);
    if (options.rowSums) checkLength("rowSums", options.rowSums, this.pattern.rowStart.length - 1);
    this.matrix = { values, options };
    this.holder = undefined;
    this.isBeyondLu = false;
  }

  solve(b: Float64Array, x: Float64Array, options: { readonly tolerance?: number } = {}): LinearResult {
    if (!this.matrix) throw new InputError("the solver has no matrix yet. Call setMatrix before solve.");
    checkLength("b", b, this.pattern.rowStart.length - 1);
    checkLength("x", x, b.length);
    const { tolerance = 1e-10, maxIterations = 10_000, preconditioner } = this.options;
    const goal = { tolerance: options.tolerance ?? tolerance, maxIterations };
    const wantsLu = preconditioner === "lu" || this.matrix.options.isIllConditioned || this.hasStalled;
    const direct = wantsLu && this.solveDirectly(b, x, goal);
    if (direct) return direct;

    const first = this.iterate(b, x, goal);
    const hasFailed = first.status === "breakdown" || first.status === "stagnation";
    if (!hasFailed || this.isBeyondLu || first.residual === Infinity) return first;
    const rest = { ...goal, maxIterations: maxIterations - first.iterations };
    const second = this.solveDirectly(b, x, rest) ?? this.iterate(b, x, rest);
    this.hasStalled = second.preconditioner === "lu";
    return { ...second, iterations: first.iterations + second.iterations };
  }

  release(): void {
    this.direct.release();
    this.iterative?.release();
  }

  private solveDirectly(b: Float64Array, x: Float64Array, goal: Goal): LinearResult | undefined {
    if (this.isBeyondLu || goal.maxIterations === 0) return undefined;
    this.handTo(this.direct, this.iterative);
    const result = this.direct.solve(b, x, goal);
    this.isBeyondLu = !result;
    return result;
  }

  private iterate(b: Float64Array, x: Float64Array, goal: Goal): LinearResult {
    this.iterative ??= new IterativeSolver(this.pattern, this.options);
    this.handTo(this.iterative, this.direct);
    return this.iterative.solve(b, x, goal, this.isBeyondLu);
  }

  private handTo(solver: DirectSolver | IterativeSolver, other: DirectSolver | IterativeSolver | undefined): void {
    if (this.holder === solver || !this.matrix) return;
    other?.release();
    solver.setMatrix(this.matrix.values, this.matrix.options);
    this.holder = solver;
  }
}

/** Sparse LU, and BiCGStab preconditioned by ILU(k) or algebraic multigrid, for matrices that share a pattern. */
export function createLinearSolver(pattern: SparsePattern, options: SolverOptions = {}): LinearSolver {
  checkPattern(pattern);
  checkOptions(options);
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
