import type { Claim } from "../contracts/claim.ts";
import type { Dynamics, Generator } from "../models/dynamics.ts";
import type { Jet } from "../results/valuation.ts";

/** The coordinates in which a problem is solved. */
export interface Chart {
  /** Writes the state at the point (x, y) and the time t to `out`. */
  state(x: number, y: number, t: number, out: Float64Array): void;
  /** The point of a state today. */
  point(state: readonly number[]): number[];
  /** Turns derivatives by the coordinates into derivatives by the factors, at a state today. */
  byFactors(jet: Jet, state: readonly number[]): Jet;
  /** The equation in these coordinates. */
  readonly generator: (x: number, y: number, t: number, out: Generator) => void;
  /** Whether the state at a point depends on the time. */
  readonly moves: boolean;
  /** Whether the state is other than linear in the coordinates. */
  readonly isCurved: boolean;
}

/** The grid lines along one coordinate. */
export interface Axis {
  /** The spacing falls as 1 / level, and the lines of a level are among those of its multiples. */
  lines(level: number): Float64Array;
  /** Lines across which the solution is not smooth. */
  readonly creases: readonly number[];
  /** Whether its low end, and its high end, is a barrier. */
  readonly walls: readonly [boolean, boolean];
}

/** A family of ever finer grids and time steps. */
export interface Layout {
  readonly axes: readonly Axis[];
  readonly diagonal: "up" | "down";
  /** Even grids with constant coefficients take explicit steps, of a size that falls as 1 / level². */
  readonly isExplicit: boolean;
  /** The chance that a path leaves the grids. */
  readonly chance: number;
  /** A slightly changed model gets its own chart on the same grids. */
  chart(dynamics: Dynamics): Chart;
  /** The steps back from expiry. */
  stepSizes(level: number): number[];
}

/** The lengths of time between the claim's dates, from expiry back to today. */
export function periodsOf({ expiry, events }: Claim): number[] {
  const dates = [expiry, ...events.map(({ time }) => time), 0].sort((a, b) => b - a);
  return dates
    .slice(1)
    .map((date, k) => dates[k] - date)
    .filter((length) => length > 1e-12 * expiry);
}
