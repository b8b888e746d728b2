/**
 * Each scheme is central differencing with more diffusion. These give that diffusion, from D, |V| and the distances to
 * the nodes upstream and downstream.
 */
export const convectionSchemes = {
  central: (diffusion: number) => diffusion,
  upwind: (diffusion: number, speed: number, upstream: number) => diffusion + (speed * upstream) / 2,
  /** Upwind only where the central weight of the node downstream, 2D − |V| · upstream, would be negative. */
  hybrid: (diffusion: number, speed: number, upstream: number) =>
    speed * upstream > 2 * diffusion ? diffusion + (speed * upstream) / 2 : diffusion,
  fitted: fittedDiffusion,
};

/**
 * Makes the three-point formula exact for 1, x and exp(V x / D). On an even grid it is the fitting factor of Il'in and
 * Duffy, (V h / 2) coth(V h / 2D), and as D → 0 it is upwinding.
 */
function fittedDiffusion(diffusion: number, speed: number, upstream: number, downstream: number): number {
  const upwinding = (speed * upstream) / 2;
  const [behind, ahead] = [(speed * upstream) / diffusion, (speed * downstream) / diffusion];
  if (!(ahead < 700)) return upwinding;
  const bernoulli = 1 - ahead * centroid(ahead);
  const width = upstream * centroid(-behind) + downstream * centroid(ahead);
  return upwinding + (diffusion * Math.max(0, bernoulli) * (upstream + downstream)) / (2 * width);
}

/** The centroid of exp(−z s) over 0 ≤ s ≤ 1, by its series where the formula cancels. */
function centroid(z: number): number {
  return Math.abs(z) < 1e-2 ? 1 / 2 - z / 12 + z ** 3 / 720 : 1 / z - 1 / Math.expm1(z);
}
