import { perAsset } from "../models/per-asset.ts";
import type { Barrier, CashDividend, OptionTerms } from "../request/request.ts";
import { type Claim, knockedOutValue, type OfState, type Terms } from "./claim.ts";

export function earlyExercise({ exercise = "european", expiry }: OptionTerms, payoff: OfState): Terms {
  if (exercise === "european") return {};
  if (exercise === "american") return { floor: payoff, today: payoff, features: ["american"] };
  return {
    events: exercise
      .filter((time) => time > 0 && time < expiry)
      .map((time) => ({ time, apply: (values) => values.raise(payoff) })),
    today: exercise.includes(0) ? payoff : undefined,
    features: ["bermudan"],
  };
}

/** The times at which a barrier is looked at, in order. None if it holds at all times. */
export function looksOf({ every, dates = [] }: Barrier, expiry: number): number[] {
  if (every === undefined) {
    // A second look at the same time would halve the value on the barrier again.
    const times = dates.map((time) => (time > expiry * (1 - 1e-12) ? expiry : time)).sort((a, b) => a - b);
    return times.filter((time, k) => k === 0 || time - times[k - 1] > 1e-12 * expiry);
  }
  const count = Math.max(1, Math.ceil(expiry / every - 1e-9));
  return Array.from({ length: count }, (_, k) => (k + 1 < count ? (k + 1) * every : expiry));
}

/** With a `floor`, the holder exercises just before being knocked out, so only the premium over it is lost. */
export function knockOut(barrier: Barrier | undefined, expiry: number, floor?: OfState): Terms {
  if (!barrier) return {};
  const { lower = 0, upper = Infinity, every, dates, rebate } = barrier;
  const levels = [lower, upper].filter((price) => price > 0 && price < Infinity);
  if (every === undefined && !dates) {
    return {
      rebate,
      walls: { lower, upper },
      criticalPrices: levels.map((price) => ({ price, age: expiry / 4 })),
      features: ["continuous barrier"],
    };
  }
  const times = looksOf(barrier, expiry).filter((time) => time > 0);
  const gaps = every ? [every] : times.map((time, k) => time - (times[k - 1] ?? 0));
  const paid = knockedOutValue({ floor, rebate });
  return {
    rebate,
    events: times.map((time) => ({
      time,
      apply(values) {
        if (paid) values.add((x, y) => -paid(x, y));
        values.keepInside(lower, upper);
        if (paid) values.add(paid);
      },
    })),
    criticalPrices: levels.map((price) => ({ price, age: Math.min(...gaps, expiry) })),
    features: ["discrete barrier"],
  };
}

/** One that falls on the day of expiry is paid before it; today's is already out of the spot. */
export function cashDividends(
  all: readonly CashDividend[] | undefined,
  { expiry, criticalPrices }: Claim,
  assets: number,
): Terms {
  const paid = (all ?? [])
    .filter(({ time }) => time > 0 && time <= expiry)
    .map(({ time, amount }) => ({ time, amounts: perAsset(amount, assets) }));
  if (paid.length === 0) return {};
  const totals = (some: typeof paid) =>
    paid[0].amounts.map((_, asset) => some.reduce((sum, { amounts }) => sum + amounts[asset], 0));
  // Dividends just before expiry move the payoff's kinks up while they are still sharp.
  const late = paid.filter(({ time }) => time > 0.98 * expiry);
  const age = Math.max(1e-4 * expiry, expiry - Math.max(...late.map(({ time }) => time)));
  const moves = late.length > 0 ? [...new Set([0, ...totals(late)])] : [];
  return {
    criticalPrices: moves.flatMap((move) => criticalPrices.map(({ price }) => ({ price: price + move, age }))),
    events: paid.map(({ time, amounts }) => ({ time, apply: (values) => values.shift(amounts) })),
    payouts: totals(paid),
    features: ["cash dividends"],
  };
}
