import { problemOf } from "../../contracts/problem.ts";
import type { PriceOptions, PriceRequest } from "../../request/request.ts";
import type { Valuation } from "../../results/valuation.ts";
import { priceOnLine } from "./line.ts";
import { priceOnPlane } from "./plane.ts";

/** Prices by finite differences: along a line for one factor, and by alternating directions for two. */
export function priceByDifferences(request: PriceRequest, options: PriceOptions): Valuation {
  const isLine = problemOf(request).dynamics.factors.length === 1;
  return (isLine ? priceOnLine : priceOnPlane)(request, options);
}
