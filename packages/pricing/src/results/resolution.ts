import { formatNumber, InputError, SolverError } from "#input";
import { assetsIn } from "../models/dynamics.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import type { Model, PriceRequest } from "../request/request.ts";

/** An asset that may grow by this factor within five standard deviations spreads a grid of ordinary size thin. */
const WIDE = 1e5;
/** The share of the price by which it may change with half the nodes, and bring no warning. */
const SETTLED = 0.01;
/** The fewest nodes along an axis that every scheme takes. */
const FEWEST_NODES = 5;

/**
 * A grid of the user's choice has no error estimate. Where a long life or a fat tail spreads the prices very widely, even
 * the default size may be far off, so the price is found again with half the nodes along each of the two axes.
 */
export function resolutionWarnings(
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
  return assetsIn(dynamicsOf(model)).some(({ spot, range }) => range(expiry, 5)[1] > WIDE * spot);
}
