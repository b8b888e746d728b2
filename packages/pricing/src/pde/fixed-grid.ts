import type { PricingProblem } from "../contracts/problem.ts";
import { planAxes } from "./aligned.ts";
import { gradedSpans } from "./grading.ts";
import type { Axis } from "./layout.ts";

/** How many standard deviations a grid reaches. */
export const reach = 5;

/** The lines along one factor, in the factor's own units. */
export interface GridAxis extends Omit<Axis, "lines"> {
  readonly lines: Float64Array;
}

/**
 * Exactly `nodes` lines for each factor, graded towards the spot and the strikes, and ending on continuous barriers.
 * With `smoothing`, strikes and discrete barriers lie on lines, so that the error does not jump from grid to grid.
 */
export function gridAxes(
  problem: PricingProblem,
  { nodes, smoothing = true }: { nodes: number; smoothing?: boolean },
): GridAxis[] {
  return planAxes(problem, { deviations: reach, growth: 0, density: 1 }).map(({ plan, creases, walls }) => {
    const stops = (smoothing ? plan.stops : creases).slice(0, nodes - 2);
    const { lengths, divide } = gradedSpans({ ...plan, stops, spots: [] });
    return { lines: divide(apportion(nodes - 1, lengths)), creases, walls };
  });
}

/** Shares the cells among the spans by their lengths, at least one each, by Webster's method. */
export function apportion(cells: number, lengths: readonly number[]): number[] {
  const counts = lengths.map(() => 1);
  const claimOf = (span: number) => lengths[span] / (counts[span] + 0.5);
  for (let given = counts.length; given < cells; given++)
    counts[counts.reduce((best, _, span) => (claimOf(span) > claimOf(best) ? span : best), 0)]++;
  return counts;
}
