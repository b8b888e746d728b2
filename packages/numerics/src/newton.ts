import { formatNumber, InputError, SolverError } from "#input";
import { Anderson } from "./anderson.ts";
import type { LinearResult } from "./linear.ts";
import { type LinearChoice, LinearisedEquations } from "./linearised.ts";
import { nonlocalCure } from "./nonlocal.ts";
import { StepEquations } from "./step-equations.ts";
import { ROUNDING, StoppingRule } from "./stopping.ts";
import type { Linearisation, System } from "./system.ts";
import { addScaled } from "./vectors.ts";

export interface NewtonSettings {
  readonly linear: LinearChoice;
  /** The error allowed, as a share of the variation of u. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly signal?: { throwIfAborted(): void };
}

/** Solves the equations of a step, or of a steady problem. */
export interface StepSolver
  extends Pick<Newton, "equations" | "isLinear" | "isDirect" | "solve" | "responseTo" | "release"> {
  readonly rule: { readonly tolerance: number };
  iterations: number;
  readonly linearIterations: number;
  readonly firstNorm: number;
}

/** The limits of an iteration, checked and with their defaults. */
export function checkSettings({ tolerance = 1e-10, maxIterations = 5000 }: NewtonSettings): {
  tolerance: number;
  maxIterations: number;
} {
  if (!(tolerance >= 0 && tolerance < 1))
    throw new InputError("give a small positive number, such as 1e-8.", ["solver", "tolerance"]);
  if (!(maxIterations >= 1)) throw new InputError("give a count of 1 or more.", ["solver", "maxNewtonIterations"]);
  return { tolerance, maxIterations };
}

/** Corrections that have stopped shrinking at this share of the variation of u are the noise of a limiter's kinks. */
const NOISE = 1e-7;

/** After a step that leaves more of the residual than this, the Jacobian is made afresh. */
const AMENDABLE = 0.3;

/** A step that is as good as rounding allows is no failure. */
const hasFailed = ({ status }: LinearResult) => status !== "converged" && status !== "rounding-limit";

/**
 * Damped Newton iteration. Limiters have kinks, where it can stall; it then goes on with Picard's matrix under
 * Anderson's acceleration, and tries Newton's steps again once the residual has fallen.
 *
 * A nonlocal term is in the residual but not in the matrix, so that the same iteration is a fixed point for it
 * (d'Halluin, Forsyth and Vetzal, 2005). Where that is slow, Anderson's acceleration takes over too.
 */
export class Newton {
  readonly equations: StepEquations;
  readonly rule: StoppingRule;
  iterations = 0;
  linearIterations = 0;
  /** The residual of the last guess. */
  firstNorm = 0;
  private readonly system: System;
  private readonly settings: NewtonSettings & { maxIterations: number };
  private readonly linearised: LinearisedEquations;
  private readonly step: Float64Array;
  private norm = 0;
  /** The largest share of its residual that a linear solve may leave. */
  private loosest = 0.01;
  /** The share of the residual that the last iteration left. */
  private contraction = 0.01;
  private time = 0;
  private budget = 0;

  constructor(system: System, settings: NewtonSettings) {
    const { tolerance, maxIterations } = checkSettings(settings);
    this.system = system;
    this.settings = { ...settings, maxIterations };
    this.equations = new StepEquations(system);
    this.rule = new StoppingRule(system, this.equations, tolerance);
    this.linearised = new LinearisedEquations(system, this.equations, settings.linear);
    this.step = new Float64Array(system.mass.length);
  }

  /** Whether a step is one linear system. */
  get isLinear(): boolean {
    return this.system.hasConstantJacobian && !this.system.nonlocal && !this.equations.activeSet.bounds;
  }

  /** Whether the equations are linear but for bounds, and their solver is exact. A better guess then saves nothing. */
  get isDirect(): boolean {
    return this.settings.linear.accuracy === "exact" && this.system.hasConstantJacobian && !this.system.nonlocal;
  }

  /**
   * Solves shift · S(u) − F(u) = known. `u` holds the guess, with its fixed values set, and receives the answer. If the
   * guess is better than a plain one, `share` is the ratio of their residuals, and the first linear solve may be looser.
   */
  solve(shift: number, known: Float64Array, u: Float64Array, t: number, share = 1): void {
    const { system, equations, rule } = this;
    const { accuracy } = this.settings.linear;
    this.time = t;
    this.loosest = Math.min(0.5, 0.01 / share);
    this.budget = this.settings.maxIterations;
    equations.pose(shift, known, t);
    if (this.isDirect) {
      this.settleActiveSet(u);
      rule.begin(u, shift > 0);
    } else {
      equations.activeSet.clip(u);
      this.norm = this.firstNorm = equations.evaluate(u);
      rule.begin(u, shift > 0);
      // However little a step changes u, it is solved once: many such steps add up.
      const isDue = this.norm > ROUNDING * equations.size;
      const isOneSolve = this.isLinear && accuracy === "measured";
      if (!isOneSolve) this.iterate(u, isDue);
      if ((isOneSolve && isDue) || !rule.vouchesFor(this.norm)) this.refine(u);
    }
    while (equations.findsFainterFlow(u)) {
      this.norm = equations.evaluate(u);
      this.refine(u);
    }
    equations.finish();
    equations.activeSet.clip(u, true);
    system.nonlocal?.standFor(u);
  }

  /** Roughly how the last answer would move if this were added to F, if that can be found. Overwrites `change`. */
  responseTo(change: Float64Array): Float64Array | undefined {
    const { held } = this.equations.activeSet;
    for (let node = 0; node < change.length; node++) if (this.system.isFixed[node] || held[node]) change[node] = 0;
    const response = new Float64Array(change.length);
    const result = this.linearised.solveAgain(change, response, 1e-3);
    return result && !hasFailed(result) ? response : undefined;
  }

  release(): void {
    this.linearised.release();
    this.system.release?.();
  }

  /** With an exact linear solver, linear equations are solved as soon as the right nodes are held. */
  private settleActiveSet(u: Float64Array): void {
    const { equations, step } = this;
    const { activeSet } = equations;
    this.budget = Math.max(this.budget, 20 * u.length);
    if (!equations.knowsGuess) equations.findRightSide(u);
    equations.knowsGuess = false;
    equations.findResidual(u);
    for (let round = 0; ; round++) {
      const { version } = activeSet;
      this.solveLinearised(u, "newton", 0);
      this.norm = equations.addStep(u, step);
      this.checkFinite();
      equations.findRightSide(u);
      if (round > 2 || this.system.faintness) equations.measurePoint(u);
      if (!activeSet.bounds) return;
      activeSet.changesOnlyFirst = round > u.length;
      this.norm = equations.findResidual(u);
      activeSet.changesOnlyFirst = false;
      // Rounding alone may go on moving a node that touches its bound.
      if (activeSet.version === version || (round > 2 && round <= u.length && this.norm <= ROUNDING * equations.size))
        return;
    }
  }

  /** Lowers the residual to its target. */
  private iterate(u: Float64Array, isDue: boolean): void {
    for (let fall = 10; isDue || !this.hasConverged(); fall *= 3) {
      if (!this.takeNewtonSteps(u)) this.takePicardSteps(u, this.norm / fall);
      isDue = false;
    }
  }

  /**
   * Iterative refinement: adds corrections until one is negligible. The residual is summed in differences and each
   * correction is found on its own, so neither is limited by the size of u. A linear problem normally takes just one.
   */
  private refine(u: Float64Array): void {
    const { equations, rule, step } = this;
    for (let least = Infinity, stalls = 0; ; ) {
      this.checkFinite();
      let result = this.solveLinearised(u, "newton", rule.needsDirectSolver ? 0 : (0.5 * rule.wanted) / this.norm);
      if (hasFailed(result)) result = this.solveLinearised(u, "picard", 0.01);
      if (hasFailed(result)) throw this.linearFailure(result);
      const size = equations.settle(u, step);
      // The linear solver has measured the new residual, but for the rounding of its products.
      const isMeasured = this.isLinear && this.settings.linear.accuracy === "measured" && !rule.needsDirectSolver;
      if (isMeasured && result.residual * this.norm + ROUNDING * size <= rule.wanted) return;
      const isNegligible = rule.isNegligible(size);
      const progress = isNegligible ? rule.localExcess(u, step) : size / equations.size;
      if (progress === 0) return;
      if (progress < 0.9 * least) least = progress;
      else if (++stalls > 3) {
        // A tail that the solution is running into is no far field, and has no digits of its own to find.
        if (isNegligible) rule.hasFarField = false;
        if (isNegligible || size <= NOISE * equations.variation + 1e3 * ROUNDING * equations.size) return;
        throw this.failure(
          `the equations are too badly conditioned to solve: corrections stay at ${formatNumber(progress, 2)} of the solution`,
          "Lessen the contrast in the coefficients, or give a value on a boundary of the part that conducts best.",
        );
      }
      this.norm = equations.evaluate(u);
      if (!this.isLinear) this.iterate(u, false);
      if (rule.vouchesFor(this.norm)) return;
    }
  }

  /** Returns whether they converged, or else leaves u where they stalled. */
  private takeNewtonSteps(u: Float64Array): boolean {
    const { equations, rule, step } = this;
    const { hasConstantJacobian, nonlocal } = this.system;
    const isFixedPoint = hasConstantJacobian && nonlocal !== undefined;
    // The edge of an active set may move by only a cell in an iteration, and the residual need not fall meanwhile.
    const cellsAcross = this.settings.linear.accuracy === "exact" ? u.length : Math.sqrt(u.length);
    let setMoves = hasConstantJacobian ? 20 + 2 * cellsAcross : 10;
    for (let slowSteps = 0, forcing = 0.01; slowSteps < 4; ) {
      const [before, activeBefore] = [this.norm, equations.activeSet.version];
      // A linear solve need only leave less than the lagged term will.
      if (hasConstantJacobian) forcing = isFixedPoint ? 0.2 * this.contraction : 0;
      if (hasFailed(this.solveLinearised(u, "newton", Math.max(forcing, (0.5 * rule.target) / before)))) return false;
      addScaled(u, 1, step);
      this.norm = equations.evaluate(u);
      if (this.norm <= rule.target) return true;
      if (equations.activeSet.version !== activeBefore && setMoves-- > 0) continue;
      this.contraction = this.norm / before;
      if (isFixedPoint && !(this.contraction < 0.3)) return false;
      for (let length = 0.5; !(this.norm < before); length /= 2) {
        const givesUp = length < 0.1;
        addScaled(u, givesUp ? -2 * length : -length, step);
        this.norm = equations.evaluate(u);
        if (givesUp) return false;
      }
      if (this.norm > 0.7 * before) slowSteps++;
      forcing = Math.min(0.01, (this.norm / before) ** 2 + 1e-4);
    }
    return false;
  }

  private takePicardSteps(u: Float64Array, goal: number): void {
    const anderson = new Anderson(8);
    while (!this.hasConverged() && this.norm > goal) {
      const result = this.solveLinearised(u, "picard", 0.01);
      if (hasFailed(result)) throw this.linearFailure(result);
      anderson.advance(u, this.step);
      this.norm = this.equations.evaluate(u);
    }
  }

  /** Finds the step that removes the residual, but for the share `forcing` of it. */
  private solveLinearised(u: Float64Array, kind: Linearisation, forcing: number): LinearResult {
    const { system, rule, settings } = this;
    settings.signal?.throwIfAborted();
    if (this.budget-- <= 0) {
      const residual = formatNumber(this.norm / this.equations.size, 2);
      throw this.failure(
        `Newton's method did not converge in ${settings.maxIterations} iterations, at a residual of ${residual}`,
        system.nonlocal
          ? nonlocalCure
          : "Try shorter time steps, upwind convection, or a larger solver.tolerance or solver.maxNewtonIterations.",
      );
    }
    const tolerance = Math.min(this.loosest, Math.max(forcing || 0, rule.tightest));
    const result = this.linearised.solve(u, this.step, {
      kind,
      tolerance,
      isDirect: rule.needsDirectSolver,
      mayAmend: this.contraction < AMENDABLE,
    });
    this.iterations++;
    this.linearIterations += result.iterations;
    if (system.hasConstantJacobian && hasFailed(result)) throw this.linearFailure(result);
    return result;
  }

  private hasConverged(): boolean {
    this.checkFinite();
    return this.norm <= this.rule.target;
  }

  private checkFinite(): void {
    if (this.system.nonlocal && this.norm > 1e8 * Math.max(this.firstNorm, this.rule.target))
      throw this.failure("the iteration on the nonlocal term diverged", nonlocalCure);
    if (!Number.isFinite(this.norm))
      throw this.failure("the solution overflowed", "Check the signs of decay and source, or take shorter steps.");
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
