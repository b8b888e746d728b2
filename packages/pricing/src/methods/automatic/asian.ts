import { isDigital, optionPayoff } from "../../contracts/payoffs.ts";
import type { PricingProblem } from "../../contracts/problem.ts";
import { type Lognormal, linear } from "../../models/dynamics.ts";
import { meanDecay } from "../../models/factors.ts";
import type { Setup } from "../../pde/level.ts";
import type { Option } from "../../request/request.ts";
import { reducedIntegral } from "./asian-jumps.ts";

/**
 * A European Asian in one factor (Večeř, 2001). Let F be the forward, and z the expected average less the strike, over
 * F. With the asset as numeraire dz = σ (q(t) − z) dW, where q(t) is the share of F in the expected average. A digital
 * pays cash, and z then has the drift −σ² (q − z). A jump divides q − z by e^J.
 */
export function reducedAsian({ type, strike, expiry }: Option, full: PricingProblem, model: Lognormal): Setup {
  const { jumps, factors } = full.dynamics;
  const { spot, range, deviation } = factors[0];
  const {
    volatility: [sigma],
    growth: [growth],
    rate,
  } = model;
  const share = (t: number) => ((expiry - t) / expiry) * meanDecay(growth * (expiry - t));
  const strikeOver = (price: number) => strike / (price * Math.exp(growth * expiry));
  const power = isDigital(type) ? 0 : 1;
  const unit = Math.exp(-rate * expiry) * (spot * Math.exp(growth * expiry)) ** power;
  const { payoff, ...shape } = optionPayoff({ type, strike: 0, expiry });
  const start = share(0) - strikeOver(spot);
  const [intensity, drag] = jumps ? [jumps.intensity, jumps.intensity * jumps.meanJump[0]] : [0, 0];
  const fall = (time: number, deviations: number) =>
    (spot * Math.exp(Math.min(0, growth) * time)) / range(time, deviations)[0];

  const problem: PricingProblem = {
    claim: { ...shape, payoff: (z) => unit * payoff(z, 0), expiry, events: [], features: [] },
    dynamics: {
      factors: [
        {
          name: "z",
          spot: start,
          isPrice: true,
          scale: linear,
          deviation: (time) => 0.4 * share(0) * Math.min(1, deviation(time)),
          range: (time, deviations) => [
            share(0) - (share(0) - Math.min(0, start)) * fall(time, deviations),
            1.1 * share(0),
          ],
        },
      ],
      correlation: 0,
      variesInTime: true,
      jumps,
      generator(z, _y, t, out) {
        const exposure = sigma * (share(t) - z);
        out.xx = (exposure * exposure) / 2;
        out.driftX = (power ? 0 : -sigma * exposure) - drag * Math.max(0, share(t) - z);
        out.rate = intensity + power * drag;
      },
    },
  };
  return {
    ...problem,
    jumpIntegral:
      jumps && (([lines], resolution) => reducedIntegral(jumps, { problem: full, power, share }, lines, resolution)),
    // V = (S / spot)^power u(z), and S dz/dS = k.
    read(solved, [price]) {
      const k = strikeOver(price);
      const {
        value,
        gradient: [slope],
        hessian: [[bend]],
        afterJump = 0,
      } = solved([share(0) - k]);
      const size = (price / spot) ** power;
      return {
        value: size * value,
        afterJump: size * afterJump,
        gradient: [(size * (power * value + k * slope)) / price],
        hessian: [[(size * (k * k * bend + 2 * (power - 1) * k * slope)) / price ** 2]],
      };
    },
  };
}
