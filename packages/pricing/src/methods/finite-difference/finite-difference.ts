import { checkLimit, formatNumber } from "#input";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import { Generator, spotsOf } from "../../models/dynamics.ts";
import { dynamicsOf } from "../../models/dynamics-of.ts";
import { evenSteps, periodsOf } from "../../pde/dates.ts";
import { alignedGrid, fixedLayout, shearedGrid } from "../../pde/fixed-grid.ts";
import { Level } from "../../pde/level.ts";
import type { SolvedLevel } from "../../pde/solved-level.ts";
import type { FiniteDifferenceMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import { alongDiagonal } from "../../results/greeks.ts";
import { shearedSurface, surfaceOn } from "../../results/surface.ts";
import type { Surface, Valuation } from "../../results/valuation.ts";
import { schemeOf } from "../capabilities.ts";
import { valueOnGrid } from "../chosen-grid.ts";
import { isCentral, type LineScheme, solveByScheme } from "./line.ts";
import { alternate, type PlaneScheme } from "./plane.ts";

/** Prices by finite differences: along a line for one factor, and by alternating directions for two. */
export function priceByDifferences(request: PriceRequest, options: PriceOptions): Valuation {
  const method = request.method as FiniteDifferenceMethod;
  const problem = problemOf(request);
  const { dynamics, claim } = problem;
  const isLine = dynamics.factors.length === 1;
  const usual = isLine ? { nodes: 401, steps: Math.max(200, 10 * periodsOf(claim).length) } : { nodes: 101, steps: 50 };
  const { nodes = usual.nodes, steps = usual.steps, smoothing = true } = method;
  const scheme = schemeOf(request);
  if (!isLine) checkLimit("nodes", nodes ** 2, "Use fewer along each axis.", ["method", "nodes"]);
  // Peaceman and Rachford's scheme takes no mixed derivative, so correlated assets are priced in sheared coordinates.
  const isSheared = scheme === "peaceman-rachford" && dynamics.correlation !== 0;
  const sizes = evenSteps(claim, steps);

  return valueOnGrid(request, options, nodes, (count) => {
    const layout = fixedLayout(isSheared ? shearedGrid(problem, count) : alignedGrid(problem, count, smoothing), sizes);
    // This sets only how finely jumps are integrated: as on an automatic grid with about as many nodes.
    const fineness = Math.min(64, Math.ceil(count / 25));
    return (posed) => {
      const level = new Level(posed, layout, fineness);
      const solved = isLine
        ? solveByScheme(level, scheme as LineScheme, smoothing)
        : alternate(level, scheme as PlaneScheme, smoothing);
      return {
        jet: solved.jetAt(spotsOf(posed.dynamics)),
        report: () => ({
          nodes: level.nodes,
          steps: sizes.length,
          warnings: isCentral(scheme) ? oscillationWarnings(level) : [],
          surface: () => (isSheared ? shearedSurface(problem, solved) : alignedSurface(request, problem, solved)),
        }),
      };
    };
  });
}

/** An average starts at the spot, so its surface is a line. */
function alignedSurface(
  { model }: PriceRequest,
  problem: PricingProblem,
  { level: { lines }, jetAt }: SolvedLevel,
): Surface {
  if (!problem.dynamics.factors[1]?.isAverage) return surfaceOn(problem, lines, jetAt);
  const own = { ...problem, dynamics: dynamicsOf(model) };
  return surfaceOn(own, [lines[0]], ([price]) => alongDiagonal(jetAt([price, price])));
}

/** Central differences oscillate where |drift| h > 2 D. This looks at the cell of the spot, along each asset. */
function oscillationWarnings({ problem, coordinates, lines }: Level): string[] {
  const { factors } = problem.dynamics;
  const point = coordinates.point(spotsOf(problem.dynamics));
  const at = new Generator();
  coordinates.generator(point[0], point[1] ?? 0, 0, at);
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
