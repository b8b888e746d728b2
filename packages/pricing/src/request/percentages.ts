import { formatNumber } from "#input";
import { meanOf, rootMeanSquare } from "../models/curve.ts";
import { volatilitiesOf } from "../models/volatility.ts";
import type { PriceRequest } from "./request.ts";

/** No market keeps up a rate of 100%, a volatility of 400% or a variance of 4. A day's spike is lost in the mean. */
const IMPLAUSIBLE = { rate: 1, volatility: 4, variance: 4 };

/** A question for each of the model's numbers that looks like a percentage. */
export function percentageQuestions({ model, contract: { expiry } }: PriceRequest): string[] {
  const spots = [model.spot].flat();
  const volatilities = volatilitiesOf(model).map((sigma, asset) =>
    typeof sigma === "function" ? sigma(spots[asset], expiry / 2) : rootMeanSquare(sigma, expiry),
  );
  const yields = [model.dividendYield ?? 0].flat().map((paid) => meanOf(paid, expiry));
  const figures: [key: string, values: number[], most: number][] = [
    ["rate", [meanOf(model.rate, expiry)], IMPLAUSIBLE.rate],
    ["dividendYield", yields, IMPLAUSIBLE.rate],
    ["volatility", volatilities, IMPLAUSIBLE.volatility],
    ["longRate", "longRate" in model ? [model.longRate] : [], IMPLAUSIBLE.rate],
    ["variance", "variance" in model ? [model.variance] : [], IMPLAUSIBLE.variance],
    ["longVariance", "longVariance" in model ? [model.longVariance] : [], IMPLAUSIBLE.variance],
  ];
  return figures.flatMap(([key, values, most]) => {
    const value = values.find((each) => Math.abs(each) >= most);
    if (value === undefined) return [];
    const [given, percent, meant] = [value, 100 * value, value / 100].map((each) => formatNumber(each));
    return `model.${key} is ${given}, which means ${percent}%. Is that a percentage? For ${given}%, write ${meant}.`;
  });
}
