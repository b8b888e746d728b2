import { type Mesh, nextEdge, previousEdge } from "trivol/mesh";
import { halfNormal } from "../space/boundary.ts";
import type { Discretisation } from "../space/discretisation.ts";

/** ∇u in the triangle of a half-edge. */
function triangleGradient({ points, triangles }: Mesh, u: Float64Array, edge: number): [number, number] {
  const [i, j, k] = [triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]];
  const [jx, jy] = [points[2 * j] - points[2 * i], points[2 * j + 1] - points[2 * i + 1]];
  const [kx, ky] = [points[2 * k] - points[2 * i], points[2 * k + 1] - points[2 * i + 1]];
  const twiceArea = jx * ky - jy * kx;
  return [((u[j] - u[i]) * ky - (u[k] - u[i]) * jy) / twiceArea, ((u[k] - u[i]) * jx - (u[j] - u[i]) * kx) / twiceArea];
}

/**
 * The flow into the domain through each named boundary. A fixed node takes in whatever balances its cell; its edges
 * share that by the gradient beside each, and what remains by their lengths. `flow` is overwritten.
 */
export function boundaryFluxes(
  space: Discretisation,
  u: Float64Array,
  rate: Float64Array,
  flow: Float64Array = new Float64Array(u.length),
) {
  const { mesh } = space;
  space.flow(u, flow);
  space.addNonlocal(u, space.time, flow);
  const inflows = new Map<number, number>();
  const key = (edge: number) => Math.max(edge, mesh.twins[edge]);
  const add = (edge: number, amount: number) => inflows.set(key(edge), (inflows.get(key(edge)) ?? 0) + amount);
  const fixedEnds = new Map<number, { edge: number; length: number; estimate: number }[]>();
  for (const [index, side] of space.sides.entries()) {
    const [gain, loss] = [space.gain[index], space.loss[index]];
    side.ends.forEach((node, k) => {
      const edge = side.edges[k >> 1];
      const [nx, ny] = halfNormal(mesh, edge);
      const length = Math.hypot(nx, ny);
      add(edge, -(space.outflows.get(edge)?.[k % 2] ?? 0) * u[node]);
      if (gain) add(edge, length * (gain[k] - (loss?.[k] ?? 0) * u[node]));
      if (side.kind !== "value" && side.kind !== "tangential") return;
      const [gx, gy] = triangleGradient(mesh, u, edge);
      const [xx, xy, yy] = space.beside("diffusion", edge);
      const estimate = mesh.twins[edge] < 0 ? nx * (xx * gx + xy * gy) + ny * (xy * gx + yy * gy) : 0;
      if (side.kind === "tangential") add(edge, estimate);
      else fixedEnds.set(node, [...(fixedEnds.get(node) ?? []), { edge, length, estimate }]);
    });
  }
  for (const [node, ends] of fixedEnds) {
    const rest = ends.reduce((sum, { estimate }) => sum - estimate, space.mass[node] * rate[node] - flow[node]);
    const total = ends.reduce((sum, { length }) => sum + length, 0);
    for (const { edge, length, estimate } of ends) add(edge, estimate + (rest * length) / total);
  }
  const through = (edges: Int32Array) => edges.reduce((sum, edge) => sum + (inflows.get(key(edge)) ?? 0), 0);
  return Object.fromEntries(Object.entries(mesh.boundaries).map(([name, edges]) => [name, through(edges)]));
}
