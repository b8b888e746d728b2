import { nextEdge, previousEdge } from "trivol/mesh";
import { rowTimes } from "../nonlinear/implicit-system.ts";
import { halfNormal } from "../space/boundary.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { exchange } from "../space/robin.ts";

/** A solution's values, what their rounding dropped, and their rate of change. */
export interface State {
  readonly values: Float64Array;
  readonly remainder: Float64Array;
  readonly rate: Float64Array;
}

/** Receives the flow weight · u[node] through an edge, or weight · (u[node] − u[base]) if there is a base. */
export type Term = (edge: number, weight: number, node: number, base?: number) => void;

/** The flow into the domain through half of an outer edge, n·D∇u, by the gradient in its triangle. */
function conormalTerms(space: Discretisation, edge: number, term: Term): void {
  const { points, triangles } = space.mesh;
  const [i, j, k] = [triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]];
  const [jx, jy] = [points[2 * j] - points[2 * i], points[2 * j + 1] - points[2 * i + 1]];
  const [kx, ky] = [points[2 * k] - points[2 * i], points[2 * k + 1] - points[2 * i + 1]];
  const twiceArea = jx * ky - jy * kx;
  const [nx, ny] = halfNormal(space.mesh, edge);
  const tensor = space.beside("diffusion", edge);
  const [cx, cy] = [(nx * tensor[0] + ny * tensor[1]) / twiceArea, (nx * tensor[1] + ny * tensor[2]) / twiceArea];
  term(edge, cx * ky - cy * kx, j, i);
  term(edge, cy * jx - cx * jy, k, i);
}

/** What u takes in through the boundary by convection, and across tangential sides. */
export function inflowTerms(space: Discretisation, term: Term): void {
  for (const { kind, edges, ends } of space.sides) {
    for (let k = 0; k < ends.length; k++) {
      const edge = edges[k >> 1];
      const weight = -(space.outflows.get(edge)?.[k % 2] ?? 0);
      if (weight !== 0) term(edge, weight, ends[k]);
      if (kind === "tangential" && k % 2 === 0)
        conormalTerms(space, edge, (_, half, node, base) => term(edge, 2 * half, node, base));
    }
  }
}

/** What the flux and Robin conditions bring in. */
export function givenInflows(
  space: Discretisation,
  u: Float64Array,
  remainder: Float64Array,
  add: (edge: number, amount: number) => void,
): void {
  for (const [index, { edges, ends, halfLengths }] of space.sides.entries()) {
    const [gain, loss] = [space.gain[index], space.loss[index]];
    for (let k = 0; gain && k < gain.length; k++)
      add(edges[k >> 1], halfLengths[k >> 1] * exchange(gain[k], loss ? loss[k] : 0, u[ends[k]], remainder[ends[k]]));
  }
}

/**
 * The flow into the domain through each named boundary. A fixed node takes in whatever balances its cell; its edges
 * share that by the gradient beside each, and what remains by their lengths. `flow` is overwritten.
 */
export function boundaryFluxes(
  space: Discretisation,
  { values: u, remainder, rate }: State,
  flow: Float64Array = new Float64Array(u.length),
): Record<string, number> {
  const { mesh } = space;
  const inflows = new Map<number, number>();
  const key = (edge: number) => Math.max(edge, mesh.twins[edge]);
  const add = (edge: number, amount: number) => inflows.set(key(edge), (inflows.get(key(edge)) ?? 0) + amount);
  const rise = (node: number, base: number) => u[node] - u[base] + (remainder[node] - remainder[base]);
  givenInflows(space, u, remainder, add);
  inflowTerms(space, (edge, weight, node, base) =>
    add(edge, weight * (base === undefined ? u[node] : rise(node, base))),
  );

  const fixedEnds = new Map<number, { edge: number; length: number; estimate: number }[]>();
  for (const { kind, edges, ends, halfLengths } of space.sides) {
    for (let k = 0; kind === "value" && k < ends.length; k++) {
      const end = { edge: edges[k >> 1], length: halfLengths[k >> 1], estimate: 0 };
      if (mesh.twins[end.edge] < 0)
        conormalTerms(space, end.edge, (_, weight, node, base = node) => {
          end.estimate += weight * rise(node, base);
        });
      fixedEnds.set(ends[k], [...(fixedEnds.get(ends[k]) ?? []), end]);
    }
  }
  space.flow(u, flow);
  space.addNonlocal(u, space.time, flow);
  for (const [node, ends] of fixedEnds) {
    const taken = space.mass[node] * rate[node] - flow[node] - rowTimes(space, node, remainder);
    const rest = ends.reduce((sum, { estimate }) => sum - estimate, taken);
    const total = ends.reduce((sum, { length }) => sum + length, 0);
    for (const { edge, length, estimate } of ends) add(edge, estimate + (rest * length) / total);
  }
  const through = (edges: Int32Array) => edges.reduce((sum, edge) => sum + (inflows.get(key(edge)) ?? 0), 0);
  return Object.fromEntries(Object.entries(mesh.boundaries).map(([name, edges]) => [name, through(edges)]));
}
