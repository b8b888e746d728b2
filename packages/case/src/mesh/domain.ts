// Published declarations reach these types, so they must not import a schema: its library is bundled, without types.
import type { Curvature, FileArray, Mesh, Meshed } from "trivol/mesh";

/** The mesh that `file`, `grid` or `polygon` gives. */
export interface Source extends Partial<Meshed> {
  readonly mesh: Mesh;
  readonly fields?: Record<string, Float64Array>;
  readonly curvatures?: Record<string, Curvature>;
  readonly otherArrays?: readonly FileArray[];
  readonly nodeNumbers?: Float64Array;
  /** The pairs of sides that a Gmsh file makes periodic, as half-edges. */
  readonly periodic?: readonly (readonly [Int32Array, Int32Array])[];
  readonly duplicates?: number;
  /** For each named line of the file that the mesh lacks, why it does. */
  readonly lostLines?: Record<string, string>;
  /** Its boundary may be the convex hull of some points, and was not drawn. */
  readonly mayBeHull?: boolean;
  /** The mesher made it, and has met the limits that it was given. */
  readonly meetsLimits?: boolean;
}

/** What the steps started from, for judging the names and the probes of a case. */
export interface Domain {
  readonly source: Source;
  /** The source's mesh after `transform` and `rotate`, with the same numbers for its nodes. */
  readonly placed: Mesh;
}
