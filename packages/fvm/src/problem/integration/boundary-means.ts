// The data of flux and Robin conditions, over each half of each edge.
import type { Mesh } from "trivol/mesh";
import { type Field, nodeSites, sample } from "../field.ts";
import type { Side } from "../sides.ts";
import { EdgeIntegrals } from "./edge-integrals.ts";
import { type Scrutiny, warnOfDoubt } from "./resolution.ts";

/** For each side, a value on the half of each edge at each of its `ends`; undefined for a side that has none. */
export type OnSides = (Float64Array | undefined)[];

/** What boundary data are integrated with. */
interface Setting {
  readonly dual: { readonly mesh: Mesh };
  readonly scrutiny: Scrutiny;
  readonly warnings: Set<string>;
}

/**
 * One part of n·D∇u = gain − loss · u on the flux and Robin sides: its mean over each half of each edge. That is the
 * nodal value if the nodes resolve the data, and else the mean weighted by the node's hat function.
 */
export function prescribedMeans(setting: Setting, sides: readonly Side[], t: number, part: "gain" | "loss"): OnSides {
  const { scrutiny, warnings } = setting;
  const { mesh } = setting.dual;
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
