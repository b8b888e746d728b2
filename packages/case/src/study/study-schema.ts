import * as z from "zod/mini";
import { InputError, isMapping, limits } from "#input";
import { checked, named, section } from "#input/schema";

/** Twelve levels are already four million times the work of one. */
const MOST_LEVELS = limits["levels in a study"];

const changes = named(z.unknown());
const text = z.pipe(z.union([z.string(), z.number()], { error: "text" }), z.transform(String));
const values = z
  .array(z.unknown(), { error: "a list of values, as in [0, 1, 2]" })
  .check(z.minLength(1, { error: "needs at least one value." }));
const REFERENCE = "a number, a list of numbers or the name of a variant";
const reference = z.union([z.number(), z.array(z.number()), z.string()], { error: REFERENCE });

/** No method's order is near this, and a guide that is far steeper overflows. */
const STEEPEST = 10;
const slope = z.number().check(z.gte(-STEEPEST), z.lte(STEEPEST));
const COLUMN = "the name of a column, such as nodes";
const columns = z.array(z.string()).check(z.minLength(1, { error: "needs at least one column." }));
const style = { log: z.optional(z.boolean()), label: z.optional(text) };
const panel = section({
  x: z.union([z.string(), section({ of: z.string({ error: COLUMN }), ...style })], {
    error: `${COLUMN}, or { of: …, log: …, label: … }`,
  }),
  y: z.union([z.string(), columns, section({ of: z.union([z.string(), columns], { error: COLUMN }), ...style })], {
    error: `${COLUMN}, a list of them, or { of: …, log: …, label: … }`,
  }),
  slopes: z.optional(z.union([slope, z.array(slope)], { error: "a number or a list of numbers" })),
  title: z.optional(text),
});

const shape = {
  case: z.union([z.string(), named(z.unknown())], { error: "the path of a case, or the case itself" }),
  title: z.optional(text),
  set: z.optional(changes),
  variants: z.optional(named(z.nullable(changes))),
  rows: z.optional(z.string({ error: "the path of a CSV file" })),
  vary: z.optional(named(values)),
  levels: z.optional(z.int().check(z.gte(1), z.lte(MOST_LEVELS))),
  measure: z.optional(z.union([z.string(), z.array(z.string())], { error: "a path in the report, or a list of them" })),
  reference: z.optional(z.union([reference, named(reference)], { error: `${REFERENCE}, or one for each measure` })),
  labels: z.optional(named(text)),
  panels: z.optional(z.array(panel).check(z.minLength(1, { error: "needs at least one panel." }))),
};
export const studySchema = section(shape);

/** The keys of a study, checked. */
export type StudyKeys = z.output<typeof studySchema>;

/** No case has one of a study's keys, so a setting's first key says which of the two it changes. */
export function isStudyKey(key: string): boolean {
  return Object.hasOwn(shape, key.toLowerCase());
}

export function checkStudy(data: unknown): StudyKeys {
  if (!isMapping(data) || !("case" in data)) {
    throw new InputError("missing. A study names its case, as in case: plate.yaml, and says what to vary.", ["case"]);
  }
  try {
    JSON.stringify(data);
  } catch {
    throw new InputError("an alias stands inside the value that it refers to. Write the value out.");
  }
  const byPath = Object.entries(data).map(([key, entry]) =>
    ["vary", "labels"].includes(key) && isMapping(entry) ? [key, Object.fromEntries(dotted(entry))] : [key, entry],
  );
  return checked(studySchema, Object.fromEntries(byPath));
}

/** `mesh: { refine: [0, 1] }` varies `mesh.refine`. It is also what `--set vary.mesh.refine=[0,1]` writes. */
function dotted(sweeps: object, above = ""): [string, unknown][] {
  return Object.entries(sweeps).flatMap(([key, entry]): [string, unknown][] =>
    isMapping(entry) && Object.keys(entry).length > 0 ? dotted(entry, `${above}${key}.`) : [[above + key, entry]],
  );
}
