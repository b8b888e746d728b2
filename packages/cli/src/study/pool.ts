// Workers are processes, not threads: the system ends a process that runs out of memory, with all its threads.
import { type ChildProcess, fork } from "node:child_process";
import { readFileSync } from "node:fs";
import type { RunOutcome } from "trivol/case";
import { withCleanUp } from "../interrupt.ts";
import type { Runner, Task } from "./runner.ts";
import { digestOf } from "./store.ts";

/** As seen from the bundle that holds this module. */
const COMMAND = new URL("cli.js", import.meta.url);

/** Identifies the code that does the runs: the command names its bundle by a hash of the content. */
export function workerDigest(): string {
  return digestOf(readFileSync(COMMAND));
}

/** Runs tasks on this machine, at most `jobs` at a time. A worker that dies fails its task and is replaced. */
export function pool(jobs: number): Runner {
  return async (tasks, { onOutcome }) => {
    const workers = new Set<ChildProcess>();
    const queue = tasks.values();
    const dismissAll = () => {
      for (const worker of workers) worker.kill();
    };

    async function drain() {
      let worker: ChildProcess | undefined;
      for (const task of queue) {
        if (!worker?.connected) {
          worker = startWorker();
          workers.add(worker);
        }
        onOutcome(task, await ask(worker, task));
      }
      worker?.kill();
    }

    await withCleanUp(() => Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, drain)), dismissAll);
  };
}

function startWorker(): ChildProcess {
  // The pool fills the cores, so a solve should start no threads of its own.
  const env = { ...process.env, TRIVOL_THREADS: "1" };
  return fork(COMMAND, ["study-worker"], { env, stdio: ["ignore", "ignore", "ignore", "ipc"] });
}

function ask(worker: ChildProcess, task: Task): Promise<RunOutcome> {
  return new Promise((resolve) => {
    const settle = (outcome: RunOutcome) => {
      worker.off("message", settle).off("error", onError).off("close", onClose);
      resolve(outcome);
    };
    const onError = ({ message }: Error) =>
      settle({ error: `its worker could not start: ${message}. Try fewer --jobs.` });
    const onClose = (status: number | null, signal: string | null) => {
      const cure = "It may have run out of memory: try fewer --jobs, or a smaller case.";
      settle({ error: `its worker ${signal ? `was ended by ${signal}` : `exited with status ${status}`}. ${cure}` });
    };
    worker.on("message", settle).on("error", onError).on("close", onClose);
    // A send that fails is followed by one of those events.
    worker.send?.(task, () => {});
  });
}
