import type { BoundaryCondition } from "trivol/fvm";
import type { Claim } from "../contracts/claim.ts";
import type { Factor } from "../models/dynamics.ts";

/** How many standard deviations a grid of the user's choice spans each way, unless the request says. */
export const USUAL_DEVIATIONS = 5;

/** The chance that a path leaves a grid which spans so many standard deviations. */
export function chanceBeyond(deviations: number): number {
  return Math.exp(-(deviations ** 2) / 2);
}

/** Whether each end of a factor's range is a continuous barrier, with a Dirichlet condition, and not a far boundary. */
export function wallsAt([low, high]: readonly number[], { isPrice }: Factor, { walls }: Claim): [boolean, boolean] {
  return [isPrice && low > 0 && low === walls?.lower, isPrice && high === walls?.upper];
}

/** The conditions of a triangle mesh's four sides, from those at the two ends of each axis. */
export function bySide(ends: readonly (readonly BoundaryCondition[])[]): Record<string, BoundaryCondition> {
  const [[left, right], [bottom, top]] = ends;
  return { left, right, bottom, top };
}
