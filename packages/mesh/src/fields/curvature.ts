// A field that is one quadratic in each triangle: ũ = Σ u_i N_i + Σ s_ab 4 N_a N_b.
import { InputError } from "#input";
import { type Mesh, nextEdge } from "../core/mesh.ts";

/** What makes nodal values a quadratic in each triangle. */
export interface Curvature {
  /** For each half-edge, how far the field at its middle lies above the mean of its ends. */
  readonly surplus: Float64Array | Float32Array;
  /** The field is cut off below this. */
  readonly min?: number;
  /** The field is cut off above this. */
  readonly max?: number;
}

/** The field at the place in a triangle that has these weights on its corners. */
export function curvedValue(
  { triangles }: Pick<Mesh, "triangles">,
  values: Float64Array,
  { surplus, min = -Infinity, max = Infinity }: Curvature,
  { triangle, weights }: { readonly triangle: number; readonly weights: ArrayLike<number> },
): number {
  let value = 0;
  for (let k = 0; k < 3; k++) {
    const edge = 3 * triangle + k;
    value += weights[k] * (values[triangles[edge]] + 4 * weights[nextEdge(k)] * surplus[edge]);
  }
  return Math.max(min, Math.min(max, value));
}

export function checkCurvatures(
  { triangles }: Pick<Mesh, "triangles">,
  fields: Readonly<Record<string, Float64Array>>,
  curvatures: Readonly<Record<string, Curvature>> = {},
): void {
  for (const [name, { surplus }] of Object.entries(curvatures)) {
    const path = ["curvatures", name];
    if (!Object.hasOwn(fields, name)) throw new InputError("no field has this name. Give its values in fields.", path);
    if (surplus.length !== triangles.length || !surplus.every(Number.isFinite))
      throw new InputError(`give a finite surplus for each of the ${triangles.length} half-edges.`, path);
  }
}
