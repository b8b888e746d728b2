import { formatNumber, SolverError } from "#input";
import { problemOf } from "../../contracts/problem.ts";
import type { PriceOptions, PriceRequest } from "../../request/request.ts";
import { type Greeks, greekSizes, greekWarnings } from "../../results/greek-errors.ts";
import type { Valuation } from "../../results/valuation.ts";

export const defaultTolerance = 1e-4;

export interface AutomaticOptions extends PriceOptions {
  /** For a part of a contract: its share of the tolerance. Whoever sums the parts judges their accuracy. */
  readonly share?: number;
}

/** Refuses a price that misses a tolerance which was asked for. Warns of a miss of the default, and of rough Greeks. */
export function accuracyWarnings(request: PriceRequest, found: Valuation): string[] {
  const { tolerance = defaultTolerance } = request;
  const { price, errorEstimate: estimate = 0, greekErrors, nodes } = found;
  const rough = greekErrors ? greekWarnings(found as Greeks, greekErrors, greekSizes(problemOf(request))) : [];
  if (estimate <= tolerance) return rough;
  const best = `The best price is ${formatNumber(price, 10)}, with an error estimate of ${formatNumber(estimate, 2)}`;
  const message = `tolerance of ${tolerance} can't be reached. ${best}, on ${nodes} nodes. Ask for a larger tolerance.`;
  if (request.tolerance !== undefined || !Number.isFinite(estimate)) throw new SolverError(`the ${message}`);
  return [`The default ${message}`, ...rough];
}
