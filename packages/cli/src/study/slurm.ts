// Runs a study as job arrays. A task reports through the store; Slurm is asked only to learn which tasks died.
import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { countOf, InputError, SolverError } from "#input";
import { printable } from "../terminal.ts";
import type { Runner, RunnerContext, Task } from "./runner.ts";
import { type JobArray, logOf, removeArray, submitArray } from "./slurm-array.ts";
import {
  byCluster,
  cancel,
  cancelArguments,
  causeOf,
  largestArray,
  nameOf,
  OUTAGE_MS,
  Refusal,
  statusOf,
  type TaskStatus,
  userHasJobs,
} from "./slurm-client.ts";
import type { SbatchRequest } from "./slurm-options.ts";
import { savedOutcome } from "./store.ts";

/** How long a file from another machine may take to appear. NFS caches a folder for up to a minute. */
const FILE_LAG_MS = 70_000;
/** How many submissions in a row may be lost on the way to the controller. */
const MOST_LOST = 3;

/** The states of a task that has died, with what may help. */
const DEATHS = new Map([
  ["TIMEOUT", " Raise --time."],
  ["OUT_OF_MEMORY", " Raise --mem."],
  ...["FAILED", "CANCELLED", "NODE_FAIL", "BOOT_FAIL", "PREEMPTED", "DEADLINE"].map((state) => [state, ""] as const),
]);

/** Reasons to wait in the queue that pass by themselves. */
const USUAL_WAITS = ["None", "Priority", "Resources", "BeginTime"];

/** A task that was submitted and has not reported. */
interface Submitted {
  task: Task;
  array: JobArray;
  index: number;
  /** Since when Slurm has had it as completed, or not had it at all. */
  endedAt?: number;
}

/** Whatever ends the study early, its jobs are cancelled. */
export function slurmRunner(request: SbatchRequest): Runner {
  return async (tasks, context) => {
    if (tasks.length === 0) return;
    const interruption = new AbortController();
    const interrupt = (signal: NodeJS.Signals) => interruption.abort(signal);
    const submission = new Submission(request, context, interruption.signal);
    process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
    try {
      await submission.run(tasks);
    } catch (error) {
      if (!interruption.signal.aborted) {
        throw error instanceof Refusal ? new InputError(`Slurm did not take the study:\n${error.message}`) : error;
      }
    } finally {
      await submission.close();
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    }
    if (interruption.signal.aborted) {
      // Ending by the same signal tells a calling script to stop too.
      process.kill(process.pid, interruption.signal.reason);
      await sleep(1000);
    }
  };
}

/** The tasks of one study on their way through the queue. */
class Submission {
  private readonly waiting: Task[] = [];
  private readonly submitted = new Set<Submitted>();
  private readonly diedOnce = new Set<Task>();
  /** Arrays in which no task has died, so that nobody needs their logs. */
  private readonly sound = new Set<JobArray>();
  private readonly said = new Set<string>();
  /** How many tasks were out when Slurm last had no room. */
  private heldWhenFull?: number;
  /** Whether to submit no more until all that is out has ended. */
  private paused = false;
  /** Whether the user had no job at all after the last refusal. */
  private wasIdle = false;
  private lost = 0;
  private answeredAt = performance.now();
  private readonly request: SbatchRequest;
  private readonly context: RunnerContext;
  private readonly signal: AbortSignal;

  constructor(request: SbatchRequest, context: RunnerContext, signal: AbortSignal) {
    this.request = request;
    this.context = context;
    this.signal = signal;
  }

  async run(tasks: readonly Task[]): Promise<void> {
    const { signal } = this;
    const size = await largestArray(this.request.clusters, signal);
    const start = performance.now();
    for (const task of tasks) this.waiting.push(task);
    while (this.waiting.length + this.submitted.size > 0) {
      await this.submitWaiting(size);
      // A short study is seen to end at once, and a long one spares the controller.
      await sleep(Math.min(15_000, Math.max(250, (performance.now() - start) / 10)), undefined, { signal });
      // In this order, a task that saves its outcome and ends in between is not taken for dead.
      const statuses = await this.askSlurm();
      this.collect();
      if (statuses) this.findDead(statuses);
    }
  }

  async close(): Promise<void> {
    let allEnded = true;
    for (const jobs of byCluster(this.jobs())) {
      try {
        await cancel(jobs);
        const names = jobs.map((job) => nameOf(job)).join(", ");
        this.say(`Cancelled Slurm ${jobs.length > 1 ? "jobs" : "job"} ${names}. Finished runs are kept.`);
      } catch (error) {
        const cure = `Try: scancel ${cancelArguments(jobs).join(" ")}`;
        this.say(`warning: the jobs may still be running. ${cure}\n${(error as Error).message}`);
        allEnded = false;
      }
    }
    if (allEnded) this.sound.forEach(removeArray);
  }

  private jobs(): JobArray[] {
    return [...new Set(Array.from(this.submitted, ({ array }) => array))];
  }

  /** Slurm does not tell how much room there is, so arrays are halved until one fits, and doubled while they do. */
  private async submitWaiting(largest: number): Promise<void> {
    const held = this.submitted.size;
    if (held === 0) this.paused = false;
    let size = this.heldWhenFull === undefined ? largest : Math.max(1, this.heldWhenFull - held);
    while (this.waiting.length > 0 && !this.paused) {
      this.signal.throwIfAborted();
      size = Math.min(size, largest, this.waiting.length);
      try {
        await this.submitNext(size);
        size *= 2;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const cause = causeOf(error);
        const noRoom = cause === "full cluster" || cause === "user's limit";
        if (!noRoom || size === 1 || this.submitted.size > held) return this.putOff(error);
        size = Math.ceil(size / 2);
      }
    }
  }

  private async submitNext(size: number): Promise<void> {
    const { request, context, signal } = this;
    const say = (message: string) => this.say(message);
    const array = await submitArray(this.waiting.slice(0, size), { ...request, store: context.store, signal, say });
    for (const [index, task] of this.waiting.splice(0, size).entries()) this.submitted.add({ task, array, index });
    this.sound.add(array);
    this.lost = 0;
    this.wasIdle = false;
    this.say(`Submitted ${countOf(size, "run")} as Slurm job ${nameOf(array)}.`);
  }

  /** Leaves the waiting tasks for later, or throws the refusal if time can't cure it. */
  private async putOff(refusal: Refusal): Promise<void> {
    const cause = causeOf(refusal);
    const held = this.submitted.size;
    if (cause === "no answer" && ++this.lost < MOST_LOST) {
      this.say(`warning: a submission did not reach Slurm, and will be made again.\n${refusal.message}`);
    } else if (cause === "no answer" || cause === "other") {
      if (held === 0) throw refusal;
      // The same options were good before, so this may be a limit in a site's own words.
      this.paused = true;
      this.say(`warning: Slurm takes no more for now. The rest follow when these jobs end.\n${refusal.message}`);
    } else {
      if (cause === "user's limit" && held === 0) {
        if (this.wasIdle) throw refusal;
        this.wasIdle = !(await userHasJobs(this.request.clusters, this.signal).catch(() => true));
      }
      this.heldWhenFull = held;
      this.say(`Slurm has no room for more jobs. The rest follow as its queue drains.\n${refusal.message}`);
    }
  }

  /** Undefined if squeue fails for the moment. */
  private async askSlurm(): Promise<Map<string, TaskStatus> | undefined> {
    try {
      const statuses = await statusOf(this.jobs(), this.signal);
      this.answeredAt = performance.now();
      return statuses;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (performance.now() - this.answeredAt > OUTAGE_MS) {
        throw new SolverError(`Slurm has stopped answering. Run the study again when it is back.\n${error.message}`);
      }
      this.say(`warning: squeue failed, and will be tried again. ${error.message}`);
      return undefined;
    }
  }

  private collect(): void {
    // Listing a folder makes NFS look afresh, whereas a failed look-up of a name is cached.
    const folders = new Set(Array.from(this.submitted, ({ task }) => dirname(task.record)));
    const present = new Set([...folders].flatMap((folder) => readdirSync(folder)));
    for (const entry of this.submitted) {
      const outcome = present.has(basename(entry.task.record)) && savedOutcome(entry.task);
      if (!outcome) continue;
      this.submitted.delete(entry);
      this.context.onOutcome(entry.task, outcome);
    }
  }

  private findDead(statuses: Map<string, TaskStatus>): void {
    for (const entry of this.submitted) {
      const status = statuses.get(nameOf(entry.array, entry.index));
      if (!status || status.state === "COMPLETED") {
        entry.endedAt ??= performance.now();
        if (performance.now() - entry.endedAt < FILE_LAG_MS) continue;
        const cure = status ? " Is the store on a file system that the nodes share?" : "";
        this.bury(entry, `${status?.state ?? "gone from the queue"}, with no result`, cure);
        continue;
      }
      const { state, reason } = status;
      entry.endedAt = undefined;
      if (DEATHS.has(state)) this.bury(entry, reason === "None" ? state : `${state}, ${reason}`, DEATHS.get(state));
      if (state === "PENDING" && !USUAL_WAITS.includes(reason)) {
        this.say(`Slurm job ${nameOf(entry.array)} is waiting: ${reason}.`);
      }
    }
  }

  /** A task's first death earns it another try; the second is its outcome. */
  private bury(entry: Submitted, state: string, cure = ""): void {
    const { task, array, index } = entry;
    const death = `Slurm task ${nameOf(array, index)} died (${state})`;
    const log = `Its log is ${logOf(array, index)}`;
    this.submitted.delete(entry);
    this.sound.delete(array);
    if (this.diedOnce.has(task)) {
      this.context.onOutcome(task, { error: `${death} on the second try.${cure} ${log}` });
    } else {
      this.say(`warning: ${death}, and runs again. ${log}`);
      this.diedOnce.add(task);
      this.waiting.push(task);
    }
  }

  /** Says a thing once, in place of the line of progress. */
  private say(message: string): void {
    if (!this.said.has(message)) console.error((process.stderr.isTTY ? "\r\x1b[K" : "") + printable(message));
    this.said.add(message);
  }
}
