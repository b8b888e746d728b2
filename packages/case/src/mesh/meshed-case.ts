import type { Curvature, FileArray, Mesh, MeshDiagnosis, Meshed, MeshReport, MeshTensor } from "trivol/mesh";
import type { CaseView } from "../view/case-view.ts";

/** What the mesh of a case needs from its surroundings. */
export interface MeshCaseOptions {
  /**
   * Supplies a file that the case names, by the path as it is written there, or one that belongs with it, such as the
   * `.node` of an `.ele`. Gives undefined if there is no such file.
   */
  readFile?: (path: string) => Uint8Array | string | undefined;
}

/** The outcome of `meshCase`. */
export interface MeshedCase {
  /** After every step that the case asks for. */
  mesh: Mesh;
  /** Its size and shape, with the negative coefficients counted for the diffusion of the case and of its regions. */
  report: MeshReport;
  /** The nodal values that the file held, carried to this mesh. */
  fields: Record<string, Float64Array>;
  /** For those that are quadratic, if the mesh is still the file's. */
  curvatures?: Record<string, Curvature>;
  /** The file's arrays in the cells, and its vectors and tensors, carried to this mesh. */
  otherArrays?: FileArray[];
  /** Its pieces, coincident nodes, unnamed length and worst triangles. */
  diagnose(): MeshDiagnosis;
  /** The case's diffusion at t = 0, or the identity if it has none. */
  tensor: MeshTensor;
  /** How many of a file's bare points repeated an earlier one. */
  duplicates: number;
  /** The outline's corners that are too sharp for the minimum angle. */
  sharpCorners: Meshed["sharpCorners"];
  /** How many edges were swapped. */
  swaps: number;
  /** From reading the file and making the mesh. */
  warnings: string[];
  /** The mesh, its fields and its coefficients, for `trivol/viz`. */
  view(): CaseView;
}
