import { formatNumber, SolverError } from "#input";
import type { Bounds } from "./bounds.ts";

/** Rounding may take a right price past a bound by this share of the contract's size. */
const ROUNDING = 1e-10;
/** The ordinary error of a first-order scheme at its default size, as shares of the price and of the notional. */
const ORDINARY = { ofPrice: 5e-3, ofNotional: 1e-4 };
/** A price that passes a bound by this many times the contract's size is not even worth studying. */
const ABSURD = 1000;

/** The nearest price that allows no arbitrage. It is never further from the true one. */
export function nearestWithin(price: number, { lower, upper }: Bounds): number {
  return Math.max(lower, Math.min(upper, price));
}

/** Refuses a price that is outside its bounds by more than the error that is claimed for it. */
export function refuseArbitrage(price: number, bounds: Bounds, claimedError: number): void {
  if (!(excess(price, bounds) > claimedError + ROUNDING * sizeOf(price, bounds))) return;
  throw new SolverError(
    `the price found, ${breach(price, bounds)} by more than its error should be. ` +
      "Ask for a smaller tolerance, or use another method.",
  );
}

/** A price on a grid of the user's choice is kept, with a warning if it is outside its bounds, unless it is absurd. */
export function arbitrageWarnings(price: number, bounds: Bounds): string[] {
  const by = excess(price, bounds);
  if (!(by > ORDINARY.ofPrice * nearestWithin(price, bounds) + ORDINARY.ofNotional * bounds.notional)) return [];
  const cure = "Take more nodes or steps, or another scheme, or leave out the method.";
  if (by > ABSURD * sizeOf(price, bounds))
    throw new SolverError(`the price found, ${breach(price, bounds)}, so the scheme has broken down. ${cure}`);
  return [`The price, ${breach(price, bounds)}, so it is wrong by at least ${formatNumber(by, 2)}. ${cure}`];
}

/** The notional, or the bound that the price passes if that is larger. */
function sizeOf(price: number, bounds: Bounds): number {
  return Math.max(bounds.notional, nearestWithin(price, bounds));
}

/** How far a price is outside its bounds. */
export function excess(price: number, bounds: Bounds): number {
  return Math.abs(price - nearestWithin(price, bounds));
}

function breach(price: number, bounds: Bounds): string {
  const side = price < bounds.lower ? "below" : "above";
  return `${formatNumber(price, 8)}, is ${side} its no-arbitrage bound of ${formatNumber(nearestWithin(price, bounds), 8)}`;
}
