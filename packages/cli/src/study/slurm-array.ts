// A job array on the shared file system: a folder with the batch script, and for task k, `k.json` and `k.log`.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SolverError } from "#input";
import { attempt } from "../attempt.ts";
import type { Task } from "./runner.ts";
import { causeOf, findJob, type Job, OUTAGE_MS, Refusal, submit } from "./slurm-client.ts";
import type { SbatchRequest } from "./slurm-options.ts";

/** The same for every study. Paths come as arguments and values in the task's file, so neither needs quoting. */
const SCRIPT = `#!/bin/sh
# Arguments: Node.js, the trivol command, and the folder of the array.
task=$3/$SLURM_ARRAY_TASK_ID
export TRIVOL_THREADS="\${SLURM_CPUS_PER_TASK:-1}"
exec "$1" "$2" slurm-task "$task.json" >>"$task.log" 2>&1
`;

export interface JobArray extends Job {
  folder: string;
}

/** A controller that was too busy to answer may not have come to the request yet, so a job is sought this often. */
const SEARCHES = 4;

interface Submitter extends SbatchRequest {
  store: string;
  signal: AbortSignal;
  say(message: string): void;
}

/** Throws a `Refusal` only if Slurm does not have the array. */
export async function submitArray(tasks: readonly Task[], submitter: Submitter): Promise<JobArray> {
  const { store, options, clusters } = submitter;
  const folder = attempt(`write the jobs in ${store}`, () => {
    mkdirSync(join(store, "slurm"), { recursive: true });
    const created = mkdtempSync(join(store, "slurm", "array-"));
    writeFileSync(join(created, "job.sh"), SCRIPT);
    for (const [k, task] of tasks.entries()) writeFileSync(join(created, `${k}.json`), JSON.stringify(task));
    return created;
  });
  // Slurm adds its own last words, as on a time limit, to the log. But a backslash turns off its patterns.
  const log = folder.includes("\\") ? "/dev/null" : join(folder.replaceAll("%", "%%"), "%a.log");
  const ours = [`--array=0-${tasks.length - 1}`, `--output=${log}`, "--open-mode=append"];
  const script = [join(folder, "job.sh"), process.execPath, realpathSync(process.argv[1]), folder];
  let failure: unknown;
  let job = await submit(["--job-name=trivol", ...options, ...ours, ...script], clusters).catch((error) => {
    failure = error;
  });
  if (!job && (!failure || (failure instanceof Refusal && causeOf(failure) === "no answer"))) {
    job = await search(folder, submitter);
  } else if (failure instanceof Refusal) {
    // A site's wrapper may fail, in words of its own, after it has submitted.
    job = await findJob(basename(folder), clusters).catch(() => undefined);
  }
  if (job) return { ...job, folder };
  removeArray({ folder });
  throw failure ?? new Refusal("sbatch gave no job number, and the job is not in the queue.");
}

/** Looks for an array that sbatch may have submitted. Its files stay unless Slurm says that it has no such job. */
async function search(folder: string, { clusters, signal, say }: Submitter): Promise<Job | undefined> {
  const start = performance.now();
  try {
    for (let misses = 0; ; ) {
      try {
        const job = await findJob(basename(folder), clusters);
        if (job || ++misses === SEARCHES) return job;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (performance.now() - start > OUTAGE_MS)
          throw new SolverError(`Slurm has stopped answering.\n${error.message}`);
        say(`warning: squeue failed, and will be tried again. ${error.message}`);
      }
      await sleep(Math.min(15_000, 500 + performance.now() - start), undefined, { signal });
    }
  } catch (error) {
    say(`warning: Slurm may have a job that runs ${join(folder, "job.sh")}. Look with: squeue --me --format="%F %o"`);
    throw error;
  }
}

export const logOf = ({ folder }: JobArray, index: number) => join(folder, `${index}.log`);

export function removeArray({ folder }: Pick<JobArray, "folder">): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // On NFS a log can't go while its task is still ending. The folder is small, and can stay.
  }
}

/** What the batch script calls, on a compute node. */
export async function slurmTaskCommand(file: string): Promise<void> {
  const task: Task = JSON.parse(attempt(`read ${file}`, () => readFileSync(file, "utf8")));
  await (await import("./execute.ts")).execute(task);
}
