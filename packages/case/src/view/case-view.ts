import type { Curvature, Mesh } from "trivol/mesh";

/** Named fields, a value a node. */
export type Fields = Record<string, Float64Array>;

/** A result as plain data, in the form that `trivol/viz` draws. */
export interface CaseView {
  /** The mesh that the fields lie on. */
  mesh: Mesh;
  /** At the final time. The first is shown at the start. */
  fields: Fields;
  /** For the fields that are quadratic in each triangle. */
  curvatures?: Record<string, Curvature>;
  /** The fields over time, in order. */
  frames?: { time: number; fields: Fields; curvatures?: Record<string, Curvature> }[];
  /** With a tolerance: the rounds before the one that gave the answer, each at the final time on its own mesh. */
  earlierRounds?: { mesh: Mesh; fields: Fields; estimate: number }[];
  /** With a tolerance: the estimate of the last round. */
  estimate?: number;
  /** The discrete equation: each neighbour's diffusion coefficient η, and the flow in from it, in compressed rows. */
  rows?: { rowStart: Int32Array; columns: Int32Array; eta: Float64Array; inflow?: Float64Array };
  /** The diffusion as xx, xy and yy, if it is constant. It gives η where there are no `rows`. */
  tensor?: readonly [number, number, number];
  /** What the legend calls a diffusion that is not constant. */
  tensorName?: string;
  /** The two nodes of each face that takes the limiter. */
  limitedFaces?: Int32Array;
  /** The kind of control volume that was used. */
  cells?: "centroid" | "bisector";
  /** The names of the two coordinates. */
  axes?: readonly [string, string];
  /** The heading over the picture. */
  title?: string;
}
