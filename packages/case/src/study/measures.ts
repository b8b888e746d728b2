// The figures of a report that a study tabulates.
import { didYouMean, entryAt, InputError, isMapping, type KeyTree, type Path, respeltPath, unknownKeys } from "#input";
import { isPriceCase } from "../load/kind.ts";
import { parsePath } from "../load/setting.ts";
import { covers, hasTolerance } from "../schema/tolerance-schema.ts";
import type { StudyRun } from "./study.ts";

const numbers = (names: string): KeyTree => Object.fromEntries(names.split(" ").map((name) => [name, {}]));
const byName = numbers("*");
const list = numbers("#");

const SOLVE_REPORT: KeyTree = {
  mesh: {
    ...numbers("nodes triangles area minAngle maxAngle negativeCoefficients"),
    boundaries: byName,
    regions: byName,
  },
  ...numbers("min max integral steps newtonIterations linearIterations seconds"),
  probes: byName,
  fluxes: byName,
  crossings: byName,
  integrals: byName,
  lines: { "*": { distance: list, values: list } },
  balance: numbers("sources decay boundaries bounds events storage residual"),
  error: numbers("l2 max rms"),
  errorEstimate: { field: {}, probes: byName, fluxes: byName, integrals: byName },
  rounds: { "#": numbers("nodes steps estimate seconds") },
  active: numbers("lower upper"),
  diagnostics: numbers(
    "negativeCount leastCoefficient maxPeclet positiveStep stableExplicitStep limitedShare maximumPrincipleViolation",
  ),
};

const PRICE_REPORT: KeyTree = {
  ...numbers(
    "price errorEstimate theta rho nodes steps negativeCoefficients newtonIterations linearIterations seconds",
  ),
  diagnostics: SOLVE_REPORT.diagnostics,
  delta: list,
  gamma: { "#": list },
  vega: list,
};

/** A user's name for a probe or a boundary may hold dots. */
export function measurePath(measure: string): string[] {
  const [, section, name] =
    /^((?:errorEstimate\.)?(?:probes|fluxes|integrals)|crossings|mesh\.boundaries|mesh\.regions)\.(.+)$/s.exec(
      measure,
    ) ?? [];
  return section ? [...section.split("."), name] : parsePath(measure);
}

/** A measure, in any letter case, as the reports spell it. */
export function respeltMeasure(measure: string): string {
  const given = parsePath(measure);
  const spelt = respeltPath(given, { ...PRICE_REPORT, ...SOLVE_REPORT }).join(".");
  return spelt === given.join(".") ? measure : spelt;
}

/** The price; or the errors, the probes and integrals, or the integral and the range, whichever the cases have first. */
export function defaultMeasures(cases: readonly unknown[]): string[] {
  if (cases.some(isPriceCase)) return ["price"];
  if (hasExact(cases)) {
    return cases.some((data) => covers(data, "field"))
      ? ["error.rms", "errorEstimate.field"]
      : ["error.l2", "error.max"];
  }
  const named = ["probes", "integrals"].flatMap((key) => namesOf(cases, key).map((name) => `${key}.${name}`));
  return named.length > 0 ? named : ["integral", "min", "max"];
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
  if (path[0] === "error" && !hasExact(cases)) refuse("the case has no exact solution. Give it the key exact.");
  const isEstimate = tree === SOLVE_REPORT && path[0] === "errorEstimate";
  const [kind, name] = isEstimate ? path.slice(1) : path;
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
  const asks = (...keys: string[]) => measures.some((measure) => keys.includes(measurePath(measure)[0]));
  return { ...(asks("vega", "rho") && { sensitivities: true }), ...(asks("diagnostics") && { diagnostics: true }) };
}

const hasExact = (cases: readonly unknown[]) => cases.some((data) => entryAt(data, ["exact"]) !== undefined);

function namesOf(cases: readonly unknown[], key: string): string[] {
  const sections = cases.map((data) => entryAt(data, [key])).filter(isMapping);
  return [...new Set(sections.flatMap(Object.keys))];
}
