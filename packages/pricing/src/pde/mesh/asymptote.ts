import type { Claim } from "../../contracts/claim.ts";
import { meanOf, type Stepped } from "../../models/curve.ts";
import { perAsset } from "../../models/per-asset.ts";
import type { PriceRequest } from "../../request/request.ts";
import type { Field } from "../equation.ts";
import type { MeshAxis } from "./axes.ts";

/**
 * The value far from the strike, where volatility no longer counts: e^(−rt) payoff(S e^((r − q)t)), with t the time to
 * expiry. For a call on the maximum this is S − K e^(−rt), the thesis's (2.27) and (2.28).
 */
export function asymptote(
  { model: { rate, dividendYield = 0 }, contract }: PriceRequest,
  { payoff, floor, rebate = 0, expiry }: Claim,
  [first, second]: readonly MeshAxis[],
): Field<number> {
  const yields = perAsset(dividendYield, 2);
  const { lower = 0, upper = Infinity } = ("barrier" in contract && contract.barrier) || {};
  const isOut = (price: number) => price < lower || price > upper;
  const { isPrice } = second.factor;
  const sumOf = (given: Stepped, t: number) =>
    typeof given === "number" ? given * t : meanOf(given, expiry) * expiry - meanOf(given, expiry - t) * (expiry - t);
  return (u, v, t) => {
    const interest = sumOf(rate, t);
    const x = first.stateAt(u);
    const y = second.stateAt(v);
    const forwardX = x * Math.exp(interest - sumOf(yields[0], t));
    const forwardY = isPrice ? y * Math.exp(interest - sumOf(yields[1], t)) : y;
    const held = isOut(x) || (isPrice && isOut(y)) ? rebate : Math.exp(-interest) * payoff(forwardX, forwardY);
    return floor ? Math.max(held, floor(x, y)) : held;
  };
}
