// The values whose quadratic field has given moments ∫ N_i ũ.
import type { Mesh } from "trivol/mesh";
import { SolverError } from "#input";
import { addScaled, dot } from "#numerics";
import { addHatMoments } from "./field.ts";

/** Of the residual, against the size of the means. */
const TOLERANCE = 1e-13;
/** A regular mesh takes about 30 iterations, whatever its size. */
const MOST_ITERATIONS = 500;
const RESTART = 12;

/** By restarted generalised conjugate residuals, with each row divided by its `mass` ∫ N_i. `means` are moments over that. */
export function matchMoments(
  mesh: Mesh,
  surplusOf: (values: Float64Array) => Float64Array,
  mass: Float64Array,
  means: Float64Array,
): Float64Array {
  const meansOf = (values: Float64Array) =>
    addHatMoments({ mesh, values, surplus: surplusOf(values) }, new Float64Array(mass.length)).map(
      (moment, node) => moment / mass[node],
    );
  const scale = means.reduce((most, mean) => Math.max(most, Math.abs(mean)), 0);
  if (!(scale > 0 && scale < Infinity)) return means;
  const values = means.map((mean) => mean / scale);
  const residual = meansOf(values).map((mean, node) => values[node] - mean);
  const goal = TOLERANCE ** 2 * dot(values, values);
  const earlier: { step: Float64Array; image: Float64Array; size: number }[] = [];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    if (dot(residual, residual) <= goal) return values.map((value) => value * scale);
    if (earlier.length === RESTART) earlier.length = 0;
    const step = residual.slice();
    const image = meansOf(step);
    for (const other of earlier) {
      const share = dot(image, other.image) / other.size;
      addScaled(image, -share, other.image);
      addScaled(step, -share, other.step);
    }
    const size = dot(image, image);
    const length = dot(residual, image) / size;
    addScaled(values, length, step);
    addScaled(residual, -length, image);
    earlier.push({ step, image, size });
  }
  throw new SolverError(
    "the projection onto the quadratic field did not converge. Improve the mesh, or sample the values.",
  );
}
