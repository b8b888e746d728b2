// Values on a mesh, or at scattered points, as functions of position.
import { formatPoint, InputError } from "#input";
import { boundingBox } from "../core/geometry.ts";
import type { Mesh } from "../core/mesh.ts";
import { type Curvature, curvedValue } from "../fields/curvature.ts";
import { triangulate } from "../generate/triangulate.ts";
import { type DataOptions, type Dataset, spatialData } from "./dataset.ts";
import { createWalker } from "./walk.ts";

/** Values on a mesh. NaN is a gap. */
export interface MeshArray {
  readonly values: Float64Array;
  /** What each value belongs to. Default: `nodes`. */
  readonly on?: "nodes" | "triangles";
  /** Makes nodal values a quadratic in each triangle. */
  readonly curvature?: Curvature;
}

/** A corner with less weight than this is not needed, so a gap there does no harm. */
const ROUNDING = 1e-9;

/** An array as a function on any other mesh. Outside its own mesh it has the value of the nearest place in it. */
export function meshData(mesh: Mesh, array: MeshArray, { name = "the array" }: DataOptions = {}): Dataset {
  return interpolant(mesh, array, name);
}

function interpolant(mesh: Mesh, array: MeshArray, name: string, sourceOf?: (node: number) => string): Dataset {
  const { values, on = "nodes", curvature } = array;
  const { triangles, twins } = mesh;
  const count = on === "nodes" ? mesh.points.length / 2 : triangles.length / 3;
  if (values.length !== count) throw new InputError(`give a value for each of the ${count} ${on}.`, ["values"]);
  const nearest = createWalker(mesh);
  function valueAt(x: number, y: number): number {
    const location = nearest(x, y);
    const { triangle, weights } = location;
    if (curvature) return curvedValue(mesh, values, curvature, location);
    if (on === "triangles") return Number.isFinite(values[triangle]) ? values[triangle] : beside(triangle, weights);
    let value = 0;
    for (let k = 0; k < 3; k++) {
      const own = values[triangles[3 * triangle + k]];
      if (weights[k] > ROUNDING || Number.isFinite(own)) value += weights[k] * own;
    }
    return value;
  }
  /** A point on the rim of a gap has the value of a triangle that touches it. */
  function beside(triangle: number, weights: readonly number[]): number {
    const corner = weights.findIndex((weight) => weight > 1 - ROUNDING);
    const facing = weights.findIndex((weight) => weight < ROUNDING);
    if (corner < 0) return facing < 0 ? Number.NaN : values[Math.floor(twins[3 * triangle + ((facing + 1) % 3)] / 3)];
    const node = triangles[3 * triangle + corner];
    const edge = triangles.findIndex((own, k) => own === node && Number.isFinite(values[Math.floor(k / 3)]));
    return values[Math.floor(edge / 3)];
  }
  function describeGap(x: number, y: number): string {
    const { triangle, weights } = nearest(x, y);
    const corners = triangles.subarray(3 * triangle, 3 * triangle + 3);
    const node = corners.find((own, k) => weights[k] > ROUNDING && !Number.isFinite(values[own]));
    return sourceOf && node !== undefined ? sourceOf(node) : "";
  }
  return spatialData(name, boundingBox(mesh.points), valueAt, describeGap);
}

/** What is known of the rows of a table, for messages. */
export interface RowOptions extends DataOptions {
  /** The line of its file that each row is on. */
  lines?: ArrayLike<number>;
}

export function describeRow({ lines }: RowOptions, row: number): string {
  return lines ? `line ${lines[row]}` : `row ${row + 1}`;
}

/**
 * Values at points, given as x and y interleaved. The function is linear in their Delaunay triangles, and outside them
 * has the value of the nearest place on their hull. NaN is a gap.
 */
export function scatteredData(points: ArrayLike<number>, values: ArrayLike<number>, options: RowOptions = {}): Dataset {
  const { name = "the table" } = options;
  if (points.length !== 2 * values.length) throw new InputError("give an x and a y for each value.", ["points"]);
  const rowAt = new Map<string, number>();
  for (let row = 0; row < values.length; row++) {
    const key = `${points[2 * row]} ${points[2 * row + 1]}`;
    const earlier = rowAt.get(key);
    if (earlier === undefined || !Number.isFinite(values[earlier])) rowAt.set(key, row);
    else if (Number.isFinite(values[row]) && values[row] !== values[earlier]) {
      const both = `${describeRow(options, earlier)} and ${describeRow(options, row)}`;
      throw new InputError(
        `${name} has two values at ${formatPoint(points[2 * row], points[2 * row + 1])}, on ${both}. Keep one.`,
      );
    }
  }
  let mesh: Mesh;
  try {
    ({ mesh } = triangulate(Float64Array.from(points)));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
  const rowOf = (node: number) => rowAt.get(`${mesh.points[2 * node]} ${mesh.points[2 * node + 1]}`) as number;
  const nodal = new Float64Array(mesh.points.length / 2).map((_, node) => values[rowOf(node)]);
  return interpolant(mesh, { values: nodal }, name, (node) => `: ${describeRow(options, rowOf(node))} has no number`);
}
