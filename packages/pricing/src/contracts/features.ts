import { perAsset } from "../models/per-asset.ts";
import type { Barrier, CashDividend, OptionTerms } from "../request/request.ts";
import type { Claim, OfState, Terms } from "./claim.ts";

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

/** With a `floor`, the holder exercises just before being knocked out, so only the premium over it is lost. */
export function knockOut(barrier: Barrier | undefined, expiry: number, floor?: OfState): Terms {
  if (!barrier) return {};
  const { lower = 0, upper = Infinity, every } = barrier;
  const levels = [lower, upper].filter((price) => price > 0 && price < Infinity);
  if (every === undefined) {
    return {
      walls: { lower, upper },
      criticalPrices: levels.map((price) => ({ price, age: expiry / 4 })),
      features: ["continuous barrier"],
    };
  }
  const count = Math.max(1, Math.ceil(expiry / every - 1e-9));
  const times = Array.from({ length: count }, (_, k) => (k + 1 < count ? (k + 1) * every : expiry));
  return {
    events: times.map((time) => ({
      time,
      apply(values) {
        if (floor) values.add((x, y) => -floor(x, y));
        values.keepInside(lower, upper);
        if (floor) values.add(floor);
      },
    })),
    criticalPrices: levels.map((price) => ({ price, age: Math.min(every, expiry) })),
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
