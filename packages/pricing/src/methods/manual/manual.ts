import { recover } from "trivol/fvm";
import { problemOf } from "../../contracts/problem.ts";
import type { FiniteVolumeMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import { greeksOf, sensitivities } from "../../results/greeks.ts";
import { resolutionWarnings } from "../../results/resolution.ts";
import type { Valuation } from "../../results/valuation.ts";
import { setUp } from "./experiment.ts";
import { jetAtSpot, surfaceOf } from "./readings.ts";

/** Prices on the one mesh, and with the steps and the scheme, that the request's method describes. */
export function priceManually(request: PriceRequest, options: PriceOptions = {}): Valuation {
  const { dynamics, claim } = problemOf(request);
  const method = request.method as FiniteVolumeMethod;
  const { axes, nodes, warnings, integral, solveUnder } = setUp(dynamics, claim, method);
  const solution = solveUnder(dynamics);
  const afterJump =
    integral && recover(solution.mesh, integral(solution.values, claim.expiry)).at(axes[0].spot, axes[1].spot);
  const jet = { ...jetAtSpot(axes, solution, method.mesh === "irregular"), afterJump };
  const greeks = greeksOf(request, { dynamics, claim }, jet);
  const reprice = (bumped: PriceRequest) => {
    const problem = problemOf(bumped);
    return greeksOf(bumped, problem, jetAtSpot(axes, solveUnder(problem.dynamics), false)).price;
  };
  const doubts = resolutionWarnings(request, { price: greeks.price, nodes }, (fewer) => {
    const coarser = setUp(dynamics, claim, { ...method, nodes: fewer });
    const reading = jetAtSpot(coarser.axes, coarser.solveUnder(dynamics), false);
    return greeksOf(request, { dynamics, claim }, reading).price;
  });
  return {
    ...greeks,
    ...(options.sensitivities && sensitivities(request, greeks.delta, reprice)),
    nodes: solution.values.length,
    steps: solution.steps,
    negativeCoefficients: solution.negativeCoefficients,
    // The solver's `scheme.bounded` is this method's own key.
    warnings: [
      ...warnings,
      ...doubts,
      ...solution.warnings.map((text) => text.replace("scheme.bounded", "method.bounded")),
    ],
    surface: () => surfaceOf(axes, solution, claim.floor !== undefined),
  };
}
