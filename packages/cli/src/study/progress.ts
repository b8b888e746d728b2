import { countOf } from "#input";
import { createProgress, type Progress } from "../terminal.ts";

const LOG_EVERY_MS = 5000;

/** A bar on a terminal; in a log, a line now and then. */
export function studyProgress(runs: number): Omit<Progress, "endRound"> {
  if (process.stderr.isTTY) return createProgress(countOf(runs, "run"));
  let due = performance.now() + LOG_EVERY_MS;
  return {
    update(fraction) {
      if (performance.now() < due) return;
      due = performance.now() + LOG_EVERY_MS;
      console.error(`${Math.round(fraction * runs)} of ${countOf(runs, "run")} ended.`);
    },
    clear() {},
  };
}
