import { formatNumber, InputError, nonlocalCure, SolverError } from "#input";
import { createLinearSolver, type LinearResult, type LinearSolver, type MatrixOptions } from "#sparse";
import type { Evolution } from "../problem.ts";
import { Row } from "../space/assembly.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { addScaled } from "../vectors.ts";
import { Anderson } from "./anderson.ts";
import { hasFarField, largestLocalShare } from "./conditioning.ts";
import { ImplicitSystem } from "./implicit-system.ts";

/** The defect that rounding alone leaves, relative to u. */
const rounding = 4 * Number.EPSILON;

/** Corrections that have stopped shrinking at this share of the variation of u are the noise of a limiter's kinks. */
const NOISE = 1e-7;

/** A step that is as good as rounding allows is no failure. */
const hasFailed = ({ status }: LinearResult) => status !== "converged" && status !== "rounding-limit";

/**
 * Damped Newton iteration. The limiters have kinks, where it can stall; it then goes on with the matrix of frozen,
 * positive coefficients under Anderson's acceleration, and tries Newton's steps again once the defect has fallen.
 *
 * A nonlocal term is in the defect but not in the matrix, so that the same iteration is a fixed point for it
 * (d'Halluin, Forsyth and Vetzal, 2005). Where that is slow, Anderson's acceleration takes over too.
 *
 * It stops when the estimated error is below `tolerance` of the variation of u about its mean. The estimate is the
 * defect times the system's amplification or, where rounding or conditioning hides that, the size of a correction.
 */
export class NewtonSolver {
  readonly system: ImplicitSystem;
  iterations = 0;
  linearIterations = 0;
  /** The defect of the last guess. */
  firstNorm = 0;
  private readonly space: Discretisation;
  readonly tolerance: number;
  private readonly maxIterations: number;
  private readonly signal: Evolution["signal"];
  private readonly createLinear: () => LinearSolver;
  private readonly ownsLinear: boolean;
  private linear: LinearSolver | undefined;
  private frozen: Float64Array | undefined;
  private readonly step: Float64Array;
  /** The versions of the system that the factors belong to. */
  private factored = "";
  private norm = 0;
  /** The largest share of its defect that a linear solve may leave. */
  private loosest = 0.01;
  /** And the least that it is asked to leave. */
  private tightest = 0;
  /** The share of the defect that the last fixed-point iteration left. */
  private contraction = 0.01;
  private time = 0;
  private budget = 0;
  private isInTime = false;
  /** The least variation that the tolerance is a share of, so that a uniform u asks for no endless digits. */
  private leastVariation = 0;
  /** Whether errors are measured against u nearby. It is undecided until the first guess is seen. */
  private hasFarField: boolean | undefined;

  constructor(space: Discretisation, { solver = {}, signal }: Evolution) {
    const {
      tolerance = 1e-10,
      maxNewtonIterations = 5000,
      create = (pattern) => createLinearSolver(pattern, solver),
    } = solver;
    if (!(tolerance >= 0 && tolerance < 1))
      throw new InputError("give a small positive number, such as 1e-8.", ["solver", "tolerance"]);
    if (!(maxNewtonIterations >= 1))
      throw new InputError("give a count of 1 or more.", ["solver", "maxNewtonIterations"]);
    this.space = space;
    this.tolerance = tolerance;
    this.maxIterations = maxNewtonIterations;
    this.signal = signal;
    this.system = new ImplicitSystem(space);
    this.step = new Float64Array(space.mass.length);
    this.ownsLinear = !solver.create;
    this.createLinear = () => create({ rowStart: space.graph.rowStart, columns: space.graph.columns });
  }

  /**
   * Solves shift·mass∘u − F(u) = rhs. `u` holds the guess, with its fixed values set, and receives the answer. A guess
   * that leaves only a `share` of a plain one's defect has that much of its work behind it.
   */
  solve(shift: number, rhs: Float64Array, u: Float64Array, t: number, share = 1): void {
    const { system } = this;
    this.time = t;
    this.isInTime = shift > 0;
    this.loosest = Math.min(0.5, 0.01 / share);
    this.budget = this.maxIterations;
    this.clip(u);
    system.pose(shift, rhs, t);
    this.hasFarField ??= !this.space.nonlocal && hasFarField(this.space, u);
    this.norm = this.firstNorm = system.evaluate(u);
    // A steady guess says little of the variation of u, so its allowed error is known only after a first solve.
    this.tightest = Math.max(rounding, this.isInTime && system.variation > 0 ? this.tolerance / 100 : this.tolerance);
    // In time, every step rounds u anyway.
    this.leastVariation = (this.isInTime ? 1e-6 : 1e-12) * system.size;
    // However little a step changes u, it is solved once: many such steps add up.
    const isDue = this.norm > rounding * system.size;
    const isOneSolve = this.space.isLinear && this.ownsLinear;
    if (!isOneSolve) this.iterate(u, isDue);
    if ((isOneSolve && isDue) || !this.isVouchedFor()) this.refine(u);
    while (system.findFainterFlow(u)) {
      this.norm = system.evaluate(u);
      this.refine(u);
    }
    if (system.isRounded) system.dropRemainder();
    this.clip(u);
    this.space.nonlocal?.standFor(u);
  }

  /** Roughly how the last answer would move if this were added to F, if that can be found. Overwrites `change`. */
  responseTo(change: Float64Array): Float64Array | undefined {
    const { system, linear, step, space } = this;
    if (!linear) return undefined;
    for (let node = 0; node < change.length; node++)
      if (space.rows[node] === Row.fixed || system.active[node]) change[node] = 0;
    return hasFailed(linear.solve(change, step.fill(0), { tolerance: 1e-3 })) ? undefined : step;
  }

  /** Moves the free nodes inside their bounds. */
  clip(u: Float64Array): void {
    const { bounds, rows } = this.space;
    if (!bounds) return;
    for (let node = 0; node < u.length; node++) {
      if (rows[node] !== Row.fixed) u[node] = Math.min(Math.max(u[node], bounds.lower[node]), bounds.upper[node]);
    }
  }

  release(): void {
    this.linear?.release?.();
  }

  private get needsDirect(): boolean {
    return this.system.isIllConditioned || this.hasFarField === true;
  }

  private allowedError(): number {
    return this.tolerance * Math.max(this.system.variation, this.leastVariation);
  }

  /** The defect that leaves the allowed error, or else the least that can be measured. */
  private target(): number {
    return Math.max(this.allowedError() / this.system.amplification, rounding * this.system.size);
  }

  /** Whether the defect shows that the error is allowed, or no more than a step in time loses by rounding u. */
  private isVouchedFor(): boolean {
    const { amplification, size, faintness } = this.system;
    if (this.norm === 0) return true;
    const lost = this.isInTime && faintness === 1 ? 8 * rounding * size : 0;
    return !this.needsDirect && amplification * this.norm <= Math.max(this.allowedError(), lost);
  }

  /** Lowers the defect to its target. */
  private iterate(u: Float64Array, isDue: boolean): void {
    for (let fall = 10; isDue || !this.hasConverged(); fall *= 3) {
      if (!this.takeNewtonSteps(u)) this.takeFrozenSteps(u, this.norm / fall);
      isDue = false;
    }
  }

  /**
   * Iterative refinement: adds corrections until one is negligible. The defect is summed in differences and each
   * correction is found on its own, so neither is limited by the size of u. A linear problem normally takes just one.
   */
  private refine(u: Float64Array): void {
    const { system, space, step } = this;
    for (let least = Infinity, stalls = 0; ; ) {
      this.checkFinite();
      const wanted = this.allowedError() / system.amplification;
      let result = this.solveLinearised(u, "jacobian", this.needsDirect ? 0 : (0.5 * wanted) / this.norm);
      if (hasFailed(result)) result = this.solveLinearised(u, "frozen", 0.01);
      if (hasFailed(result)) throw this.linearFailure(result);
      const size = system.settle(u, step);
      const allowed = this.allowedError();
      // Our own linear solver has measured the new defect, but for the rounding of its products.
      const isMeasured = space.isLinear && this.ownsLinear && !this.needsDirect;
      if (isMeasured && system.amplification * (result.residual * this.norm + rounding * size) <= allowed) return;
      const isSmall = size <= Math.max(allowed, rounding * Math.max(system.size, this.leastVariation));
      const local = this.hasFarField ? largestLocalShare(space, u, step) : 0;
      if (isSmall && local <= Math.max(this.tolerance, 1e3 * rounding)) return;

      const progress = isSmall ? local : size / system.size;
      if (progress < 0.9 * least) least = progress;
      else if (++stalls > 3) {
        // A tail that the solution is running into is no far field, and has no digits of its own to find.
        if (isSmall) this.hasFarField = false;
        if (size <= NOISE * system.variation + 1e3 * rounding * system.size) return;
        throw this.failure(
          `the equations are too badly conditioned to solve: corrections stay at ${formatNumber(size / system.size, 2)} of the solution`,
          "Lessen the contrast in the coefficients, or give a value on a boundary of the part that conducts best.",
        );
      }
      this.norm = system.evaluate(u);
      if (!space.isLinear) this.iterate(u, false);
      if (this.isVouchedFor()) return;
    }
  }

  private hasConverged(): boolean {
    this.checkFinite();
    return this.norm <= this.target();
  }

  private checkFinite(): void {
    if (this.space.nonlocal && this.norm > 1e8 * Math.max(this.firstNorm, this.target()))
      throw this.failure("the iteration on the nonlocal term diverged", nonlocalCure);
    if (!Number.isFinite(this.norm))
      throw this.failure("the solution overflowed", "Check the signs of decay and source, or take shorter steps.");
  }

  /** Returns whether they converged, or else leaves u where they stalled. */
  private takeNewtonSteps(u: Float64Array): boolean {
    const { system, step } = this;
    const isLinear = this.space.corrections.length === 0;
    const isFixedPoint = isLinear && this.space.nonlocal !== undefined;
    // The edge of an active set may move by only a cell in an iteration, and the defect need not fall meanwhile.
    let setMoves = isLinear ? 20 + 2 * Math.sqrt(u.length) : 10;
    for (let slowSteps = 0, forcing = 0.01; slowSteps < 4; ) {
      const [before, activeBefore] = [this.norm, system.activeVersion];
      // A linear solve need only leave less than the lagged term will.
      if (isLinear) forcing = isFixedPoint ? 0.2 * this.contraction : 0;
      if (hasFailed(this.solveLinearised(u, "jacobian", this.enough(forcing)))) return false;
      addScaled(u, 1, step);
      this.norm = system.evaluate(u);
      if (this.norm <= this.target()) return true;
      if (system.activeVersion !== activeBefore && setMoves-- > 0) continue;
      this.contraction = this.norm / before;
      if (isFixedPoint && !(this.contraction < 0.3)) return false;
      for (let length = 0.5; !(this.norm < before); length /= 2) {
        const givesUp = length < 0.1;
        addScaled(u, givesUp ? -2 * length : -length, step);
        this.norm = system.evaluate(u);
        if (givesUp) return false;
      }
      if (this.norm > 0.7 * before) slowSteps++;
      forcing = Math.min(0.01, (this.norm / before) ** 2 + 1e-4);
    }
    return false;
  }

  /** The share of the defect that a linear solve may leave: `forcing`, or what the target allows. */
  private enough(forcing: number): number {
    return Math.max(forcing, (0.5 * this.target()) / this.norm);
  }

  private takeFrozenSteps(u: Float64Array, goal: number): void {
    const anderson = new Anderson(8);
    while (!this.hasConverged() && this.norm > goal) {
      const result = this.solveLinearised(u, "frozen", 0.01);
      if (hasFailed(result)) throw this.linearFailure(result);
      anderson.advance(u, this.step);
      this.norm = this.system.evaluate(u);
    }
  }

  /** Finds the step that removes the defect, but for the share `forcing` of it. */
  private solveLinearised(u: Float64Array, how: "jacobian" | "frozen", forcing: number): LinearResult {
    const { system, space } = this;
    this.signal?.throwIfAborted();
    if (this.budget-- <= 0) {
      const residual = formatNumber(this.norm / system.size, 2);
      throw this.failure(
        `Newton's method did not converge in ${this.maxIterations} iterations, at a residual of ${residual}`,
        space.nonlocal
          ? nonlocalCure
          : "Try shorter time steps, upwind convection, or a larger solver.tolerance or solver.maxNewtonIterations.",
      );
    }
    this.linear ??= this.createLinear();
    const { linear, step } = this;
    const isLinear = space.corrections.length === 0;
    const lends = space.isLarge && space.isLinear && this.ownsLinear;
    const version = `${system.linearVersion} ${system.activeVersion} ${lends} ${this.needsDirect} ${isLinear ? "" : how}`;
    const isNew = version !== this.factored;
    const tolerance = Math.min(this.loosest, Math.max(forcing, this.tightest));
    const solveWith = (values: Float64Array | undefined, options?: MatrixOptions): LinearResult => {
      if (values)
        linear.setMatrix(values, this.needsDirect ? { isIllConditioned: true, rowSums: system.rowSums() } : options);
      this.factored = version;
      return linear.solve(system.defect, step.fill(0), { tolerance });
    };
    let result: LinearResult;
    if (lends) result = system.withMatrixLent(u, (values) => solveWith(isNew ? values : undefined));
    else if (isLinear && !isNew) result = solveWith(undefined);
    else {
      const preconditionWith = system.isStiff && how === "jacobian" && !this.needsDirect ? this.frozenAt(u) : undefined;
      const keepPreconditioner = !isNew && !system.isStiff;
      result = solveWith(system.linearise(u, how, space.workspace), { preconditionWith, keepPreconditioner });
    }
    this.iterations++;
    this.linearIterations += result.iterations;
    if (isLinear && hasFailed(result)) throw this.linearFailure(result);
    return result;
  }

  private frozenAt(u: Float64Array): Float64Array {
    this.frozen ??= new Float64Array(this.space.matrix.length);
    return this.system.linearise(u, "frozen", this.frozen);
  }

  private linearFailure({ status, iterations, residual }: LinearResult): SolverError {
    return this.failure(
      `the linear solver did not converge: ${status} after ${iterations} iterations, at a residual of ${formatNumber(residual, 2)}`,
      "Try shorter steps, or raise solver.fill or solver.maxIterations.",
    );
  }

  private failure(cause: string, cure: string): SolverError {
    return new SolverError(`at t = ${formatNumber(this.time)}, ${cause}. ${cure}`);
  }
}
