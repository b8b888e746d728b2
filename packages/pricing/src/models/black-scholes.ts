import { formatNumber, InputError, readsTime } from "#input";
import type { BlackScholes, LocalVolatility } from "../request/request.ts";
import { growthsUntil, isCurve, rootMeanSquare, valueAt } from "./curve.ts";
import type { Dynamics } from "./dynamics.ts";
import { priceFactor } from "./factors.ts";
import { perAsset } from "./per-asset.ts";
import { volatilitiesOf } from "./volatility.ts";

export function blackScholes(model: BlackScholes): Dynamics {
  const { rate, spot, correlation = 0, dividendYield = 0 } = model;
  const spots = [spot].flat();
  const given = volatilitiesOf(model);
  const yields = perAsset(dividendYield, spots.length);
  const growth = yields.map((paid) => valueAt(rate, 0) - valueAt(paid, 0));
  const local = given.map(
    (sigma): LocalVolatility => (typeof sigma === "function" ? checked(sigma) : (_, t) => valueAt(sigma, t)),
  );
  const isConstant = [rate, ...yields, ...given].every((entry) => typeof entry === "number");

  const factors = spots.map((price, asset) => {
    const sigma = given[asset];
    return {
      ...priceFactor(spots.length > 1 ? `asset ${asset + 1}` : "asset", price, (time, deviations) => ({
        volatility:
          typeof sigma === "function"
            ? largestOnTheWay(local[asset], price, time, deviations)
            : rootMeanSquare(sigma, time),
        growth: growthsUntil(rate, yields[asset], time),
      })),
      growth: isConstant ? growth[asset] : undefined,
    };
  });
  return {
    factors,
    correlation,
    variesInTime: [rate, ...yields, ...given].some((entry) => isCurve(entry) || readsTime(entry, 1)),
    lognormal: isConstant ? { volatility: given as number[], correlation, growth, rate: rate as number } : undefined,
    generator(x, y, t, out) {
      const first = x > 0 ? local[0](x, t) * x : 0;
      const second = spots.length > 1 && y > 0 ? local[1](y, t) * y : 0;
      out.xx = (first * first) / 2;
      out.xy = (correlation * first * second) / 2;
      out.yy = (second * second) / 2;
      out.rate = valueAt(rate, t);
      out.driftX = (out.rate - valueAt(yields[0], t)) * x;
      out.driftY = spots.length > 1 ? (out.rate - valueAt(yields[1], t)) * y : 0;
    },
  };
}

function checked(sigma: LocalVolatility): LocalVolatility {
  return (price, time) => {
    const value = sigma(price, time);
    if (value >= 0 && value < Infinity) return value;
    const place = `a price of ${formatNumber(price)} and the time ${formatNumber(time)}`;
    throw new InputError(`it is ${value} at ${place}. It must be finite and not negative.`, ["model", "volatility"]);
  };
}

/** The root mean square over time of a volatility, at its largest within half of these deviations from the spot. */
function largestOnTheWay(sigma: LocalVolatility, spot: number, time: number, deviations: number): number {
  // Once a day, so that a day of news counts, for up to ten years.
  const count = Math.min(3660, Math.max(16, Math.ceil(366 * time)));
  const times = Array.from({ length: count }, (_, k) => ((k + 0.5) * time) / count);
  const at = (price: number) => Math.sqrt(times.reduce((sum, t) => sum + sigma(price, t) ** 2, 0) / count);
  const excursion = (deviations * at(spot) * Math.sqrt(time)) / 2;
  const largest = Math.max(...[-1, -0.5, 0, 0.5, 1].map((share) => at(spot * Math.exp(share * excursion))));
  return Math.min(largest, 3 * at(spot));
}
