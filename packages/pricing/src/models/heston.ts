import type { Heston } from "../request/request.ts";
import { growthsUntil, isCurve, valueAt } from "./curve.ts";
import type { Dynamics } from "./dynamics.ts";
import { meanDecay, priceFactor, revertingFactor, withinDoobBound } from "./factors.ts";

/** Feller's ratio 2κθ/σ² is the power of v in the chance of a variance below v. Below this, most of it lies near zero. */
const clingingRatio = 0.1;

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
  return {
    factors: [withinDoobBound(first, dividendYield), second],
    correlation,
    variesInTime: isCurve(rate) || isCurve(dividendYield),
    clingsToZero: 2 * reversion * longVariance < clingingRatio * volOfVariance ** 2,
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
