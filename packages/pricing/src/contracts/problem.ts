import { withAverage } from "../models/average.ts";
import { assetsIn, type Dynamics } from "../models/dynamics.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import { landingsOf } from "../models/landings.ts";
import type { Contract, PriceRequest } from "../request/request.ts";
import type { Claim, ClaimEvent, Terms } from "./claim.ts";
import { convertible } from "./convertible.ts";
import { cashDividends, earlyExercise, knockOut } from "./features.ts";
import { customPayoff, optionPayoff } from "./payoffs.ts";

/** An equation and its data. */
export interface PricingProblem {
  readonly dynamics: Dynamics;
  readonly claim: Claim;
}

export function isAsian(contract: Contract): boolean {
  return "underlying" in contract && contract.underlying === "average";
}

export function problemOf({ model, contract }: PriceRequest): PricingProblem {
  const dynamics = dynamicsOf(model);
  const assets = assetsIn(dynamics).length;
  const plain = plainClaim(contract);
  const claim = withTerms(plain, cashDividends(model.dividends, plain, assets));
  const landings = landingsOf(model, contract.expiry).map((time) => ({ time, apply() {}, isLanding: true }));
  return {
    dynamics: isAsian(contract) ? withAverage(dynamics) : dynamics,
    claim: withTerms(claim, { events: [...boundsAfterEvents(claim), ...landings] }),
  };
}

function plainClaim(contract: Contract): Claim {
  if (contract.type === "convertible") return convertible(contract);
  const { expiry } = contract;
  const payoff = contract.type === "custom" ? customPayoff(contract) : optionPayoff(contract);
  const european: Claim = { ...payoff, expiry, events: [], features: [] };
  const exercise = earlyExercise(contract, payoff.payoff);
  return [exercise, knockOut(contract.barrier, expiry, exercise.floor)].reduce(withTerms, european);
}

function withTerms(claim: Claim, { criticalPrices = [], events = [], features = [], ...rest }: Terms): Claim {
  return {
    ...claim,
    ...rest,
    criticalPrices: [...claim.criticalPrices, ...criticalPrices],
    events: [...claim.events, ...events],
    features: [...claim.features, ...features],
  };
}

/** The bounds hold just before each date too: one exercises ahead of a dividend, and calls ahead of a coupon. */
function boundsAfterEvents({ events, floor, cap, expiry }: Claim): ClaimEvent[] {
  if (!floor && !cap) return [];
  return [...new Set([expiry, ...events.map(({ time }) => time)])]
    .filter((time) => cap || events.some((event) => event.time === time))
    .map((time) => ({
      time,
      apply(values) {
        if (floor) values.raise(floor);
        if (cap) values.lower(cap);
      },
    }));
}
