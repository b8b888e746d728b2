import type { Nonlocal, TimeEvent, TimeOptions } from "#numerics";

/**
 * A number, an array with a value for each node, or a function of position and time.
 * A function that declares only `(x)` is constant in time and is evaluated once.
 */
export type LineScalar = number | Float64Array | ((x: number, t: number) => number);

/**
 * What holds at an end whose outward direction is n.
 * - `linear`: u_xx = 0, and the equation's other terms are one-sided.
 * - `exponential`: u_xx = u_x, so that u is linear in exp(x). This suits the logarithm of a price.
 * - `value`: u is given. This wins over the constraints.
 * - `flux`: n D u_x is given, so a positive one flows in.
 * - `robin`: n D u_x = coefficient · (ambient − u).
 */
export type EndCondition =
  | "linear"
  | "exponential"
  | { value: LineScalar }
  | { flux: LineScalar }
  | { robin: { coefficient: LineScalar; ambient: LineScalar } };

/** u_t = D u_xx − V u_x − r u + f on a line. A missing coefficient is zero. */
export interface LineEquation {
  /** Three or more increasing positions, evenly spaced or not. */
  nodes: ArrayLike<number>;
  /** D */
  diffusion?: LineScalar;
  /** V */
  velocity?: LineScalar;
  /** r */
  decay?: LineScalar;
  /** f */
  source?: LineScalar;
  /** Default: `linear`. */
  left?: EndCondition;
  /** Default: `linear`. */
  right?: EndCondition;
  /**
   * `central`, the default, is second order, and may oscillate where |V| h > 2 D. `upwind` is first order and does not.
   * `fitted` does not either, and is second order once |V| h is small beside D. `hybrid` is upwind at the nodes
   * where |V| h > 2 D, and central at the rest.
   */
  convection?: "central" | "upwind" | "hybrid" | "fitted";
  /**
   * Default: `three-point`. Keller's box scheme solves for u and u_x together, cell by cell, and both are second order
   * however uneven the grid. Its steps need θ ≥ ½. With `fitted` convection it is Duffy's fitted box scheme.
   */
  differences?: "three-point" | "keller-box";
}

/** A time that a step lands on exactly. */
export interface LineEvent extends TimeEvent {
  /** A new grid, within the old one. The values are interpolated to it before `apply` sees them. */
  readonly nodes?: ArrayLike<number>;
}

/** The two-point problem 0 = D u_xx − V u_x − r u + f. Functions of time are taken at t = 0. */
export interface SteadyLineProblem extends LineEquation {
  /** Bounds that u is held within. A bound may be infinite where it does not apply. */
  constraints?: { lower?: LineScalar; upper?: LineScalar };
}

/** The solution of a two-point problem. */
export type SteadyLineSolution = Pick<LineSolution, "nodes" | "values" | "active" | "at" | "slopes">;

/** An equation on a line, with its start and the steps to take. */
export interface LineProblem extends LineEquation {
  /** u at t = 0. Default: 0. */
  initial?: LineScalar;
  /** Bounds that each step holds u within. A bound may be infinite where it does not apply. */
  constraints?: { lower?: LineScalar; upper?: LineScalar };
  /** A further source that depends on all of u, such as an integral. It is as implicit as the rest. */
  nonlocal?: Nonlocal;
  /** The change of u, as a share of it, at which the iteration on `nonlocal` stops. Default: 1e-10. */
  solver?: { tolerance?: number };
  /** The end, and the steps to it. */
  time: Omit<TimeOptions, "tolerance" | "events"> & { events?: readonly LineEvent[] };
}

/** The solution at the end, after any event there. */
export interface LineSolution {
  readonly nodes: Float64Array;
  readonly values: Float64Array;
  /** (u − u_before) / Δt over the last step or half step; after a fourth-order step, u_t at its end. */
  readonly rate: Float64Array;
  /** −1 where the last step held u at its lower bound, 1 at its upper, else 0. */
  readonly active: Int8Array;
  readonly steps: number;
  /** The fixed-point iterations on `nonlocal`, over all steps; 0 without it. */
  readonly iterations: number;
  /** u between the nodes, from the cubic through the four around x. */
  at(x: number): number;
  /** u_x at the nodes: that of the parabola through each and its neighbours, or the central box scheme's own. */
  slopes(): Float64Array;
}
