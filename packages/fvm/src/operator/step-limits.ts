import { type Assembled, worstOutflow } from "./assembled.ts";

/** The longest explicit step that keeps every node's own coefficient positive. With weight θ it is 1 / (1 − θ) as long. */
export function positiveStep(system: Assembled): number {
  return worstOutflow(system).reduce((least, outflow, node) => {
    return !system.data.isFixed[node] && outflow > 0 ? Math.min(least, system.mass[node] / outflow) : least;
  }, Infinity);
}

/** The longest explicit step that is sure to be stable. With weight θ < ½ it is 1 / (1 − 2θ) as long. */
export function stableStep(system: Assembled, t: number): number {
  const { pattern, matrix, mass, dual, data, scheme } = system;
  const outflow = worstOutflow(system);
  const central = scheme.convection === "central" && !scheme.bounded;
  const [diffusion, velocity] = central
    ? [data.coefficients.diffusion, data.coefficients.velocity].map((part) => part.atNodes(t, dual.faces))
    : [];
  let least = Infinity;
  for (let i = 0; i < mass.length; i++) {
    if (data.isFixed[i]) continue;
    // Gershgorin: no eigenvalue is larger than the row's sum of sizes, and Δt |λ| may be 2.
    let size = 2 * (outflow[i] + matrix[pattern.diagonal[i]]);
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) size += Math.abs(matrix[k]);
    least = Math.min(least, (2 * mass[i]) / size);
    if (diffusion && velocity)
      least = Math.min(least, (2 * mass[i]) / (dual.volumes[i] * convectionRate(diffusion, velocity, i)));
  }
  return least;
}

/** V·D⁻¹V. An explicit central step takes away the diffusion V Vᵀ Δt / 2c, which D has to cover. */
function convectionRate(diffusion: Float64Array, velocity: Float64Array, node: number): number {
  const [vx, vy] = [velocity[2 * node], velocity[2 * node + 1]];
  if (vx === 0 && vy === 0) return 0;
  // A trace of isotropic diffusion lets a flow along the one direction of a degenerate tensor pass.
  const trace = 1e-12 * (diffusion[3 * node] + diffusion[3 * node + 2]);
  const [xx, xy, yy] = [diffusion[3 * node] + trace, diffusion[3 * node + 1], diffusion[3 * node + 2] + trace];
  return trace > 0 ? (yy * vx * vx - 2 * xy * vx * vy + xx * vy * vy) / (xx * yy - xy * xy) : Infinity;
}
