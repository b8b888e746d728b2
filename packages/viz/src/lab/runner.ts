import type { Job, Outcome, Progress } from "./worker.ts";

declare const WORKER_SCRIPT: string;

/** A job that has been overtaken may run this long in all. Most finish, which spares a cold worker and animates a drag. */
const PATIENCE_MS = 600;

let scriptUrl: string | undefined;

/** Runs jobs in a worker, one at a time. Only the newest waits, and it cuts a long one short. */
export function createRunner<Own extends Job>(
  onOutcome: (outcome: Outcome, job: Own, isNewest: boolean) => void,
  onProgress: (progress: Progress) => void,
) {
  let worker: Worker | undefined;
  let running: { job: Own; since: number } | undefined;
  let waiting: Own | undefined;
  let deadline: ReturnType<typeof setTimeout> | undefined;

  function spawn(): Worker {
    // A page on file:// may start a worker only from a blob.
    scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
    const spawned = new Worker(scriptUrl);
    spawned.onmessage = ({ data }: MessageEvent<Outcome | Progress>) =>
      "rounds" in data ? waiting || onProgress(data) : finish(data);
    spawned.onerror = (event) => {
      event.preventDefault();
      terminate();
      finish({ error: `The solver stopped: ${event.message ?? "this browser would not start it"}.` });
    };
    return spawned;
  }

  function terminate(): void {
    if (worker) worker.onmessage = null;
    worker?.terminate();
    worker = undefined;
  }

  function startNext(): void {
    clearTimeout(deadline);
    running = waiting && { job: waiting, since: performance.now() };
    waiting = undefined;
    if (!running) return;
    worker ??= spawn();
    worker.postMessage(running.job);
  }

  function finish(outcome: Outcome): void {
    const done = running;
    startNext();
    if (done) onOutcome(outcome, done.job, !running);
  }

  function cutShort(): void {
    terminate();
    startNext();
  }

  return {
    run(job: Own): void {
      waiting = job;
      clearTimeout(deadline);
      if (running) deadline = setTimeout(cutShort, running.since + PATIENCE_MS - performance.now());
      else startNext();
    },
    stop(): void {
      waiting = undefined;
      cutShort();
    },
  };
}
