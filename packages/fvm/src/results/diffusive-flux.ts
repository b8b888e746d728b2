import type { FiniteVolumes } from "../operator/system.ts";

/** Differences below this share of u are the solver's rounding. */
const ROUNDING = 1e-12;

/**
 * −D∇u at each node, as the mean by area of its triangles' own. Where materials meet, that product is continuous though
 * neither factor is. A triangle's D is the harmonic mean of one near each corner, which suits a jump inside it.
 */
export function diffusiveFlux({ dual, data }: FiniteVolumes, u: Float64Array, t: number): Float64Array {
  const { points, triangles } = dual.mesh;
  const [flux, areas, tensor] = [points.length, u.length, 3].map((length) => new Float64Array(length));
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    const bx = points[2 * b] - points[2 * a];
    const by = points[2 * b + 1] - points[2 * a + 1];
    const cx = points[2 * c] - points[2 * a];
    const cy = points[2 * c + 1] - points[2 * a + 1];
    const toB = u[b] - u[a];
    const toC = u[c] - u[a];
    // Both are times twice the area.
    const slopeX = toB * cy - toC * by;
    const slopeY = toC * bx - toB * cx;
    const isFlat = Math.abs(toB) + Math.abs(toC) <= ROUNDING * Math.abs(u[a]);
    let fluxX = 0;
    let fluxY = 0;
    let resistance = 0;
    for (let k = 0; k < 3 && !isFlat; k++) {
      const alongB = k === 1 ? 2 / 3 : 1 / 6;
      const alongC = k === 2 ? 2 / 3 : 1 / 6;
      const x = points[2 * a] + alongB * bx + alongC * cx;
      const y = points[2 * a + 1] + alongB * by + alongC * cy;
      data.coefficients.diffusion.inTriangle(first / 3, x, y, t, tensor);
      const weight = 1 / Math.max(1e-150, tensor[0] + tensor[2]);
      fluxX -= weight * (tensor[0] * slopeX + tensor[1] * slopeY);
      fluxY -= weight * (tensor[1] * slopeX + tensor[2] * slopeY);
      resistance += weight;
    }
    for (let k = first; k < first + 3; k++) {
      flux[2 * triangles[k]] += fluxX / (resistance || 1);
      flux[2 * triangles[k] + 1] += fluxY / (resistance || 1);
      areas[triangles[k]] += bx * cy - cx * by;
    }
  }
  return flux.map((sum, k) => sum / areas[k >> 1]);
}
