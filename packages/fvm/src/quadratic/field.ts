// Reading ũ = Σ u_i N_i + Σ s_ab 4 N_a N_b.
import { interpolate, type Location, type Mesh, nextEdge } from "trivol/mesh";
import type { Girth } from "../geometry/girth.ts";
import { triangleArea } from "../problem/integration/pieces.ts";
import { Element, HATS, INNER } from "./element.ts";

export interface QuadraticField {
  readonly mesh: Mesh;
  readonly values: Float64Array;
  /** For each half-edge. */
  readonly surplus: Float64Array;
}

/** ũ at a place, given the surplus of each half-edge. */
export function valueAt(
  mesh: Mesh,
  values: Float64Array,
  surplusOn: (edge: number) => number,
  location: Location,
): number {
  const { triangle, weights } = location;
  let value = interpolate(mesh, values, location);
  for (let k = 0; k < 3; k++) value += 4 * weights[k] * weights[nextEdge(k)] * surplusOn(3 * triangle + k);
  return value;
}

/** Adds ∫ N_i ũ at each node. Their sum is ∫ ũ. */
export function addHatMoments(field: QuadraticField, out: Float64Array, girth?: Girth): Float64Array {
  if (girth?.isRound) return addRingMoments(field, out, girth);
  const { mesh, values, surplus } = field;
  const { triangles } = mesh;
  for (let first = 0; first < triangles.length; first += 3) {
    const area = triangleArea(mesh, first);
    const nodal = values[triangles[first]] + values[triangles[first + 1]] + values[triangles[first + 2]];
    const bulge = surplus[first] + surplus[first + 1] + surplus[first + 2];
    for (let corner = first; corner < first + 3; corner++)
      out[triangles[corner]] +=
        area * ((nodal + values[triangles[corner]]) / 12 + (2 * bulge - surplus[nextEdge(corner)]) / 15);
  }
  return out;
}

function addRingMoments({ mesh, values, surplus }: QuadraticField, out: Float64Array, girth: Girth): Float64Array {
  const { triangles } = mesh;
  const element = new Element(mesh, girth);
  const { local, weights } = element;
  for (let first = 0; first < triangles.length; first += 3) {
    element.moveTo(first / 3);
    for (let row = 0; row < 3; row++) {
      for (let point = 0; point < INNER; point++) element.addValue(row, point, weights[point] * HATS[3 * point + row]);
      for (let k = 0; k < 3; k++)
        out[triangles[first + row]] +=
          local[6 * row + k] * values[triangles[first + k]] + local[6 * row + 3 + k] * surplus[first + k];
    }
  }
  return out;
}
