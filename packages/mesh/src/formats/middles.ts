// Six-point triangles, by which files hold quadratic fields: the corners, then the middle of the edge from each.
import { type Mesh, nextEdge } from "../core/mesh.ts";
import { type Curvature, checkCurvatures } from "../fields/curvature.ts";
import { checkArrays, checkFields, type FileArray, type WriteOptions } from "./fields.ts";

/** The points of a file and their values. The mesh's nodes come first, under their own numbers. */
export interface FilePoints {
  readonly points: Float64Array;
  readonly fields: Record<string, Float64Array>;
  readonly otherArrays: readonly FileArray[];
  /** The point in the middle of each half-edge, if some field is quadratic. */
  readonly middles?: Int32Array;
}

export function filePoints(mesh: Mesh, { fields = {}, curvatures = {}, otherArrays = [] }: WriteOptions): FilePoints {
  checkArrays(mesh, otherArrays);
  checkFields(mesh, fields);
  checkCurvatures(mesh, fields, curvatures);
  const { triangles, twins } = mesh;
  const curved = new Map(Object.entries(curvatures));
  if (curved.size === 0) return { points: mesh.points, fields, otherArrays };
  const middles = new Int32Array(twins.length);
  let count = mesh.points.length / 2;
  for (let edge = 0; edge < twins.length; edge++)
    middles[edge] = twins[edge] >= 0 && twins[edge] < edge ? middles[twins[edge]] : count++;

  const extended = (values: Float64Array, width: number, curvature?: Curvature) => {
    const { surplus, min = -Infinity, max = Infinity } = curvature ?? {};
    const all = new Float64Array(width * count);
    all.set(values);
    for (let edge = 0; edge < twins.length; edge++) {
      for (let k = 0; k < width; k++) {
        const mean = values[width * triangles[edge] + k] / 2 + values[width * triangles[nextEdge(edge)] + k] / 2;
        all[width * middles[edge] + k] = Math.max(min, Math.min(max, mean + (surplus?.[edge] ?? 0)));
      }
    }
    return all;
  };
  const entries = Object.entries(fields).map(([name, values]) => [name, extended(values, 1, curved.get(name))]);
  const others = otherArrays.map((array) =>
    array.on === "nodes" ? { ...array, components: array.components.map((values) => extended(values, 1)) } : array,
  );
  return { points: extended(mesh.points, 2), fields: Object.fromEntries(entries), otherArrays: others, middles };
}

/** A middle farther than this share of its edge from the true one marks a curved edge. It allows for single precision. */
const STRAIGHT = 1e-4;

/**
 * The file's point in the middle of each half-edge, or undefined unless all are there, on straight edges. `listed` has
 * the six points of each triangle in the file, and `pointOf` each node's number there.
 */
export function findMiddles(
  { triangles }: Mesh,
  pointOf: Int32Array,
  listed: readonly number[],
  points: readonly number[],
): Int32Array | undefined {
  // Triangles may have been turned over or dropped, so an edge is found by its ends, in a chain from the lower.
  const first = new Int32Array(points.length / 2).fill(-1);
  const next = new Int32Array(listed.length);
  const endOf = (at: number) => listed[at % 6 === 2 ? at - 2 : at + 1];
  for (let at = 0; at < listed.length; at += at % 6 === 2 ? 4 : 1) {
    const lower = Math.min(listed[at], endOf(at));
    next[at] = first[lower];
    first[lower] = at;
  }
  const middles = new Int32Array(triangles.length);
  for (let edge = 0; edge < middles.length; edge++) {
    const a = pointOf[triangles[edge]];
    const b = pointOf[triangles[nextEdge(edge)]];
    let at = first[Math.min(a, b)];
    while (at >= 0 && listed[at] + endOf(at) !== a + b) at = next[at];
    if (at < 0) return undefined;
    const middle = listed[at + 3];
    const dx = points[2 * b] - points[2 * a];
    const dy = points[2 * b + 1] - points[2 * a + 1];
    const offX = points[2 * middle] - points[2 * a] - dx / 2;
    const offY = points[2 * middle + 1] - points[2 * a + 1] - dy / 2;
    if (Math.hypot(offX, offY) > STRAIGHT * Math.hypot(dx, dy)) return undefined;
    middles[edge] = middle;
  }
  return middles;
}

/** From a value at each point of the file. Undefined if the field is linear, or lacks a middle. */
export function curvatureOf(
  { triangles }: Mesh,
  pointOf: Int32Array,
  middles: Int32Array,
  values: readonly number[],
): Curvature | undefined {
  const half = (edge: number) => values[pointOf[triangles[edge]]] / 2;
  const surplus = Float64Array.from(middles, (middle, edge) => values[middle] - (half(edge) + half(nextEdge(edge))));
  return surplus.every(Number.isFinite) && surplus.some((rise) => rise !== 0) ? { surplus } : undefined;
}

/** The ends of a saved range that are limits. If the values have left it, a filter has changed them, and it is stale. */
export function cutOff(values: readonly number[], range: ArrayLike<number> = []): Pick<Curvature, "min" | "max"> {
  const [min, max] = [range[0], range[1]];
  if (!values.every((value) => value >= min && value <= max)) return {};
  return { ...(min > -Number.MAX_VALUE && { min }), ...(max < Number.MAX_VALUE && { max }) };
}
