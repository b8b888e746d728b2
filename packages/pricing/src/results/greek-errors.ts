import { formatNumber } from "#input";
import type { PricingProblem } from "../contracts/problem.ts";
import type { GreekErrors } from "../request/request.ts";

/** The Greeks have the same shapes as their errors. */
export type Greeks = GreekErrors;

/** An estimate above this share of its Greek is warned of. */
export const WARNED_SHARE = 0.02;
/** A Greek that is nearly zero is judged against this share of its size at the money. */
const LEAST_SHARE = 0.02;

/** Makes one set of Greeks from several, entry by entry. */
export function acrossGreeks(sets: readonly Greeks[], merge: (entries: number[]) => number): Greeks {
  const [{ delta, gamma, vega, rho }] = sets;
  const entry = (pick: (set: Greeks) => number | undefined) => merge(sets.map((set) => pick(set) ?? 0));
  return {
    delta: delta.map((_, i) => entry((set) => set.delta[i])),
    gamma: gamma.map((row, i) => row.map((_, j) => entry((set) => set.gamma[i][j]))),
    theta: entry((set) => set.theta),
    ...(vega && { vega: vega.map((_, i) => entry((set) => set.vega?.[i])) }),
    ...(rho !== undefined && { rho: entry((set) => set.rho) }),
  };
}

/** The sizes that the Greeks have at the money, where the price changes by its own size in a standard deviation. */
export function greekSizes({ dynamics: { factors }, claim: { expiry, hasJump } }: PricingProblem): Greeks {
  const widths = factors.map(({ scale, spot, deviation, isPrice }) =>
    isPrice ? spot * deviation(expiry) : scale.from(scale.to(spot) + deviation(expiry)) - spot,
  );
  const value = hasJump ? 1 : 0.4 * widths[0];
  return {
    delta: widths.map((width) => value / width),
    gamma: widths.map((first) => widths.map((second) => value / (first * second))),
    theta: value / (2 * expiry),
    vega: factors.map(({ deviation }) => (value * Math.sqrt(expiry)) / deviation(expiry)),
    rho: (value * expiry) / factors[0].deviation(expiry),
  };
}

/** The largest estimate of each Greek, as a share of that Greek. */
export function relativeErrors(greeks: Greeks, errors: GreekErrors, sizes: Greeks): [name: string, share: number][] {
  // A cross gamma passes through zero. What it adds to a move of both factors is judged against what their own gammas add.
  const own = greeks.gamma.map((row, i) => Math.abs(row[i]));
  const gamma = greeks.gamma.map((row, i) =>
    row.map((entry, j) => Math.max(Math.abs(entry), Math.sqrt(own[i] * own[j]))),
  );
  const shares = acrossGreeks([errors, { ...greeks, gamma }, sizes], ([error, value, size]) =>
    error === 0 ? 0 : error / Math.max(Math.abs(value), LEAST_SHARE * size),
  );
  return Object.entries(shares).map(([name, entries]) => [name, Math.max(...[entries].flat(2))]);
}

export function greekWarnings(greeks: Greeks, errors: GreekErrors, sizes: Greeks): string[] {
  const rough = relativeErrors(greeks, errors, sizes).filter(([, share]) => share > WARNED_SHARE);
  if (rough.length === 0) return [];
  const list = rough.map(([name, share]) => `${name} by ${formatNumber(100 * share, 2)}%`).join(", ");
  return [`The Greeks may be off: ${list}. A smaller tolerance gives them a finer grid.`];
}
