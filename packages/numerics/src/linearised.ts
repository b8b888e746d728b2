import type { LinearResult, LinearSolver, MatrixOptions, SparsePattern } from "./linear.ts";
import type { StepEquations } from "./step-equations.ts";
import type { Linearisation, System } from "./system.ts";

/** Where Newton's method gets its linear solver. */
export interface LinearChoice {
  create(pattern: SparsePattern): LinearSolver;
  /** Its answers are `exact` but for rounding, or have the residual that it has `measured`, or are `unknown`. */
  readonly accuracy: "exact" | "measured" | "unknown";
}

interface Request {
  readonly kind: Linearisation;
  /** The share of the residual that may be left. */
  readonly tolerance: number;
  readonly isDirect: boolean;
}

/** The linearised equations of a step. It owns their matrix, and gives it to the linear solver only when it is new. */
export class LinearisedEquations {
  private readonly system: System;
  private readonly equations: StepEquations;
  private readonly choice: LinearChoice;
  private solver: LinearSolver | undefined;
  private matrix: Float64Array | undefined;
  private picardMatrix: Float64Array | undefined;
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
    if (this.matrix?.length !== columns.length) {
      this.release();
      this.solver = this.picardMatrix = undefined;
      this.matrix = new Float64Array(columns.length);
    }
    this.solver ??= this.choice.create({ rowStart, columns });
    const isNew =
      factored.linearVersion !== equations.linearVersion ||
      factored.activeVersion !== equations.activeSet.version ||
      factored.isDirect !== isDirect ||
      factored.kind !== kind;
    if (isNew || !system.hasConstantJacobian) {
      this.solver.setMatrix(equations.linearise(u, kind, this.matrix), this.hints(u, request, isNew));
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

  private hints(u: Float64Array, { kind, isDirect }: Request, isNew: boolean): MatrixOptions {
    const { equations } = this;
    if (isDirect) return { isIllConditioned: true, rowSums: equations.rowSums() };
    if (!equations.losesDominance) return { keepPreconditioner: !isNew, approximation: equations.approximate() };
    if (kind === "picard") return {};
    this.picardMatrix ??= new Float64Array(this.system.matrix.length);
    return { preconditionWith: equations.linearise(u, "picard", this.picardMatrix) };
  }
}
