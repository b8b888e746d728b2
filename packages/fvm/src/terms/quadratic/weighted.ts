// ∫ N_i k ũ for a scalar coefficient k: the part that storage and decay have in common.
import type { Girth } from "../../geometry/girth.ts";
import type { Coefficient } from "../../problem/coefficients.ts";
import { Element, HATS, hatIntegrals, INNER, samples } from "../../quadratic/element.ts";
import type { ElementRows } from "../../quadratic/element-rows.ts";
import type { Reconstruction } from "../../quadratic/reconstruction.ts";

interface Weighting {
  readonly coefficient: Coefficient;
  readonly girth: Girth;
  readonly t: number;
  readonly sign: 1 | -1;
  /** ∫ N_i k, which has been found with more care than a fixed rule takes. */
  readonly rowSums: Float64Array;
}

const OVERWEIGHT = 1.02;

/** Adds sign · ∫ N_i k (ũ − u_i) to the rows. Returns the weights on the nodal values that give ∫ k ũ. */
export function addWeighted(rows: ElementRows, reconstruction: Reconstruction, weighting: Weighting): Float64Array {
  const { coefficient, t, sign, rowSums } = weighting;
  const { triangles } = reconstruction.mesh;
  const element = new Element(reconstruction.mesh, weighting.girth);
  const { local, weights } = element;
  const k = samples();
  const byEdge = new Float64Array(triangles.length);
  // Where the fixed rule hits a narrow feature it overweights it, and a coupling that outweighs its rows is unstable.
  const sampled = coefficient.isPiecewiseUniform
    ? undefined
    : hatIntegrals(reconstruction.mesh, coefficient, t, weighting.girth);
  const shares = sampled?.map((own, node) =>
    own > OVERWEIGHT * rowSums[node] && rowSums[node] >= 0 ? rowSums[node] / own : 1,
  );
  for (let first = 0; first < triangles.length; first += 3) {
    element.moveTo(first / 3);
    element.sample(coefficient, t, k);
    const share = shares
      ? Math.min(shares[triangles[first]], shares[triangles[first + 1]], shares[triangles[first + 2]])
      : 1;
    for (let point = 0; point < INNER; point++)
      for (let corner = 0; corner < 3; corner++)
        element.addValue(corner, point, sign * share * weights[point] * k[3 * point] * HATS[3 * point + corner]);
    rows.add(element);
    for (let edge = 0; edge < 3; edge++)
      byEdge[first + edge] = sign * (local[3 + edge] + local[9 + edge] + local[15 + edge]);
  }
  // The nodal part is symmetric, so its columns sum to what its rows do.
  const totals = rowSums.slice();
  reconstruction.addTransposed(byEdge, totals);
  return totals;
}
