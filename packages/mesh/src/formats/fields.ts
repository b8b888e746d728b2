import { InputError } from "#input";
import type { Mesh } from "../core/mesh.ts";
import type { Curvature } from "../fields/curvature.ts";

/** An array of a file that is not a scalar at the nodes. NaN is a gap. */
export interface FileArray {
  readonly name: string;
  /** What each value belongs to. */
  readonly on: "nodes" | "triangles";
  /** One for a scalar, two or three for a vector, and up to nine for a tensor. */
  readonly components: readonly Float64Array[];
}

/** What a file holds beside the mesh. */
export interface WriteOptions {
  /** For each name, a value a node. */
  fields?: Record<string, Float64Array>;
  /** For the fields that are quadratic. With any, triangles have six points, and the edges' middles follow the nodes. */
  curvatures?: Record<string, Curvature>;
  /** Arrays in the triangles, and vectors and tensors at the nodes. */
  otherArrays?: readonly FileArray[];
}

export function checkArrays(mesh: Mesh, arrays: readonly FileArray[]): void {
  for (const { name, on, components } of arrays) {
    const count = on === "nodes" ? mesh.points.length / 2 : mesh.triangles.length / 3;
    if (components.length > 0 && components.every(({ length }) => length === count)) continue;
    throw new InputError(`give each component a value for each of ${count} ${on}.`, ["otherArrays", name]);
  }
}

export function checkFields(mesh: Mesh, fields: Record<string, Float64Array>): void {
  const nodes = mesh.points.length / 2;
  for (const [name, { length }] of Object.entries(fields)) {
    if (length !== nodes) {
      throw new InputError(`it has ${length} values, but needs one for each of ${nodes} nodes.`, ["fields", name]);
    }
  }
}
