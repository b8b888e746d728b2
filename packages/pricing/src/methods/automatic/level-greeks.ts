import type { PricingProblem } from "../../contracts/problem.ts";
import type { GreekErrors, PriceRequest } from "../../request/request.ts";
import { acrossGreeks, type Greeks } from "../../results/greek-errors.ts";
import { greeksOf, sensitivities } from "../../results/greeks.ts";
import type { Jet } from "../../results/valuation.ts";
import { combine, lastWindows } from "./extrapolation.ts";

/** The share of the usual bumps that leaves an exercise boundary on its side of a spot close by. */
const SHORT_BUMP = 0.01;

/** The results on a run of levels, and the weights with which the last of them give the price. */
interface Results {
  readonly levels: readonly number[];
  readonly jets: readonly Jet[];
  readonly weights: readonly number[];
  readonly isBesideExercise?: boolean;
}

/** The prices under a changed request, on some of the levels. */
type Reprice = (bumped: PriceRequest, levels: readonly number[]) => number[];

/**
 * The Greeks, extrapolated as the price is. Their errors come from doing the same with the levels one and two back.
 * With `reprice`, vega and rho are among them.
 */
export function greeksOnLevels(
  request: PriceRequest,
  problem: PricingProblem,
  { levels, jets, weights, isBesideExercise }: Results,
  reprice?: Reprice,
) {
  const windows = lastWindows(levels, weights.length, 3);
  const used = levels.slice(-(weights.length + windows.length - 1));
  // Each window asks for the same changed requests in the same order, so they are solved once.
  const repriced: number[][] = [];
  const sets = windows.map((window) => {
    const own = greeksOf(request, problem, combineJets(window, jets));
    if (!reprice) return own;
    let call = 0;
    const priceOf = (bumped: PriceRequest) => {
      repriced[call] ??= reprice(bumped, used);
      return combine(window, repriced[call++]);
    };
    return { ...own, ...sensitivities(request, own.delta, priceOf, isBesideExercise ? SHORT_BUMP : 1) };
  });
  const errors: GreekErrors = acrossGreeks(sets, ([latest, older = 0, oldest = older]) =>
    Math.max(1.5 * Math.abs(latest - older), Math.abs(older - oldest) / 2),
  );
  return { greeks: sets[0] as Greeks & { price: number }, errors };
}

function combineJets(weights: readonly number[], jets: readonly Jet[]): Jet {
  const mix = (pick: (jet: Jet) => number) => combine(weights, jets.map(pick));
  const factors = jets[0].gradient;
  return {
    value: mix(({ value }) => value),
    gradient: factors.map((_, i) => mix(({ gradient }) => gradient[i])),
    hessian: factors.map((_, i) => factors.map((_, j) => mix(({ hessian }) => hessian[i][j]))),
    thetaDefect: mix(({ thetaDefect = 0 }) => thetaDefect),
    afterJump: mix(({ afterJump = 0 }) => afterJump),
  };
}
