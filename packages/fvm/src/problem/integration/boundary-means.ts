// The data of flux and Robin conditions, over each half of each edge.
import type { Mesh } from "trivol/mesh";
import type { Girth } from "../../geometry/girth.ts";
import { GAUSS, ON_EDGE } from "../../quadratic/element.ts";
import { type Data, Row } from "../data.ts";
import { bankSites, type Field, sample } from "../field.ts";
import type { Scheme } from "../scheme.ts";
import type { Side } from "../sides.ts";
import { EdgeIntegrals } from "./edge-integrals.ts";
import { type Scrutiny, warnOfDoubt } from "./resolution.ts";

/** For each side, a value on the half of each edge at each of its `ends`; undefined for a side that has none. */
export type OnSides = (Float64Array | undefined)[];

/** What boundary data are integrated with. */
interface Setting {
  readonly dual: { readonly mesh: Mesh; readonly girth: Girth };
  readonly scheme: Pick<Scheme, "reconstruction">;
  readonly data: Pick<Data, "rows">;
  readonly scrutiny: Scrutiny;
  readonly warnings: Set<string>;
}

/**
 * One part of n·D∇u = gain − loss · u on the flux and Robin sides: its mean over each half of each edge. That is the
 * nodal value if the nodes resolve the data, and else the mean weighted by the node's hat function, which the
 * quadratic scheme always takes.
 */
export function prescribedMeans(setting: Setting, sides: readonly Side[], t: number, part: "gain" | "loss"): OnSides {
  const { scrutiny, warnings } = setting;
  const { mesh, girth } = setting.dual;
  return sides.map(({ kind, ends, data, transfer }) => {
    if (!data || kind === "value") return undefined;
    const edges = { points: mesh.points, ends };
    const nodal = (field: Field) => sample(field, bankSites(mesh, ends), t, ends);
    // About an axis the girth is one more factor, and each mean is divided by that of the girth.
    const weight = girth.isRound ? [(x: number) => girth.at(x)] : [];
    const unweighted = (means: Float64Array) =>
      girth.isRound ? means.map((mean, k) => mean / girth.nearEnd(ends[k], ends[k ^ 1])) : means;
    const isUnresolved = (field: Field, values: Float64Array) =>
      field.functions.length > 0 &&
      scrutiny.finds(field, (thorough) => new EdgeIntegrals(edges, field.functions, t).isUnresolved(values, thorough));
    const integrated = (...fields: Field[]) => {
      const linear = fields.find((field) => field.functions.length === 0);
      const functions = [...fields.flatMap((field) => field.functions), ...weight];
      const [means, doubt] = new EdgeIntegrals(edges, functions, t, linear && nodal(linear)).means();
      warnOfDoubt(warnings, fields[0].path, doubt);
      return unweighted(means);
    };
    /** The means of a product of fields that the nodes resolve, given its values at the nodes. */
    const resolved = (values: Float64Array, ...fields: Field[]) => {
      if (setting.scheme.reconstruction === "linear" || fields.every((field) => field.isUniform)) return values;
      const means = unweighted(
        hatMeans(
          fields.map((field) => gaussSamples(field, mesh.points, ends, t)),
          (end) => girth.atNode(ends[end]),
        ),
      );
      return means.map((mean, k) => (setting.data.rows[ends[k]] === Row.tangential ? values[k] : mean));
    };
    const meansOf = (field: Field) => {
      const values = nodal(field);
      const means = isUnresolved(field, values) ? integrated(field) : resolved(values, field);
      // A function that is zero but at nodes was meant for the nodes.
      return means.some((mean) => mean !== 0) ? means : values;
    };
    if (part === "loss") return transfer && meansOf(transfer);
    if (!transfer) return meansOf(data);
    const [ambient, loss] = [nodal(data), nodal(transfer)];
    if (isUnresolved(transfer, loss)) return integrated(data, transfer);
    if (!isUnresolved(data, ambient))
      return resolved(
        ambient.map((value, k) => value * loss[k]),
        data,
        transfer,
      );
    // Gain over loss must be a mean of the ambient value.
    const meanLoss = resolved(loss, transfer);
    return integrated(data).map((value, k) => value * meanLoss[k]);
  });
}

/** A scalar at the Gauss points of the edges with these ends. */
export function gaussSamples(field: Field, points: Float64Array, ends: Int32Array, t: number): Float64Array {
  const between = (site: number, at: (node: number) => number) => {
    const edge = Math.floor(site / ON_EDGE);
    const start = at(ends[2 * edge]);
    return start + GAUSS.places[site % ON_EDGE] * (at(ends[2 * edge + 1]) - start);
  };
  const places = new Float64Array(ON_EDGE * ends.length).map((_, k) =>
    between(k >> 1, (node) => points[2 * node + (k & 1)]),
  );
  return sample(field, { points: places, fromNodes: (values, site) => between(site, (node) => values[node]) }, t);
}

/** For each end of each edge, the mean of a product of samples under its hat function. */
function hatMeans([first, second]: Float64Array[], girthAt: (end: number) => number): Float64Array {
  const means = new Float64Array((2 * first.length) / ON_EDGE);
  for (let site = 0; site < first.length; site++) {
    const [edge, point] = [Math.floor(site / ON_EDGE), site % ON_EDGE];
    const girth = girthAt(2 * edge) + GAUSS.places[point] * (girthAt(2 * edge + 1) - girthAt(2 * edge));
    const part = 2 * girth * GAUSS.weights[point] * first[site] * (second?.[site] ?? 1);
    means[2 * edge] += part * (1 - GAUSS.places[point]);
    means[2 * edge + 1] += part * GAUSS.places[point];
  }
  return means;
}
