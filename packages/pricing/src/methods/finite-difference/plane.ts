import { type GridScalar, solveGrid } from "trivol/fd";
import { checkLimit } from "#input";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import { Generator } from "../../models/dynamics.ts";
import { dynamicsOf } from "../../models/dynamics-of.ts";
import { Level } from "../../pde/level.ts";
import { smoothedPayoff } from "../../pde/smoothed-payoff.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";
import { surfaceOn } from "../../pde/surface.ts";
import type { FiniteDifferenceMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import { alongDiagonal } from "../../results/greeks.ts";
import { resolutionWarnings } from "../../results/resolution.ts";
import type { Surface, Valuation } from "../../results/valuation.ts";
import { alignedGrid, fixedLayout } from "./layout.ts";
import { shearedGrid, shearedSurface } from "./plane-sheared.ts";
import { stepSizes } from "./steps.ts";
import { valuationOf } from "./valuation.ts";

type Scheme = "craig-sneyd" | "douglas" | "peaceman-rachford";

/** Prices a claim on two factors by alternating directions, on the one grid that the request's method describes. */
export function priceOnPlane(request: PriceRequest, options: PriceOptions): Valuation {
  const method = request.method as FiniteDifferenceMethod;
  const { nodes = 101 } = method;
  const found = priceOnGrid(request, options, nodes);
  const doubts = resolutionWarnings(
    request,
    { price: found.price, nodes },
    (fewer) => priceOnGrid(request, {}, fewer).price,
  );
  return { ...found, warnings: [...(found.warnings ?? []), ...doubts] };
}

function priceOnGrid(request: PriceRequest, options: PriceOptions, nodes: number): Valuation {
  const method = request.method as FiniteDifferenceMethod;
  const { steps = 50, smoothing = true } = method;
  const scheme = (method.scheme ?? "craig-sneyd") as Scheme;
  checkLimit("nodes", nodes ** 2, "Use fewer along each axis.", ["method", "nodes"]);
  const problem = problemOf(request);
  const isSheared = scheme === "peaceman-rachford" && problem.dynamics.correlation !== 0;
  const sizes = stepSizes(problem.claim, steps);
  const layout = fixedLayout(isSheared ? shearedGrid(problem, nodes) : alignedGrid(problem, nodes, smoothing), sizes);
  return valuationOf(request, options, {
    solve: (posed) => alternate(new Level(posed, layout, 1), scheme, smoothing),
    surface: (solved) => (isSheared ? shearedSurface(problem, solved) : alignedSurface(request, problem, solved)),
  });
}

/** An average starts at the spot, so its surface is a line. */
function alignedSurface(
  { model }: PriceRequest,
  problem: PricingProblem,
  { level: { lines }, jetAt }: SolvedLevel,
): Surface {
  if (!problem.dynamics.factors[1].isAverage) return surfaceOn(problem, lines, jetAt);
  const own = { ...problem, dynamics: dynamicsOf(model) };
  return surfaceOn(own, [lines[0]], ([price]) => alongDiagonal(jetAt([price, price])));
}

/** The automatic method's equation, bounds and events, on a tensor grid. */
function alternate(level: Level, scheme: Scheme, smoothing: boolean): SolvedLevel {
  const { dynamics, claim } = level.problem;
  const wall = { value: claim.floor ? level.sample(claim.floor, 0) : 0 };
  const axes = level.layout.axes.map(({ walls }, k) => {
    const [left, right] = walls.map((isWall) => (isWall ? wall : ("linear" as const)));
    return { nodes: level.lines[k], left, right };
  });
  const [lower, upper] = [claim.floor, claim.cap].map((f): GridScalar | undefined => {
    const bound = level.bound(f);
    return typeof bound === "function" ? (point, t) => bound(point[0], point[1], t) : bound;
  });
  const isMixed = dynamics.correlation !== 0 && scheme !== "peaceman-rachford";
  const mixed = isMixed ? coefficient(level, ({ xy }) => xy) : 0;
  const { values } = solveGrid({
    axes,
    diffusion: [
      [coefficient(level, ({ xx }) => xx), mixed],
      [mixed, coefficient(level, ({ yy }) => yy)],
    ],
    velocity: [coefficient(level, ({ driftX }) => -driftX), coefficient(level, ({ driftY }) => -driftY)],
    decay: coefficient(level, ({ rate }) => rate),
    initial: smoothing ? smoothedPayoff(level) : level.sample(claim.payoff, claim.expiry),
    // Nothing diffuses along an average, so central differences would ring at the exercise boundary.
    convection: dynamics.factors[1].isAverage && claim.floor ? "fitted" : "central",
    constraints: { lower, upper },
    time: { ...level.time(), scheme, rannacher: smoothing ? undefined : 0 },
  });
  return solvedLevel(level, values);
}

/** One coefficient of the equation, whose time runs back from expiry. */
function coefficient(level: Level, pick: (all: Generator) => number): GridScalar {
  const { dynamics, claim } = level.problem;
  const all = new Generator();
  const at = (point: readonly number[], t: number) => {
    level.chart.generator(point[0], point[1], Math.max(0, claim.expiry - t), all);
    return pick(all);
  };
  return dynamics.variesInTime ? at : (point) => at(point, 0);
}
