import type { Dynamics } from "../models/dynamics.ts";
import type { CoordinateMap } from "./coordinates.ts";

/** The grid lines along one coordinate. */
export interface Axis {
  /** The spacing falls as 1 / level, and the lines of a level are among those of its multiples. */
  lines(level: number): Float64Array;
  /** Lines across which the solution is not smooth. */
  readonly kinkLines: readonly number[];
  /** Whether its low end, and its high end, is a barrier. */
  readonly walls: readonly [boolean, boolean];
}

/** A family of ever finer grids and time steps. */
export interface Layout {
  readonly axes: readonly Axis[];
  readonly diagonal: "up" | "down";
  /** Even grids with constant coefficients take explicit steps, of a size that falls as 1 / level². */
  readonly isExplicit: boolean;
  /** Whether its steps alternate between the directions. */
  readonly alternates?: boolean;
  /** The chance that a path leaves the grids. */
  readonly chance: number;
  /** Whether the steps are of fourth order. */
  readonly isStaged?: boolean;
  /** A slightly changed model gets its own coordinate map on the same grids. */
  coordinates(dynamics: Dynamics): CoordinateMap;
  /** The steps back from expiry. */
  stepSizes(level: number): number[];
}
