import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { type RunOutcome, type Study, tabulateStudy } from "trivol/case";
import { coresWithinQuota, countOf, InputError, SolverError } from "#input";
import { openFiles } from "../files.ts";
import { panelWarnings } from "../study/chosen-panels.ts";
import { type FinishedStudy, jsonOf, shownTable, studyFormats } from "../study/formats.ts";
import { pool, workerDigest } from "../study/pool.ts";
import { studyProgress } from "../study/progress.ts";
import type { Runner, Task } from "../study/runner.ts";
import { slurmRunner } from "../study/slurm.ts";
import { type SlurmOptions, sbatchRequest } from "../study/slurm-options.ts";
import { isFolder, readStudies } from "../study/sources.ts";
import { openStore, type Store } from "../study/store.ts";
import { terminalTable } from "../study/tables.ts";
import { printable, warn } from "../terminal.ts";

interface StudyOptions extends SlurmOptions {
  json?: boolean;
  set?: string[];
  out?: string[];
  jobs?: string;
  fresh?: boolean;
  store?: string;
}

export async function studyCommand(paths: string[], options: StudyOptions): Promise<void> {
  const { json, set, out = [], fresh = false } = options;
  const runner = runnerFor(options);
  const files = await openFiles(out, studyFormats);
  const sources = await readStudies(paths, files, set);
  for (const { file, study } of sources) warn(study.warnings.map((warning) => `${file}: ${warning}`));

  const build = workerDigest();
  const planned = sources.map(({ file, study, caseFolder }) => {
    const store = openStore(options.store ?? join(dirname(file), ".trivol"), build);
    return {
      file,
      study,
      store,
      tasks: study.runs.filter(({ fault }) => fault === undefined).map((run) => store.taskOf(run, caseFolder)),
    };
  });
  const outcomeOf = await complete(planned, runner, fresh);
  const studies = planned.map(({ file, study, tasks }): FinishedStudy => {
    let next = 0;
    const outcomes = study.runs.map(({ fault }) => (fault === undefined ? outcomeOf(tasks[next++]) : { error: fault }));
    return { file, study, outcomes, table: tabulateStudy(study, outcomes) };
  });

  const result = { studies, isOne: paths.length === 1 && !isFolder(paths[0]) };
  warn(studies.flatMap(warningsOf));
  if (out.some((path) => /\.(html|svg|png)$/i.test(path)))
    warn(studies.flatMap((each) => panelWarnings(shownTable(each)).map((warning) => `${each.file}: ${warning}`)));
  console.log(json ? jsonOf(result) : printable(studies.map(({ table }) => terminalTable(table)).join("\n\n")));
  await files.write(result);
  if (!json && out.length > 0) console.log(printable(`\nWrote ${files.outputs.join(", ")}.`));
  const failures = studies.flatMap(failuresOf);
  if (failures.length > 0)
    throw new SolverError([...failures, `${countOf(failures.length, "run")} failed.`].join("\n"));
}

function runnerFor(options: StudyOptions): Runner {
  const { slurm, jobs } = options;
  const sbatch = sbatchRequest(options);
  if (jobs === undefined)
    return slurm ? slurmRunner(sbatch) : pool(coresWithinQuota(availableParallelism(), readFileSync));
  if (slurm) throw new InputError("--jobs sets the workers on this machine, and --slurm uses none. Leave one out.");
  if (!/^[1-9]\d*$/.test(jobs)) throw new InputError(`--jobs ${jobs}: give a whole number of workers, 1 or more.`);
  return pool(Number(jobs));
}

/** Runs the tasks that no store has finished, equal ones once, and gives the outcome of every task. */
async function complete(groups: readonly { store: Store; tasks: Task[] }[], runner: Runner, fresh: boolean) {
  const outcomes = new Map<string, RunOutcome>();
  const pending = new Map<string, Task>();
  for (const { store, tasks } of groups) {
    for (const task of tasks) {
      const saved = fresh ? undefined : store.finished(task);
      if (saved) outcomes.set(task.record, saved);
      else pending.set(task.record, task);
      if (!saved) store.forget(task);
    }
  }
  const reused = outcomes.size;
  if (reused > 0)
    console.error(`Reusing ${countOf(reused, "saved run")}; ${pending.size} to do. --fresh runs all again.`);

  const progress = studyProgress(pending.size);
  const onOutcome = (task: Task, outcome: RunOutcome) => {
    outcomes.set(task.record, outcome);
    progress.update((outcomes.size - reused) / pending.size);
  };
  try {
    await runner([...pending.values()], { store: groups[0].store.folder, onOutcome });
  } finally {
    progress.clear();
  }
  return ({ record }: Task): RunOutcome => outcomes.get(record) ?? { error: "the run never ended." };
}

function runName(file: string, { keys, runs }: Study, index: number): string {
  return [runs[index].place ?? file, ...keys.map((key, k) => `${key} = ${runs[index].labels[k]}`)].join(", ");
}

/** A warning that several runs share is given once. */
function warningsOf({ file, study, outcomes, table }: FinishedStudy): string[] {
  const runsBy = new Map<string, number[]>();
  for (const [k, outcome] of outcomes.entries()) {
    for (const warning of "warnings" in outcome ? outcome.warnings : []) {
      if (!runsBy.get(warning)?.push(k)) runsBy.set(warning, [k]);
    }
  }
  const ofRuns = [...runsBy].map(([warning, [first, ...others]]) => {
    const more = others.length > 0 ? ` and ${countOf(others.length, "other run")}` : "";
    return `${runName(file, study, first)}${more}: ${warning}`;
  });
  const reported = table.series.flatMap(({ rows }) => rows).filter(({ failure }) => failure === undefined);
  const absent = table.measures.filter(
    (_, m) => reported.length > 0 && reported.every(({ measured }) => measured[m].value === undefined),
  );
  return [...ofRuns, ...absent.map((measure) => `${file}: no run reports ${measure}.`)];
}

function failuresOf({ file, study, outcomes }: FinishedStudy): string[] {
  return outcomes.flatMap((outcome, k) => ("error" in outcome ? `${runName(file, study, k)}: ${outcome.error}` : []));
}
