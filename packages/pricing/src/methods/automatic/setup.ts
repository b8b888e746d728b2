import { isAsian, problemOf } from "../../contracts/problem.ts";
import { blackScholes } from "../../models/black-scholes.ts";
import { dynamicsOf } from "../../models/dynamics-of.ts";
import { flatModel } from "../../models/flat.ts";
import { alignedLayout } from "../../pde/aligned.ts";
import { Level, type Setup } from "../../pde/level.ts";
import type { Option, PriceRequest } from "../../request/request.ts";
import { alongDiagonal } from "../../results/greeks.ts";
import { shown, surfaceOn } from "../../results/surface.ts";
import type { Surface } from "../../results/valuation.ts";
import { reducedAsian } from "./asian.ts";
import { solveLevel } from "./solve-level.ts";

export function setupOf(request: PriceRequest): Setup {
  const problem = problemOf(request);
  const { model, contract } = request;
  if (!isAsian(contract)) {
    // A plain European option sees only the prices at expiry.
    const flat = problem.claim.features.length === 0 ? flatModel(model, contract.expiry) : model;
    return {
      ...(flat === model ? problem : problemOf({ model: flat, contract })),
      read: (solved, spots) => solved(spots),
    };
  }
  const lognormal = model.type === "black-scholes" && blackScholes(model).lognormal;
  if (lognormal && problem.claim.features.length === 0)
    return reducedAsian(request.contract as Option, problem, lognormal);
  return { ...problem, read: (solved, [price]) => alongDiagonal(solved([price, price])) };
}

/** The level of the grid that is drawn: smooth to the eye, and quick to solve. */
const SURFACE_LEVEL = 12;

/** Today's values around the spot, from one grid along the factors' own axes. */
export function surfaceOf(request: PriceRequest, tolerance: number): Surface {
  const setup = setupOf(request);
  const { claim } = problemOf(request);
  const dynamics = dynamicsOf(request.model);
  const options = { deviations: 2 * shown, isStill: true };
  const solved = solveLevel(new Level(setup, alignedLayout(setup, options), SURFACE_LEVEL), tolerance);
  const lines = alignedLayout({ dynamics, claim }, options).axes.map((axis) => axis.lines(SURFACE_LEVEL));
  return surfaceOn({ dynamics, claim }, lines, (state) => setup.read(solved.jetAt, state));
}
