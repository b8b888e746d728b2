import type { TimeOptions } from "#numerics";
import type { LineEquation } from "../problem.ts";

/**
 * A number, an array with a value for each node (the first axis runs fastest), or a function of a point and time.
 * A function that declares only the point is constant in time and is evaluated once. It must not keep the point.
 */
export type GridScalar = number | Float64Array | ((point: readonly number[], t: number) => number);

/**
 * What holds on a side, as at the end of a line; D is the diagonal entry across it. A linear or exponential side has no
 * mixed terms across it.
 */
export type SideCondition =
  | "linear"
  | "exponential"
  | { value: GridScalar }
  | { flux: GridScalar }
  | { robin: { coefficient: GridScalar; ambient: GridScalar } };

/** u_t = Σ D_ij u_ij − Σ V_i u_i − r u + f on a tensor grid. A missing coefficient is zero. */
export interface GridProblem {
  /** For each dimension, three or more increasing positions, and the two sides across it. Default: `linear`. */
  axes: readonly { nodes: ArrayLike<number>; left?: SideCondition; right?: SideCondition }[];
  /** D, which is symmetric and positive semidefinite, row by row. */
  diffusion?: readonly (readonly GridScalar[])[];
  /** V */
  velocity?: readonly GridScalar[];
  /** r */
  decay?: GridScalar;
  /** f */
  source?: GridScalar;
  /** As on a line. Default: `central`. */
  convection?: LineEquation["convection"];
  /** u at t = 0. Default: 0. */
  initial?: GridScalar;
  /** Bounds that each step holds u within. A bound may be infinite where it does not apply. */
  constraints?: { lower?: GridScalar; upper?: GridScalar };
  /** The end, and the steps to it. */
  time: Omit<TimeOptions, "tolerance" | "scheme" | "theta"> & {
    /** Default: `craig-sneyd`. `peaceman-rachford` takes two dimensions and no mixed derivative. */
    scheme?: "craig-sneyd" | "douglas" | "peaceman-rachford";
    /** The weight of the new time level, from ½ to 1. Default: the least that is stable in this many dimensions. */
    theta?: number;
  };
}

/** The solution at the end, after any event there. */
export interface GridSolution {
  /** The first axis runs fastest. */
  readonly values: Float64Array;
  readonly steps: number;
  /** u between the nodes, from cubics along each axis. */
  at(point: readonly number[]): number;
}
