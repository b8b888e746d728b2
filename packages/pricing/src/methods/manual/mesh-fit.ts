// Whether a mesh of the user's own suits the contract: its reach and its cells, in standard deviations at expiry.
import { createLocator, type Mesh, nextEdge } from "trivol/mesh";
import { formatNumber, InputError } from "#input";
import type { Claim } from "../../contracts/claim.ts";
import { type MeshAxis, reachesWall } from "../../pde/mesh/axes.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";

/** About one path in twenty meets a side that is this many standard deviations away. */
const LEAST_REACH = 2;
/** Nobody means a mesh to pass both this multiple of the spot and the longest `reach`. */
const ABSURD = { multiple: 1e6, deviations: 30 };

const IF_IN_PRICES = "If it is in prices, give method.coordinates: prices.";

/** Warns of a mesh that is too small or too coarse. One that is plainly in prices, and read as logarithms, is refused. */
export function fitWarnings(mesh: Mesh, axes: readonly MeshAxis[], claim: Claim, method: FiniteVolumeMethod): string[] {
  const { locate } = createLocator(mesh);
  const mayBeInPrices = method.coordinates === undefined && locate(axes[0].factor.spot, axes[1].factor.spot);
  const found = locate(axes[0].spot, axes[1].spot);
  const corners = found ? [...mesh.triangles.subarray(3 * found.triangle, 3 * found.triangle + 3)] : [];
  const warnings = axes.flatMap((axis, k) => {
    const { name, isPrice, spot, deviation } = axis.factor;
    if (!isPrice) return [];
    const top = axis.from(axis.range[1]);
    if (mayBeInPrices && top > ABSURD.multiple * spot && deviationsTo(axis, axis.range[1], claim) > ABSURD.deviations) {
      throw new InputError(
        `the mesh is read as logarithms, so it reaches ${formatNumber(top, 2)} in ${name}, whose spot is ${formatNumber(spot)}. ` +
          `${IF_IN_PRICES} If not, give method.coordinates: logarithms.`,
        ["method", "mesh"],
      );
    }
    const along = corners.map((node) => mesh.points[2 * node + k]);
    const width = (Math.max(...along) - Math.min(...along)) / (axis.slope(spot) * spot * deviation(claim.expiry));
    const reach = reachAlong(mesh, axes, k, claim);
    return [
      ...(reach < LEAST_REACH
        ? [
            `The mesh ends ${formatNumber(reach, 2)} standard deviations of ${name} from the spot, so the price may be far off. Extend it to 4 or more.`,
          ]
        : []),
      ...(width > 1
        ? [
            `The cell at the spot is ${formatNumber(width, 2)} standard deviations of ${name} wide, so the price may be far off. Take a finer mesh, or method.refine.`,
          ]
        : []),
    ];
  });
  return warnings.map((text) => (mayBeInPrices ? `${text} ${IF_IN_PRICES}` : text));
}

/** The standard deviations from the spot to a position along an axis. A factor that does not diffuse counts for none. */
function deviationsTo({ factor, stateAt }: MeshAxis, z: number, { expiry }: Claim): number {
  const { scale, spot, deviation } = factor;
  return deviation(expiry) > 0 ? (scale.to(stateAt(z)) - scale.to(spot)) / deviation(expiry) : 0;
}

/** The distance to the nearest edge of an axis's two sides, but for those on a barrier or where the value is settled. */
function reachAlong(
  { points, triangles, boundaries }: Mesh,
  axes: readonly MeshAxis[],
  k: number,
  claim: Claim,
): number {
  const { settledAbove = Infinity } = claim;
  let nearest = Infinity;
  for (const [end, side] of (k ? ["bottom", "top"] : ["left", "right"]).entries()) {
    for (const edge of boundaries[side] ?? []) {
      const [a, b] = [triangles[edge], triangles[nextEdge(edge)]].map((node) => points.subarray(2 * node));
      if ([a, b].every((at) => reachesWall(axes[k], end, at[k]) || axes[k].from(at[k]) >= settledAbove)) continue;
      const gaps = axes.map((axis, j) => {
        const [from, to] = [a, b].map((at) => deviationsTo(axis, at[j], claim));
        return Math.max(0, Math.min(from, to), -Math.max(from, to));
      });
      nearest = Math.min(nearest, Math.hypot(...gaps));
    }
  }
  return nearest;
}
