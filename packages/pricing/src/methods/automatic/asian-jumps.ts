import type { PricingProblem } from "../../contracts/problem.ts";
import type { JumpLaw } from "../../models/jumps/law.ts";
import { Band, tensorProduct } from "../../pde/jumps/band.ts";
import { integralOnGrid, type JumpIntegral, type Resolution } from "../../pde/jumps/integral.ts";
import { interpolantAt } from "../../pde/jumps/transfer.ts";

/** Večeř's reduction: V = S^power u(z), and q(t) − z varies as 1 / S. */
interface Reduction {
  /** The asset and the option, before the reduction. */
  readonly problem: PricingProblem;
  readonly power: number;
  /** q, by the time from today. */
  share(time: number): number;
}

/** Below this share of q(0), q − z is so small that the payment is all but certain, and u is linear. */
const NEAR = 1e-3;

/**
 * E[V(S e^J)] / S^power on these lines of z. In s = 1 / (q − z), s^power u is a value like any other of a price s, so
 * the usual integral serves, on even lines of log s. Only the interpolation to those and back changes with the time.
 */
export function reducedIntegral(
  law: JumpLaw,
  { problem, power, share }: Reduction,
  zs: Float64Array,
  resolution: Resolution,
): JumpIntegral {
  const [least, most] = [1 / (share(0) - zs[0]), 1 / (NEAR * share(0))];
  const prices = new Float64Array(3 * zs.length).map((_, k, all) => least * (most / least) ** (k / (all.length - 1)));
  // Scaled so that the spot has about the s at which the option is at the money.
  const unit = problem.dynamics.factors[0].spot * share(0);
  const integral = integralOnGrid(law, problem, [prices.map((price) => unit * price)], resolution);
  const units = prices.map((price) => price ** power);
  const [out, single] = [new Float64Array(zs.length), Band.identity(1)];

  const mapsAt = (time: number) => {
    const q = share(problem.claim.expiry - time);
    const [there, back] = [new Band(prices.length, zs.length), new Band(zs.length, prices.length)];
    prices.forEach((price, k) => {
      const { first, weights } = interpolantAt(zs, [], q - 1 / price);
      for (const [n, weight] of weights.entries()) there.add(k, first + n, weight * units[k]);
    });
    zs.forEach((z, k) => {
      // What a jump adds to u, beyond scaling it, fades linearly as z nears q.
      const fade = Math.max(0, Math.min(1, (q - z) * most));
      const { first, weights } = interpolantAt(prices, [], 1 / Math.max(q - z, 1 / most));
      for (const [n, weight] of weights.entries()) back.add(k, first + n, (fade * weight) / units[first + n]);
    });
    return { time, there: tensorProduct(there, single), back: tensorProduct(back, single) };
  };
  const scaling = 1 + power * law.meanJump[0];
  let maps = mapsAt(0);
  return (values, time) => {
    if (time !== maps.time) maps = mapsAt(time);
    const before = maps.there(values);
    const added = integral(before, time);
    for (let k = 0; k < added.length; k++) added[k] -= scaling * before[k];
    const onLines = maps.back(added);
    for (let k = 0; k < out.length; k++) out[k] = scaling * values[k] + onLines[k];
    return out;
  };
}
