import type { Convertible } from "../request/request.ts";
import type { Claim, ClaimEvent, OfState } from "./claim.ts";

/** The holder converts when the shares are worth more, and the issuer calls when the bond, with its coupon, is. */
export function convertible(bond: Convertible): Claim {
  const { face, expiry, conversionRatio, callPrice, coupon, finalCoupon = true } = bond;
  const shares: OfState = (price) => conversionRatio * price;
  const cap: OfState | undefined =
    callPrice === undefined ? undefined : (price) => Math.max(callPrice, conversionRatio * price);
  const forced = (callPrice ?? Infinity) / conversionRatio;
  const count = coupon ? Math.max(1, Math.ceil(expiry / coupon.every - 1e-9)) : 0;
  const period = Math.min(expiry, coupon?.every ?? expiry);
  return {
    expiry,
    payoff: (price) => Math.max(face, conversionRatio * price),
    kinks: [(price) => conversionRatio * price - face],
    criticalPrices: [
      { price: face / conversionRatio, age: expiry },
      { price: forced, age: period, isKink: true },
    ].filter(({ price }) => price < Infinity),
    floor: shares,
    today: shares,
    cap,
    settledAbove: forced,
    events: Array.from(
      { length: count },
      (_, k): ClaimEvent => ({
        time: expiry - k * period,
        apply: (values) => values.add(coupon?.amount ?? 0),
      }),
    ).slice(finalCoupon ? 0 : 1),
    features: ["convertible"],
  };
}
