// Where the flow leaves through a given value, u meets that value in a layer. If the layer is thinner than a cell, no
// quadratic can follow it, and trying to would send wiggles upstream. The rows beside it then see the value û that u
// extrapolates to from inside. Where there is no layer, û is the given value to third order, and nothing is lost.
import { nextEdge } from "trivol/mesh";
import type { Data } from "../problem/data.ts";
import { Element, firstOn, samples } from "./element.ts";
import type { Reconstruction } from "./reconstruction.ts";

/** In place of u at the node, the rows see (1 − share) u + share Σ weights_k u[nodes_k]. */
export interface Outlet {
  readonly share: number;
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The share rises from 0 to 1 between these Péclet numbers across the first cell. At the second, 2% of a layer is left. */
const PECLET = { resolved: 2, thin: 4 };
/** The nodes wanted for an extrapolation of each degree, and the most by which it may magnify their noise. */
const NODES = [1, 4, 12];
const MAGNIFICATION = 12;
const DEEPEST = 8;

export function outletsOf(
  reconstruction: Reconstruction,
  { sides, coefficients }: Data,
  t: number,
): Map<number, Outlet> {
  const { mesh } = reconstruction;
  const element = new Element(mesh);
  const [d, v] = [samples(), samples()];
  const found = new Map<number, { corner: number; share: number }>();
  const inlets = new Set<number>();
  for (const edge of sides.flatMap(({ kind, edges }) => (kind === "value" ? [...edges] : []))) {
    if (mesh.twins[edge] >= 0) continue;
    const middle = firstOn(edge) + 1;
    element.moveTo((edge / 3) | 0);
    element.onEdge(edge);
    element.sample(coefficients.diffusion, t, d, middle, 1, 0.5);
    element.sample(coefficients.velocity, t, v, middle, 1, 0.5);
    const [[nx, ny], at, far] = [element.normal, 3 * middle, 2 * ((edge + 2) % 3)];
    const height = 1 / Math.hypot(element.slopes[far], element.slopes[far + 1]);
    const speed = v[at] * nx + v[at + 1] * ny;
    const peclet = (speed * height) / (d[at] * nx * nx + 2 * d[at + 1] * nx * ny + d[at + 2] * ny * ny);
    // Along a wall that the flow follows, extrapolating would cut u loose from its value.
    const crossing = speed / Math.hypot(v[at], v[at + 1]);
    const share = crossing > 0.1 ? Math.min(1, (peclet - PECLET.resolved) / (PECLET.thin - PECLET.resolved)) : 0;
    for (const corner of [edge, nextEdge(edge)]) {
      const node = mesh.triangles[corner];
      if (crossing < -1e-9) inlets.add(node);
      if (share > (found.get(node)?.share ?? 0)) found.set(node, { corner, share });
    }
  }
  for (const node of inlets) found.delete(node);
  const outlets = new Map<number, Outlet>();
  for (const [node, { corner, share }] of found) {
    const stencil = extrapolation(reconstruction, corner, (other) => !found.has(other));
    if (stencil) outlets.set(node, { share, ...stencil });
  }
  return outlets;
}

function extrapolation({ mesh, patch, fit }: Reconstruction, corner: number, isInside: (node: number) => boolean) {
  for (let degree = 2; degree >= 0; degree--) {
    patch.centreOn(corner);
    fit.centreOn(mesh.triangles[corner], patch);
    for (let depth = 1; depth <= DEEPEST; depth++) {
      patch.widen(depth);
      const nodes = patch.nodes.slice(0, patch.size).filter(isInside);
      if (nodes.length < NODES[degree] || !(fit.prepare(nodes, nodes.length, degree, true) > 0)) continue;
      const weights: number[] = [];
      fit.weightsOf(0, weights);
      if (weights.reduce((sum, weight) => sum + Math.abs(weight), 0) <= MAGNIFICATION) return { nodes, weights };
    }
  }
  return undefined;
}

/** u as the rows see it. */
export function seenValues(outlets: ReadonlyMap<number, Outlet>, u: Float64Array): Float64Array {
  if (outlets.size === 0) return u;
  const seen = u.slice();
  for (const [node, { share, nodes, weights }] of outlets)
    seen[node] += share * nodes.reduce((sum, other, k) => sum + weights[k] * (u[other] - u[node]), 0);
  return seen;
}
