import * as z from "zod/mini";
import { didYouMean, InputError } from "#input";
import { converted, named, section, withRule } from "#input/schema";
import { compileChange, type Parameters } from "../expression/expression.ts";
import { compileAsLaw } from "../expression/law.ts";
import { formula, valueSchemas } from "./values.ts";

/** When something happens: at the listed times, at each multiple of a period, or both. */
export interface Schedule {
  at?: number | number[];
  every?: number;
}

/** The keys under `time`. A case with a tolerance need not say how to step. */
export function timeSchema(parameters: Parameters, hasTolerance: boolean) {
  const { constant, positive, count } = valueSchemas(parameters);
  const schedule = (time: typeof positive) => ({
    at: z.optional(z.union([time, z.array(time)], { error: "a time or a list of times" })),
    every: z.optional(positive),
  });
  const event = section({
    ...schedule(positive),
    value: changeSchema(parameters),
  });
  const snapshots = section(schedule(z.pipe(constant, z.number().check(z.gte(0)))));

  const time = section({
    end: positive,
    steps: z.optional(count(1)),
    grading: z.optional(positive),
    sizes: z.optional(z.array(positive)),
    tolerance: z.optional(positive),
    scheme: z.optional(z.enum(["crank-nicolson", "implicit", "explicit", "bdf2", "fourth-order"])),
    theta: z.optional(constant),
    rannacher: z.optional(count(0)),
    events: z.optional(z.array(withRule(event, checkTimes))),
    snapshots: z.optional(withRule(snapshots, checkTimes)),
  });
  return withRule(time, (keys) => checkOneStepRule(keys, hasTolerance));
}

/** The keys under `time`, checked and with their expressions compiled. */
export type TimeKeys = z.output<ReturnType<typeof timeSchema>>;

/** What an event does: a new u, or with `unknowns`, a new value for each one that it names. */
function changeSchema(parameters: Parameters) {
  const { unknowns } = parameters;
  const alone = converted(formula, (text) => {
    if (!unknowns) return compileChange(text, parameters);
    throw new InputError(`say which unknown changes, as in value: { ${unknowns[0]}: ${text} }.`);
  });
  const law = converted(formula, (text) => {
    const change = compileAsLaw(text, parameters);
    const gradient = change.uses.find((word) => word.includes("("));
    if (gradient) throw new InputError(`an event sees only the values at a node, so it can't use ${gradient}.`);
    return change;
  });
  const each = converted(named(law), (changes) => {
    if (!unknowns) throw new InputError("the case has one unknown, so give one expression, as in value: u + 1.");
    const other = Object.keys(changes).find((name) => !unknowns.includes(name));
    if (other === undefined) return changes;
    throw new InputError(`no unknown has this name.${didYouMean(other, unknowns)} They are ${unknowns.join(", ")}.`, [
      other,
    ]);
  });
  return z.union([alone, each], {
    error: unknowns ? "an expression for each unknown that changes" : "a number or an expression",
  });
}

function checkTimes(keys: Record<string, unknown>): void {
  if (keys.at === undefined && keys.every === undefined) {
    throw new InputError("say when: give at, with a time or a list of them, or every, with a period.");
  }
}

function checkOneStepRule(keys: Record<string, unknown>, isOptional: boolean): void {
  const [rule, second] = ["steps", "sizes", "tolerance"].filter((key) => keys[key] !== undefined);
  if (!rule && !isOptional) {
    const cure = "Give a count of steps, or else time.sizes or time.tolerance, or give the whole case a tolerance.";
    throw new InputError(`missing. ${cure}`, ["steps"]);
  }
  if (second) {
    throw new InputError(`time.${rule} already sets the steps. Remove one, as by --set time.${rule}=null.`, [second]);
  }
  if (keys.grading !== undefined && rule !== "steps") {
    throw new InputError("applies only with time.steps. Leave it out.", ["grading"]);
  }
}
