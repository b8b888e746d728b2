import { formatPoint, InputError, tensorEntries } from "#input";
import { createLocator } from "../core/locate.ts";
import type { Mesh } from "../core/mesh.ts";
import { triangleOf } from "../core/triangulation.ts";
import type { Tensor, TensorRows } from "../dual/coefficients.ts";
import { takeExponential, takeLogarithm } from "./tensors.ts";

/** One tensor, a function of position, or xx, xy and yy for each node of the mesh. */
export type Metric = Tensor | TensorRows | Float64Array | ((x: number, y: number) => Tensor | TensorRows);

/**
 * Writes the metric at a point into `into`, from `at` on. `near` is a triangle of the first mesh to search from; the
 * one that holds the point is returned.
 */
export type MetricField = (x: number, y: number, near: number, into: Float64Array, at: number) => number;

export const isNodal = (metric: Metric): metric is Float64Array =>
  metric instanceof Float64Array && metric.length !== 3;

/** The metric at each node of a mesh, checked. */
export function metricAtNodes({ points }: Mesh, metric: Metric): Float64Array {
  const nodes = points.length / 2;
  const nodal = isNodal(metric);
  if (nodal && metric.length !== 3 * nodes) {
    const cause = `it has ${metric.length} numbers. Give xx, xy and yy for each of the ${nodes} nodes.`;
    throw new InputError(cause, ["metric"]);
  }
  const tensors = nodal ? metric.slice() : new Float64Array(3 * nodes);
  for (let node = 0; node < nodes; node++) {
    const x = points[2 * node];
    const y = points[2 * node + 1];
    if (!nodal) write(typeof metric === "function" ? metric(x, y) : metric, tensors, 3 * node);
    checkDefinite(tensors, 3 * node, x, y);
  }
  return tensors;
}

/** The metric anywhere in a mesh, given its values at the nodes. */
export function metricField(mesh: Mesh, metric: Metric, atNodes: Float64Array): MetricField {
  if (isNodal(metric)) return interpolated(mesh, atNodes);
  return (x, y, near, into, at) => {
    if (typeof metric === "function") {
      write(metric(x, y), into, at);
      checkDefinite(into, at, x, y);
    } else for (let k = 0; k < 3; k++) into[at + k] = atNodes[k];
    return near;
  };
}

function write(tensor: Tensor | TensorRows | Float64Array, into: Float64Array, at: number): void {
  const entries = Array.isArray(tensor?.[0]) ? tensorEntries(tensor) : (tensor as ArrayLike<number>);
  if (entries?.length !== 3) throw new InputError("give [xx, xy, yy] or [[xx, xy], [xy, yy]].", ["metric"]);
  for (let k = 0; k < 3; k++) into[at + k] = entries[k];
}

function checkDefinite(m: Float64Array, at: number, x: number, y: number): void {
  const diagonal = m[at] * m[at + 2];
  if (m[at] > 0 && diagonal < Infinity && m[at + 1] * m[at + 1] < diagonal) return;
  const cause = Number.isFinite(diagonal + m[at + 1]) ? "is not positive definite" : "is not finite";
  throw new InputError(
    `(${m.subarray(at, at + 3).join(", ")}) at ${formatPoint(x, y)} ${cause}. ` +
      "A metric needs xx > 0 and xy² < xx yy; for edges of length h, it is (1/h², 0, 1/h²).",
    ["metric"],
  );
}

/** A walk that is longer than this may be going round in circles, and an index is as fast. */
const LONGEST_WALK = 300;
/** A point with a weight above this is just outside its triangle, by rounding or on a curve, and not across a gap. */
const JUST_OUTSIDE = -0.25;

/** exp Σ wᵢ log Mᵢ, which stays positive definite. Walking to the point keeps to one side of a slit. */
function interpolated(mesh: Mesh, atNodes: Float64Array): MetricField {
  const { points, triangles, twins } = mesh;
  const logarithms = atNodes.slice();
  for (let at = 0; at < logarithms.length; at += 3) takeLogarithm(logarithms, at);
  const locator = createLocator(mesh);
  const weights = new Float64Array(3);

  function find(x: number, y: number, near: number): number {
    for (let step = 0, triangle = near, entry = -1; step < LONGEST_WALK; step++) {
      const first = 3 * triangle;
      const a = 2 * triangles[first];
      const b = 2 * triangles[first + 1];
      const c = 2 * triangles[first + 2];
      weights[0] = (points[b] - x) * (points[c + 1] - y) - (points[b + 1] - y) * (points[c] - x);
      weights[1] = (points[c] - x) * (points[a + 1] - y) - (points[c + 1] - y) * (points[a] - x);
      weights[2] = (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
      let exit = -1;
      for (let k = 0, least = 0; k < 3; k++) {
        const facing = first + ((k + 1) % 3);
        if (weights[k] >= least || twins[facing] < 0 || facing === entry) continue;
        least = weights[k];
        exit = facing;
      }
      if (exit < 0) {
        const sum = weights[0] + weights[1] + weights[2];
        if (Math.min(weights[0], weights[1], weights[2]) > JUST_OUTSIDE * sum) return triangle;
        break;
      }
      entry = twins[exit];
      triangle = triangleOf(entry);
    }
    const found = locator.nearest(x, y);
    weights.set(found.weights);
    return found.triangle;
  }

  return (x, y, near, into, at) => {
    const triangle = find(x, y, near);
    const u = Math.max(0, weights[0]);
    const v = Math.max(0, weights[1]);
    const w = Math.max(0, weights[2]);
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    for (let k = 0; k < 3; k++) {
      into[at + k] = (u * logarithms[a + k] + v * logarithms[b + k] + w * logarithms[c + k]) / (u + v + w);
    }
    takeExponential(into, at);
    return triangle;
  };
}
