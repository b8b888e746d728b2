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
}

/** The linearised equations of a step. It gives their matrix to the linear solver only when it is new. */
export class LinearisedEquations {
  private readonly system: System;
  private readonly equations: StepEquations;
  private readonly choice: LinearChoice;
  private solver: WritingSolver | undefined;
  private entries = 0;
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
    if (isNew || !system.hasConstantJacobian) {
      this.solver.defineMatrix({ write: (out) => equations.linearise(u, kind, out), ...this.hints(u, request, isNew) });
      factored.linearVersion = equations.linearVersion;
      factored.activeVersion = equations.activeSet.version;
      factored.isDirect = isDirect;
      factored.kind = kind;
    }
    return this.solver.solve(equations.residual, step.fill(0), { tolerance });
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
