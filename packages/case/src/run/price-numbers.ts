// A case to price may have an expression wherever the library takes a number.
import {
  entryAt,
  InputError,
  isMapping,
  type Mistake,
  mistakesOf,
  numeralCure,
  type Path,
  respeltKeys,
  withEntry,
} from "#input";
import { checked, section } from "#input/schema";
import { compileLocal, type Parameters, read } from "../expression/expression.ts";
import { parameterValues } from "../schema/values.ts";
import { checkViewKeys } from "../schema/view-schema.ts";

/** As a spreadsheet writes a day of the calendar, which would pass for a subtraction or a division. */
const CALENDAR_DATE = /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d|\d{4}))([T ].*)?$/;
/** No number of a request lies deeper, and an alias may make a case endless. */
const DEEPEST = 5;

/** The case with its expressions worked out, and without its `parameters`. */
export async function withNumbers(given: unknown): Promise<unknown> {
  const { checkRequest, requestKeys, takesNumber } = await import("#pricing");
  const data = respeltKeys(given, { ...requestKeys(), parameters: { "*": {} } });
  const named = { parameters: entryAt(data, ["parameters"]) };
  const { parameters = new Map() } = checked(section({ parameters: parameterValues }), named);
  const mistakes: Mistake[] = [];

  function evaluated(value: unknown, path: Path): unknown {
    if (path.length > DEEPEST || path.join(".") === "method.mesh") return value;
    if (Array.isArray(value)) return value.map((entry, k) => evaluated(entry, [...path, k]));
    if (isMapping(value))
      return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, evaluated(entry, [...path, key])]));
    if (typeof value !== "string" || !takesNumber(path)) return value;
    try {
      return path.at(-1) === "local" ? compileLocal(value, parameters) : numberOf(value, parameters, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      mistakes.push({ path, message: error.message });
      return value;
    }
  }

  const request = evaluated(entryAt(data, ["parameters"]) ? withEntry(data, ["parameters"], undefined) : data, []);
  if (mistakes.length === 0) return request;
  const told = new Set(["view", "method.mesh", ...mistakes.map(({ path }) => path.join("."))]);
  const others = mistakesOf(() => checkRequest(request)).filter(({ path }) => !told.has(path.join(".")));
  throw new InputError([...mistakes, ...others, ...mistakesOf(() => checkViewKeys(data))]);
}

function numberOf(text: string, parameters: Parameters, path: Path): number {
  const refuse = (cure: string) =>
    new InputError(`expected a number, but found ${JSON.stringify(text.slice(0, 40))}.${cure}`);
  if (CALENDAR_DATE.test(text.trim())) throw refuse(" That is a date: give times in years from today, as in 182/365.");
  let value: unknown;
  try {
    const { body, compile } = read(text, parameters, { variables: [] });
    value = compile(body);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isLocal = path[1] === "volatility" && /\b[St]\b/.test(text);
    throw refuse(
      isLocal
        ? " Write a local volatility as { local: EXPRESSION }."
        : numeralCure(text) || ` As an expression: ${error.message}`,
    );
  }
  if (Number.isFinite(value)) return value as number;
  throw refuse(` It gives ${value}, and must give a finite number.`);
}
