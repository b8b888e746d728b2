import { formatNumber } from "#input";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import { Generator, spotsOf } from "../../models/dynamics.ts";
import type { Level } from "../../pde/level.ts";
import type { SolvedLevel } from "../../pde/solved-level.ts";
import type { FiniteDifferenceMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import { greeksOf, sensitivities } from "../../results/greeks.ts";
import type { Surface, Valuation } from "../../results/valuation.ts";

/** A scheme on one fixed grid. */
interface Differences {
  solve(problem: PricingProblem): SolvedLevel;
  surface(solved: SolvedLevel): Surface;
}

/** The price and its Greeks at the spot. Vega and rho come from the same grid. */
export function valuationOf(request: PriceRequest, options: PriceOptions, { solve, surface }: Differences): Valuation {
  const read = (posed: PriceRequest) => {
    const problem = problemOf(posed);
    const solved = solve(problem);
    const spots = spotsOf(problem.dynamics);
    return { solved, greeks: greeksOf(posed, problem, solved.jetAt(spots)) };
  };
  const { solved, greeks } = read(request);
  const isFitted = (request.method as FiniteDifferenceMethod).scheme === "fitted";
  return {
    ...greeks,
    ...(options.sensitivities && sensitivities(request, greeks.delta, (bumped) => read(bumped).greeks.price)),
    nodes: solved.level.nodes,
    steps: solved.level.sizes.length,
    warnings: isFitted ? [] : oscillationWarnings(solved.level),
    surface: () => surface(solved),
  };
}

/** Central differences oscillate where |drift| h > 2 D. This looks at the cell of the spot, along each asset. */
function oscillationWarnings({ problem, chart, lines }: Level): string[] {
  const { factors } = problem.dynamics;
  const point = chart.point(spotsOf(problem.dynamics));
  const at = new Generator();
  chart.generator(point[0], point[1] ?? 0, 0, at);
  return factors.flatMap(({ name, isPrice }, k) => {
    const above = Math.max(
      1,
      lines[k].findIndex((line) => line >= point[k]),
    );
    const convection = Math.abs(k ? at.driftY : at.driftX) * (lines[k][above] - lines[k][above - 1]);
    const diffusion = k ? at.yy : at.xx;
    if (!isPrice || convection <= 2 * diffusion) return [];
    const cure =
      factors.length === 1 ? "more nodes, the fitted scheme or finite volumes" : "more nodes or finite volumes";
    const peclet = diffusion > 0 ? formatNumber(convection / diffusion, 2) : "infinite";
    return `Along the ${name} axis the cell Péclet number is ${peclet}, above 2, so the price and its Greeks may oscillate. Use ${cure}.`;
  });
}
