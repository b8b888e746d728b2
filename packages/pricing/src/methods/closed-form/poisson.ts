import { formatNumber, InputError } from "#input";
import { perAsset } from "../../models/per-asset.ts";
import type { NormalJumps } from "../../request/request.ts";
import type { Market } from "./leg-value.ts";

/** The most jumps before expiry that are summed over. */
const MOST_JUMPS = 20_000;

/** Given their count, normal jumps leave the prices lognormal (Merton, 1976). */
interface PoissonSum {
  /** The growth between jumps, which makes up for their mean. */
  readonly growth: readonly number[];
  /** A market for each count, with the chance of that count in its discount, so that the values add up to the price. */
  readonly markets: Market[];
  /** The same, just after a jump today. */
  readonly afterJump: Market[];
}

export function poissonSum(market: Market, jumps: NormalJumps): PoissonSum {
  const { spot, volatility, correlation, rate, expiry } = market;
  const [means, deviations] = [perAsset(jumps.mean, spot.length), perAsset(jumps.deviation, spot.length)];
  const gains = deviations.map((delta, i) => means[i] + delta ** 2 / 2);
  const growth = market.growth.map((given, i) => given - jumps.intensity * Math.expm1(gains[i]));

  /** With the whole life as the unit of time, which serves an expiry of 0 too. */
  const given = (count: number, logChance: number): Market => {
    const totals = volatility.map((sigma, i) => Math.sqrt(sigma ** 2 * expiry + count * deviations[i] ** 2));
    const covariance =
      correlation * expiry * product(volatility) + count * (jumps.correlation ?? 0) * product(deviations);
    return {
      spot,
      volatility: totals,
      correlation: product(totals) > 0 ? Math.max(-1, Math.min(1, covariance / product(totals))) : 0,
      growth: growth.map((between, i) => between * expiry + count * gains[i]),
      rate: rate * expiry - logChance,
      expiry: 1,
    };
  };
  // With an asset as the numeraire, jumps are E[e^J] times as frequent.
  const mean = jumps.intensity * expiry;
  const logChances = logPoisson(mean, mean * Math.exp(Math.max(0, ...gains)));
  return {
    growth,
    markets: logChances.map((logChance, count) => given(count, logChance)),
    afterJump: logChances.map((logChance, count) => given(count + 1, logChance)),
  };
}

/** The logarithms of Poisson's chances, until the tail is below rounding even for the larger mean. */
function logPoisson(mean: number, largerMean: number): number[] {
  if (mean === 0) return [0];
  if (largerMean > MOST_JUMPS) {
    throw new InputError(
      `the closed form would sum over some ${formatNumber(largerMean, 2)} jumps, and its limit is ${MOST_JUMPS}. Give fewer or smaller jumps.`,
      ["model", "jumps", "intensity"],
    );
  }
  const logChances = [-mean];
  for (let count = 1; count < largerMean + 9 * Math.sqrt(largerMean) + 12; count++)
    logChances.push(logChances[count - 1] + Math.log(mean / count));
  return logChances;
}

const product = (entries: readonly number[]) => entries.reduce((a, b) => a * b);
