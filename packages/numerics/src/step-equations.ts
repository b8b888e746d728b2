import { ActiveSet } from "./active-set.ts";
import { Conditioning } from "./conditioning.ts";
import type { MatrixOptions } from "./linear.ts";
import { type Linearisation, rowTimes, type System, setIdentityRow } from "./system.ts";
import { addScaled } from "./vectors.ts";

/** An engine optimises a function between its calls, so one long loop would run on slow code for a hundred steps. */
const BLOCK = 512;

/** The equations of every implicit step, shift · S(u) − F(u) = known. A steady problem has shift 0. */
export class StepEquations {
  /** F at the last point. */
  readonly rightSide: Float64Array;
  /** known + F − shift · S there, or bound − u where a bound holds. */
  readonly residual: Float64Array;
  /** What the rounding of u dropped from the answer. The flow through a good conductor is made of such differences. */
  readonly remainder: Float64Array;
  readonly activeSet: ActiveSet;
  readonly conditioning: Conditioning;
  /** Counts the changes of the linear part. */
  linearVersion = 0;
  losesDominance = false;
  /** Whether `rightSide` is already F at the guess of the next solve. */
  knowsGuess = false;
  /** The norms of the last point, and of its departure from its mean. */
  size = 0;
  variation = 0;

  private readonly system: System;
  private known: Float64Array = new Float64Array();
  private shift = Number.NaN;
  private time = 0;
  private measured = { matrixVersion: -1, shift: Number.NaN };
  private hasRemainder = false;
  /** Whether `rightSide` was last evaluated at u as it is stored, so that no remainder belongs to it. */
  private isRounded = true;
  private readonly totals = { datum: 0, sum: 0, departures: 0, squares: 0 };
  private narrowValues: Float64Array | undefined;
  private sums: Float64Array | undefined;
  /** shift · coupling(u), where the mass is not lumped. */
  private coupled: Float64Array | undefined;

  constructor(system: System) {
    this.system = system;
    [this.rightSide, this.residual, this.remainder] = [0, 1, 2].map(() => new Float64Array(system.mass.length));
    this.activeSet = new ActiveSet(system);
    this.conditioning = new Conditioning(system);
  }

  pose(shift: number, known: Float64Array, t: number): void {
    const { system, measured } = this;
    this.shift = shift;
    this.known = known;
    this.time = t;
    // Equal steps differ by rounding, which is no reason to factor again.
    if (measured.matrixVersion === system.matrixVersion && Math.abs(shift - measured.shift) <= 1e-11 * shift) return;
    this.conditioning.measure(shift);
    this.losesDominance = system.losesDominance?.(shift) ?? false;
    this.measured = { matrixVersion: system.matrixVersion, shift };
    this.linearVersion++;
  }

  /** Fills `rightSide` and `residual`, revises the active set, and returns the norm of the scaled residual. */
  evaluate(u: Float64Array): number {
    const { system, rightSide, residual, activeSet } = this;
    system.residual(u, this.time, rightSide);
    const coupled = this.coupledAt(u);
    const sum = this.sweep(u[0], (from, to) => this.evaluateRows(u, coupled, from, to));
    this.isRounded = true;
    const { bounds } = activeSet;
    return Math.sqrt(bounds ? activeSet.revise(bounds, u, this.conditioning.scale, residual) : sum);
  }

  /** The first half of `evaluate`. An exact solver takes the halves apart, and skips the norms. */
  findRightSide(u: Float64Array): void {
    this.system.residual(u, this.time, this.rightSide);
    this.isRounded = true;
  }

  /** Fills `residual` from `rightSide`. With bounds it revises the active set and returns the scaled norm; else 0. */
  findResidual(u: Float64Array): number {
    const { rightSide, residual, known, shift, activeSet } = this;
    const { mass, fixed } = this.system;
    for (let node = 0; node < u.length; node++)
      residual[node] = known[node] + rightSide[node] - shift * mass[node] * u[node];
    const coupled = this.coupledAt(u);
    if (coupled) addScaled(residual, -1, coupled);
    for (let k = 0; k < fixed.length; k++) residual[fixed[k]] = 0;
    return activeSet.bounds ? Math.sqrt(activeSet.revise(activeSet.bounds, u, this.conditioning.scale, residual)) : 0;
  }

  /** Adds a step, and returns its norm. */
  addStep(u: Float64Array, step: Float64Array): number {
    let sum = 0;
    for (let node = 0; node < u.length; node++) {
      u[node] += step[node];
      sum += step[node] * step[node];
    }
    return Math.sqrt(sum);
  }

  /** Finds `size` and `variation`. */
  measurePoint(u: Float64Array): void {
    const datum = u[0];
    let departures = 0;
    let squares = 0;
    for (let node = 0; node < u.length; node++) {
      departures += u[node] - datum;
      squares += (u[node] - datum) * (u[node] - datum);
    }
    this.measure(datum, departures, squares);
  }

  /** Adds a step that solves the equations, so that F can be read off them. Returns the norm of the step. */
  settle(u: Float64Array, step: Float64Array): number {
    const { rightSide, system } = this;
    const { held, bounds } = this.activeSet;
    const { isFixed, fixed } = system;
    const sum = this.sweep(u[0] + step[0], (from, to) => this.settleRows(u, step, from, to));
    const coupled = this.coupledAt(u);
    if (coupled) addAtFreeNodes(rightSide, coupled, isFixed, held);
    for (let k = 0; k < fixed.length; k++) rightSide[fixed[k]] += rowTimes(system, fixed[k], step);
    for (let node = 0; bounds && node < u.length; node++)
      if (held[node]) rightSide[node] += rowTimes(system, node, step);
    this.hasRemainder = true;
    this.isRounded = false;
    return Math.sqrt(sum);
  }

  /** Ends a solve. The remainder stays only if the last point was settled. */
  finish(): void {
    if (this.isRounded) this.dropRemainder();
  }

  dropRemainder(): void {
    if (this.hasRemainder) this.remainder.fill(0);
    this.hasRemainder = false;
  }

  /** What must be supplied to a node that is fixed or held, for its equation to hold at the last point u. */
  reaction(u: Float64Array, node: number): number {
    const stored = this.shift * this.system.mass[node] * u[node] + (this.coupled?.[node] ?? 0);
    return stored - this.known[node] - this.rightSide[node];
  }

  /** Asks the system whether its flows need more digits than was known, and tells whether they do. */
  findsFainterFlow(u: Float64Array): boolean {
    const { conditioning, variation } = this;
    // The steps of a uniform u differ by their rounding.
    const noise = (this.shift > 0 ? 1e3 : 4) * Number.EPSILON * this.size;
    if (conditioning.isIllConditioned || variation <= noise) return false;
    const known = conditioning.faintness;
    conditioning.faintness = this.system.faintness?.(u, this.rightSide, variation, known) ?? known;
    return conditioning.faintness > known;
  }

  /** The matrix that maps a change of u to a fall of the residual. */
  linearise(u: Float64Array, kind: Linearisation, out: Float64Array): Float64Array {
    const { system } = this;
    const { pattern, fixed } = system;
    system.jacobian(u, this.shift, kind, out);
    for (let k = 0; k < fixed.length; k++) setIdentityRow(pattern, out, fixed[k]);
    this.activeSet.holdRows(out, undefined);
    return out;
  }

  /** The same from the system's narrow approximation, if it has one. That knows nothing of nonlinear parts. */
  approximate(): MatrixOptions["approximation"] {
    const { narrow, fixed, hasConstantJacobian } = this.system;
    if (!narrow || !hasConstantJacobian) return undefined;
    const { pattern } = narrow;
    this.narrowValues ??= new Float64Array(pattern.columns.length);
    const values = this.narrowValues;
    narrow.jacobian(this.shift, values);
    for (const node of fixed) setIdentityRow(pattern, values, node);
    this.activeSet.holdRows(values, undefined, pattern);
    return { rowStart: pattern.rowStart, columns: pattern.columns, values };
  }

  /** The sums of the rows that `linearise` writes. */
  rowSums(): Float64Array {
    const { mass, sink, isFixed } = this.system;
    this.sums ??= new Float64Array(mass.length);
    for (let node = 0; node < mass.length; node++)
      this.sums[node] = isFixed[node] ? 1 : this.shift * mass[node] + sink[node];
    this.activeSet.holdRows(undefined, this.sums);
    return this.sums;
  }

  private coupledAt(u: Float64Array): Float64Array | undefined {
    const { system, shift } = this;
    if (!(system.addCoupledStorage || system.storage) || shift === 0) return undefined;
    this.coupled ??= new Float64Array(u.length);
    this.coupled.fill(0);
    system.addCoupledStorage?.(u, shift, this.coupled);
    system.storage?.addGain(u, this.time, shift, this.coupled);
    return this.coupled;
  }

  private evaluateRows(u: Float64Array, coupled: Float64Array | undefined, from: number, to: number): void {
    const { rightSide, residual, known, shift, totals } = this;
    const { mass, isFixed } = this.system;
    const { scale } = this.conditioning;
    let { sum, departures, squares } = totals;
    const { datum } = totals;
    for (let node = from; node < to; node++) {
      const here = u[node];
      departures += here - datum;
      squares += (here - datum) * (here - datum);
      let left = known[node] + rightSide[node] - shift * mass[node] * here;
      if (coupled) left -= coupled[node];
      if (isFixed[node]) left = 0;
      residual[node] = left;
      sum += scale[node] * left * (scale[node] * left);
    }
    totals.sum = sum;
    totals.departures = departures;
    totals.squares = squares;
  }

  private settleRows(u: Float64Array, step: Float64Array, from: number, to: number): void {
    const { rightSide, known, shift, remainder, totals } = this;
    const { held } = this.activeSet;
    const { mass, isFixed } = this.system;
    let { sum, departures, squares } = totals;
    const { datum } = totals;
    for (let node = from; node < to; node++) {
      const old = u[node];
      const change = step[node];
      const value = old + change;
      remainder[node] = change - (value - old);
      u[node] = value;
      sum += change * change;
      departures += value - datum;
      squares += (value - datum) * (value - datum);
      if ((isFixed[node] | held[node]) === 0) rightSide[node] = shift * mass[node] * value - known[node];
    }
    totals.sum = sum;
    totals.departures = departures;
    totals.squares = squares;
  }

  /** Passes over the nodes in blocks, measures u, and returns their `sum`. */
  private sweep(datum: number, pass: (from: number, to: number) => void): number {
    const nodes = this.residual.length;
    const { totals } = this;
    totals.datum = datum;
    totals.sum = totals.departures = totals.squares = 0;
    for (let from = 0; from < nodes; from += BLOCK) pass(from, Math.min(nodes, from + BLOCK));
    this.measure(datum, totals.departures, totals.squares);
    return totals.sum;
  }

  /** From the sums of u − datum and of its squares, which keep their digits however large the datum is. */
  private measure(datum: number, departures: number, squares: number): void {
    const nodes = this.residual.length;
    this.variation = Math.sqrt(Math.max(0, squares - departures * (departures / nodes)));
    this.size = Math.hypot(this.variation, Math.sqrt(nodes) * (datum + departures / nodes));
  }
}

function addAtFreeNodes(out: Float64Array, values: Float64Array, isFixed: Uint8Array, held: ActiveSet["held"]): void {
  for (let node = 0; node < out.length; node++) if ((isFixed[node] | held[node]) === 0) out[node] += values[node];
}
