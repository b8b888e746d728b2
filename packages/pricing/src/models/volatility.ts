// An asset's volatility, in each of the forms that a request may give it.
import { readsTime } from "#input";
import type { LocalVolatility, Model } from "../request/request.ts";
import { type Stepped, shiftedCurve } from "./curve.ts";
import { perAsset } from "./per-asset.ts";

export type AssetVolatility = Stepped | LocalVolatility;

/** One for each asset, or none under Heston's model. */
export function volatilitiesOf(model: Model): AssetVolatility[] {
  if (model.type === "heston") return [];
  return perAsset(model.volatility, [model.spot].flat().length).map((sigma) =>
    typeof sigma === "object" && "local" in sigma ? sigma.local : sigma,
  );
}

const origins = new WeakMap<LocalVolatility, LocalVolatility>();

/** A parallel shift. */
export function shiftedVolatility(sigma: AssetVolatility, by: number): AssetVolatility {
  if (typeof sigma !== "function") return shiftedCurve(sigma, by);
  const moved: LocalVolatility = (price, time) => Math.max(0, sigma(price, time) + by);
  origins.set(moved, unshifted(sigma));
  return readsTime(sigma, 1) ? moved : (price) => moved(price, 0);
}

/** The function before any shift. Differences are smooth only if the steps land on the same times for both. */
export function unshifted(sigma: LocalVolatility): LocalVolatility {
  return origins.get(sigma) ?? sigma;
}
