import type { Curvature, Mesh, Point } from "trivol/mesh";
import { InputError } from "#input";
import { checkCurvatures } from "#mesh";

/** Named fields, a value a node. */
export type Fields = Readonly<Record<string, Float64Array>>;

/** The fields at one time. */
export interface Frame {
  readonly time: number;
  readonly fields: Fields;
  readonly curvatures?: Readonly<Record<string, Curvature>>;
}

/** A sparse matrix on the mesh's edge graph: row i has the entries `rowStart[i]` ≤ k < `rowStart[i + 1]`. */
export interface NodeRows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** The diffusion coefficient of each neighbour. */
  readonly eta: Float64Array | Float32Array;
  /** The flow in through the face with each neighbour. */
  readonly inflow?: Float64Array | Float32Array;
}

/** What a page says beside its picture. */
export interface Account {
  /** The heading over the picture. */
  readonly title?: string;
  /** A page shows this under the heading: the equation, or the finding. */
  readonly caption?: string;
  /** Tables of labelled lines that a page shows under the picture, such as the conditions and the report. */
  readonly notes?: readonly { readonly title: string; readonly rows: Readonly<Record<string, string>> }[];
  /** A page shows these above the picture. */
  readonly warnings?: readonly string[];
  /** What a colour bar or an axis calls each field. Default: its name. */
  readonly labels?: Readonly<Record<string, string>>;
}

/** A straight line to plot along. */
export interface Line {
  readonly from: Point;
  readonly to: Point;
}

/** What the viewer and the figures show. */
export interface View extends Account {
  /** Points and triangles are enough; names add a legend. */
  readonly mesh: Pick<Mesh, "points" | "triangles"> & Partial<Mesh>;
  /** The first is shown at the start; with none, the bare mesh is. */
  readonly fields?: Fields;
  /** For the fields that are quadratic in each triangle. The mesh must then be whole, with its `twins`. */
  readonly curvatures?: Readonly<Record<string, Curvature>>;
  /** Fields over time, in order, for the slider. Those of `fields` that a frame lacks belong to the last time alone. */
  readonly frames?: readonly Frame[];
  /** Of a solve to a tolerance: the rounds that came before this result, in order, for a slider of their own. */
  readonly earlierRounds?: readonly Pick<View, "mesh" | "fields" | "estimate">[];
  /** The estimated error, which the slider of rounds shows. */
  readonly estimate?: number;
  /** The discrete equation. Without it, η is that of `tensor`. */
  readonly rows?: NodeRows;
  /** `[xx, xy, yy]` or `[[xx, xy], [xy, yy]]`. Default: the identity. */
  readonly tensor?: readonly [number, number, number] | readonly [readonly [number, number], readonly [number, number]];
  /** What the legend calls the tensor, after "η of". Default: its entries. */
  readonly tensorName?: string;
  /** The two nodes of each face that takes the limiter. */
  readonly limitedFaces?: Int32Array;
  /** The kind of control volume that a click on a node shows. Default: `centroid`. */
  readonly cells?: "centroid" | "bisector";
  /** Default: x and y. */
  readonly axes?: readonly [string, string];
  /**
   * What arrows and streamlines show with each field: its name, and x and y of a vector at each node. Other fields take
   * the first. Default: minus the first field's gradient.
   */
  readonly flows?: Readonly<Record<string, { readonly name: string; readonly vectors: Float64Array }>>;
  /** Named places, such as probes. */
  readonly marks?: Readonly<Record<string, Point>>;
  /** Named lines to plot along. */
  readonly lines?: Readonly<Record<string, Line>>;
  /** For a field of zeros and ones, the name of the line between them. */
  readonly borders?: Readonly<Record<string, string>>;
  /** For each field, its values at the probes over time. */
  readonly histories?: Readonly<
    Record<string, { readonly times: readonly number[]; readonly probes: Readonly<Record<string, readonly number[]>> }>
  >;
}

/** Fields along one axis, such as a price against its spot. */
export interface Profile extends Account {
  readonly axis: string;
  readonly positions: Float64Array;
  readonly fields: Fields;
  /** Named places on the axis. */
  readonly rules: readonly { readonly name: string; readonly at: number }[];
}

/** What a page shows: one view, two side by side, or a profile. */
export type Views = readonly [View] | readonly [View, View];
export type Shown = Views | readonly [Profile];

export const isProfile = (shown: Shown): shown is readonly [Profile] => "positions" in shown[0];

/** What a colour bar or an axis calls a field. */
export const labelOf = ({ labels = {} }: Account, name: string) => (Object.hasOwn(labels, name) ? labels[name] : name);

/** Refuses fields that would be drawn wrongly. */
export function checkView({
  mesh,
  fields = {},
  curvatures,
  frames = [],
  limitedFaces,
  earlierRounds = [],
  flows = {},
}: View): void {
  for (const round of earlierRounds) checkView(round);
  for (const state of [{ fields, curvatures }, ...frames]) {
    checkCurvatures(mesh, state.fields, state.curvatures);
    if (state.curvatures && !mesh.twins)
      throw new InputError("these belong to half-edges. Give a whole mesh, as createMesh makes it.", ["curvatures"]);
  }
  const nodes = mesh.points.length / 2;
  for (const [field, { vectors }] of Object.entries(flows))
    if (vectors.length !== 2 * nodes)
      throw new InputError(`give x and y for each of the ${nodes} nodes.`, ["flows", field, "vectors"]);
  if (limitedFaces && (limitedFaces.length % 2 || limitedFaces.some((node) => !(node >= 0 && node < nodes)))) {
    throw new InputError(`give two nodes for each face, numbered from 0 to ${nodes - 1}.`, ["limitedFaces"]);
  }
  for (const [name, values] of [fields, ...frames.map((frame) => frame.fields)].flatMap(Object.entries<Float64Array>)) {
    if (values.length !== nodes) {
      throw new InputError(`field "${name}" has ${values.length} values. Give one for each of the ${nodes} nodes.`);
    }
    const node = values.findIndex((value) => !Number.isFinite(value));
    if (node >= 0) throw new InputError(`field "${name}" is ${values[node]} at node ${node}. Give finite values.`);
  }
}
