import type { Nonlocal } from "#numerics";
import { type Claim, knockedOutValue } from "../../contracts/claim.ts";
import type { PricingProblem } from "../../contracts/problem.ts";
import type { JumpLaw } from "../../models/jumps/law.ts";
import { sizesKept } from "../../models/jumps/tails.ts";
import { tensorProduct } from "./band.ts";
import { Correlation } from "./fft.ts";
import { kernelOf } from "./kernel.ts";
import { jumpingAxis, type LatticeAxis, stillAxis } from "./lattice-axis.ts";

/** The mean value just after a jump, E[V(S e^J)], at each node and a time before expiry. The next call reuses the result. */
export type JumpIntegral = (values: Float64Array, time: number) => Float64Array;

/** How finely the integral is taken. */
export interface Resolution {
  /** The spacing of the lattice, in standard deviations of what diffuses. */
  readonly spacing: number;
  /** The most points of the lattice along an axis. If need be, it is spaced more widely. */
  readonly points: number;
  /** Jumps so long that a path has only this chance of one are cut short. */
  readonly chance: number;
}

/** The term that jumps add to the equation, λ E[V(S e^J)], as the solvers take it. */
export function nonlocalTerm({ intensity }: JumpLaw, integral: JumpIntegral): Nonlocal {
  return (values, time, out) => {
    const means = integral(values, time);
    for (let node = 0; node < out.length; node++) out[node] = intensity * means[node];
  };
}

/**
 * The integral on a grid with these lines of each factor. The values go to a lattice of log prices, which is longer than
 * the grid by the longest jumps; there the integral is a correlation with the law; and the result comes back.
 */
export function integralOnGrid(
  law: JumpLaw,
  { dynamics, claim }: PricingProblem,
  lines: readonly Float64Array[],
  resolution: Resolution,
): JumpIntegral {
  const jumping = lines.slice(0, law.assets).map((own, asset) => {
    const { deviation } = dynamics.factors[asset];
    const sizes = sizesKept(law, asset, resolution.chance / (law.intensity * claim.expiry));
    const age = Math.min(claim.expiry, ...claim.criticalPrices.map((critical) => critical.age));
    const finest = resolution.spacing * Math.min(1, deviation(age));
    return jumpingAxis(own, claim, {
      tilt: lines.length === 1 ? growthOf(claim, own) : 0,
      sizes,
      finest,
      points: resolution.points,
    });
  });
  const [x, y = stillAxis(lines[1] ?? Float64Array.of(0))] = jumping;
  const spans = jumping.map(({ span }) => span);
  const { weights, shape } = kernelOf(law, spans);
  const tilted = weights.map(
    (weight, k) => weight * Math.exp(x.tiltPerCell * (k % shape[0]) + y.tiltPerCell * Math.floor(k / shape[0])),
  );
  const correlation = new Correlation(tilted, shape, [x.to.rows.length, y.to.rows.length]);
  const [to, from] = [tensorProduct(x.to, y.to), tensorProduct(x.from, y.from)];
  const correlated = new Float64Array(x.from.inputs * y.from.inputs);

  // The nodes past a barrier keep these values.
  const width = x.extended.length;
  const extended = new Float64Array(width * y.extended.length);
  const paid = knockedOutValue(claim);
  if (paid && extended.length > x.from.rows.length * y.from.rows.length) {
    for (let node = 0; node < extended.length; node++)
      extended[node] = paid(x.extended[node % width], y.extended[Math.floor(node / width)]);
  }
  const across = lines[0].length;
  return (values) => {
    for (let row = 0; row * across < values.length; row++)
      extended.set(values.subarray(row * across, (row + 1) * across), (y.offset + row) * width + x.offset);
    const onLattice = to(extended);
    if (law.assets > 1) flattenCorner(onLattice, extended, x, y);
    correlation.apply(onLattice, correlated);
    return from(correlated);
  };
}

/** Past the top of both axes, a value that is linear in each price has a term in their product. That would swamp the rest. */
function flattenCorner(onLattice: Float64Array, values: Float64Array, x: LatticeAxis, y: LatticeAxis): void {
  const [last, below] = [values.length - 1, values.length - 1 - x.extended.length];
  const twist = values[last] - values[last - 1] - values[below] + values[below - 1];
  const across = x.beyond.length;
  for (let j = y.beyond.length - 1; y.beyond[j] > 0; j--)
    for (let i = across - 1; x.beyond[i] > 0; i--) onLattice[j * across + i] -= twist * x.beyond[i] * y.beyond[j];
}

/** The power of the price that best evens out the payoff from one end of these lines to the other. */
function growthOf({ payoff }: Claim, lines: Float64Array): number {
  const top = lines[lines.length - 1];
  const size = (price: number) => Math.abs(payoff(price, price));
  const powerFrom = (price: number) => Math.log(size(top) / size(price)) / Math.log(top / price);
  const power = Math.min(1, powerFrom(0.9 * top), powerFrom(lines[1]));
  return Math.max(0, power || 0);
}
