// Slurm's commands. None goes through a shell, and only a choice of clusters needs the accounting database.
import { spawn } from "node:child_process";
import { InputError } from "#input";

/** A submitted job array. Each cluster numbers its own. */
export interface Job {
  id: string;
  /** Only if sbatch was given a choice of clusters. */
  cluster?: string;
}

/** What squeue says of one task of an array. */
export interface TaskStatus {
  state: string;
  reason: string;
}

/** How long squeue may keep failing, as it does while the controller restarts. */
export const OUTAGE_MS = 600_000;

/** A command of Slurm's ran and failed. */
export class Refusal extends Error {}

/**
 * A user's defaults that are not passed on. Those of squeue and scancel are filters, which could hide our jobs; those
 * of sbatch stand for options that `--sbatch` refuses; and each command is told its cluster outright.
 */
const WITHHELD = /^(SQUEUE_|SCANCEL_|(SBATCH_(WAIT|ARRAY_INX|OUTPUT|ERROR|TEST_ONLY)|SLURM_CLUSTERS)$)/;

/** After these words sbatch would go on trying the same array for two minutes, though a smaller one might fit. */
const RETRYING = /(unable to accept job|queue full), sleeping and retrying/;

/** The standard output of a command. It fails with what the command said. */
function call(program: string, args: readonly string[], signal?: AbortSignal): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name)));
  return new Promise((resolve, reject) => {
    // Detached, so that Ctrl-C can't stop sbatch between submitting a job and telling its number.
    const child = spawn(program, args, { env, signal, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    const printed = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        printed[stream] += text;
        if (child.pid && RETRYING.test(printed.stderr)) endGroup(child.pid);
      });
    }
    child.on("error", (error: NodeJS.ErrnoException) => {
      const cure = "Run the study on a login node of the cluster, or leave out --slurm.";
      const missing = `--slurm needs Slurm's sbatch, squeue, scancel and scontrol, but ${program} is not on the PATH.`;
      reject(error.code === "ENOENT" ? new InputError(`${missing} ${cure}`) : error);
    });
    child.on("close", (status, killer) => {
      if (status === 0) resolve(printed.stdout);
      else reject(new Refusal(printed.stderr.trim() || `${program} ended with no answer (${killer ?? status})`));
    });
  });
}

/** The whole group, since a site's sbatch may be a script around the real one. */
function endGroup(leader: number): void {
  try {
    process.kill(-leader);
  } catch {
    // It has ended by itself.
  }
}

/** What a refusal by sbatch means, as far as its words tell. */
export function causeOf({ message }: Refusal): "full cluster" | "user's limit" | "no answer" | "other" {
  if (/timed out|zero bytes|connection reset|unexpected message|with no answer/i.test(message)) return "no answer";
  if (RETRYING.test(message) || /Resource temporarily unavailable/.test(message)) return "full cluster";
  // Limits on time and size share the sentence about policy, but sbatch then names them.
  const unnamed = /job submit limit/.test(message) && !/\b(QOS|Assoc)[A-Z]/.test(message);
  return unnamed || /(Max|Grp)SubmitJob/.test(message) ? "user's limit" : "other";
}

const on = (clusters?: string) => (clusters ? [`--clusters=${clusters}`] : []);

/** The most tasks that one array may have on every one of these clusters. */
export async function largestArray(clusters: string | undefined, signal: AbortSignal): Promise<number> {
  // scontrol takes one cluster at a time, so for "all" the local one has to stand. One that is down gets no jobs.
  const names = clusters && clusters !== "all" ? clusters.split(",") : [undefined];
  const asked = names.map((name) => call("scontrol", [...on(name), "show", "config"], signal));
  await Promise.any(asked).catch(({ errors }) => Promise.reject(errors[0]));
  const configs = await Promise.all(asked.map((answer) => answer.catch(() => "")));
  const least = (pattern: RegExp) => Math.min(...configs.map((text) => Number(text.match(pattern)?.[1] ?? Infinity)));
  const size = Math.min(least(/^MaxArraySize\s*=\s*(\d+)/m), least(/\bmax_array_tasks=(\d+)/));
  // The controller refuses an array that would bring it up to MaxJobCount.
  if (size > 0) return Math.min(size, Math.max(1, least(/^MaxJobCount\s*=\s*(\d+)/m) - 1));
  throw new InputError("this cluster allows no job arrays (MaxArraySize is 0). Run the study with --jobs in one job.");
}

/** Undefined if sbatch succeeds and tells no number, as with --quiet. */
export async function submit(args: readonly string[], clusters?: string): Promise<Job | undefined> {
  const printed = await call("sbatch", ["--parsable", ...on(clusters), ...args]);
  // A site's wrapper may print more than the number.
  const [, id, cluster] = printed.match(/^(\d+)(?:;(\S+))?$/m) ?? [];
  return id ? { id, cluster } : undefined;
}

/** The user's job whose script has this unique name in its path. A job's own name is shared, as `singleton` needs. */
export async function findJob(name: string, clusters?: string): Promise<Job | undefined> {
  const format = "--Format=Command:0|,ArrayJobID:0|,Cluster:0|";
  const printed = await call("squeue", [...on(clusters), "--me", "--all", "--states=all", "--noheader", format]);
  const at = printed.lastIndexOf(name);
  const [, id, cluster] = (at >= 0 && printed.slice(at).match(/\|(\d+)\|([^|\s]*)\|$/m)) || [];
  return id ? { id, cluster: clusters && cluster } : undefined;
}

/** Whether any job of the user's, of this study or not, is waiting or running. */
export async function userHasJobs(clusters: string | undefined, signal: AbortSignal): Promise<boolean> {
  return /^\d/m.test(await call("squeue", [...on(clusters), "--me", "--all", "--noheader", "--format=%F"], signal));
}

/** The jobs in groups that share a cluster. */
export const byCluster = (jobs: readonly Job[]): Job[][] =>
  [...new Set(jobs.map(({ cluster }) => cluster))].map((name) => jobs.filter(({ cluster }) => cluster === name));

/** As in `812`, `812_3` for one of its tasks, or `812_3 on north`. */
export const nameOf = ({ id, cluster }: Job, index?: number | string): string =>
  `${id}${index === undefined ? "" : `_${index}`}${cluster ? ` on ${cluster}` : ""}`;

/** By the tasks' names. Slurm forgets a task some minutes after its end. */
export async function statusOf(jobs: readonly Job[], signal: AbortSignal): Promise<Map<string, TaskStatus>> {
  const statuses = new Map<string, TaskStatus>();
  for (const group of byCluster(jobs)) {
    const [{ cluster }] = group;
    const which = [...on(cluster), `--jobs=${group.map(({ id }) => id)}`, "--all", "--states=all"];
    const printed = await call("squeue", [...which, "--array", "--noheader", "--format=%F_%K %T %r"], signal).catch(
      (error) => (/Invalid job id/.test(error.message) ? "" : Promise.reject(error)),
    );
    for (const [, id, index, state, reason] of printed.matchAll(/^(\d+)_(\d+) (\S+) (.*)$/gm)) {
      statuses.set(nameOf({ id, cluster }, index), { state, reason });
    }
  }
  return statuses;
}

/** What scancel is given, for jobs of one cluster. */
export const cancelArguments = (jobs: readonly Job[]) => [...on(jobs[0].cluster), ...jobs.map(({ id }) => id)];

export async function cancel(jobs: readonly Job[]): Promise<void> {
  await call("scancel", ["--quiet", ...cancelArguments(jobs)]);
}
