// Where a value jumps, the price on a lattice changes only as nodes cross the jump, and its derivative by a parameter
// that moves the nodes means nothing. So the nodes are held, and each step gains the change in the equation instead.
import { bilinear, dot } from "../../models/dot.ts";
import type { Lognormal } from "../../models/dynamics.ts";
import { indexSlopes } from "./jet.ts";
import { MARGIN, type Stencil } from "./layer.ts";
import { type Lattice, meanMove } from "./schemes.ts";

/**
 * 1 + Δm · ∇ + ½ ΔC : ∇∇ in central differences, where Δm and ΔC are the changes in the mean and the covariance of one
 * step, from the lattice's own market to another. There is none if the nodes don't span the prices.
 */
export function perturbation(lattice: Lattice, own: Lognormal, other: Lognormal, dt: number): Stencil | undefined {
  const slopes = indexSlopes(lattice);
  if (!slopes) return undefined;
  const [meanBefore, covarianceBefore] = [meanMove(own, dt), covarianceOf(own, dt)];
  const mean = meanMove(other, dt).map((move, asset) => move - meanBefore[asset]);
  const covariance = covarianceOf(other, dt).map((row, k) => row.map((entry, l) => entry - covarianceBefore[k][l]));
  // The differences span MARGIN nodes, since some lattices link only every other one.
  const [i, j] = [0, 1].map((index) => slopes.map((byAsset) => byAsset[index] / MARGIN));
  const [ii, ij, jj] = [bilinear(i, covariance, i), bilinear(i, covariance, j), bilinear(j, covariance, j)];
  const stencil = [-1, 1].flatMap((side) => [
    { to: [side * MARGIN, 0], weight: (ii + side * dot(i, mean)) / 2 },
    { to: [0, side * MARGIN], weight: (jj + side * dot(j, mean)) / 2 },
    { to: [side * MARGIN, MARGIN], weight: (side * ij) / 4 },
    { to: [side * MARGIN, -MARGIN], weight: (-side * ij) / 4 },
  ]);
  return [{ to: [0, 0], weight: 1 - ii - jj }, ...stencil.filter(({ weight }) => weight !== 0)];
}

function covarianceOf({ volatility, correlation }: Lognormal, dt: number): number[][] {
  return volatility.map((a, k) => volatility.map((b, l) => (k === l ? 1 : correlation) * a * b * dt));
}
