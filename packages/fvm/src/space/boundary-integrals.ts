// What crosses the boundary, integrated over each half of its edges.
import { nextEdge } from "trivol/mesh";
import type { Assembly } from "./assembly.ts";
import { halfNormal, type Side } from "./boundary.ts";
import { along } from "./boundary-rows.ts";
import type { flowIntegral } from "./face-flows.ts";
import { nodeSites, sample } from "./field.ts";

/** Sets ∫ V·n over the two halves of each edge, from V at the nodes or from its integral along a face. */
export function measureOutflows(
  mesh: Assembly["mesh"],
  edges: Int32Array,
  velocity: Float64Array | ReturnType<typeof flowIntegral>,
  outflows: Map<number, [number, number]>,
): void {
  const { points, triangles } = mesh;
  for (const edge of edges) {
    const [nx, ny] = halfNormal(mesh, edge);
    const [i, j] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    outflows.set(
      edge,
      typeof velocity === "function"
        ? [velocity(edge, points[i], points[i + 1], nx, ny), velocity(edge, points[i] - ny, points[i + 1] + nx, nx, ny)]
        : [along(velocity, i / 2, [nx, ny]), along(velocity, j / 2, [nx, ny])],
    );
  }
}

/** For each side, a value on the half of each edge at each of its `ends`; undefined for a side that has none. */
export type OnSides = (Float64Array | undefined)[];

/** One part of n·D∇u = gain − loss · u on the flux and Robin sides: its mean over each half of each edge. */
export function prescribedMeans({ mesh }: Assembly, sides: readonly Side[], t: number, part: "gain" | "loss"): OnSides {
  return sides.map(({ kind, ends, data, transfer }) => {
    if (!data || kind === "value") return undefined;
    const loss = transfer && sample(transfer, nodeSites(mesh.points), t, ends);
    if (part === "loss") return loss;
    const gain = sample(data, nodeSites(mesh.points), t, ends);
    return loss ? gain.map((ambient, k) => ambient * loss[k]) : gain;
  });
}

/** Adds the integrals of such means to the nodes' rows. */
export function addPrescribed(
  { mesh, fluxLength }: Assembly,
  sides: readonly Side[],
  means: OnSides,
  out: Float64Array,
): void {
  for (const [index, { edges, ends }] of sides.entries()) {
    means[index]?.forEach((value, k) => {
      const halfEdge = Math.hypot(...halfNormal(mesh, edges[k >> 1]));
      out[ends[k]] += value * (fluxLength.get(ends[k])?.(halfEdge) ?? halfEdge);
    });
  }
}
