// The error of a solution as a field: u less the exact solution, at each node.
import type { Mesh } from "trivol/mesh";
import { formatPoint } from "#input";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { ErrorFields } from "./report.ts";

type Fields = Record<string, Float64Array>;

export function errorFields({ points }: Mesh, unknowns: Fields, keys: Case, time: number): ErrorFields {
  const errors: ErrorFields = { fields: {}, omitted: {} };
  for (const [name, { exact }] of Object.entries(unknownsOf(keys))) {
    const field = keys.unknowns ? `${name}_error` : "error";
    // An unknown keeps its name, whatever is derived from another.
    if (exact === undefined || Object.hasOwn(unknowns, field)) continue;
    const exactAt = (node: number) =>
      typeof exact === "function" ? exact(points[2 * node], points[2 * node + 1], time) : exact;
    const values = unknowns[name].map((u, node) => u - exactAt(node));
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) errors.fields[field] = values;
    else errors.omitted[field] = formatPoint(points[2 * bad], points[2 * bad + 1]);
  }
  return errors;
}
