import { meanOf, type Stepped } from "../../models/curve.ts";
import { dot } from "../../models/dot.ts";
import { flatModel } from "../../models/flat.ts";
import { perAsset } from "../../models/per-asset.ts";
import { volatilitiesOf } from "../../models/volatility.ts";
import type { BlackScholes, NormalJumps, Option, PriceOptions, PriceRequest } from "../../request/request.ts";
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
  const { spot, expiry } = market;
  const today = marketOf(model, 0);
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
  const yearlyVega = (volatility: readonly number[]) =>
    cashGamma.map((row, i) =>
      dot(
        row,
        volatility.map((sigma, j) => (i === j ? sigma : today.correlation * sigma)),
      ),
    );
  const meanVolatility = volatilitiesOf(model).map((sigma) => meanOf(sigma as Stepped, expiry));
  const growthToday = growth.map((mean, i) => mean + (today.growth[i] - market.growth[i]));
  const jumpGain = jumps ? jumps.intensity * jetsIn(afterJump).reduce((sum, { value }) => sum + value, -price) : 0;
  return {
    price,
    delta: cashDelta.map((entry, i) => entry / spot[i]),
    gamma: cashGamma.map((row, i) => row.map((entry, j) => entry / (spot[i] * spot[j]))),
    theta:
      today.rate * price -
      dot(growthToday, cashDelta) -
      dot(today.volatility, yearlyVega(today.volatility)) / 2 -
      jumpGain,
    ...(sensitivities && {
      vega: yearlyVega(meanVolatility).map((entry) => expiry * entry),
      rho: expiry * cashDelta.reduce((sum, entry) => sum + entry, -price),
    }),
    warnings: jets.some(({ isOnKink }) => isOnKink) ? [kinkWarning] : [],
  };
}

/** The means of the model's curves until `expiry`. */
function marketOf(model: BlackScholes, expiry: number): Market {
  const flat = flatModel(model, expiry);
  const { correlation = 0, dividendYield = 0 } = flat;
  const rate = flat.rate as number;
  const spot = [model.spot].flat();
  const growth = perAsset(dividendYield, spot.length).map((yielded) => rate - (yielded as number));
  return { spot, volatility: volatilitiesOf(flat) as number[], correlation, growth, rate, expiry };
}
