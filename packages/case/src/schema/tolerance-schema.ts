import * as z from "zod/mini";
import { entryAt, InputError, isMapping, type Mistake } from "#input";
import { section, withRule } from "#input/schema";
import type { Parameters } from "../expression/expression.ts";
import { valueSchemas } from "./values.ts";

/** What a tolerance may name. */
const QUANTITIES = ["field", "probes", "fluxes", "integrals"];

/** The key `tolerance`: one number, or one for each kind of quantity. */
export function toleranceSchema(parameters: Parameters) {
  const { positive, count } = valueSchemas(parameters);
  const each = section({
    field: z.optional(positive),
    probes: z.optional(positive),
    fluxes: z.optional(positive),
    integrals: z.optional(positive),
    maxNodes: z.optional(count(1)),
  });
  return z.union([positive, withRule(each, checkNamesQuantity)], {
    error: "a positive number, or { field: …, probes: …, fluxes: … }",
  });
}

function checkNamesQuantity(keys: Record<string, unknown>): void {
  if (QUANTITIES.some((key) => keys[key] !== undefined)) return;
  throw new InputError(`say what must be accurate: give at least one of ${QUANTITIES.join(", ")}, as in field: 1e-4.`);
}

/** Of a case to solve, as plain data. */
export const hasTolerance = (data: unknown) => entryAt(data, ["tolerance"]) !== undefined;

/** Whether the tolerance of a case, as plain data, covers a kind of quantity. One number covers the field and the probes. */
export function covers(data: unknown, quantity: string): boolean {
  const tolerance = entryAt(data, ["tolerance"]);
  if (isMapping(tolerance)) return entryAt(tolerance, [quantity]) !== undefined;
  return tolerance !== undefined && (quantity === "field" || quantity === "probes");
}

/** A tolerance for what the case lacks. */
export function toleranceMistakes(data: unknown): Mistake[] {
  const hasProbes = Object.keys(entryAt(data, ["probes"]) ?? {}).length > 0;
  if (hasProbes || entryAt(data, ["tolerance", "probes"]) === undefined) return [];
  const message = "the case has no probes. Add one, as in probes: { centre: [0.5, 0.5] }, or leave this out.";
  return [{ path: ["tolerance", "probes"], message }];
}
