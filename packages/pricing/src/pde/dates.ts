import { InputError } from "#input";
import type { Claim, ValueGrid } from "../contracts/claim.ts";
import { apportion } from "./grading.ts";

/** The lengths of time between the claim's dates, from expiry back to today. */
export function periodsOf({ expiry, events }: Claim): number[] {
  const dates = [expiry, ...events.map(({ time }) => time), 0].sort((a, b) => b - a);
  return dates
    .slice(1)
    .map((date, k) => dates[k] - date)
    .filter((length) => length > 1e-12 * expiry);
}

/** Exactly `steps` steps back from expiry. They are equal between one date and the next, and land on each. */
export function evenSteps(claim: Claim, steps: number): number[] {
  const periods = periodsOf(claim);
  if (steps < periods.length) {
    throw new InputError(
      `the contract's dates make ${periods.length} periods, and each needs a step. Give ${periods.length} or more.`,
      ["method", "steps"],
    );
  }
  return apportion(steps, periods).flatMap((count, k) => Array<number>(count).fill(periods[k] / count));
}

/** The claim's events as the solvers take them, in the time left to expiry. */
export function eventsOn({ expiry, events }: Claim, gridOf: (values: Float64Array, time: number) => ValueGrid) {
  return events.map(({ time, apply }) => ({
    time: Math.max(0, expiry - time),
    apply: (values: Float64Array) => apply(gridOf(values, time)),
  }));
}
