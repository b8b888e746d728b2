// A contract is worth at least any portfolio that it always outpays, and at most any that always outpays it (Merton, 1973).

import { convertible } from "../contracts/convertible.ts";
import { looksOf } from "../contracts/features.ts";
import { isDigital, optionPayoff } from "../contracts/payoffs.ts";
import { isAsian } from "../contracts/problem.ts";
import { stepsOf } from "../models/curve.ts";
import type { Convertible, Option, OptionTerms, PriceRequest } from "../request/request.ts";
import { leastWorth, mostWorth, type Portfolio, type UnitValues, unitValuesOf } from "./portfolio.ts";

/** A price outside these would allow an arbitrage. Either may be infinite. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
  /** The amount of money that the contract is about, against which an error is large or small. */
  readonly notional: number;
}

/** The bounds of a contract that is still alive. */
export function arbitrageBounds({ model, contract }: PriceRequest): Bounds {
  const spots = [model.spot].flat();
  const units = unitValuesOf(model, isAsian(contract));
  const turns = stepsOf([model.rate, model.dividendYield].flat(), contract.expiry);
  const best = mostAt([0, ...turns, contract.expiry], units);
  if (contract.type === "convertible") return convertibleBounds(contract, spots[0], units, best);
  if (contract.type === "custom") return { lower: -Infinity, upper: Infinity, notional: Math.max(...spots) };
  return optionBounds(contract, spots, units, best);
}

function optionBounds(option: Option, spots: readonly number[], units: UnitValues, best: readonly number[]): Bounds {
  const { type, strike, expiry, barrier, weights = [1, 1] } = option;
  const { payoff } = optionPayoff(option);
  const { below, above } = portfoliosAround(option);
  const times = exerciseTimes(option);
  const isEuropean = times.length === 1;

  // A barrier may end the option at any time after today.
  const forwards = barrier ? [] : times.flatMap((time) => below.map((held) => leastWorth(held, units(time))));
  const intrinsic = times.includes(0) ? payoff(spots[0], spots[1] ?? spots[0]) : 0;

  const most = isEuropean ? units(expiry).map(([, high]) => high) : [...best];
  // A discounted average is no supermartingale, so a holder who picks the time may get more than any forward.
  if (!isEuropean && isAsian(option)) most[2] = Infinity;
  // Each payoff is monotone in each price, so it is largest at a corner of the prices at which it can be paid.
  const { lower = 0, upper = Infinity } = (isEuropean && !isAsian(option) && endsInside(option) && barrier) || {};
  const corners = [lower, upper].flatMap((x) => [lower, upper].map((y) => payoff(x, y)));
  // Where a corner gives ∞ − ∞ or 0 · ∞, another gives at least as much.
  const largest = Math.max(...corners.filter((paid) => !Number.isNaN(paid)));
  const covers: Portfolio[] = [...above, [largest, 0, 0]];

  const holdings = spots.map((spot, asset) => Math.abs(weights[asset]) * spot);
  return {
    lower: Math.max(0, intrinsic, ...forwards),
    upper: Math.min(...covers.map((held) => mostWorth(held, most))) + mostWorth([barrier?.rebate ?? 0, 0, 0], best),
    notional: Math.max(barrier?.rebate ?? 0, ...(isDigital(type) ? [1] : [Math.abs(strike), ...holdings])),
  };
}

/** Portfolios that never pay more than the option, and portfolios whose long positions never pay less. */
function portfoliosAround({ type, underlying, strike, weights = [1, 1] }: Option) {
  if (isDigital(type)) return { below: [], above: [] };
  const exactly = (first: number, second: number) => ({ under: [[first, second]], over: [[first, second]] });
  const either = [...exactly(1, 0).over, ...exactly(0, 1).over];
  // The units of the two assets that are worth at most, and at least, the underlying.
  const { under, over } = {
    asset: exactly(1, 0),
    average: exactly(0, 1),
    spread: exactly(1, -1),
    basket: exactly(weights[0], weights[1]),
    max: { under: either, over: [[1, 1]] },
    min: { under: [[0, 0]], over: either },
  }[underlying ?? "asset"];
  const long = ([first, second]: number[]): Portfolio => [-strike, first, second];
  const short = ([first, second]: number[]): Portfolio => [strike, -first, -second];
  return type === "call"
    ? { below: under.map(long), above: over.map(long) }
    : { below: over.map(short), above: under.map(short) };
}

/** Some times at which the holder may exercise: only expiry, for a European option. */
function exerciseTimes({ exercise = "european", expiry }: OptionTerms): number[] {
  const early = exercise === "european" ? [] : exercise === "american" ? [0] : exercise;
  return [...early.filter((time) => time < expiry), expiry];
}

/** The most that a unit can be worth when delivered at a time of the holder's choice. Between these times it only grows, or only shrinks. */
function mostAt(times: readonly number[], units: UnitValues): number[] {
  const all = times.map(units);
  return all[0].map((_, k) => Math.max(...all.map((worth) => worth[k][1])));
}

/** Whether the payoff is paid only inside the barrier. */
function endsInside({ barrier, expiry }: Option): boolean {
  if (!barrier || barrier.knock === "in") return false;
  return !barrier.dates || looksOf(barrier, expiry).includes(expiry);
}

function convertibleBounds(bond: Convertible, spot: number, units: UnitValues, best: readonly number[]): Bounds {
  const { face, expiry, conversionRatio, callPrice, coupon } = bond;
  const { events, cap } = convertible(bond);
  const amount = coupon?.amount ?? 0;
  const shares = conversionRatio * spot;
  const leastAt = (time: number, held: Portfolio) => leastWorth(held, units(time));
  // A bond that can be called pays at least the lesser of its face and its call price, at a time of the issuer's choice.
  const ifHeld =
    callPrice === undefined
      ? Math.max(leastAt(expiry, [face, 0, 0]), leastAt(expiry, [0, conversionRatio, 0])) +
        events.reduce((sum, { time }) => sum + leastAt(time, [amount, 0, 0]), 0)
      : Math.min(...[0, expiry].map((time) => leastAt(time, [Math.min(face, callPrice), 0, 0])));
  const everything = mostWorth([face + events.length * amount, conversionRatio, 0], best);
  return {
    lower: Math.max(shares, ifHeld),
    upper: Math.min(everything, cap?.(spot, 0) ?? Infinity),
    notional: Math.max(face, shares),
  };
}
