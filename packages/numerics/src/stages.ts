import type { Monitor } from "./monitor.ts";
import type { StepSolver } from "./newton.ts";
import type { StoragePast } from "./nonlinear-storage.ts";
import type { System } from "./system.ts";
import { continuing, DIAGONAL, starting } from "./tableaus.ts";
import { addScaled } from "./vectors.ts";

/** What the stages need of the integrator. */
interface Host {
  readonly system: System;
  readonly newton: StepSolver;
  readonly past: StoragePast | undefined;
  readonly monitor: Monitor | undefined;
  /** u at the start of a step. */
  readonly values: Float64Array;
  /** Solves shift · S(next) − F(next) = known at the time t, from the guess in `next`. */
  solve(t: number, shift: number, penaltyRate: number): void;
  readonly known: Float64Array;
  readonly next: Float64Array;
}

/**
 * The fourth-order step. Each stage solves S(k_i) = F(U_i) with the data of its own time. It is written in rates, not in
 * values of F, so that the capacity may vary, and no stiff F multiplies a solver's error.
 */
export class Stages {
  /** The rate of the stage that ended the last step. */
  readonly carried: Float64Array;
  private readonly host: Host;
  private readonly rates: Float64Array[];
  private tableau = starting;
  private size = 0;

  constructor(host: Host) {
    this.host = host;
    this.carried = new Float64Array(host.values.length);
    this.rates = starting.rows.map(() => this.carried.slice());
  }

  /** Leaves the result in `next`. `hasRate` tells whether the carried rate is that of the host's values. */
  step(start: number, end: number, hasRate: boolean): void {
    const { system, newton, monitor, values, known, next, past } = this.host;
    const { rates } = this;
    this.tableau = hasRate ? continuing : starting;
    const { rows, times, guesses } = this.tableau;
    const weights = rows[rows.length - 1];
    const size = end - start;
    this.size = size;
    const shift = 1 / (DIAGONAL * size);
    rates[0].set(this.carried);
    past?.beginStages(values, start);
    for (let stage = 1; stage < rows.length; stage++) {
      const t = times[stage] === 1 ? end : start + times[stage] * size;
      system.moveTo(t);
      if (stage === 1) monitor?.beginStep(values);
      if (stage === 1 && hasRate) monitor?.addLastStage(weights[0] * size);
      // Until the stage is solved, the array of its rate holds the part of U_i that is known.
      const rate = rates[stage];
      this.combine(rows[stage], stage, size, values, rate);
      this.store(rate, shift, known);
      past?.forStage(
        rows[stage].slice(0, stage).map((weight) => size * weight),
        rate,
      );
      this.combine(guesses[stage], stage, DIAGONAL * size, rate, next);
      this.host.solve(t, shift, 1 / size);
      for (let node = 0; node < rate.length; node++) rate[node] = shift * (next[node] - rate[node]);
      past?.afterStage(stage, next, t, shift);
      monitor?.addStage(next, rate, t, weights[stage] * size, newton.equations);
    }
  }

  /**
   * Accepts the step, and writes u_t at its end. The stages' rate of a given value is only of second order, so it is
   * corrected, and with it those of the nodes whose storage is coupled to it.
   */
  finish(rate: Float64Array): void {
    const { rates, carried } = this;
    const { system } = this.host;
    const { slopes } = this.tableau;
    carried.set(rates[rates.length - 1]);
    this.host.past?.endStages();
    rate.fill(0);
    let hasCorrection = false;
    for (const node of system.fixed) {
      for (let stage = 0; stage < rates.length; stage++) rate[node] += slopes[stage] * rates[stage][node];
      rate[node] -= carried[node];
      hasCorrection ||= rate[node] !== 0;
    }
    const response = hasCorrection && system.addCoupledStorage && this.filtered(rate);
    if (response) addScaled(rate, -1, response);
    addScaled(rate, 1, carried);
  }

  /** The error of the last step, without the stiff parts, which it has damped. */
  error(): Float64Array {
    const error = new Float64Array(this.carried.length);
    this.combine(this.tableau.errors, this.rates.length, this.size, error, error);
    return this.filtered(error) ?? error;
  }

  /** Roughly (S − a_ii Δt J)⁻¹ S v at the free nodes, by the step's own matrix. */
  private filtered(v: Float64Array): Float64Array | undefined {
    const { system, known, next, newton, past } = this.host;
    const shift = 1 / (DIAGONAL * this.size);
    const slopes = past && system.storageJacobian?.(next);
    if (!slopes) this.store(v, shift, known);
    const { rowStart, columns } = system.pattern;
    for (let row = 0; slopes && row < v.length; row++) {
      known[row] = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) known[row] += shift * slopes[k] * v[columns[k]];
    }
    return newton.responseTo(known);
  }

  /** out = base + factor · Σ weights_j k_j, over the first `count` stages. */
  private combine(weights: readonly number[], count: number, factor: number, base: Float64Array, out: Float64Array) {
    out.set(base);
    for (let stage = 0; stage < count; stage++)
      if (weights[stage] !== 0) addScaled(out, factor * weights[stage], this.rates[stage]);
  }

  /** out = shift · S(u) */
  private store(u: Float64Array, shift: number, out: Float64Array): void {
    const { system } = this.host;
    const { mass } = system;
    for (let node = 0; node < out.length; node++) out[node] = shift * mass[node] * u[node];
    system.addCoupledStorage?.(u, shift, out);
  }
}
