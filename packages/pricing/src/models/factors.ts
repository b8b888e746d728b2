import { growthsUntil, type Stepped } from "./curve.ts";
import { type Factor, logarithmic } from "./dynamics.ts";

/** A factor that does not move still needs a mesh of some width. */
const leastDeviation = 1e-4;

/**
 * An asset's price. `spread` gives the volatility until a time, on paths that stray by so many deviations; the price
 * grows at a rate between the two ends of `growth`.
 */
export function priceFactor(
  name: string,
  spot: number,
  spread: (time: number, deviations: number) => { volatility: number; growth: readonly number[] },
): Factor {
  return {
    name,
    spot,
    isPrice: true,
    scale: logarithmic,
    deviation: (time) => Math.max(leastDeviation, spread(time, 0).volatility * Math.sqrt(time)),
    range(expiry, deviations) {
      const { volatility, growth } = spread(expiry, deviations);
      // The logarithm drifts by −σ²/2 for a payment in cash, and by +σ²/2 for one in shares.
      const excursion =
        deviations * Math.max(leastDeviation, volatility * Math.sqrt(expiry)) + (volatility ** 2 * expiry) / 2;
      return [
        spot * Math.exp(Math.min(0, ...growth) * expiry - excursion),
        spot * Math.exp(Math.max(0, ...growth) * expiry + excursion),
      ];
    },
  };
}

/** A range of fewer deviations than this is meant to show the likely prices, and not to bound an error. */
const leastBoundedDeviations = 3;

/**
 * Keeps the range of a model's only asset to where it can matter, however fat the tails. The discounted asset is a
 * martingale, so by Doob's inequality cash paid on reaching spot / chance is worth at most `chance`; and below
 * spot · chance the asset itself is worth that little. Past both, a payoff is linear but for such an amount. A grid
 * that went further would only hold values large enough to drown the price in their rounding.
 */
export function withinDoobBound(asset: Factor, dividendYield: Stepped): Factor {
  return {
    ...asset,
    range(expiry, deviations) {
      const [low, high] = asset.range(expiry, deviations);
      const excursion =
        Math.max(deviations, leastBoundedDeviations) ** 2 / 2 +
        Math.max(0, ...growthsUntil(0, dividendYield, expiry)) * expiry;
      return [Math.max(low, asset.spot * Math.exp(-excursion)), Math.min(high, asset.spot * Math.exp(excursion))];
    },
  };
}

interface MeanReversion {
  readonly spot: number;
  readonly reversion: number;
  readonly level: number;
  readonly volatility: number;
  readonly power: number;
}

/** dx = reversion (level − x) dt + volatility x^power dW */
export function revertingFactor(name: string, { spot, reversion, level, volatility, power }: MeanReversion): Factor {
  // In x^(1 − power) the noise has a constant size. Past ½ the square root serves, as it keeps zero on the mesh.
  const exponent = 1 - Math.min(power, 0.5);
  const scale = {
    to: (value: number) => (power > 0 ? Math.max(0, value) ** exponent : value),
    from: (scaled: number) => (power > 0 ? Math.max(0, scaled) ** (1 / exponent) : scaled),
  };
  const mean = (time: number) => level + (spot - level) * Math.exp(-reversion * time);
  const typical = Math.max(spot, level, 1e-4) ** Math.max(0, power - 0.5);
  const noise = (time: number) => exponent * volatility * typical * Math.sqrt(time * meanDecay(reversion * time));
  return {
    name,
    spot,
    isPrice: false,
    scale,
    deviation: (time) =>
      Math.max(10 * leastDeviation, noise(time), Math.abs(scale.to(mean(time)) - scale.to(spot)) / 4),
    mean,
    pace: reversion + volatility,
    range(expiry, deviations) {
      const ends = [spot, mean(expiry)].map(scale.to);
      const fatness =
        power > 0.5 ? Math.exp(Math.min(3, (deviations * (power - 0.5) * noise(expiry)) / Math.max(...ends, 0.01))) : 1;
      const excursion = deviations * Math.max(10 * leastDeviation, noise(expiry) * fatness);
      return [scale.from(Math.min(...ends) - excursion), scale.from(Math.max(...ends) + excursion)];
    },
  };
}

/** (1 − e^−x) / x, the mean of e^−s from 0 to x. */
export function meanDecay(x: number): number {
  return x === 0 ? 1 : -Math.expm1(-x) / x;
}
