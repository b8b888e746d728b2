// The figures of a report that a study tabulates.
import { didYouMean, entryAt, InputError, isMapping, type KeyTree, type Path, respeltPath, unknownKeys } from "#input";
import { isPriceCase } from "../load/kind.ts";
import { parsePath } from "../load/setting.ts";
import { covers, hasTolerance } from "../schema/tolerance-schema.ts";
import type { StudyRun } from "./study.ts";

const numbers = (names: string): KeyTree => Object.fromEntries(names.split(" ").map((name) => [name, {}]));
const byName = numbers("*");
const list = numbers("#");

const UNKNOWN_REPORT: KeyTree = {
  ...numbers("min max integral"),
  probes: byName,
  fluxes: byName,
  crossings: byName,
  lines: { "*": { distance: list, values: list } },
  balance: numbers("sources decay boundaries bounds events storage residual"),
  error: numbers("l2 max rms"),
  errorEstimate: { field: {}, probes: byName, fluxes: byName, integrals: byName },
  active: numbers("lower upper"),
  diagnostics: numbers(
    "negativeCount leastCoefficient maxPeclet positiveStep stableExplicitStep limitedShare maximumPrincipleViolation",
  ),
};

const SOLVE_REPORT: KeyTree = {
  mesh: {
    ...numbers("nodes triangles area minAngle maxAngle negativeCoefficients"),
    boundaries: byName,
    regions: byName,
  },
  ...UNKNOWN_REPORT,
  ...numbers("steps newtonIterations linearIterations seconds"),
  integrals: byName,
  rounds: { "#": numbers("nodes steps estimate seconds") },
  unknowns: { "*": UNKNOWN_REPORT },
};

const PRICE_REPORT: KeyTree = {
  ...numbers(
    "price errorEstimate theta rho nodes steps negativeCoefficients newtonIterations linearIterations seconds",
  ),
  diagnostics: SOLVE_REPORT.diagnostics,
  delta: list,
  gamma: { "#": list },
  vega: list,
  greekErrors: { ...numbers("theta rho"), delta: list, gamma: { "#": list }, vega: list },
};

/** A user's name for a probe or a boundary may hold dots. */
export function measurePath(measure: string): string[] {
  const [, section, name] =
    /^((?:unknowns\.[^.]+\.)?(?:(?:errorEstimate\.)?(?:probes|fluxes|integrals)|crossings)|mesh\.boundaries|mesh\.regions)\.(.+)$/s.exec(
      measure,
    ) ?? [];
  return section ? [...section.split("."), name] : parsePath(measure);
}

/** A measure's path, without the unknown that it belongs to. */
function ownPath(measure: string): string[] {
  const path = measurePath(measure);
  return path[0] === "unknowns" ? path.slice(2) : path;
}

/** Whether a measure is an error from an exact solution, and so tends to zero. */
export const isErrorMeasure = (measure: string) => /^(unknowns\.[^.]+\.)?error\./.test(measure);

/** A measure, in any letter case, as the reports spell it. */
export function respeltMeasure(measure: string): string {
  const given = parsePath(measure);
  const spelt = respeltPath(given, { ...PRICE_REPORT, ...SOLVE_REPORT }).join(".");
  return spelt === given.join(".") ? measure : spelt;
}

/** The price; or the errors, the probes and integrals, or the integral and the range, whichever the cases have first. */
export function defaultMeasures(cases: readonly unknown[]): string[] {
  if (cases.some(isPriceCase)) return ["price"];
  const unknowns = namesOf(cases, "unknowns");
  const owners: (string | undefined)[] = unknowns.length > 0 ? unknowns : [undefined];
  const ofEach = (measures: string[], some = owners) =>
    some.flatMap((name) => measures.map((measure) => (name ? `unknowns.${name}.${measure}` : measure)));
  const known = owners.filter((name) => hasExact(cases, name));
  if (known.length > 0) {
    const isEstimated = cases.some((data) => covers(data, "field"));
    return ofEach(isEstimated ? ["error.rms", "errorEstimate.field"] : ["error.l2", "error.max"], known);
  }
  const [probes, integrals] = ["probes", "integrals"].map((key) => namesOf(cases, key).map((name) => `${key}.${name}`));
  const named = [...ofEach(probes), ...integrals];
  return named.length > 0 ? named : ofEach(["integral", "min", "max"]);
}

/** Refuses a measure that is a number in the report of none of the cases. */
export function checkMeasure(measure: string, cases: readonly unknown[], place: Path): void {
  const refuse = (cause: string): never => {
    throw new InputError(`${measure}: ${cause}`, place);
  };
  const path = measurePath(measure);
  const tree = cases.some(isPriceCase) ? PRICE_REPORT : SOLVE_REPORT;
  const [unknown] = unknownKeys(tree, path);
  if (unknown) refuse(unknown.message);
  const [part] = Object.keys(path.reduce((branch, key) => branch["*"] ?? branch["#"] ?? branch[key], tree));
  if (part) refuse(`this is not one number. Name a part, as in ${measure}.${{ "*": "NAME", "#": 0 }[part] ?? part}.`);
  const unknowns = namesOf(cases, "unknowns");
  const whose = path[0] === "unknowns" ? path[1] : unknowns[0];
  if (whose !== undefined && !unknowns.includes(whose))
    refuse(`the case has no such unknown.${didYouMean(whose, unknowns)}`);
  const own = ownPath(measure);
  if (own[0] === "error" && !hasExact(cases, whose))
    refuse(`${whose ?? "the case"} has no exact solution. Give it the key exact.`);
  const isEstimate = tree === SOLVE_REPORT && own[0] === "errorEstimate";
  const [kind, name] = isEstimate ? own.slice(1) : own;
  if ((isEstimate || kind === "rounds") && !cases.some(hasTolerance)) {
    refuse("the case has no tolerance. Give it one, or vary tolerance.");
  }
  if (isEstimate && !cases.some((data) => covers(data, kind))) {
    refuse(`the case's tolerance does not cover this. Give tolerance.${kind}.`);
  }
  if (["probes", "integrals", "lines"].includes(kind) && !namesOf(cases, kind).includes(name)) {
    refuse(
      `the case has no such ${kind.slice(0, -1)}.${didYouMean(name, namesOf(cases, kind)) || ` Add it under ${kind}.`}`,
    );
  }
}

export function optionsFor(measures: readonly string[]): StudyRun["options"] {
  const asks = (...keys: string[]) => measures.some((measure) => keys.includes(ownPath(measure)[0]));
  return { ...(asks("vega", "rho") && { sensitivities: true }), ...(asks("diagnostics") && { diagnostics: true }) };
}

const hasExact = (cases: readonly unknown[], whose?: string) =>
  cases.some((data) => entryAt(data, [...(whose ? ["unknowns", whose] : []), "exact"]) !== undefined);

function namesOf(cases: readonly unknown[], key: string): string[] {
  const sections = cases.map((data) => entryAt(data, [key])).filter(isMapping);
  return [...new Set(sections.flatMap(Object.keys))];
}
