import { type Bounds, type System, setIdentityRow } from "./system.ts";

/**
 * The nodes that a bound holds.
 *
 * A bound is a penalty (bound − u) / ε on the nodes that violate it. Scaled by ε, such a row tends to u = bound, and
 * that limit is what is solved unless the bounds have a `penalty`: it needs no large number. Either way a held row is
 * measured by its own diagonal, so that it can't swamp the norm.
 */
export class ActiveSet {
  /** −1 where the lower bound holds, 1 where the upper does. */
  readonly held: Int8Array;
  bounds: Bounds | undefined;
  /** Counts the changes of the set. */
  version = 0;
  /**
   * Changing every wrong node at once is Howard's iteration, which ends for a monotone scheme. Changing only the first
   * is Murty's, which ends for any matrix with positive principal minors.
   */
  changesOnlyFirst = false;
  private readonly system: System;
  /** What a penalty is multiplied by in the equations of this step. */
  private rate = 1;

  constructor(system: System) {
    this.system = system;
    this.held = new Int8Array(system.mass.length);
  }

  /** Takes the bounds at time t, for equations that have a penalty times `rate`. */
  moveTo(t: number, rate: number): void {
    const before = this.bounds;
    this.bounds = this.system.boundsAt(t);
    const penalty = this.bounds?.penalty;
    if (penalty !== before?.penalty || (penalty && Math.abs(rate - this.rate) > 1e-11 * rate)) this.version++;
    this.rate = rate;
    if (this.bounds || !before) return;
    this.held.fill(0);
    this.version++;
  }

  /**
   * Holds each node whose own equation would move it past a bound, by scale · residual, and replaces its residual by the
   * way to the bound, or adds the penalty to it. Returns the sum of the squares of the moves.
   */
  revise({ lower, upper, penalty }: Bounds, u: Float64Array, scale: Float64Array, residual: Float64Array): number {
    const { held, changesOnlyFirst } = this;
    const { isFixed } = this.system;
    let sum = 0;
    let changed = false;
    for (let node = 0; node < u.length; node++) {
      const here = u[node];
      const was = held[node];
      let move = scale[node] * residual[node];
      // Most nodes are free and stay inside.
      if (was === 0 && move >= lower[node] - here && move <= upper[node] - here) {
        sum += move * move;
        continue;
      }
      // On a tie within rounding a node stays as it is, or the set could cycle.
      const tie = (was ? 4 : -4) * Number.EPSILON * Math.abs(here);
      let state = isFixed[node] ? 0 : move < lower[node] - here + tie ? -1 : move > upper[node] - here - tie ? 1 : 0;
      // A node goes from one bound to the other only by way of being free.
      if (state === -was) state = 0;
      if (changed && changesOnlyFirst) state = was;
      if (
        was !== 0 &&
        state === 0 &&
        was * ((was < 0 ? lower[node] : upper[node]) - here - move) <= this.rounding(u, node)
      )
        state = was;
      if (state !== was) {
        changed = true;
        held[node] = state;
      }
      if (state !== 0) {
        const gap = (state < 0 ? lower[node] : upper[node]) - here;
        const pull = penalty ? this.rate * penalty[node] : 0;
        residual[node] = penalty ? residual[node] + pull * gap : gap;
        move = penalty ? residual[node] / (1 / scale[node] + pull) : gap;
      }
      sum += move * move;
    }
    if (changed) this.version++;
    return sum;
  }

  /** Puts the bounds into the rows of the held nodes, in a matrix and in the sums of its rows. */
  holdRows(matrix: Float64Array | undefined, sums: Float64Array | undefined, pattern = this.system.pattern): void {
    const { bounds, held, rate } = this;
    for (let node = 0; bounds && node < held.length; node++) {
      if (!held[node]) continue;
      const pull = bounds.penalty && rate * bounds.penalty[node];
      if (sums) sums[node] = pull ? sums[node] + pull : 1;
      if (matrix && pull) matrix[pattern.diagonal[node]] += pull;
      else if (matrix) setIdentityRow(pattern, matrix, node);
    }
  }

  /** What rounding can add to a node's move. */
  private rounding(u: Float64Array, node: number): number {
    const { rowStart, columns } = this.system.pattern;
    let size = 0;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) size += Math.abs(u[columns[k]]);
    return Number.EPSILON * size + 1e-290;
  }

  /** Moves the free nodes inside their bounds, and in an answer those that are held exactly onto them. */
  clip(u: Float64Array, isAnswer = false): void {
    const { held } = this;
    if (!this.bounds || this.bounds.penalty) return;
    const { lower, upper } = this.bounds;
    const { isFixed } = this.system;
    for (let node = 0; node < u.length; node++) {
      const here = u[node];
      const side = isAnswer ? held[node] : 0;
      if (here < lower[node] || side < 0) {
        if (!isFixed[node]) u[node] = lower[node];
      } else if ((here > upper[node] || side > 0) && !isFixed[node]) u[node] = upper[node];
    }
  }

  /** Clips the result of an explicit step, and holds the nodes that had to move. */
  project(u: Float64Array): void {
    const { bounds, held } = this;
    if (!bounds) return;
    for (let node = 0; node < u.length; node++)
      held[node] = this.system.isFixed[node]
        ? 0
        : u[node] > bounds.upper[node]
          ? 1
          : u[node] < bounds.lower[node]
            ? -1
            : 0;
    this.version++;
    this.clip(u);
    const { lower, upper, penalty } = bounds;
    for (let node = 0; penalty && node < u.length; node++) {
      if (!held[node]) continue;
      const gap = (held[node] < 0 ? lower[node] : upper[node]) - u[node];
      u[node] += (gap * penalty[node]) / (this.system.mass[node] + penalty[node]);
    }
  }
}
