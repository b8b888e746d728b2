import { countOf, formatPoint, InputError } from "#input";
import { createLocator, interpolate, type Location } from "../core/locate.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";
import { createFit, type Fit } from "./fit.ts";
import { withShortEdges } from "./shorten.ts";

type Gradient = [number, number];
type Hessian = [[number, number], [number, number]];

/** A nodal field read smoothly, with its derivatives. All are exact for a quadratic. */
export interface Recovered {
  /** The value at a point: third order where the data is smooth, and linear at a kink or a front. */
  at(x: number, y: number): number;
  /** `[u_x, u_y]` at a point, to second order. */
  gradientAt(x: number, y: number): Gradient;
  /** `[[u_xx, u_xy], [u_xy, u_yy]]` at a point, to first order or better. */
  hessianAt(x: number, y: number): Hessian;
  /** u_x and u_y at each node, interleaved. Between regions it is the mean of the sides. */
  gradients(): Float64Array;
  /** u_xx, u_xy and u_yy at each node, interleaved. Between regions it is the mean of the sides. */
  hessians(): Float64Array;
}

/** Probes of a nodal field at points that are already located. */
interface Recovery {
  valueAt(location: Location): number;
  gradientAt(location: Location): Gradient;
  hessianAt(location: Location): Hessian;
}

/** A fit's curvature is trusted fully up to the first roughness, and not at all from the second. */
const smooth = 0.12;
const rough = 0.24;

/** Prepares probes that fit only the corners of their own triangle. */
function createRecovery(mesh: Mesh, values: ArrayLike<number>): Recovery {
  const { points, triangles } = mesh;
  const fit = createFit(mesh, values);
  const { derivatives, patch } = fit;
  const trust = new Float64Array(3);
  const bend = new Float64Array(3);

  /** eᵀHe, for the current fit's Hessian and a half-edge e. */
  function bendAlong(edge: number): number {
    const dx = points[2 * triangles[nextEdge(edge)]] - points[2 * triangles[edge]];
    const dy = points[2 * triangles[nextEdge(edge)] + 1] - points[2 * triangles[edge] + 1];
    return derivatives[2] * dx * dx + 2 * derivatives[3] * dx * dy + derivatives[4] * dy * dy;
  }

  /** u = Σ λ_i u_i − ½ Σ λ_i λ_j eᵀHe over the edges, with H the mean of an edge's two fits, as far as both are trusted. */
  function valueAt(location: Location): number {
    const { triangle, weights } = location;
    let low = Infinity;
    let high = -Infinity;
    bend.fill(0);
    for (let k = 0; k < 3; k++) {
      const corner = 3 * triangle + k;
      fit.centreOn(corner);
      trust[k] = Math.max(0, Math.min(1, (rough - fit.roughness()) / (rough - smooth)));
      bend[k] += bendAlong(corner) / 2;
      bend[(k + 2) % 3] += bendAlong(previousEdge(corner)) / 2;
      for (let n = 0; n < patch.size; n++) {
        low = Math.min(low, values[patch.nodes[n]]);
        high = Math.max(high, values[patch.nodes[n]]);
      }
    }
    let value = interpolate(mesh, values, location);
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      value -= (Math.min(trust[k], trust[next]) * weights[k] * weights[next] * bend[k]) / 2;
    }
    // A smooth extremum may lie between nodes, but never on the other side of zero from all of them.
    if (Math.min(trust[0], trust[1], trust[2]) === 1) {
      low = low >= 0 ? 0 : -Infinity;
      high = high <= 0 ? 0 : Infinity;
    }
    return Math.max(low, Math.min(high, value));
  }

  function derivativesAt({ triangle, weights }: Location): number[] {
    const blend = [0, 0, 0, 0, 0];
    for (let k = 0; k < 3; k++) {
      fit.centreOn(3 * triangle + k);
      for (let term = 0; term < blend.length; term++) blend[term] += weights[k] * derivatives[term];
    }
    return blend;
  }

  return {
    valueAt,
    gradientAt(location) {
      const [x, y] = derivativesAt(location);
      return [x, y];
    },
    hessianAt(location) {
      const [, , xx, xy, yy] = derivativesAt(location);
      return [
        [xx, xy],
        [xy, yy],
      ];
    },
  };
}

/** `count` of the derivatives at every node, from the `first`. A node has one fit for each region that meets there. */
function nodalDerivatives({ points, triangles }: Mesh, fit: Fit, first: number, count: number): Float64Array {
  const { patch, derivatives } = fit;
  const means = new Float64Array((count * points.length) / 2);
  const sides = new Int32Array(points.length / 2);
  const fitted = new Uint8Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (fitted[corner]) continue;
    fit.centreOn(corner);
    for (let k = 0; k < patch.fanSize; k++) fitted[patch.fan[k]] = 1;
    const node = triangles[corner];
    sides[node]++;
    for (let k = 0; k < count; k++) {
      means[count * node + k] += (derivatives[first + k] - means[count * node + k]) / sides[node];
    }
  }
  return means;
}

/**
 * Recovers smooth values, gradients and second derivatives from one value a node, by fitting a quadratic around
 * each node. No fit reaches across a slit, a hole or the edge of a region. A point outside the mesh is an InputError.
 */
export function recover(mesh: Mesh, values: ArrayLike<number>): Recovered {
  const nodes = mesh.points.length / 2;
  if (values.length !== nodes) {
    const counts = `has ${countOf(values.length, "number")}, and the mesh has ${countOf(nodes, "node")}`;
    throw new InputError(`${counts}. Give one value a node.`, ["values"]);
  }
  for (let node = 0; node < nodes; node++) {
    if (!Number.isFinite(values[node]))
      throw new InputError(`is ${values[node]}; give a finite number.`, ["values", node]);
  }
  const compact = withShortEdges(mesh);
  const locator = createLocator(compact);
  const recovery = createRecovery(compact, values);

  function locate(x: number, y: number): Location {
    const location = locator.locate(x, y);
    if (location) return location;
    throw new InputError(`The point ${formatPoint(x, y)} is outside the mesh. Give one inside it or on its boundary.`);
  }
  return {
    at: (x, y) => recovery.valueAt(locate(x, y)),
    gradientAt: (x, y) => recovery.gradientAt(locate(x, y)),
    hessianAt: (x, y) => recovery.hessianAt(locate(x, y)),
    gradients: () => nodalDerivatives(compact, createFit(compact, values), 0, 2),
    hessians: () => nodalDerivatives(compact, createFit(compact, values), 2, 3),
  };
}
