import { formatPoint, InputError, tensorEntries } from "#input";
import { orientation, squaredDistance } from "../core/geometry.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";

/** A symmetric diffusion tensor. */
export type Tensor = readonly [xx: number, xy: number, yy: number];

/** The same as a matrix. */
export type TensorRows = readonly [readonly [xx: number, xy: number], readonly [xy: number, yy: number]];

/** One tensor, xx, xy and yy for each node, or a function of position. */
export type MeshTensor = Tensor | Float64Array | ((x: number, y: number) => Tensor);

/** One tensor for all nodes, or one for each, checked to be positive semidefinite. */
export function sampleTensor(
  { points }: Pick<Mesh, "points">,
  tensor: MeshTensor | TensorRows = [1, 0, 1],
): Float64Array {
  const nodes = points.length / 2;
  const values = typeof tensor === "function" ? new Float64Array(3 * nodes) : Float64Array.from(listed(tensor));
  if (values.length !== 3 && values.length !== 3 * nodes) {
    throw new InputError("give the three entries xx, xy and yy, once or for each node.", ["tensor"]);
  }
  for (let node = 0; 3 * node < values.length; node++) {
    if (typeof tensor === "function") values.set(listed(tensor(points[2 * node], points[2 * node + 1])), 3 * node);
    const xx = values[3 * node];
    const xy = values[3 * node + 1];
    const yy = values[3 * node + 2];
    if (xx >= 0 && yy >= 0 && xx + yy < Infinity && xy * xy <= xx * yy * (1 + 1e-12)) continue;
    const where = values.length > 3 ? ` at ${formatPoint(points[2 * node], points[2 * node + 1])}` : "";
    const cause = Number.isFinite(xx + xy + yy) ? "has a negative eigenvalue" : "is not finite";
    throw new InputError(`(${xx}, ${xy}, ${yy})${where} ${cause}. It needs xx ≥ 0, yy ≥ 0 and xy² ≤ xx yy.`, [
      "tensor",
    ]);
  }
  return values;
}

/** Rows become xx, xy and yy. */
function listed(tensor: Tensor | TensorRows | Float64Array): ArrayLike<number> {
  return Array.isArray(tensor[0]) ? tensorEntries(tensor) : (tensor as ArrayLike<number>);
}

/** Whether η_ij is negative beyond the rounding of the nodes, and of row i, in which the sizes of η add up to `size`. */
export function isNegativeInRow(points: Float64Array, i: number, j: number, eta: number, size: number): boolean {
  if (eta >= roundingOfEta * size) return false;
  const length = Math.hypot(points[2 * j] - points[2 * i], points[2 * j + 1] - points[2 * i + 1]);
  return eta < size * (roundingOfEta - (2 * Number.EPSILON * Math.hypot(points[2 * i], points[2 * i + 1])) / length);
}

/** A relative η above this is negative by rounding alone. */
export const roundingOfEta = -1e-10;

/**
 * The lesser of η_ab and η_ba on the edge a–b that corners c and d face, over the size of its terms. Each corner adds
 * u·adj(D) v / 2|u × v|, with u and v its two sides: half the cotangent of its angle, where D is the identity.
 */
export function relativeEta(
  points: Float64Array,
  tensors: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): number {
  if (tensors.length === 3) return relativeEtaWith(points, tensors, 0, 0, a, b, c, d);
  return Math.min(
    relativeEtaWith(points, tensors, 3 * a, 3 * a, a, b, c, d),
    relativeEtaWith(points, tensors, 3 * b, 3 * b, a, b, c, d),
  );
}

/** As {@link relativeEta}, in the conservative form: each corner takes D at the centroid of its triangle. */
export function conservativeEta(points: Float64Array, tensor: Exclude<MeshTensor, Tensor>) {
  const pair = new Float64Array(6);
  function sample(at: number, a: number, b: number, c: number): void {
    // In one order of the corners, so that a triangle's tensor is the same to the last digit from each of its sides.
    const [i, k] = [Math.min(a, b, c), Math.max(a, b, c)];
    const j = a + b + c - i - k;
    const mean = (values: Float64Array, width: number, entry: number) =>
      (values[width * i + entry] + values[width * j + entry] + values[width * k + entry]) / 3;
    if (typeof tensor === "function") pair.set(listed(tensor(mean(points, 2, 0), mean(points, 2, 1))), at);
    else for (let entry = 0; entry < 3; entry++) pair[at + entry] = mean(tensor, 3, entry);
  }
  return (a: number, b: number, c: number, d: number): number => {
    sample(0, a, b, c);
    sample(3, a, b, d);
    return relativeEtaWith(points, pair, 0, 3, a, b, c, d);
  };
}

/** The tensors for the corners c and d start at `atC` and `atD`. */
function relativeEtaWith(
  points: Float64Array,
  tensors: Float64Array,
  atC: number,
  atD: number,
  a: number,
  b: number,
  c: number,
  d: number,
): number {
  let eta = 0;
  let size = 0;
  for (let k = 0; k < 2; k++) {
    const corner = 2 * (k === 0 ? c : d);
    const at = k === 0 ? atC : atD;
    const ux = points[2 * a] - points[corner];
    const uy = points[2 * a + 1] - points[corner + 1];
    const vx = points[2 * b] - points[corner];
    const vy = points[2 * b + 1] - points[corner + 1];
    // A sliver's area may round to zero.
    const cross = Math.abs(ux * vy - uy * vx) || Number.EPSILON * (Math.abs(ux * vy) + Math.abs(uy * vx));
    eta += cornerProduct(points, tensors, at, k === 0 ? c : d, a, b) / cross;
    size += (tensors[at + 2] * (ux * ux + vx * vx) + tensors[at] * (uy * uy + vy * vy)) / cross;
  }
  // Far from the origin, the rounding of the coordinates themselves turns the edge.
  const magnitude = Math.abs(points[2 * a]) + Math.abs(points[2 * a + 1]);
  return size > 0 ? eta / size + (2 * Number.EPSILON * magnitude) / Math.sqrt(squaredDistance(points, a, b)) : 0;
}

/** The interior edges, one half-edge each, whose diffusion coefficient η is negative beyond rounding. */
export function negativeEdges(mesh: Mesh, tensor?: MeshTensor | TensorRows): Int32Array {
  const { points, triangles, twins } = mesh;
  const tensors = sampleTensor(mesh, tensor);
  const found: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    if (twins[edge] < edge) continue;
    const c = triangles[previousEdge(edge)];
    const d = triangles[previousEdge(twins[edge])];
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    // Most edges face two corners that are acute in the tensor's metric, which is quick to test.
    if (
      tensors.length === 3 &&
      cornerProduct(points, tensors, 0, c, a, b) >= 0 &&
      cornerProduct(points, tensors, 0, d, a, b) >= 0
    )
      continue;
    if (relativeEta(points, tensors, a, b, c, d) < roundingOfEta) found.push(edge);
  }
  return Int32Array.from(found);
}

/** η on a half-edge's whole edge for a constant tensor: the sum of the shares of the one or two corners that face it. */
export function edgeEta({ points, triangles, twins }: Mesh, edge: number, tensor: Tensor = [1, 0, 1]): number {
  function share(half: number): number {
    const a = triangles[half];
    const b = triangles[nextEdge(half)];
    const corner = triangles[previousEdge(half)];
    return cornerProduct(points, tensor, 0, corner, a, b) / (2 * orientation(points, a, b, corner));
  }
  return share(edge) + (twins[edge] < 0 ? 0 : share(twins[edge]));
}

/** u·adj(D) v, with u and v the sides from a corner to a and b, and D the tensor that starts at `at`. */
function cornerProduct(
  points: Float64Array,
  tensors: ArrayLike<number>,
  at: number,
  corner: number,
  a: number,
  b: number,
) {
  const ux = points[2 * a] - points[2 * corner];
  const uy = points[2 * a + 1] - points[2 * corner + 1];
  const vx = points[2 * b] - points[2 * corner];
  const vy = points[2 * b + 1] - points[2 * corner + 1];
  return tensors[at + 2] * ux * vx - tensors[at + 1] * (ux * vy + uy * vx) + tensors[at] * uy * vy;
}
