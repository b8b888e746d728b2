import type { StepEquations } from "./step-equations.ts";
import type { NodePattern, System } from "./system.ts";

/** The residual that rounding alone leaves, relative to u. */
export const ROUNDING = 4 * Number.EPSILON;

/**
 * Says when a solve is done: when the estimated error is below `tolerance` of the variation of u about its mean. The
 * estimate is the residual times the amplification or, where rounding or conditioning hides that, a correction's size.
 */
export class StoppingRule {
  readonly tolerance: number;
  /** Whether errors are measured against u nearby. It is undecided until the first guess is seen. */
  hasFarField: boolean | undefined;
  /** The least share of its residual that a linear solve is asked to leave. */
  tightest = 0;
  private readonly system: System;
  private readonly equations: StepEquations;
  private isInTime = false;
  /** The least variation that the tolerance is a share of, so that a uniform u asks for no endless digits. */
  private leastVariation = 0;

  constructor(system: System, equations: StepEquations, tolerance: number) {
    this.system = system;
    this.equations = equations;
    this.tolerance = tolerance;
  }

  /** Starts on a guess that the equations have just evaluated. */
  begin(u: Float64Array, isInTime: boolean): void {
    const { system, equations, tolerance } = this;
    this.isInTime = isInTime;
    this.hasFarField ??= !system.nonlocal && (system.hasFarField?.(u) ?? false);
    // A steady guess says little of the variation of u, so its allowed error is known only after a first solve.
    this.tightest = Math.max(ROUNDING, isInTime && equations.variation > 0 ? tolerance / 100 : tolerance);
    // In time, every step rounds u anyway.
    this.leastVariation = (isInTime ? 1e-6 : 1e-12) * equations.size;
  }

  get needsDirectSolver(): boolean {
    return this.equations.conditioning.isIllConditioned || this.hasFarField === true;
  }

  get allowedError(): number {
    return this.tolerance * Math.max(this.equations.variation, this.leastVariation);
  }

  /** The residual that leaves the allowed error. */
  get wanted(): number {
    return this.allowedError / this.equations.conditioning.amplification;
  }

  /** The same, or else the least that can be measured. */
  get target(): number {
    return Math.max(this.wanted, ROUNDING * this.equations.size);
  }

  /** Whether a residual shows that the error is allowed, or no more than a step in time loses by rounding u. */
  vouchesFor(norm: number): boolean {
    const { conditioning, size } = this.equations;
    if (norm === 0) return true;
    const lost = this.isInTime && conditioning.faintness === 1 ? 8 * ROUNDING * size : 0;
    return !this.needsDirectSolver && conditioning.amplification * norm <= Math.max(this.allowedError, lost);
  }

  /** Whether a correction with this norm is negligible beside the whole of u. */
  isNegligible(size: number): boolean {
    return size <= Math.max(this.allowedError, ROUNDING * Math.max(this.equations.size, this.leastVariation));
  }

  /** In a far field, the largest entry of a correction as a share of u around its node, if that is too large; else 0. */
  localExcess(u: Float64Array, correction: Float64Array): number {
    const share = this.hasFarField ? largestLocalShare(this.system.pattern, u, correction) : 0;
    return share > Math.max(this.tolerance, 1e3 * ROUNDING) ? share : 0;
  }
}

function largestLocalShare({ rowStart, columns }: NodePattern, u: Float64Array, correction: Float64Array): number {
  let share = 0;
  for (let node = 0; node < u.length; node++) {
    let around = 1e-290;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) around = Math.max(around, Math.abs(u[columns[k]]));
    share = Math.max(share, Math.abs(correction[node]) / around);
  }
  return share;
}
