// What crosses the boundary, integrated over each half of its edges.
import { nextEdge } from "trivol/mesh";
import { EdgeIntegrals } from "../problem/edge-integrals.ts";
import { type Scrutiny, warnOfDoubt } from "../problem/resolution.ts";
import type { Assembly } from "./assembly.ts";
import { halfNormal, type Side } from "./boundary.ts";
import { along } from "./boundary-rows.ts";
import type { flowIntegral } from "./face-flows.ts";
import { type Field, nodeSites, sample } from "./field.ts";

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

/** What boundary data are integrated with. */
interface Setting {
  readonly mesh: Assembly["mesh"];
  readonly scrutiny: Scrutiny;
  readonly warnings: Set<string>;
}

/**
 * One part of n·D∇u = gain − loss · u on the flux and Robin sides: its mean over each half of each edge. That is the
 * nodal value if the nodes resolve the data, and else the mean weighted by the node's hat function.
 */
export function prescribedMeans(setting: Setting, sides: readonly Side[], t: number, part: "gain" | "loss"): OnSides {
  const { mesh, scrutiny, warnings } = setting;
  return sides.map(({ kind, ends, data, transfer }) => {
    if (!data || kind === "value") return undefined;
    const edges = { points: mesh.points, ends };
    const nodal = (field: Field) => sample(field, nodeSites(mesh.points), t, ends);
    const isUnresolved = (field: Field, values: Float64Array) =>
      field.functions.length > 0 &&
      scrutiny.finds(field, (thorough) => new EdgeIntegrals(edges, field.functions, t).isUnresolved(values, thorough));
    const integrated = (...fields: Field[]) => {
      const linear = fields.find((field) => field.functions.length === 0);
      const functions = fields.flatMap((field) => field.functions);
      const [means, doubt] = new EdgeIntegrals(edges, functions, t, linear && nodal(linear)).means();
      warnOfDoubt(warnings, fields[0].path, doubt);
      return means;
    };
    const meansOf = (field: Field) => {
      const values = nodal(field);
      const means = isUnresolved(field, values) ? integrated(field) : values;
      // A function that is zero but at nodes was meant for the nodes.
      return means.some((mean) => mean !== 0) ? means : values;
    };
    if (part === "loss") return transfer && meansOf(transfer);
    if (!transfer) return meansOf(data);
    const [ambient, loss] = [nodal(data), nodal(transfer)];
    if (isUnresolved(transfer, loss)) return integrated(data, transfer);
    if (!isUnresolved(data, ambient)) return ambient.map((value, k) => value * loss[k]);
    // The loss stays nodal, and gain over loss must be a mean of the ambient value.
    return integrated(data).map((value, k) => value * loss[k]);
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
