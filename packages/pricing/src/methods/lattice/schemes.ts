// The lattices, as tables. The two-asset ones follow section 2 of Zvan, Forsyth and Vetzal, "Negative coefficients in
// two-factor option pricing models", whose equation numbers these are.
import type { Lognormal } from "../../models/dynamics.ts";
import type { Branch, LatticeMethod } from "../../request/request.ts";

/** After n steps, node (i, j) is at log S = log S₀ + n · drift + i · axes[0] + j · axes[1]. Vectors run over the assets. */
export interface Lattice {
  readonly drift: readonly number[];
  readonly axes: readonly (readonly number[])[];
  /** W[α + 1][β + 1] is the weight of the branch from (i, j) to (i + α, j + β). For one asset, rows have one entry. */
  readonly weights: readonly (readonly number[])[];
}

/** The move of the logarithms' mean in one step. Nodes that follow it leave only diffusion to the weights (2.14). */
export const meanMove = ({ volatility, growth }: Lognormal, dt: number) =>
  volatility.map((sigma, asset) => (growth[asset] - sigma ** 2 / 2) * dt);

/** (2.15) */
function rectangular(market: Lognormal, dt: number): Omit<Lattice, "weights"> {
  const [dx, dy] = market.volatility.map((sigma) => sigma * Math.sqrt(2 * dt));
  return {
    drift: meanMove(market, dt),
    axes: [
      [dx, 0],
      [0, dy],
    ],
  };
}

export const lattices: Record<NonNullable<LatticeMethod["scheme"]>, (market: Lognormal, dt: number) => Lattice> = {
  /** Cox, Ross and Rubinstein: the weights make the price itself grow at the right rate. */
  binomial({ volatility: [sigma], growth: [growth] }, dt) {
    const dx = sigma * Math.sqrt(dt);
    const up = (Math.expm1(growth * dt) - Math.expm1(-dx)) / (2 * Math.sinh(dx));
    return { drift: [0], axes: [[dx]], weights: [[1 - up], [0], [up]] };
  },

  /** Gao's lattice for one asset. It matches a normal step's first five moments. */
  trinomial(market, dt) {
    const dx = market.volatility[0] * Math.sqrt(3 * dt);
    return { drift: meanMove(market, dt), axes: [[dx]], weights: [[1 / 6], [2 / 3], [1 / 6]] };
  },

  /** (2.9) and (2.10): central differences in x/σ₁ ± y/σ₂, which are independent. */
  "hull-white"(market, dt) {
    const {
      volatility: [first, second],
      correlation,
    } = market;
    const [x, y] = meanMove(market, dt);
    const [sum, difference] = [1 + correlation, 1 - correlation].map((share) => Math.sqrt(share * dt));
    const [p, q] = [(x / first + y / second) / (4 * sum), (x / first - y / second) / (4 * difference)];
    return {
      drift: [0, 0],
      axes: [
        [first * sum, second * sum],
        [first * difference, -second * difference],
      ],
      weights: [
        [0, 1 / 4 - p, 0],
        [1 / 4 - q, 0, 1 / 4 + q],
        [0, 1 / 4 + p, 0],
      ],
    };
  },

  /** (2.19), with the sign of ρ put right: the four-point mixed difference, two of whose weights are negative. */
  "finite-difference"(market, dt) {
    const corner = market.correlation / 8;
    return {
      ...rectangular(market, dt),
      weights: [
        [corner, 1 / 4, -corner],
        [1 / 4, 0, 1 / 4],
        [-corner, 1 / 4, corner],
      ],
    };
  },

  /** (2.26): linear elements, on triangles whose diagonal follows the correlation. */
  "finite-element"(market, dt) {
    const rho = market.correlation;
    const [side, rising, falling] = [(1 - Math.abs(rho)) / 4, Math.max(rho, 0) / 4, Math.max(-rho, 0) / 4];
    return {
      ...rectangular(market, dt),
      weights: [
        [rising, side, falling],
        [side, Math.abs(rho) / 2, side],
        [falling, side, rising],
      ],
    };
  },

  /** (2.27) and (2.28): bilinear elements, on cells so skewed that their axes are independent. */
  gao(market, dt) {
    const rho = market.correlation;
    const [dx, dy] = market.volatility.map((sigma) => sigma * Math.sqrt(3 * dt));
    return {
      drift: meanMove(market, dt),
      axes: [
        [dx, rho * dy],
        [0, Math.sqrt(1 - rho ** 2) * dy],
      ],
      weights: [
        [1 / 36, 1 / 9, 1 / 36],
        [1 / 9, 4 / 9, 1 / 9],
        [1 / 36, 1 / 9, 1 / 36],
      ],
    };
  },
};

/** The branches that have a weight, each with the change (α, β) that it makes in a node's indices. */
export function branchesOf({ drift, axes, weights }: Lattice): (Branch & { to: number[] })[] {
  return weights
    .flatMap((row, i) => row.map((weight, j) => ({ weight, to: [i - 1, row.length > 1 ? j - 1 : 0] })))
    .filter(({ weight }) => weight !== 0)
    .map((branch) => ({
      ...branch,
      move: drift.map((mean, asset) => axes.reduce((sum, axis, k) => sum + branch.to[k] * axis[asset], mean)),
    }));
}
