import { formatNumber, InputError, SolverError } from "#input";
import { type PricingProblem, problemOf } from "../contracts/problem.ts";
import { assetsIn } from "../models/dynamics.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import { USUAL_DEVIATIONS } from "../pde/far-field.ts";
import type { FiniteVolumeMethod, Model, PriceOptions, PriceRequest } from "../request/request.ts";
import { greeksOf, sensitivities } from "../results/greeks.ts";
import type { Jet, Valuation } from "../results/valuation.ts";

/** An asset that may grow by this factor within five standard deviations spreads a grid of ordinary size thin. */
const WIDE = 1e5;
/** The share of the price by which it may change with half the nodes, and bring no warning. */
const SETTLED = 0.01;
/** The fewest nodes along an axis that every scheme takes. */
const FEWEST_NODES = 5;

/** A problem solved on one grid: its value at the spot, and what else the method reports. */
interface Solved {
  readonly jet: Jet;
  report(): Omit<Valuation, "price">;
}

/** Makes a grid with so many nodes along each axis, and returns its solver, which takes slightly changed models too. */
export type GridMethod = (nodes: number) => (problem: PricingProblem, posed: PriceRequest) => Solved;

/** The price and its Greeks on a grid of the user's choice. Vega and rho come from the same grid. */
export function valueOnGrid(
  request: PriceRequest,
  options: PriceOptions,
  nodes: number,
  method: GridMethod,
): Valuation {
  const read = (solve: ReturnType<GridMethod>, posed = request) => {
    const problem = problemOf(posed);
    const { jet, report } = solve(problem, posed);
    return { greeks: greeksOf(posed, problem, jet), report, isPlane: problem.dynamics.factors.length === 2 };
  };
  const solve = method(nodes);
  const { greeks, report, isPlane } = read(solve);
  const { warnings = [], ...rest } = report();
  const canCoarsen = isPlane && typeof (request.method as FiniteVolumeMethod).mesh !== "object";
  const priceWith = (fewer: number) => read(method(fewer)).greeks.price;
  return {
    ...greeks,
    ...(options.sensitivities && sensitivities(request, greeks.delta, (bumped) => read(solve, bumped).greeks.price)),
    ...rest,
    warnings: [
      ...warnings,
      ...(canCoarsen ? resolutionWarnings(request, { price: greeks.price, nodes }, priceWith) : []),
    ],
  };
}

/**
 * A grid of the user's choice has no error estimate. Where a long life or a fat tail spreads the prices very widely, even
 * the default size may be far off, so the price is found again with half the nodes along each of the two axes.
 */
function resolutionWarnings(
  { model, contract }: PriceRequest,
  found: { price: number; nodes: number },
  priceWith: (nodes: number) => number,
): string[] {
  const nodes = Math.ceil(found.nodes / 2);
  if (nodes < FEWEST_NODES || !isWide(model, contract.expiry)) return [];
  const coarser = orNaN(() => priceWith(nodes));
  if (Math.abs(coarser - found.price) <= SETTLED * Math.abs(found.price)) return [];
  return [
    `The prices spread too widely for this grid: with ${nodes} nodes along each axis in place of ${found.nodes}, ` +
      `${Number.isFinite(coarser) ? `the price is ${formatNumber(coarser, 4)}` : "no price is found"}. Take more nodes, or leave out the method.`,
  ];
}

/** The failure of a grid that the user did not ask for must not cost the price on the one that was asked for. */
function orNaN(find: () => number): number {
  try {
    return find();
  } catch (error) {
    if (error instanceof SolverError || error instanceof InputError) return Number.NaN;
    throw error;
  }
}

function isWide(model: Model, expiry: number): boolean {
  return assetsIn(dynamicsOf(model)).some(({ spot, range }) => range(expiry, USUAL_DEVIATIONS)[1] > WIDE * spot);
}
