import type { Model } from "../request/request.ts";
import { isCurve, meanOf, rootMeanSquare, type Stepped } from "./curve.ts";
import { perAsset } from "./per-asset.ts";
import { volatilitiesOf } from "./volatility.ts";

/** The model with constants in place of its curves, where those give the prices the same law at expiry (Merton, 1973). */
export function flatModel(model: Model, expiry: number): Model {
  const volatilities = volatilitiesOf(model);
  const hasCurves = [model.rate, model.dividendYield, ...volatilities].flat().some(isCurve);
  if (!hasCurves || model.type === "stock-and-rate" || volatilities.some((sigma) => typeof sigma === "function"))
    return model;
  const rate = meanOf(model.rate, expiry);
  if (model.type === "heston") return { ...model, rate, dividendYield: meanOf(model.dividendYield ?? 0, expiry) };
  const curves = volatilities as Stepped[];
  const volatility = curves.map((sigma) => rootMeanSquare(sigma, expiry));
  const product = volatility[0] * (volatility[1] ?? 0);
  const overlap = product > 0 ? Math.min(1, meanOf(curves[0], expiry, curves[1]) / product) : 1;
  return {
    ...model,
    rate,
    volatility,
    dividendYield: perAsset(model.dividendYield ?? 0, curves.length).map((paid) => meanOf(paid, expiry)),
    correlation: (model.correlation ?? 0) * overlap,
  };
}
