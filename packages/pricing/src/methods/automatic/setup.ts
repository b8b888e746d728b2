import { isAsian, problemOf } from "../../contracts/problem.ts";
import { blackScholes } from "../../models/black-scholes.ts";
import type { GridProblem } from "../../pde/level.ts";
import type { Option, PriceRequest } from "../../request/request.ts";
import { alongDiagonal } from "../../results/greeks.ts";
import type { Jet } from "../../results/valuation.ts";
import { reducedAsian } from "./asian.ts";

/** The problem that is solved, which need not be in the model's own factors. */
export interface Setup extends GridProblem {
  /** The price at these values of the model's factors, given the solution at any state of the problem. */
  read(solved: (state: readonly number[]) => Jet, spots: readonly number[]): Jet;
}

export function setupOf(request: PriceRequest): Setup {
  const problem = problemOf(request);
  if (!isAsian(request.contract)) return { ...problem, read: (solved, spots) => solved(spots) };
  const { model } = request;
  const lognormal = model.type === "black-scholes" && blackScholes(model).lognormal;
  if (lognormal && problem.claim.features.length === 0)
    return reducedAsian(request.contract as Option, problem, lognormal);
  return { ...problem, read: (solved, [price]) => alongDiagonal(solved([price, price])) };
}
