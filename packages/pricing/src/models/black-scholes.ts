import { formatNumber, InputError, readsTime } from "#input";
import type { BlackScholes, LocalVolatility } from "../request/request.ts";
import type { Dynamics } from "./dynamics.ts";
import { priceFactor } from "./factors.ts";
import { perAsset } from "./per-asset.ts";

export function blackScholes({ rate, spot, volatility, correlation = 0, dividendYield = 0 }: BlackScholes): Dynamics {
  const spots = [spot].flat();
  const given = perAsset(volatility, spots.length);
  const growth = perAsset(dividendYield, spots.length).map((paid) => rate - paid);
  const local = given.map((sigma) => (typeof sigma === "number" ? () => sigma : checked(sigma)));
  const isConstant = given.every((sigma) => typeof sigma === "number");

  const factors = spots.map((price, asset) => ({
    ...priceFactor(spots.length > 1 ? `asset ${asset + 1}` : "asset", price, (time, deviations) => ({
      volatility: largestOnTheWay(local[asset], price, time, deviations),
      growth: [growth[asset]],
    })),
    growth: isConstant ? growth[asset] : undefined,
  }));
  return {
    factors,
    correlation,
    variesInTime: given.some((sigma) => readsTime(sigma, 1)),
    lognormal: isConstant ? { volatility: given as number[], correlation, growth, rate } : undefined,
    generator(x, y, t, out) {
      const first = x > 0 ? local[0](x, t) * x : 0;
      const second = spots.length > 1 && y > 0 ? local[1](y, t) * y : 0;
      out.xx = (first * first) / 2;
      out.xy = (correlation * first * second) / 2;
      out.yy = (second * second) / 2;
      out.driftX = growth[0] * x;
      out.driftY = spots.length > 1 ? growth[1] * y : 0;
      out.rate = rate;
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
  const times = Array.from({ length: 16 }, (_, k) => ((k + 0.5) * time) / 16);
  const at = (price: number) => Math.hypot(...times.map((t) => sigma(price, t))) / Math.sqrt(times.length);
  const excursion = (deviations * at(spot) * Math.sqrt(time)) / 2;
  const largest = Math.max(...[-1, -0.5, 0, 0.5, 1].map((share) => at(spot * Math.exp(share * excursion))));
  return Math.min(largest, 3 * at(spot));
}
