import { dot } from "../../models/dot.ts";
import { perAsset } from "../../models/per-asset.ts";
import type { BlackScholes, NormalJumps, Option, PerAsset, PriceOptions, PriceRequest } from "../../request/request.ts";
import type { Valuation } from "../../results/valuation.ts";
import { type LogJet, legValue, type Market } from "./leg-value.ts";
import { type Leg, legsOf } from "./legs.ts";
import { poissonSum } from "./poisson.ts";

const kinkWarning =
  "The spot is on a kink or a jump that no volatility smooths, so the Greeks are the mean of those on its two sides.";

/**
 * The exact price and Greeks of a European option under Black–Scholes, with or without normal jumps: on one asset, the
 * maximum, the minimum or an exchange. The request has passed `checkCapability`.
 */
export function closedForm(request: PriceRequest, { sensitivities }: PriceOptions = {}): Valuation {
  const model = request.model as BlackScholes;
  const market = marketOf(model, request.contract.expiry);
  const { spot, volatility, correlation, rate, expiry } = market;
  const legs = legsOf(request.contract as Option) as Leg[];
  const jumps = model.jumps?.intensity ? (model.jumps as NormalJumps) : undefined;
  const { growth, markets, afterJump } = jumps
    ? poissonSum(market, jumps)
    : { growth: market.growth, markets: [market], afterJump: [] };
  const jetsIn = (list: readonly Market[]) => list.flatMap((each) => legs.map((leg) => legValue(leg, each)));
  const jets = jetsIn(markets);
  const total = (part: (jet: LogJet) => number) => jets.reduce((sum, jet) => sum + part(jet), 0);

  const legsWorth = total(({ value }) => value);
  const price = Math.max(0, legsWorth);
  // S_i Δ_i and S_i S_j Γ_ij. With the equation, they give the other Greeks of any European payoff.
  const cashDelta = spot.map((_, i) => total(({ gradient }) => gradient[i]));
  const cashGamma = spot.map((_, i) =>
    spot.map((_, j) => total(({ hessian }) => hessian[i][j]) - (i === j ? cashDelta[i] : 0)),
  );
  const alongNoiseOf = (i: number) => volatility.map((sigma, j) => (i === j ? sigma : correlation * sigma));
  const yearlyVega = cashGamma.map((row, i) => dot(row, alongNoiseOf(i)));
  const jumpGain = jumps ? jumps.intensity * jetsIn(afterJump).reduce((sum, { value }) => sum + value, -price) : 0;
  return {
    price,
    delta: cashDelta.map((entry, i) => entry / spot[i]),
    gamma: cashGamma.map((row, i) => row.map((entry, j) => entry / (spot[i] * spot[j]))),
    theta: rate * price - dot(growth, cashDelta) - dot(volatility, yearlyVega) / 2 - jumpGain,
    ...(sensitivities && {
      vega: yearlyVega.map((entry) => expiry * entry),
      rho: expiry * cashDelta.reduce((sum, entry) => sum + entry, -price),
    }),
    warnings: jets.some(({ isOnKink }) => isOnKink) ? [kinkWarning] : [],
  };
}

function marketOf(model: BlackScholes, expiry: number): Market {
  const { rate, correlation = 0, dividendYield = 0 } = model;
  const spot = [model.spot].flat();
  const volatility = perAsset(model.volatility as PerAsset, spot.length);
  const growth = perAsset(dividendYield, spot.length).map((yielded) => rate - yielded);
  return { spot, volatility, correlation, growth, rate, expiry };
}
