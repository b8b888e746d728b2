import type { Heston } from "../request/request.ts";
import { growthsUntil, isCurve, valueAt } from "./curve.ts";
import type { Dynamics } from "./dynamics.ts";
import { meanDecay, priceFactor, revertingFactor, withinDoobBound } from "./factors.ts";

export function heston(model: Heston): Dynamics {
  const { rate, spot, variance, reversion, longVariance, volOfVariance, correlation = 0, dividendYield = 0 } = model;
  const second = revertingFactor("variance", {
    spot: variance,
    reversion,
    level: longVariance,
    volatility: volOfVariance,
    power: 0.5,
  });
  const first = priceFactor("asset", spot, (time, deviations) => {
    const mean = longVariance + (variance - longVariance) * meanDecay(reversion * time);
    // The tails are fat: on the paths that go furthest, the variance is high too.
    const excess = deviations > 0 ? (second.range(time, deviations)[1] - mean) / 6 : 0;
    return { volatility: Math.sqrt(mean + excess), growth: growthsUntil(rate, dividendYield, time) };
  });
  // A variance that may die out sums to about (supply / ξ)² on most paths, however large its mean.
  // Only the noise that the asset does not share with it blurs the peak, which stays finite at a correlation of ±1.
  const supply = (time: number) => variance + reversion * longVariance * time;
  const asset = {
    ...withinDoobBound(first, dividendYield),
    growth: isCurve(rate) || isCurve(dividendYield) ? undefined : rate - dividendYield,
    peak: (time: number) => (supply(time) * Math.sqrt(1 - 0.9 * correlation ** 2)) / volOfVariance,
  };
  return {
    factors: [asset, { ...second, peak: (time) => Math.sqrt(supply(time)) }],
    correlation,
    variesInTime: isCurve(rate) || isCurve(dividendYield),
    generator(price, v, t, out) {
      out.xx = (v * price * price) / 2;
      out.xy = (correlation * volOfVariance * v * price) / 2;
      out.yy = (volOfVariance * volOfVariance * v) / 2;
      out.rate = valueAt(rate, t);
      out.driftX = (out.rate - valueAt(dividendYield, t)) * price;
      out.driftY = reversion * (longVariance - v);
    },
  };
}
