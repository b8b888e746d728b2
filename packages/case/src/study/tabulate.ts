import { countOf, entryAt, InputError } from "#input";
import { convergenceOf, type Sample } from "./convergence.ts";
import { isErrorMeasure, measurePath } from "./measures.ts";
import type { Measured, RunOutcome, Study, StudyRow, StudyRun, StudyTable } from "./study.ts";

/** A run that has ended. One that failed has no report. */
interface Ended extends StudyRun {
  report?: object;
  failure?: string;
}

/** Below this share of a value, a difference is rounding, or the tolerance of a linear solve. */
const NOISE = 1e-11;

/** The table of a study, given the outcome of each of its runs. */
export function tabulateStudy(study: Study, outcomes: readonly RunOutcome[]): StudyTable {
  const { title, keys, along, measures, refines } = study;
  if (outcomes.length !== study.runs.length) {
    const cause = `the study has ${countOf(study.runs.length, "run")}, but ${countOf(outcomes.length, "outcome")}`;
    throw new InputError(`${cause}. Give one for each run, in their order.`);
  }
  const runs = study.runs.map((run, k): Ended => {
    const outcome = outcomes[k];
    if ("error" in outcome) return { ...run, failure: outcome.error };
    const { report } = outcome;
    const meshSize = "mesh" in report ? Math.sqrt((2 * report.mesh.area) / report.mesh.triangles) : undefined;
    return { ...run, report, size: run.size ?? meshSize };
  });

  const groups = new Map<string, Ended[]>();
  for (const run of runs) {
    const others = JSON.stringify(run.labels.filter((_, k) => k !== along));
    if (!groups.get(others)?.push(run)) groups.set(others, [run]);
  }
  const nameOf = ({ labels }: Ended) =>
    labels.flatMap((label, k) => (k === along ? [] : keys[k] === "variant" ? label : `${keys[k]} = ${label}`));
  const knowns = measures.map((measure) => knownValues(study, measure, runs));
  const series = [...groups.values()].map((group) => {
    const columns = measures.map((measure, m) => columnOf(group, measure, knowns[m], refines));
    const rows = group.map((run, k) =>
      rowOf(
        run,
        columns.map((column) => column[k]),
      ),
    );
    return { name: nameOf(group[0]).join(", "), rows };
  });
  return { title, keys, measures, refines, series };
}

function numberAt({ report }: Ended, measure: string): number | undefined {
  const value = entryAt(report, measurePath(measure));
  return Number.isFinite(value) ? (value as number) : undefined;
}

function rowOf(run: Ended, measured: Measured[]): StudyRow {
  const { labels, size, failure } = run;
  const [steps, seconds] = [numberAt(run, "steps"), numberAt(run, "seconds")];
  const nodes = numberAt(run, "mesh.nodes") ?? numberAt(run, "nodes");
  return { labels, size, nodes, steps, seconds, measured, failure };
}

const coarseFirst = (a: Ended, b: Ended) => (b.size ?? 0) - (a.size ?? 0);

/** Gives the true value of a measure for a run, where it is known. */
function knownValues(
  { references }: Study,
  measure: string,
  runs: readonly Ended[],
): (run: Ended) => number | undefined {
  const known = isErrorMeasure(measure) ? 0 : references.get(measure);
  if (typeof known !== "string") return (run) => (Array.isArray(known) ? known[run.combination] : known);
  const own = runs.filter((run) => run.variant === known).sort(coarseFirst);
  // If the finest run failed, a coarser one must not pass for the truth.
  const failed = new Set(own.filter((run) => run.failure).map((run) => run.combination));
  const finest = new Map(own.map((run) => [run.combination, numberAt(run, measure)]));
  return (run) => (run.variant === known || failed.has(run.combination) ? undefined : finest.get(run.combination));
}

/** One measure down a series. */
function columnOf(
  series: readonly Ended[],
  measure: string,
  knownFor: (run: Ended) => number | undefined,
  refines: boolean,
): Measured[] {
  const column = new Map<Ended, Measured>();
  const samples: Sample[] = [];
  for (const run of series.toSorted(coarseFirst)) {
    const value = numberAt(run, measure);
    if (value === undefined) continue;
    const known = knownFor(run);
    const error = known === undefined ? undefined : Math.abs(value - known);
    column.set(run, { value, error });
    if (!refines || run.size === undefined || run.size === samples.at(-1)?.size) continue;
    const scale = isErrorMeasure(measure) ? ["min", "max"].map((key) => numberAt(run, key) ?? 0) : [value];
    samples.push({ size: run.size, value, error, noise: NOISE * Math.max(...scale.map(Math.abs)) });
    const { order, extrapolated } = convergenceOf(samples.slice(-4));
    column.set(run, { value, error, order, extrapolated: isErrorMeasure(measure) ? undefined : extrapolated });
  }
  return series.map((run) => column.get(run) ?? {});
}
