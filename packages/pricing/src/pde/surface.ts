import { grid } from "trivol/mesh";
import { type PricingProblem, problemOf } from "../contracts/problem.ts";
import { setupOf } from "../methods/automatic/setup.ts";
import { solveLevel } from "../methods/automatic/solve-level.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import type { PriceRequest } from "../request/request.ts";
import { type Jet, type Surface, surfaceGreeks } from "../results/valuation.ts";
import { alignedLayout } from "./aligned.ts";
import { Level } from "./level.ts";

/** The surface shows this many standard deviations each way, of a grid that reaches twice as far. */
export const shown = 3;
const level = 12;

/** Today's values around the spot, from one grid along the factors' own axes. */
export function surfaceOf(request: PriceRequest, tolerance: number): Surface {
  const setup = setupOf(request);
  const { claim } = problemOf(request);
  const dynamics = dynamicsOf(request.model);
  const options = { deviations: 2 * shown, isStill: true };
  const solved = solveLevel(new Level(setup, alignedLayout(setup, options), level), tolerance);
  const lines = alignedLayout({ dynamics, claim }, options).axes.map((axis) => axis.lines(level));
  return surfaceOn({ dynamics, claim }, lines, (state) => setup.read(solved.jetAt, state));
}

/** A solution, read on those of each factor's lines that are around the spot. */
export function surfaceOn(
  { dynamics, claim }: PricingProblem,
  lines: readonly Float64Array[],
  jetAt: (state: readonly number[]) => Jet,
): Surface {
  const [xs, ys] = lines.map((own, k) => {
    const [low, high] = dynamics.factors[k].range(claim.expiry, shown);
    return own.filter((line) => line >= low && line <= high);
  });
  const states = ys ? [...ys].flatMap((y) => Array.from(xs, (x) => [x, y])) : Array.from(xs, (x) => [x]);
  return {
    ...(ys ? { mesh: grid({ x: xs, y: ys }) } : { spots: xs }),
    ...fieldsAt({ dynamics, claim }, states, jetAt),
  };
}

/** What a surface shows at these states. */
export function fieldsAt(
  { dynamics, claim }: PricingProblem,
  states: readonly number[][],
  jetAt: (state: readonly number[]) => Jet,
): Omit<Surface, "mesh" | "spots"> {
  const jets = states.map((state) => jetAt(state));
  const field = (pick: (jet: Jet, node: number) => number) => Float64Array.from(jets, pick);
  const paid = states.map(([x, y = x]) => claim.today?.(x, y) ?? -Infinity);
  return {
    axes: dynamics.factors.map(({ name }) => name),
    price: field(({ value }, node) => Math.max(value, paid[node])),
    exercise: claim.today && field(({ value }, node) => Number(paid[node] > 0 && value <= paid[node] * (1 + 1e-10))),
    greeks: surfaceGreeks(jets, dynamics.factors.length),
  };
}
