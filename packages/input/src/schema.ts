// Checking input against a zod schema, in plain words. Apart from index.ts, so that only its users load zod.
import * as z from "zod/mini";
import { entryAt, isMapping, withEntry } from "./entries.ts";
import { InputError, type Mistake, mistakesOf, type Path } from "./errors.ts";
import { type KeyTree, mergeKeys } from "./keys.ts";
import { numeralCure } from "./numerals.ts";
import { suggestWord } from "./suggest.ts";

type Issue = z.core.$ZodIssue;

/** A mistake. If it is only one of letter case, `word` is the spelling that the schema wants. */
interface Finding extends Mistake {
  readonly word?: string | boolean;
}

/** The input as the schema reads it, with words in any letter case. Throws one InputError with all the mistakes. */
export function checked<Schema extends z.ZodMiniType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { error: () => GENERIC, reportInput: true });
  if (result.success) return result.data;
  const findings = result.error.issues.flatMap((issue) => explain(issue, []));
  const respelt = findings.reduce(
    (data, { path, word }) => (word === undefined || entryAt(data, path) === word ? data : withEntry(data, path, word)),
    input,
  );
  if (!Object.is(respelt, input)) return checked(schema, respelt);
  throw new InputError(findings.map(({ path, message }) => ({ path, message })));
}

/** A mapping with these keys and no others. An unknown key is answered with the known ones. */
export function section<Shape extends z.core.$ZodLooseShape>(shape: Shape) {
  const error = (issue: z.core.$ZodRawIssue) =>
    issue.code === "unrecognized_keys" ? Object.keys(shape).join(", ") : undefined;
  return z.strictObject(shape, { error });
}

/** A mapping from names of the user's choice. Zod drops the name `__proto__`, so that one passes under a guise. */
export function named<Value extends z.ZodMiniType>(value: Value) {
  const rename = <T>(data: Record<string, T>, from: string, to: string) =>
    Object.fromEntries(Object.entries(data).map(([key, entry]) => [key === from ? to : key, entry]));
  const hide = z.transform((data: unknown) => (isMapping(data) ? rename(data, "__proto__", GUISE) : data));
  return converted(z.pipe(hide, z.record(z.string(), value)), (data) => rename(data, GUISE, "__proto__"));
}

/** A schema whose value then goes through `convert`. An InputError from there joins the other mistakes. */
export function converted<Schema extends z.ZodMiniType, T>(schema: Schema, convert: (value: z.output<Schema>) => T) {
  const conversion = z.transform((value: z.output<Schema>, { issues }) => {
    try {
      return convert(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { path, message } of error.mistakes) {
        issues.push({ code: "custom", input: value, path: [...path], message });
      }
      return z.NEVER;
    }
  });
  return z.pipe(schema, conversion);
}

/** A section with a rule on which of its keys go together. The rule holds even while their values are wrong. */
export function withRule<Schema extends z.ZodMiniObject>(
  schema: Schema,
  rule: (keys: Record<string, unknown>) => void,
) {
  const check = z.check<Record<string, unknown>>(({ value, issues }) => {
    for (const { path, message } of mistakesOf(() => rule(value))) {
      issues.push({ code: "custom", input: value, path: [...path], message });
    }
  });
  // A misspelt key would also be reported as a missing one.
  check._zod.def.when = ({ issues }) => issues.every(({ path = [] }) => path.length > 0);
  return schema.check(check);
}

/** Every key that some input which meets the schema has. */
export function keysOf(schema: z.core.$ZodType): KeyTree {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case "object":
      return Object.fromEntries(Object.entries(def.shape).map(([key, entry]) => [key, keysOf(entry)]));
    case "record":
      return { "*": keysOf(def.valueType) };
    case "array":
      return { "#": keysOf(def.element) };
    case "tuple":
      return { "#": mergeKeys(def.items.map(keysOf)) };
    case "union":
      return mergeKeys(def.options.map(keysOf));
    case "pipe":
      return mergeKeys([def.in, def.out].map(keysOf));
    case "optional":
    case "nullable":
      return keysOf(def.innerType);
    default:
      return {};
  }
}

/** Whether some input which meets the schema has a number at this path. */
export function hasNumberAt(schema: z.core.$ZodType, path: Path): boolean {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [key, ...rest] = path;
  switch (def.type) {
    case "object":
      return Object.hasOwn(def.shape, key) && hasNumberAt(def.shape[key], rest);
    case "array":
      return typeof key === "number" && hasNumberAt(def.element, rest);
    case "union":
      return def.options.some((option) => hasNumberAt(option, path));
    case "pipe":
      return [def.in, def.out].some((side) => hasNumberAt(side, path));
    case "optional":
      return hasNumberAt(def.innerType, path);
    default:
      return def.type === "number" && path.length === 0;
  }
}

const GUISE = "\0__proto__";
/** Marks an issue for which the schema has no message of its own. */
const GENERIC = "is not valid.";

const TYPE_NAMES: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "keys with values",
  record: "keys with values",
};

function explain(issue: Issue, parent: Path): Finding[] {
  const path = [...parent, ...issue.path.map((key) => (key === GUISE ? "__proto__" : (key as string | number)))];
  const own = issue.message === GENERIC ? undefined : issue.message;
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => {
        const cure = own ? `${suggestWord(key, own.split(", "))} The keys here are: ${own}.` : "";
        return { path: [...path, key], message: `unknown key.${cure}` };
      });
    case "invalid_union": {
      if (issue.discriminator && "options" in issue && issue.options) {
        return [mismatch(path, entryAt(issue.input, [issue.discriminator]), issue.options.map(String), issue.options)];
      }
      // Speak of the alternative that the user meant: the one whose kind of value was given.
      const meant = issue.errors.find((issues) => !issues.some((inner) => isWrongKind(inner, issue.input)));
      if (meant) return meant.flatMap((inner) => explain(inner, path));
      return [mismatch(path, issue.input, own ? [own] : expectations(issue))];
    }
    case "invalid_type":
      if (
        issue.expected === "boolean" &&
        typeof issue.input === "string" &&
        /^(true|yes|on|false|no|off)$/i.test(issue.input)
      ) {
        return [{ ...mismatch(path, issue.input, expectations(issue)), word: /^(true|yes|on)$/i.test(issue.input) }];
      }
      return [mismatch(path, issue.input, own ? [own] : expectations(issue))];
    case "invalid_value":
      return [mismatch(path, issue.input, own ? [own] : expectations(issue), issue.values)];
    case "too_small":
      return [{ path, message: own ?? outOfRange(issue, issue.inclusive ? "at least" : "more than", issue.minimum) }];
    case "too_big":
      return [{ path, message: own ?? outOfRange(issue, issue.inclusive ? "at most" : "less than", issue.maximum) }];
    default:
      return [{ path, message: issue.message }];
  }
}

function isWrongKind(issue: Issue, input: unknown): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === "invalid_value") return issue.values.every((value) => typeof value !== typeof input);
  if (issue.code === "invalid_union") {
    return issue.errors.every((issues) => issues.some((inner) => isWrongKind(inner, input)));
  }
  return issue.code === "invalid_type";
}

function expectations(issue: Issue): string[] {
  if (issue.code === "invalid_type") return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === "invalid_value") return issue.values.map(String);
  return issue.code === "invalid_union" ? [...new Set(issue.errors.flat().flatMap(expectations))] : [];
}

function mismatch(path: Path, input: unknown, expected: string[], values: readonly unknown[] = []): Finding {
  const wanted = expected.length > 1 ? `${expected.slice(0, -1).join(", ")} or ${expected.at(-1)}` : expected[0];
  if (input === undefined) return { path, message: `missing. Give ${wanted}.` };
  const message = `expected ${wanted}, but found ${describe(input)}.`;
  if (typeof input !== "string") return { path, message };
  const words = values.filter((value) => typeof value === "string");
  const word = words.find((candidate) => candidate.toLowerCase() === input.toLowerCase());
  // A word may stand for a mapping that is also allowed here, as `dirichlet` does for `{ value: … }`.
  const keys = wanted?.match(/(?<=\{ )\w+(?=:)/g) ?? [];
  return { path, message: message + (numeralCure(input) || suggestWord(input, words, keys)), word };
}

function outOfRange({ input }: Issue, relation: string, bound: number | bigint): string {
  return Array.isArray(input)
    ? `needs ${relation} ${bound} entries, but has ${input.length}.`
    : `must be ${relation} ${bound}, but is ${describe(input)}.`;
}

function describe(value: unknown): string {
  if (value === null) return "nothing";
  if (typeof value === "function") return "a function";
  if (typeof value === "object") return Array.isArray(value) ? TYPE_NAMES.array : TYPE_NAMES.object;
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}
