import type { Curvature, Mesh, Point } from "trivol/mesh";

/** Named fields, a value a node. */
export type Fields = Record<string, Float64Array>;

/** What a page says beside its picture. */
interface CaseAccount {
  /** The heading over the picture. */
  title?: string;
  /** The equation, or the finding, under that heading. */
  caption?: string;
  /** Tables of labelled lines: the data, the conditions and the report. */
  notes?: { title: string; rows: Record<string, string> }[];
  /** What may make the result less accurate than it looks. */
  warnings?: string[];
  /** What a colour bar or an axis calls each field. */
  labels?: Record<string, string>;
}

/** A price on one factor, in the form that a page or a figure draws. */
export interface CaseProfile extends CaseAccount {
  /** The name of the factor, and its values in order. */
  axis: string;
  positions: Float64Array;
  fields: Fields;
  /** Named places on the axis. */
  rules: { name: string; at: number }[];
}

/** A result as plain data, in the form that `trivol/viz` draws. */
export interface CaseView extends CaseAccount {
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
  /** What arrows and streamlines show with each unknown: its name, and x and y of a vector at each node. */
  flows?: Record<string, { name: string; vectors: Float64Array }>;
  /** The probes, or the spot of a price. */
  marks?: Record<string, Point>;
  /** The lines to plot along. */
  lines?: Record<string, { from: Point; to: Point }>;
  /** For a field of zeros and ones, the name of the line between them. */
  borders?: Record<string, string>;
  /** For each unknown, its values at the probes over time. */
  histories?: Record<string, { times: number[]; probes: Record<string, number[]> }>;
}
