import { InputError } from "#input";
import { createLocator, interpolate } from "../core/locate.ts";
import type { Mesh } from "../core/mesh.ts";

/** Carries nodal values to another mesh by linear interpolation. A node outside takes the nearest boundary value. */
export function transferField(from: Mesh, values: ArrayLike<number>, to: Mesh): Float64Array {
  if (values.length !== from.points.length / 2) {
    throw new InputError(`there are ${values.length} values for ${from.points.length / 2} nodes. Give one for each.`);
  }
  const { nearest } = createLocator(from);
  return new Float64Array(to.points.length / 2).map((_, node) =>
    interpolate(from, values, nearest(to.points[2 * node], to.points[2 * node + 1])),
  );
}
