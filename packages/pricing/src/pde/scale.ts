import { formatNumber, InputError } from "#input";
import { problemOf } from "../contracts/problem.ts";
import type { PriceRequest } from "../request/request.ts";

/** A grid squares its prices and multiplies them together, so they must stay far from overflow. */
const LARGEST_PRICE = 1e150;
/** The most jumps that are expected before expiry. Each few of them take a time step. */
const MOST_JUMPS = 100_000;

/** Refuses a request whose numbers no grid can span. */
export function checkScale(request: PriceRequest): void {
  const { dynamics, claim } = problemOf(request);
  const jumps = (dynamics.jumps?.intensity ?? 0) * claim.expiry;
  if (jumps > MOST_JUMPS) {
    const cause = `this makes some ${formatNumber(jumps, 2)} jumps before expiry, and the limit is ${MOST_JUMPS}`;
    throw new InputError(`${cause}. Give fewer jumps a year.`, ["model", "jumps", "intensity"]);
  }
  if ("strike" in request.contract && Math.abs(request.contract.strike) > LARGEST_PRICE) {
    throw new InputError(`must be at most ${LARGEST_PRICE}. Give prices in a larger unit.`, ["contract", "strike"]);
  }
  const extremes = dynamics.factors.flatMap(({ spot, deviation, range }) => [
    spot,
    deviation(claim.expiry),
    ...range(claim.expiry, 3),
  ]);
  if (extremes.every((end) => Math.abs(end) <= LARGEST_PRICE)) return;
  throw new InputError(
    `by expiry the prices may pass ${LARGEST_PRICE}, which no grid can span. ` +
      "Check the spot, the rates, the volatility and the expiry: 5% is 0.05, and times are in years.",
    ["model"],
  );
}
