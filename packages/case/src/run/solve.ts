import type { Solution } from "trivol/fvm";
import { meshReport } from "trivol/mesh";
import { mapValues, within } from "#input";
import { atKey, underKeys } from "../schema/paths.ts";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { UnknownKeys } from "../schema/unknown-schema.ts";
import { notesOfCase, reportNote } from "../view/notes.ts";
import { solveSummary } from "../view/solve-summary.ts";
import { fieldsByUnknown, viewOfSolution } from "../view/view.ts";
import { diagnosticFields, diagnosticsReport } from "./diagnostics.ts";
import { describeEquations, formWarnings } from "./equation.ts";
import { errorFields } from "./error-fields.ts";
import { meshedCase } from "./on-mesh.ts";
import type { SolveCaseOptions, SolvedCase, SolveReport, UnknownReport } from "./report.ts";
import { caseKeys, roundReport, runCase } from "./run.ts";
import { asFields, type Snapshot, unknownsAt } from "./snapshots.ts";

/** Checks a case, given as plain data, and solves it. The paths of an InputError are keys of the case. */
export function solveCase(data: unknown, options: SolveCaseOptions = {}): SolvedCase {
  const start = performance.now();
  const { keys, mesh, warnings: meshWarnings, names } = meshedCase(data, options);
  const { solved, histories, frames, warnings } = runCase(keys, mesh, options);
  const results = mapValues(unknownsOf(keys), (own, name) =>
    within(keys.unknowns ? ["unknowns", name] : [], () => resultsOf(solved.unknowns[name], own, keys, options)),
  );
  const reports = mapValues(results, ({ report }, name) => ({ ...report, history: histories?.[name] }));
  const [[solution], [{ history, ...first }]] = [Object.values(solved.unknowns), Object.values(reports)];
  const report: SolveReport = {
    mesh: { ...meshReport(solution.mesh), negativeCoefficients: solution.negativeCoefficients },
    ...first,
    integrals: solved.integrals,
    rounds: solved.rounds?.map(roundReport),
    steps: solved.steps,
    newtonIterations: solved.newtonIterations,
    linearIterations: solved.linearIterations,
    seconds: (performance.now() - start) / 1000,
    history,
    ...(keys.unknowns && { unknowns: reports }),
  };
  const derived = fieldsByUnknown(keys, (name) => results[name].derived);
  const outcome = {
    solution,
    ...(keys.unknowns && { unknowns: solved.unknowns }),
    report,
    derived,
    equation: describeEquations(keys),
    warnings: [
      ...meshWarnings,
      ...formWarnings(keys),
      ...warnings,
      ...names.warnings(),
      ...lineWarnings(report),
      ...solved.warnings,
    ],
    errors(snapshot?: Snapshot) {
      const { fields } = asFields(snapshot ? unknownsAt(snapshot) : solved.unknowns);
      return errorFields(solution.mesh, fields, keys, (snapshot ?? solution).time);
    },
  };
  const view = () => ({
    ...viewOfSolution(solved.unknowns, keys, derived, frames),
    histories,
    caption: outcome.equation,
    notes: [...notesOfCase(data, solution.mesh), ...solveSummary(outcome).map(reportNote)],
    warnings: outcome.warnings,
  });
  return { ...outcome, view };
}

/** The figures of one unknown, and the fields that go with it. */
function resultsOf(solution: Solution, own: UnknownKeys, { probes = {} }: Case, options: SolveCaseOptions) {
  const { exact } = own;
  const constraints = own.constraints?.mean === undefined ? own.constraints : undefined;
  const diagnostics = options.diagnostics ? underKeys(caseKeys, () => solution.diagnostics()) : undefined;
  const heldAt = (side: number) => solution.active.filter((held) => held === side).length;
  const report: UnknownReport = {
    min: solution.min,
    max: solution.max,
    integral: solution.integral,
    probes: mapValues(probes, ([x, y], name) => solution.probes?.[name] ?? solution.at(x, y)),
    fluxes: solution.fluxes,
    crossings: Object.keys(solution.crossings).length > 0 ? solution.crossings : undefined,
    lines: solution.lines,
    balance: solution.balance,
    error: exact === undefined ? undefined : atKey(["exact"], () => solution.errorFrom(exact)),
    errorEstimate: solution.errorEstimate,
    active: constraints && { lower: heldAt(-1), upper: heldAt(1) },
    diagnostics: diagnostics && diagnosticsReport(diagnostics),
  };
  const derived = {
    ...(constraints && { active: Float64Array.from(solution.active) }),
    ...(diagnostics && diagnosticFields(solution, diagnostics)),
  };
  return { report, derived };
}

function lineWarnings({ lines = {} }: SolveReport): string[] {
  return Object.keys(lines)
    .filter((name) => lines[name].values.every((value) => value === null))
    .map((name) => `no point of lines.${name} is in the mesh, so it has no values. Check its ends.`);
}
