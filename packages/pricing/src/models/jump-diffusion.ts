import type { Dynamics, Factor } from "./dynamics.ts";
import type { JumpLaw } from "./jumps/law.ts";
import { excursionWithJumps } from "./jumps/tails.ts";

/** Until about so many jumps are expected, the paths without one keep a payoff's kink as sharp as diffusion leaves it. */
const FEW = 3;

/** Adds λ (E[V(S e^J)] − V − κ S V_S) to the equation, where κ = E[e^J] − 1. The methods take the mean themselves. */
export function withJumps(diffusion: Dynamics, jumps: JumpLaw): Dynamics {
  const { intensity, meanJump } = jumps;
  const [dragX, dragY = 0] = meanJump.map((mean) => intensity * mean);
  return {
    ...diffusion,
    factors: diffusion.factors.map((factor, asset) => jumping(factor, jumps, asset)),
    lognormal: undefined,
    jumps,
    generator(x, y, t, out) {
      diffusion.generator(x, y, t, out);
      out.driftX -= dragX * x;
      out.driftY -= dragY * y;
      out.rate += intensity;
    },
  };
}

function jumping(factor: Factor, law: JumpLaw, asset: number): Factor {
  const { intensity } = law;
  const { mean, variance } = law.marginals[asset];
  const drag = intensity * law.meanJump[asset];
  // Where the drift outruns diffusion between rare jumps, a grid had better move with it.
  const between = Math.min(1, 1 / intensity);
  const drift = (factor.growth ?? 0) - drag;
  const isCarried =
    factor.growth !== undefined && intensity < 10 && Math.abs(drift) * between > 2 * factor.deviation(between);
  let excursion: ReturnType<typeof excursionWithJumps> | undefined;
  return {
    ...factor,
    growth: isCarried ? drift : undefined,
    deviation(time) {
      // A kink is carried along by the compensating drift for as long as it lasts.
      const carried = (drag * Math.min(time, 1 / intensity)) / 2;
      const spread = Math.max(0, intensity * time - FEW) * (mean ** 2 + variance);
      return Math.sqrt(factor.deviation(time) ** 2 + carried ** 2 + spread);
    },
    range(expiry, deviations) {
      excursion ??= excursionWithJumps(law, asset);
      const [low, high] = factor.range(expiry, deviations);
      const volatility = factor.deviation(expiry) / Math.sqrt(expiry);
      const [down, up] = excursion(expiry, volatility, deviations);
      const diffused = deviations * factor.deviation(expiry) + factor.deviation(expiry) ** 2 / 2;
      const moved = isCarried ? drag * expiry : 0;
      return [
        low * Math.exp(-Math.max(0, down - diffused, moved)),
        high * Math.exp(Math.max(0, up - diffused, -moved)),
      ];
    },
  };
}
