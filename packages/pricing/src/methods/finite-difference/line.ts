import { cellAverages, solveLine } from "trivol/fd";
import { problemOf } from "../../contracts/problem.ts";
import { periodsOf } from "../../pde/layout.ts";
import { Level } from "../../pde/level.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";
import { surfaceOn } from "../../pde/surface.ts";
import type { FiniteDifferenceMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import type { Valuation } from "../../results/valuation.ts";
import { lineProblem, withJumps } from "../automatic/solve-level.ts";
import { alignedGrid, fixedLayout } from "./layout.ts";
import { stepSizes } from "./steps.ts";
import { valuationOf } from "./valuation.ts";

/** What each scheme does in space and in time. Duffy's fitted scheme is fully implicit, which keeps it monotone. */
const schemes = {
  "crank-nicolson": { space: {}, scheme: "crank-nicolson" },
  implicit: { space: {}, scheme: "implicit" },
  fitted: { space: { convection: "fitted" }, scheme: "implicit" },
  "keller-box": { space: { differences: "keller-box" }, scheme: "crank-nicolson" },
} as const;

/** Prices a claim on one factor, on the one grid and with the scheme that the request's method describes. */
export function priceOnLine(request: PriceRequest, options: PriceOptions): Valuation {
  const method = request.method as FiniteDifferenceMethod;
  const problem = problemOf(request);
  const { nodes = 401, steps = Math.max(200, 10 * periodsOf(problem.claim).length), smoothing } = method;
  const layout = fixedLayout(alignedGrid(problem, nodes, smoothing), stepSizes(problem.claim, steps));
  // This sets only how finely jumps are integrated: as on an automatic grid with about as many nodes.
  const fineness = Math.min(64, Math.ceil(layout.axes[0].lines(1).length / 25));
  return valuationOf(request, options, {
    solve: (posed) => solveByScheme(new Level(posed, layout, fineness), method),
    surface: ({ level, jetAt }) => surfaceOn(problem, level.lines, jetAt),
  });
}

/** The automatic method's equation, bounds and events, under a classical scheme. */
function solveByScheme(level: Level, method: FiniteDifferenceMethod): SolvedLevel {
  const { scheme: name = "crank-nicolson", smoothing = true } = method;
  const { space, scheme } = schemes[name as keyof typeof schemes];
  const { payoff, kinks, landmarks } = level.problem.claim;
  // The centred cell of a coarse grid may reach below zero.
  const paid = (price: number) => payoff(Math.max(0, price), 0);
  const breaks = kinks && landmarks.map(({ price }) => price);
  const { values, afterJump } = withJumps(level, (nonlocal) => {
    const line = lineProblem(level, nonlocal);
    return solveLine({
      ...line,
      ...space,
      initial: smoothing ? cellAverages(line.nodes, paid, { breaks, centred: true }) : paid,
      time: { ...line.time, scheme, rannacher: smoothing ? undefined : 0 },
    }).values;
  });
  // A wider stencil would add wiggles of its own to those of the scheme.
  return solvedLevel(level, values, { afterJump, reach: 1 });
}
