import type { LinearResult, LinearSolver, SparsePattern, WritingSolver, WrittenMatrix } from "./linear.ts";
import type { StepEquations } from "./step-equations.ts";
import type { Linearisation, System } from "./system.ts";

/** Where Newton's method gets its linear solver. */
export type LinearChoice =
  /** Its answers have the residual that it has measured. */
  | { readonly accuracy: "measured"; create(pattern: SparsePattern): WritingSolver }
  /** They are exact but for rounding, or nothing is known of them. */
  | { readonly accuracy: "exact" | "unknown"; create(pattern: SparsePattern): LinearSolver };

/** Keeps the arrays for a solver that takes its matrix in one. */
function withArrays(solver: LinearSolver, entries: number): WritingSolver {
  const values = new Float64Array(entries);
  let others: Float64Array | undefined;
  return {
    setMatrix: solver.setMatrix.bind(solver),
    solve: solver.solve.bind(solver),
    release: solver.release?.bind(solver),
    defineMatrix({ write, preconditionWith, ...options }) {
      write(values);
      if (!preconditionWith) return solver.setMatrix(values, options);
      others ??= new Float64Array(entries);
      preconditionWith(others);
      solver.setMatrix(values, { ...options, preconditionWith: others });
    },
  };
}

interface Request {
  readonly kind: Linearisation;
  /** The share of the residual that may be left. */
  readonly tolerance: number;
  readonly isDirect: boolean;
  /** The last step did well enough for its Jacobian to be amended, and not made afresh. */
  readonly mayAmend: boolean;
}

/** A new Jacobian and its factors cost about as much as so many iterations. */
const RENEWAL = 12;

/** The linearised equations of a step. It gives their matrix to the linear solver only when it is new. */
export class LinearisedEquations {
  private readonly system: System;
  private readonly equations: StepEquations;
  private readonly choice: LinearChoice;
  private solver: WritingSolver | undefined;
  private entries = 0;
  /** The iterations for a digit just after the last new Jacobian, and how many more its amended ones have taken. */
  private wear = { rate: Number.NaN, iterations: 0 };
  /** What the solver's factors belong to. */
  private readonly factored = { linearVersion: -1, activeVersion: -1, isDirect: false, kind: "newton" };

  constructor(system: System, equations: StepEquations, choice: LinearChoice) {
    this.system = system;
    this.equations = equations;
    this.choice = choice;
  }

  /** Finds the step that removes the residual at u. */
  solve(u: Float64Array, step: Float64Array, request: Request): LinearResult {
    const { system, equations, factored } = this;
    const { isDirect, tolerance } = request;
    const kind = system.hasConstantJacobian ? "newton" : request.kind;
    const { rowStart, columns } = system.pattern;
    if (!this.solver || this.entries !== columns.length) {
      this.release();
      const { choice } = this;
      const pattern = { rowStart, columns };
      this.entries = columns.length;
      this.solver =
        choice.accuracy === "measured" ? choice.create(pattern) : withArrays(choice.create(pattern), this.entries);
    }
    const isNew =
      factored.linearVersion !== equations.linearVersion ||
      factored.activeVersion !== equations.activeSet.version ||
      factored.isDirect !== isDirect ||
      factored.kind !== kind;
    if (isNew || !(system.hasConstantJacobian || this.amend(request))) {
      this.wear = { rate: Number.NaN, iterations: 0 };
      this.solver.defineMatrix({ write: (out) => equations.linearise(u, kind, out), ...this.hints(u, request, isNew) });
      factored.linearVersion = equations.linearVersion;
      factored.activeVersion = equations.activeSet.version;
      factored.isDirect = isDirect;
      factored.kind = kind;
    }
    const result = this.solver.solve(equations.residual, step.fill(0), { tolerance });
    const { wear } = this;
    const digits = Math.max(1, -Math.log10(tolerance));
    wear.rate ||= result.iterations / digits;
    wear.iterations = Math.max(0, wear.iterations + result.iterations - Math.ceil(wear.rate * digits));
    return result;
  }

  /** A limiter's slopes change much only near an extremum or a front, so most of a Jacobian serves again. */
  private amend({ kind, mayAmend }: Request): boolean {
    const { system } = this;
    const add =
      kind === "newton" &&
      mayAmend &&
      this.wear.iterations < RENEWAL &&
      system.amendJacobian &&
      this.solver?.amendment?.();
    if (!add) return false;
    const [{ isFixed }, { held }] = [system, this.equations.activeSet];
    return !!system.amendJacobian?.((row, entry, amount) => {
      if ((isFixed[row] | held[row]) === 0) add(row, entry, amount);
    });
  }

  /** Solves with the last matrix again, if there has been one. */
  solveAgain(b: Float64Array, x: Float64Array, tolerance: number): LinearResult | undefined {
    return this.solver?.solve(b, x.fill(0), { tolerance });
  }

  release(): void {
    this.solver?.release?.();
  }

  private hints(u: Float64Array, { kind, isDirect }: Request, isNew: boolean): Omit<WrittenMatrix, "write"> {
    const { equations } = this;
    if (isDirect) return { isIllConditioned: true, rowSums: equations.rowSums() };
    if (!equations.losesDominance) return { keepPreconditioner: !isNew, approximation: equations.approximate() };
    if (kind === "picard") return {};
    return { preconditionWith: (out) => equations.linearise(u, "picard", out) };
  }
}
