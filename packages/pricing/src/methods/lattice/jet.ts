import { bilinear, dot } from "../../models/dot.ts";
import type { Jet } from "../../results/valuation.ts";
import { type Layer, MARGIN } from "./layer.ts";
import type { Lattice } from "./schemes.ts";

/** The derivatives by the prices, from today's nodes around one, whose prices are `spots`. There are none if those don't span the prices. */
export function jetAtNode(
  today: Layer,
  lattice: Lattice,
  spots: readonly number[],
  [column, row] = [0, 0],
): Jet | undefined {
  // Central differences by the indices i and j.
  const at = (i: number, j: number) =>
    spots.length > 1 || j === 0 ? today.at(column + MARGIN * i, row + MARGIN * j) : 0;
  const value = at(0, 0);
  const slopes = [at(1, 0) - at(-1, 0), at(0, 1) - at(0, -1)].map((change) => change / (2 * MARGIN));
  const mixed = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4;
  const bends = [
    [at(1, 0) - 2 * value + at(-1, 0), mixed],
    [mixed, at(0, 1) - 2 * value + at(0, -1)],
  ].map((row) => row.map((change) => change / MARGIN ** 2));

  const indices = indexSlopes(lattice)?.map((byLog, asset) => byLog.map((entry) => entry / spots[asset]));
  if (!indices) return undefined;
  const gradient = indices.map((by) => dot(by, slopes));
  const hessian = indices.map((first, k) =>
    indices.map((second, l) => bilinear(first, bends, second) - (k === l ? gradient[k] / spots[k] : 0)),
  );
  return { value, gradient, hessian };
}

/** ∂(i, j) / ∂ log S for each asset, from the inverse of the axes, if they have one. */
export function indexSlopes({ axes }: Lattice): number[][] | undefined {
  const [[a, b = 0], [c, d] = [0, 1]] = axes;
  const determinant = a * d - b * c;
  if (determinant === 0) return undefined;
  return axes.map((_, asset) => (asset === 0 ? [d, -b] : [-c, a]).map((entry) => entry / determinant));
}
