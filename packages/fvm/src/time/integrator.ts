import type { Mesh } from "trivol/mesh";
import { formatNumber, InputError, SolverError, stepRule } from "#input";
import { rowTimes } from "../nonlinear/implicit-system.ts";
import { NewtonSolver } from "../nonlinear/newton.ts";
import { refuseSingular } from "../nonlinear/singular.ts";
import type { Evolution } from "../problem.ts";
import { Ledger } from "../results/balance.ts";
import { Watch } from "../results/watch.ts";
import { Discretisation } from "../space/discretisation.ts";
import { nodalValues } from "../space/field.ts";
import { Forecast } from "./forecast.ts";
import { positiveStep, stableStep } from "./step-limits.ts";

/** A problem's state in time, and the steps that advance it. */
export class Integrator {
  readonly space: Discretisation;
  readonly newton: NewtonSolver;
  readonly watch: Watch;
  readonly ledger: Ledger;
  readonly values: Float64Array;
  /** (u − u_before) / Δt over the last step or half step. */
  readonly rate: Float64Array;
  readonly theta: number;
  time = 0;
  steps = 0;
  /** The size of the step that `rate` belongs to; 0 if there is no history to build on. */
  lastSize = 0;

  private readonly isBdf: boolean;
  private readonly rannacher: number;
  private readonly signal: Evolution["signal"];
  private readonly rhs: Float64Array;
  /** The answer of the step in hand. Between steps it is u as the last one left it. */
  private readonly next: Float64Array;
  /** What the given values added to the initial ones, until the masses are known to book it by. */
  private imposed: { nodes: Int32Array; changes: Float64Array } | undefined;
  private readonly forecast: Forecast | undefined;
  private dampedStepsLeft: number;
  /** The version of the coefficients with which the solver's flow is F(values); −1 if it is not. */
  private flowVersion = -1;
  /** The defect of the last guess that was a straight extrapolation. */
  private straightDefect = 0;
  private limit = { matrixVersion: -1, step: 0 };

  constructor(mesh: Mesh, problem: Evolution) {
    const rule = stepRule(problem.time ?? {});
    [this.theta, this.isBdf, this.rannacher] = [rule.theta, rule.isBdf, rule.rannacher];
    this.space = new Discretisation(mesh, problem);
    this.watch = new Watch(this.space);
    this.dampedStepsLeft = this.rannacher;
    this.signal = problem.signal;
    this.newton = new NewtonSolver(this.space, problem);
    this.forecast = Forecast.for(this.space);
    this.values = nodalValues(problem.initial ?? 0, mesh.points, 0, ["initial"]);
    const { values } = this;
    const { fixed } = this.space;
    const initial = Float64Array.from(fixed, (node) => values[node]);
    this.space.fixValues(values, 0);
    this.imposed = { nodes: fixed, changes: initial.map((value, k) => values[fixed[k]] - value) };
    this.ledger = new Ledger(this.space);
    [this.rate, this.rhs, this.next] = [0, 1, 2].map(() => new Float64Array(values.length));
    if (problem.time) this.next.set(values);
    else if (problem.initial === undefined) startAtDatum(values, fixed);
    if (problem.time) this.watch.include(this.values);
  }

  /** Whether the next step is two implicit halves. */
  get isDamped(): boolean {
    return this.dampedStepsLeft > 0;
  }

  /** The order of the next step's error. */
  get order(): number {
    return this.theta === 0.5 && !this.isDamped ? 2 : 1;
  }

  solveSteady(): void {
    const { space, values } = this;
    this.moveTo(0);
    const { bounds } = space;
    bounds?.moveTo(0);
    refuseSingular(space, (node) => bounds?.appliesAt(node) ?? false);
    this.watch.includeGiven(values);
    this.newton.solve(0, this.rhs, values, 0);
    // Only now is it known where the bounds hold.
    if (bounds) refuseSingular(space, (node) => this.newton.system.active[node] !== 0);
    this.ledger.open();
    this.bookSolved(values, 0, 1);
    this.ledger.close();
    this.watch.smearing.afterSteady(values, this.newton);
  }

  /** One step, to the time `end`. If it fails, the state is as it was, unless the step `isDamped`. */
  stepTo(end: number): void {
    this.signal?.throwIfAborted();
    try {
      if (this.isDamped) this.advanceDamped(end);
      else if (this.isBdf && this.lastSize > 0 && end - this.time < 1e3 * this.lastSize && !this.space.bounded)
        this.advanceBdf(end);
      else this.advance(end, this.weightFor(end - this.time));
    } catch (error) {
      if (!this.imposed) this.next.set(this.values);
      throw error;
    }
    this.steps++;
    this.watch.smearing.afterStep(this.values, this.time, this.steps);
  }

  /** Tells that the caller has changed `values`. */
  touch(): void {
    const bad = firstNotFinite(this.values);
    if (bad >= 0)
      throw new InputError(
        `at t = ${formatNumber(this.time)}, the value at node ${bad} was set to ${this.values[bad]}. It must be finite.`,
      );
    this.flowVersion = -1;
    this.watch.include(this.values);
    if (this.steps > 0) this.bookChanges();
  }

  /** Forgets the history, and damps the next steps. */
  restart(): void {
    this.touch();
    this.space.nonlocal?.forget();
    this.forecast?.forget();
    this.newton.system.dropRemainder();
    this.lastSize = 0;
    this.dampedStepsLeft = this.rannacher;
  }

  /** Restarts after the data have jumped. A step that is not damped reads the given values at its start too. */
  restartAfterJump(): void {
    const { space, values, next } = this;
    this.restart();
    space.scrutiny.renew();
    if (this.isDamped) return;
    const before = Float64Array.from(space.fixed, (node, k) => values[node] - (this.imposed?.changes[k] ?? 0));
    for (const u of [values, next]) space.fixValues(u, this.time);
    this.imposed = { nodes: space.fixed, changes: before.map((value, k) => values[space.fixed[k]] - value) };
    this.watch.includeGiven(values);
  }

  /** Returns a function that brings the present state back. */
  checkpoint(): () => void {
    const [values, rate] = [this.values.slice(), this.rate.slice()];
    const { time, steps, lastSize, dampedStepsLeft, imposed } = this;
    const booked = steps > 0 ? values : this.next.slice();
    const { system } = this.newton;
    const remainder = system.remainder.slice();
    const restoreLedger = this.ledger.checkpoint();
    return () => {
      this.values.set(values);
      this.next.set(booked);
      this.rate.set(rate);
      system.remainder.set(remainder);
      restoreLedger();
      Object.assign(this, { time, steps, lastSize, dampedStepsLeft, imposed, flowVersion: -1 });
    };
  }

  /** The longest step that this θ may take from now, as far as stability goes. */
  longestStep(): number {
    return this.theta < 0.5 && !this.space.bounded ? this.limitAt(this.time) / (1 - 2 * this.theta) : Infinity;
  }

  private moveTo(t: number): void {
    this.space.moveTo(t);
    this.watch.observe();
  }

  private limitAt(t: number): number {
    const { space } = this;
    this.moveTo(t);
    if (this.limit.matrixVersion !== space.matrixVersion) {
      this.limit = {
        matrixVersion: space.matrixVersion,
        step: space.bounded ? positiveStep(space) : stableStep(space),
      };
    }
    return this.limit.step;
  }

  private weightFor(size: number): number {
    let { theta } = this;
    if (this.space.bounded) {
      // Twice, because the coefficients are taken at a time that depends on θ.
      for (let round = 0; round < 2 && theta < 1; round++)
        theta = Math.max(theta, 1 - this.limitAt(this.time + theta * size) / size);
      if (theta > this.theta || this.isBdf) this.watch.raisedWeight = Math.max(this.watch.raisedWeight, theta);
      return theta;
    }
    const longest = this.longestStep();
    if (size <= longest * (1 + 1e-9)) return theta;
    throw new InputError(
      longest > 0
        ? `a step of ${formatNumber(size)} with θ = ${theta} is unstable at t = ${formatNumber(this.time)}. The largest stable ` +
            `step is ${formatNumber(longest * (1 - 1e-5))}: take more steps, or use crank-nicolson.`
        : `with θ = ${theta}, central convection is unstable where no diffusion acts along the flow: the largest stable step ` +
            "is 0. Use limited convection, or crank-nicolson.",
      ["time"],
    );
  }

  private advanceDamped(end: number): void {
    this.advance((this.time + end) / 2, 1);
    this.advance(end, 1);
    this.dampedStepsLeft--;
  }

  /** mass (u' − u) / Δt = θ F(u') + (1 − θ) F(u), with the coefficients at t + θ Δt. */
  private advance(end: number, theta: number): void {
    const { space, values, rhs } = this;
    const { mass } = space;
    const { flow, remainder, isIllConditioned, faintness } = this.newton.system;
    const size = end - this.time;
    this.moveTo(theta === 1 ? end : this.time + theta * size);
    this.openAccount();
    if (theta < 1 && (this.flowVersion !== space.version || space.nonlocal)) {
      space.flow(values, flow);
      space.addNonlocal(values, this.time, flow);
      if (isIllConditioned || faintness > 1)
        for (let node = 0; node < flow.length; node++) flow[node] += rowTimes(space, node, remainder);
    }
    if (theta < 1) this.ledger.addFlow(values, remainder, this.time, (1 - theta) * size);
    if (theta === 0) {
      this.advanceExplicit(end);
      return;
    }
    const now = 1 / (theta * size);
    const before = (1 - theta) / theta;
    for (let node = 0; node < rhs.length; node++)
      rhs[node] = now * mass[node] * values[node] + (theta < 1 ? before * flow[node] : 0);
    this.solveImplicit(end, now);
  }

  /** mass (u' − u) / Δt = F(u), which the solver's flow holds. */
  private advanceExplicit(end: number): void {
    const { values, next } = this;
    const { mass, bounds, fixed } = this.space;
    const { system } = this.newton;
    const { flow, active } = system;
    const size = end - this.time;
    for (let node = 0; node < next.length; node++) next[node] = values[node] + (size * flow[node]) / mass[node];
    if (firstNotFinite(next) >= 0)
      throw new SolverError(
        `at t = ${formatNumber(end)}, the solution overflowed. Check the signs of decay and source.`,
      );
    this.impose(end);
    if (bounds) {
      const { lower, upper } = bounds;
      for (let node = 0; node < next.length; node++)
        active[node] = next[node] > upper[node] ? 1 : next[node] < lower[node] ? -1 : 0;
      for (let k = 0; k < fixed.length; k++) active[fixed[k]] = 0;
    } else active.fill(0);
    system.activeVersion++;
    this.newton.clip(next);
    this.ledger.addReactions(active, (node) => mass[node] * (next[node] - values[node]) - size * flow[node]);
    this.accept(end, -1);
  }

  /** mass [(1 + 2ω) (u' − u) / Δt − ω · rate] / (1 + ω) = F(u'), with ω this step over the last. */
  private advanceBdf(end: number): void {
    const { space, values, rate, rhs } = this;
    const size = end - this.time;
    const ratio = size / this.lastSize;
    const shift = (1 + 2 * ratio) / ((1 + ratio) * size);
    this.moveTo(end);
    this.openAccount();
    this.ledger.addLastStep(ratio / ((1 + ratio) * shift * this.lastSize));
    for (let node = 0; node < rhs.length; node++)
      rhs[node] = space.mass[node] * (shift * values[node] + (ratio * rate[node]) / (1 + ratio));
    this.solveImplicit(end, shift);
  }

  private solveImplicit(end: number, shift: number): void {
    const { next, rhs, newton, forecast } = this;
    this.extrapolate(Math.min(end - this.time, 2 * this.lastSize));
    this.impose(end);
    const share = forecast?.guess(shift, rhs, next);
    this.flowVersion = -1;
    newton.solve(shift, rhs, next, end, share);
    // The forecast's sample can miss a small feature.
    if (share === undefined) this.straightDefect = newton.firstNorm;
    else if (newton.firstNorm > this.straightDefect) forecast?.forget();
    this.bookSolved(next, end, 1 / shift);
    forecast?.record(next, newton.system.flow);
    this.accept(end, this.space.version);
  }

  private openAccount(): void {
    const { imposed, ledger } = this;
    ledger.open();
    if (!imposed) return;
    const gain = imposed.changes.reduce((sum, change, k) => sum + this.space.mass[imposed.nodes[k]] * change, 0);
    ledger.addChange("boundaries", gain);
    this.bookChanges();
    this.imposed = undefined;
  }

  /** Books what has changed u since the last step. */
  private bookChanges(): void {
    const { values, next } = this;
    const { mass } = this.space;
    let gain = 0;
    for (let node = 0; node < values.length; node++) gain += mass[node] * (values[node] - next[node]);
    this.ledger.addChange("events", gain);
    next.set(values);
  }

  /** Books the equations that were just solved, for this long. */
  private bookSolved(u: Float64Array, t: number, duration: number): void {
    const { system } = this.newton;
    this.ledger.addFlow(u, system.remainder, t, duration);
    this.ledger.addReactions(system.active, (node) => duration * system.reaction(u, node));
    this.ledger.addNoise(duration * system.flowNoise);
  }

  private extrapolate(ahead: number): void {
    const { values, rate, next } = this;
    for (let node = 0; node < next.length; node++) next[node] = values[node] + ahead * rate[node];
  }

  private impose(t: number): void {
    this.space.fixValues(this.next, t);
    this.space.bounds?.moveTo(this.space.dataTime(t));
    this.watch.includeGiven(this.next);
  }

  private accept(end: number, flowVersion: number): void {
    const { values, rate, next } = this;
    const size = end - this.time;
    for (let node = 0; node < values.length; node++) rate[node] = (next[node] - values[node]) / size;
    this.ledger.addStorage(values, next);
    this.ledger.close();
    this.watch.afterStep(size);
    values.set(next);
    [this.time, this.lastSize, this.flowVersion] = [end, size, flowVersion];
  }
}

/** Guesses the number nearest to zero in the range of the given values, so that their datum changes nothing. */
function startAtDatum(u: Float64Array, fixed: Int32Array): void {
  const given = Float64Array.from(fixed, (node) => u[node]);
  const [low, high] = [Math.min, Math.max].map((pick) => given.reduce((a, b) => pick(a, b), given[0] ?? 0));
  if (low <= 0 && high >= 0) return;
  u.fill(low > 0 ? low : high);
  for (const [k, node] of fixed.entries()) u[node] = given[k];
}

function firstNotFinite(values: Float64Array): number {
  for (let node = 0; node < values.length; node++) if (!Number.isFinite(values[node])) return node;
  return -1;
}
