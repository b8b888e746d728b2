import type { Mesh } from "trivol/mesh";
import {
  asymmetry,
  formatNumber,
  formatPoint,
  InputError,
  type OfPlaceAndTime,
  type Path,
  readsTime,
  tensorRows,
} from "#input";
import { banksOf, stepTowards } from "../geometry/banks.ts";
import type { Scalar, Tensor, Vector } from "./problem.ts";

/** Places where a field is evaluated. */
export interface Sites {
  /** x and y of each, interleaved. */
  readonly points: Float64Array;
  /** If there is one site, and it lies in a triangle. */
  readonly triangle?: number;
  /** If the sites are a mesh's nodes: for those that share a place, a short step into their own side. */
  steps?(): ReadonlyMap<number, readonly [number, number]>;
  /** The value at a site of a field that is given at the nodes. */
  fromNodes(values: Float64Array, site: number): number;
}

/** An entry of D or V that depends on the unknowns as they stand. */
export interface LiveScalar {
  readAt(sites: Sites, site: number, t: number): number;
}

/** A scalar (1 component), a vector (x, y) or a symmetric tensor (xx, xy, yy), however the caller wrote it. */
export interface Field {
  readonly width: 1 | 2 | 3;
  readonly path: Path;
  /** Those of its parts that were given as functions, unchecked. One for a whole vector or tensor returns arrays. */
  readonly functions: readonly OfPlaceAndTime[];
  readonly variesInTime: boolean;
  /** It was given as plain numbers. */
  readonly isUniform: boolean;
  /** Writes the checked components at one site to the start of `out`. */
  evaluate(sites: Sites, site: number, t: number, out: Float64Array): void;
}

/** What a field is for: its name in errors, and the count of nodes that an array must match. */
interface FieldContext {
  readonly path: Path;
  readonly nodes: number;
  readonly sign?: "positive" | "nonnegative";
  /** An infinite value is allowed, as for a bound that holds only in places. */
  readonly unbounded?: boolean;
  /** A function's values go unchecked, since whoever integrates it may do without some of them. */
  readonly singular?: boolean;
}

type Component = (sites: Sites, site: number, t: number) => number;

function describe(
  given: unknown,
  { path }: FieldContext,
): Pick<Field, "path" | "functions" | "variesInTime" | "isUniform"> {
  const parts = Array.isArray(given) ? given.flat() : [given];
  return {
    path,
    functions: parts.filter((part) => typeof part === "function"),
    variesInTime: parts.some((part) => readsTime(part, 2)),
    isUniform: parts.every((part) => typeof part === "number"),
  };
}

function component(given: Scalar | LiveScalar, { path, nodes }: FieldContext): Component {
  if (typeof given === "number") return () => given;
  if (typeof given === "function") return ({ points }, site, t) => given(points[2 * site], points[2 * site + 1], t);
  if (typeof given === "object" && given !== null && "readAt" in given) return given.readAt;
  if (given?.length !== nodes) {
    throw new InputError(`give a number, a function, or a Float64Array of the ${nodes} nodal values.`, path);
  }
  return (sites, site) => sites.fromNodes(given, site);
}

function refuse(
  cause: string,
  cure: string,
  { path }: FieldContext,
  { points }: Sites,
  site: number,
  t: number,
): never {
  const place = formatPoint(points[2 * site], points[2 * site + 1]);
  throw new InputError(`${cause} at ${place}, t = ${formatNumber(t)}. ${cure}`, path);
}

function checkFinite(value: number, context: FieldContext, sites: Sites, site: number, t: number): number {
  if (Number.isFinite(value) || (context.unbounded && Math.abs(value) === Infinity)) return value;
  return refuse(`the value is ${value}`, "It must be a finite number there.", context, sites, site, t);
}

export function scalarField(given: Scalar, context: FieldContext): Field {
  const value = component(given, context);
  const mayBeSingular = context.singular && typeof given === "function";
  const least = { positive: Number.MIN_VALUE, nonnegative: 0, any: -Infinity }[context.sign ?? "any"];
  return {
    width: 1,
    ...describe(given, context),
    evaluate(sites, site, t, out) {
      const found = value(sites, site, t);
      if (mayBeSingular && typeof found === "number") {
        out[0] = found;
        return;
      }
      out[0] = checkFinite(found, context, sites, site, t);
      if (out[0] >= least) return;
      refuse(`the value is ${formatNumber(out[0])}`, `It must be ${context.sign}.`, context, sites, site, t);
    },
  };
}

export function vectorField(given: Vector, context: FieldContext): Field {
  if (typeof given !== "function" && given?.length !== 2) {
    throw new InputError("give two components, or a function that returns two.", context.path);
  }
  const parts = typeof given === "function" ? [] : given.map((part) => component(part, context));
  return {
    width: 2,
    ...describe(given, context),
    evaluate(sites, site, t, out) {
      const both = typeof given === "function" ? given(sites.points[2 * site], sites.points[2 * site + 1], t) : null;
      for (let k = 0; k < 2; k++) {
        out[k] = checkFinite(both === null ? parts[k](sites, site, t) : both?.[k], context, sites, site, t);
      }
    },
  };
}

export function tensorField(tensor: Tensor, context: FieldContext): Field {
  const given = tensorRows(tensor) ?? tensor;
  const byEntry = Array.isArray(given) && Array.isArray(given[0]);
  if (byEntry && !tensorRows(given)) {
    throw new InputError("give one value, two rows of two, or [xx, xy, yy].", context.path);
  }
  const parts = (byEntry ? given.flat() : [given]).map((part) => component(part as Scalar, context));
  const entries = new Float64Array(4);
  return {
    width: 3,
    ...describe(given, context),
    evaluate(sites, site, t, out) {
      const whole: number | number[] | number[][] | undefined = byEntry ? undefined : parts[0](sites, site, t);
      for (let k = 0; k < 4; k++) {
        let entry: number;
        if (byEntry) entry = parts[k](sites, site, t);
        else if (Array.isArray(whole)) entry = entryOf(whole, k);
        else entry = k % 3 === 0 ? (whole as number) : 0;
        entries[k] = checkFinite(entry, context, sites, site, t);
      }
      out[0] = entries[0];
      out[1] = (entries[1] + entries[2]) / 2;
      out[2] = entries[3];
      const fault = tensorFault(entries);
      if (fault) refuse(fault, "It must be symmetric and positive semidefinite.", context, sites, site, t);
    },
  };
}

/** Entry k, row by row, of a 2 by 2 or of its [xx, xy, yy]. */
function entryOf(tensor: number[] | number[][], k: number): number {
  return tensor.length === 3 ? (tensor[(k + 1) >> 1] as number) : (tensor[k >> 1] as number[])?.[k & 1];
}

function tensorFault(entries: Float64Array): string | undefined {
  const xx = entries[0];
  const xy = entries[1];
  const yy = entries[3];
  const size = Math.abs(xx) + Math.abs(xy) + Math.abs(yy);
  const uneven = asymmetry(xx, xy, entries[2], yy);
  if (uneven) return uneven;
  if (xx >= 0 && yy >= 0 && xy * xy <= xx * yy) return undefined;
  const least = (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy);
  return least < -1e-12 * size ? `the tensor has the negative eigenvalue ${formatNumber(least)}` : undefined;
}

export function nodeSites(points: Float64Array): Sites {
  return { points, fromNodes: (values, node) => values[node] };
}

/** The nodes, of which those on a wall read functions on their own side: along their edges among `ends`, if given. */
export function bankSites(mesh: Mesh, ends?: Int32Array): Sites {
  function steps(): Map<number, readonly [number, number]> {
    const banks = banksOf(mesh);
    if (!ends) return new Map(Array.from(banks, ([node, { inward }]) => [node, inward]));
    const along = new Map<number, [number, number]>();
    for (let k = 0; banks.size > 0 && k < ends.length; k++)
      if (banks.has(ends[k])) along.set(ends[k], stepTowards(mesh, ends[k], ends[k ^ 1]));
    return along;
  }
  return { ...nodeSites(mesh.points), steps };
}

/** A first step that changes a value so many times more than the second has crossed a jump. */
const JUMP = 4;

/** Where a field jumps at a site, replaces `value` by that a step away. Smooth data keep their value at the site. */
function stepOffJump(
  field: Field,
  sites: Sites,
  site: number,
  [dx, dy]: readonly number[],
  t: number,
  value: Float64Array,
): void {
  const [near, far] = [1, 2].map((count) => {
    const points = Float64Array.of(sites.points[2 * site] + count * dx, sites.points[2 * site + 1] + count * dy);
    return sample(field, { points, fromNodes: (values) => values[site] }, t);
  });
  if (near.some((own, part) => Math.abs(own - value[part]) > JUMP * Math.abs(far[part] - own))) value.set(near);
}

/** The components of a field at the listed sites, or at all of them, interleaved. */
export function sample(field: Field, sites: Sites, t: number, list?: Int32Array, into?: Float64Array): Float64Array {
  const { width } = field;
  const count = list?.length ?? sites.points.length / 2;
  const out = into ?? new Float64Array(width * count);
  const value = new Float64Array(3);
  const distinct = field.isUniform ? Math.min(1, count) : count;
  const steps = field.functions.length > 0 ? sites.steps?.() : undefined;
  for (let k = 0; k < distinct; k++) {
    const site = list ? list[k] : k;
    field.evaluate(sites, site, t, value);
    const step = steps?.size ? steps.get(site) : undefined;
    if (step) stepOffJump(field, sites, site, step, t, value);
    for (let part = 0; part < width; part++) out[width * k + part] = value[part];
  }
  for (let done = width * distinct; done < width * count; done *= 2) out.copyWithin(done, 0, done);
  return out;
}

/** A scalar's values at every node. */
export function nodalValues(given: Scalar, mesh: Mesh, t: number, path: Path, into?: Float64Array): Float64Array {
  return sample(scalarField(given, { path, nodes: mesh.points.length / 2 }), bankSites(mesh), t, undefined, into);
}
