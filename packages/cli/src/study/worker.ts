import type { RunOutcome } from "trivol/case";
import { execute } from "./execute.ts";
import type { Task } from "./runner.ts";

/** The program of a worker in the pool. It ends when the command lets go of it, or is killed. */
export function studyWorkerCommand(): void {
  process.on("message", async (task: Task) => {
    const outcome = await execute(task).catch((error: Error): RunOutcome => ({ error: error.message }));
    // If the command is gone, the outcome waits in the store.
    process.send?.(outcome, () => {});
  });
}
