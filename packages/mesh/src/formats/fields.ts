import { InputError } from "#input";
import type { Mesh } from "../core/mesh.ts";
import type { Curvature } from "../fields/curvature.ts";

/** What a file holds beside the mesh. */
export interface WriteOptions {
  /** For each name, a value a node. */
  fields?: Record<string, Float64Array>;
  /** For the fields that are quadratic. With any, triangles have six points, and the edges' middles follow the nodes. */
  curvatures?: Record<string, Curvature>;
}

export function checkFields(mesh: Mesh, fields: Record<string, Float64Array>): void {
  const nodes = mesh.points.length / 2;
  for (const [name, { length }] of Object.entries(fields)) {
    if (length !== nodes) {
      throw new InputError(`it has ${length} values, but needs one for each of ${nodes} nodes.`, ["fields", name]);
    }
  }
}
