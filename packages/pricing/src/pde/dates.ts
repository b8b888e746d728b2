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

/** The claim's events as the solvers take them, in the time left to expiry. A scheme with a history starts anew at a landing. */
export function eventsOn(
  { expiry, events }: Claim,
  gridOf: (values: Float64Array, time: number) => ValueGrid,
  hasHistory: boolean,
) {
  return events.map(({ time, apply, isLanding }) => ({
    time: Math.max(0, expiry - time),
    apply: isLanding && !hasHistory ? undefined : (values: Float64Array) => apply(gridOf(values, time)),
  }));
}

/** The time from today at which the model is read. It is a little late, so that a step which ends on a landing reads its own side. */
export function modelTime(expiry: number, left: number): number {
  return Math.min(expiry, Math.max(0, expiry - left) + 1e-11 * expiry);
}
