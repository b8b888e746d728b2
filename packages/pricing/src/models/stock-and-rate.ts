import type { StockAndRate } from "../request/request.ts";
import { growthsUntil, isCurve, rootMeanSquare, valueAt } from "./curve.ts";
import type { Dynamics } from "./dynamics.ts";
import { priceFactor, revertingFactor, withinDoobBound } from "./factors.ts";

export function stockAndRate(model: StockAndRate): Dynamics {
  const { spot, volatility, rate, reversion, longRate, rateVolatility } = model;
  const { ratePower = 0.5, riskPrice = 0, correlation = 0, dividendYield = 0 } = model;
  const noiseAt = (r: number) => rateVolatility * (ratePower > 0 ? Math.max(0, r) ** ratePower : 1);
  const unpriced = revertingFactor("rate", {
    spot: rate,
    reversion,
    level: longRate,
    volatility: rateVolatility,
    power: ratePower,
  });
  // The price of risk moves the mean by about this many deviations.
  const moved = (time: number) => Math.abs(riskPrice) * Math.sqrt(time);
  const second = {
    ...unpriced,
    range: (time: number, deviations: number) => unpriced.range(time, deviations + moved(time)),
  };
  const first = priceFactor("asset", spot, (time, deviations) => ({
    volatility: rootMeanSquare(volatility, time),
    growth: second.range(time, deviations / 2).flatMap((r) => growthsUntil(r, dividendYield, time)),
  }));
  return {
    factors: [withinDoobBound(first, dividendYield), second],
    correlation,
    variesInTime: isCurve(volatility) || isCurve(dividendYield),
    generator(price, r, t, out) {
      const sigma = valueAt(volatility, t);
      const noise = noiseAt(r);
      out.xx = (sigma * price) ** 2 / 2;
      out.xy = (correlation * sigma * price * noise) / 2;
      out.yy = (noise * noise) / 2;
      out.driftX = (r - valueAt(dividendYield, t)) * price;
      out.driftY = reversion * (longRate - r) - riskPrice * noise;
      out.rate = r;
    },
  };
}
