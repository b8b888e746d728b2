import { formatNumber, InputError, SolverError } from "#input";
import { DampedNewton } from "./damped-newton.ts";
import type { Monitor } from "./monitor.ts";
import { Newton, type NewtonSettings, type StepSolver } from "./newton.ts";
import { StoragePast } from "./nonlinear-storage.ts";
import { Predictor } from "./predictor.ts";
import { Stages } from "./stages.ts";
import { rowTimes, type System } from "./system.ts";
import { type StepOptions, stepRule } from "./time-options.ts";
import { firstNotFinite, largestDifference } from "./vectors.ts";

export interface IntegratorSettings extends NewtonSettings {
  /** u at the start. The integrator keeps this array, and sets its fixed values. */
  readonly values: Float64Array;
  readonly start?: number;
  readonly steps: StepOptions;
  readonly monitor?: Monitor;
  /** May change the result of a step between these times, and tells whether it has. */
  readonly limit?: (u: Float64Array, from: number, to: number) => boolean;
}

/** A step this many times as long as the last would magnify the solver's error in the last one's rate. */
const MOST_GROWTH = 1e3;
/** A result that is limited by less than this share of its step's change keeps its rate. */
const SLIGHT_SHARE = 1e-3;

/** The least share of a step that is tried where Newton's method fails, and the most tries. */
const SHORTEST_PART = 1e-10;
const MOST_PARTS = 2000;

/** A system's state in time, and the steps that advance it. */
export class Integrator<Equation extends System = System> {
  readonly system: Equation;
  readonly newton: StepSolver;
  readonly values: Float64Array;
  /** (u − u_before) / Δt over the last step or half step; after a fourth-order step, u_t at its end. */
  readonly rate: Float64Array;
  readonly rule: ReturnType<typeof stepRule>;
  time: number;
  steps = 0;
  /** The size of the step that `rate` belongs to; 0 if there is no history to build on. */
  lastSize = 0;

  private readonly monitor: Monitor | undefined;
  private readonly limitResult: IntegratorSettings["limit"];
  private readonly signal: NewtonSettings["signal"];
  /** What the past contributes to the equations of the step in hand, and their answer. */
  private readonly known: Float64Array;
  private readonly next: Float64Array;
  private readonly predictor: Predictor | undefined;
  private readonly past: StoragePast | undefined;
  /** Whether the last step had to be taken in parts. */
  private wasSplit = false;
  private readonly stages: Stages | undefined;
  /** Whether the last step was of fourth order, and u and the equation are still as it left them. */
  private hasStageRate = false;
  private dampedStepsLeft: number;
  /** The version of the coefficients with which the solver's right side is F(values); −1 if it is not. */
  private rightSideVersion = -1;
  /** The residual of the last guess that was a straight extrapolation. */
  private straightResidual = 0;
  private limit = { matrixVersion: -1, step: 0 };

  constructor(system: Equation, settings: IntegratorSettings) {
    const { values, start = 0 } = settings;
    this.system = system;
    this.rule = stepRule(settings.steps);
    this.dampedStepsLeft = this.rule.rannacher;
    this.monitor = settings.monitor;
    this.limitResult = settings.limit;
    this.signal = settings.signal;
    this.newton = system.unknowns ? new DampedNewton(system, settings) : new Newton(system, settings);
    this.past = system.storage && new StoragePast(system.storage);
    this.predictor = settings.linear.accuracy === "exact" || system.unknowns ? undefined : Predictor.for(system);
    this.values = values;
    this.time = start;
    [this.rate, this.known, this.next] = [0, 1, 2].map(() => new Float64Array(values.length));
    if (this.rule.hasStages) {
      const { newton, monitor, known, next, past } = this;
      this.stages = new Stages({ system, newton, monitor, values, known, next, past, solve: this.solve.bind(this) });
    }
    this.jumpToGivenValues();
  }

  /** Whether the next step is two implicit halves. */
  get isDamped(): boolean {
    return this.dampedStepsLeft > 0;
  }

  /** The order of the next step's error. */
  get order(): number {
    return this.isDamped ? 1 : this.stages ? 4 : this.rule.theta === 0.5 ? 2 : 1;
  }

  /** The error of the step just taken, by its own estimate, if it was of fourth order. */
  stageErrors(): Float64Array {
    return this.stages && !this.wasSplit ? this.stages.error() : this.values.map(() => Infinity);
  }

  /** One step, to the time `end`. If it fails, the state is as it was, unless the step `isDamped`. */
  stepTo(end: number): void {
    this.wasSplit = false;
    if (this.system.unknowns) this.stepInParts(end);
    else this.takeStep(end);
  }

  /** Where Newton's method fails, the step is taken in shorter ones, which grow again as they succeed. */
  private stepInParts(end: number): void {
    const whole = end - this.time;
    const { dampedStepsLeft } = this;
    for (let size = whole, parts = 0; this.time < end; parts++) {
      const restore = this.checkpoint();
      // Every part of a damped step is damped, or the shortest would use the damping up.
      this.dampedStepsLeft = dampedStepsLeft;
      try {
        this.takeStep(this.time + 1.01 * size > end ? end : this.time + size);
        size *= 1.5;
      } catch (error) {
        restore();
        if (!(error instanceof SolverError) || size < SHORTEST_PART * whole || parts > MOST_PARTS) throw error;
        this.wasSplit = true;
        size /= 4;
      }
    }
  }

  private takeStep(end: number): void {
    this.signal?.throwIfAborted();
    const size = end - this.time;
    if (this.isDamped) {
      this.advance((this.time + end) / 2, 1);
      this.advance(end, 1);
      this.dampedStepsLeft--;
    } else if (this.stages) this.advanceInStages(this.stages, end);
    else if (this.rule.isBdf && size < MOST_GROWTH * this.lastSize && !this.system.keepsPositive) this.advanceBdf(end);
    else this.advance(end, this.weightFor(size));
    this.steps++;
  }

  /** Tells that the caller has changed `values`. */
  touch(): void {
    const bad = firstNotFinite(this.values);
    if (bad >= 0)
      throw new InputError(
        `at t = ${formatNumber(this.time)}, the value at node ${bad} was set to ${this.values[bad]}. It must be finite.`,
      );
    this.rightSideVersion = -1;
    this.hasStageRate &&= largestDifference(this.values, this.next) === 0;
    this.monitor?.valuesChanged(this.values);
  }

  /** Tells that the caller has changed the equation. */
  touchEquation(): void {
    this.hasStageRate = false;
  }

  /** Forgets the history, and damps the next steps. */
  restart(): void {
    this.touch();
    this.system.nonlocal?.forget();
    this.predictor?.forget();
    this.newton.equations.dropRemainder();
    this.lastSize = 0;
    this.hasStageRate = false;
    this.dampedStepsLeft = this.rule.rannacher;
  }

  /** Restarts after the data have jumped. A step that is not damped reads the given values at its start too. */
  restartAfterJump(): void {
    this.restart();
    if (!this.isDamped) this.jumpToGivenValues();
  }

  /** Returns a function that brings the present state back. */
  checkpoint(): () => void {
    const live = [this.values, this.rate, this.newton.equations.remainder];
    if (this.stages) live.push(this.stages.carried);
    if (this.past) live.push(this.past.carried);
    const saved = live.map((array) => array.slice());
    const { time, steps, lastSize, dampedStepsLeft, hasStageRate } = this;
    const restoreMonitor = this.monitor?.checkpoint();
    return () => {
      for (const [k, array] of live.entries()) array.set(saved[k]);
      restoreMonitor?.();
      Object.assign(this, { time, steps, lastSize, dampedStepsLeft, hasStageRate, rightSideVersion: -1 });
    };
  }

  /** The longest step that this θ may take from now, as far as stability goes. */
  longestStep(): number {
    const { theta } = this.rule;
    return theta < 0.5 && !this.system.keepsPositive ? this.limitAt(this.time) / (1 - 2 * theta) : Infinity;
  }

  private jumpToGivenValues(): void {
    const { system, values } = this;
    const before = Float64Array.from(system.fixed, (node) => values[node]);
    system.fixValues(values, this.time);
    this.monitor?.givenJumped(values, before);
  }

  private limitAt(t: number): number {
    const { system } = this;
    system.moveTo(t);
    if (this.limit.matrixVersion !== system.matrixVersion)
      this.limit = { matrixVersion: system.matrixVersion, step: system.explicitStep() };
    return this.limit.step;
  }

  private weightFor(size: number): number {
    let { theta } = this.rule;
    if (this.system.keepsPositive) {
      // Twice, because the coefficients are taken at a time that depends on θ.
      for (let round = 0; round < 2 && theta < 1; round++)
        theta = Math.max(theta, 1 - this.limitAt(this.time + theta * size) / size);
      if (theta > this.rule.theta || this.rule.isBdf) this.monitor?.weightRaised(theta);
      return theta;
    }
    const longest = this.longestStep();
    if (size <= longest * (1 + 1e-9)) return theta;
    throw new InputError(
      longest > 0
        ? `a step of ${formatNumber(size)} with θ = ${theta} is unstable at t = ${formatNumber(this.time)}. The largest stable ` +
            `step is ${formatNumber(longest * (1 - 1e-5))}: take more steps, or use crank-nicolson.`
        : `with θ = ${theta}, central convection is unstable where no diffusion acts along the flow: the largest stable step ` +
            "is 0. Use upwind convection or a limiter, or crank-nicolson.",
      ["time"],
    );
  }

  /** (S(u') − S(u)) / Δt = θ F(u') + (1 − θ) F(u), with the coefficients at t + θ Δt. */
  private advance(end: number, theta: number): void {
    const { system, values, known } = this;
    const { rightSide } = this.newton.equations;
    const size = end - this.time;
    if (size === 0) return;
    system.moveTo(theta === 1 ? end : this.time + theta * size);
    this.monitor?.beginStep(values);
    if (theta < 1) this.takeRightSide((1 - theta) * size);
    if (theta === 0) {
      this.advanceExplicit(end);
      return;
    }
    const { mass } = system;
    const shift = 1 / (theta * size);
    const before = (1 - theta) / theta;
    for (let node = 0; node < known.length; node++)
      known[node] = shift * mass[node] * values[node] + (theta < 1 ? before * rightSide[node] : 0);
    system.addCoupledStorage?.(values, shift, known);
    this.past?.forTheta(values, this.time, theta);
    this.solveImplicit(end, shift, shift);
  }

  /** Makes the solver's right side F(values), which is to act for this long. */
  private takeRightSide(duration: number): void {
    const { system, values, time } = this;
    const { equations } = this.newton;
    const { rightSide, remainder, conditioning } = equations;
    if (this.rightSideVersion !== system.version || system.nonlocal) {
      system.residual(values, time, rightSide);
      if (conditioning.isIllConditioned || conditioning.faintness > 1)
        for (let node = 0; node < values.length; node++) rightSide[node] += rowTimes(system, node, remainder);
    }
    this.monitor?.addExplicit(values, time, duration, equations);
  }

  /** mass (u' − u) / Δt = F(u) */
  private advanceExplicit(end: number): void {
    const { values, next } = this;
    const { mass } = this.system;
    const { equations } = this.newton;
    const { rightSide } = equations;
    const size = end - this.time;
    for (let node = 0; node < next.length; node++) next[node] = values[node] + (size * rightSide[node]) / mass[node];
    if (firstNotFinite(next) >= 0)
      throw new SolverError(
        `at t = ${formatNumber(end)}, the solution overflowed. Check the signs of decay and source.`,
      );
    this.impose(end, 1 / size);
    equations.activeSet.project(next);
    this.monitor?.addSupplied((node) => mass[node] * (next[node] - values[node]) - size * rightSide[node], equations);
    this.accept(end, -1);
  }

  /** S[(1 + 2ω) (u' − u) / Δt − ω · rate] / (1 + ω) = F(u'), with ω this step over the last. */
  private advanceBdf(end: number): void {
    const { system, values, rate, known } = this;
    const size = end - this.time;
    const ratio = size / this.lastSize;
    const shift = (1 + 2 * ratio) / ((1 + ratio) * size);
    const memory = ratio / (1 + ratio);
    system.moveTo(end);
    this.monitor?.beginStep(values);
    this.monitor?.addLastStep(memory / (shift * this.lastSize));
    const { mass } = system;
    for (let node = 0; node < known.length; node++)
      known[node] = mass[node] * (shift * values[node] + memory * rate[node]);
    system.addCoupledStorage?.(values, shift, known);
    system.addCoupledStorage?.(rate, memory, known);
    this.past?.forTwoSteps(values, rate, this.time, this.lastSize, memory / shift);
    this.solveImplicit(end, shift, 1 / size);
  }

  private advanceInStages(stages: Stages, end: number): void {
    const { values, next, known } = this;
    const size = end - this.time;
    if (size === 0) return;
    stages.step(this.time, end, this.hasStageRate && size < MOST_GROWTH * this.lastSize);
    if (this.limitResult) known.set(next);
    this.hasStageRate =
      !this.limitResult?.(next, this.time, end) ||
      largestDifference(next, known) <= SLIGHT_SHARE * largestDifference(next, values);
    stages.finish(this.rate);
    this.moveOn(end, -1);
  }

  private solveImplicit(end: number, shift: number, penaltyRate: number): void {
    const { values, rate, next, newton } = this;
    const ahead = Math.min(end - this.time, 2 * this.lastSize);
    if (newton.isDirect) {
      const { system } = this;
      next.set(values);
      system.fixValues(next, end);
      newton.equations.knowsGuess =
        this.rightSideVersion === system.version && system.fixed.every((node) => next[node] === values[node]);
    } else for (let node = 0; node < next.length; node++) next[node] = values[node] + ahead * rate[node];
    this.solve(end, shift, penaltyRate);
    this.monitor?.addImplicit(next, end, 1 / shift, newton.equations);
    this.accept(end, this.system.version);
  }

  /** A penalty is over Δt, and the equations are divided by the weight of F(u'): that gives its `penaltyRate`. */
  private solve(t: number, shift: number, penaltyRate: number): void {
    const { next, known, newton } = this;
    this.impose(t, penaltyRate);
    // A limiter's or a bound's kinks leave nothing smooth to fit.
    const predictor = newton.isLinear ? this.predictor : undefined;
    if (!predictor) this.predictor?.forget();
    const share = predictor?.guess(shift, known, next);
    this.rightSideVersion = -1;
    newton.solve(shift, known, next, t, share);
    // The predictor's sample can miss a small feature.
    if (share === undefined) this.straightResidual = newton.firstNorm;
    else if (newton.firstNorm > this.straightResidual) predictor?.forget();
    predictor?.record(next);
  }

  private impose(t: number, penaltyRate: number): void {
    this.system.fixValues(this.next, t);
    this.newton.equations.activeSet.moveTo(t, penaltyRate);
  }

  private accept(end: number, rightSideVersion: number): void {
    const { values, rate, next } = this;
    const inverse = 1 / (end - this.time);
    const isLimited = this.limitResult?.(next, this.time, end);
    for (let node = 0; node < values.length; node++) rate[node] = (next[node] - values[node]) * inverse;
    this.moveOn(end, isLimited ? -1 : rightSideVersion);
  }

  private moveOn(end: number, rightSideVersion: number): void {
    const { values, next } = this;
    const size = end - this.time;
    values.set(next);
    this.time = end;
    this.lastSize = size;
    this.rightSideVersion = rightSideVersion;
    this.monitor?.endStep(values, size);
  }
}
