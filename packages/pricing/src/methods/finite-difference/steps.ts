import { InputError } from "#input";
import type { Claim } from "../../contracts/claim.ts";
import { apportion } from "../../pde/fixed-grid.ts";
import { periodsOf } from "../../pde/layout.ts";

/** Exactly `steps` steps back from expiry. They are equal between one date and the next, and land on each. */
export function stepSizes(claim: Claim, steps: number): number[] {
  const periods = periodsOf(claim);
  if (steps < periods.length) {
    throw new InputError(
      `the contract's dates make ${periods.length} periods, and each needs a step. Give ${periods.length} or more.`,
      ["method", "steps"],
    );
  }
  return apportion(steps, periods).flatMap((count, k) => Array<number>(count).fill(periods[k] / count));
}
