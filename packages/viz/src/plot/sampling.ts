// A quadratic field is drawn through its values on a finer mesh.
import { type Curvature, InputError, type Location, type Mesh, subdivide } from "trivol/mesh";
import { curvedValue } from "#mesh";

/** A field as it is drawn: linear on each of these triangles. */
export interface Drawn {
  readonly mesh: Mesh;
  readonly values: Float64Array;
}

/** Edges are halved up to three times while the triangles stay within the first count, and once within the second. */
const mostTriangles = { usual: 120_000, ever: 1_000_000 };
const mostHalvings = 3;

export function createSampler(coarse: Mesh, nearest: (x: number, y: number) => Location) {
  let [mesh, halvings] = [coarse, 0];
  const fits = () => (4 * mesh.triangles.length) / 3 <= (halvings === 0 ? mostTriangles.ever : mostTriangles.usual);
  try {
    for (; halvings < mostHalvings && fits(); halvings++) mesh = subdivide(mesh);
  } catch (error) {
    // A sliver as thin as rounding can't be split.
    if (!(error instanceof InputError)) throw error;
  }
  const { points } = mesh;
  const nodes = coarse.points.length / 2;
  const added = Array.from({ length: points.length / 2 - nodes }, (_, k) =>
    nearest(points[2 * (nodes + k)], points[2 * (nodes + k) + 1]),
  );
  return {
    /** How many pieces an edge is drawn in. */
    pieces: 2 ** halvings,
    sample(nodal: Float64Array, curvature: Curvature): Drawn {
      const values = new Float64Array(points.length / 2);
      values.set(nodal);
      for (let k = 0; k < added.length; k++) values[nodes + k] = curvedValue(coarse, nodal, curvature, added[k]);
      return { mesh, values };
    },
  };
}
