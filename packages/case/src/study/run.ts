import { InputError, SolverError } from "#input";
import { isPriceCase } from "../load/kind.ts";
import { loadCase } from "../load/load.ts";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { priceCase } from "../run/price.ts";
import { solveCase } from "../run/solve.ts";
import type { RunOutcome, StudyRun } from "./study.ts";

/** Solves or prices one run of a study. Whatever goes wrong is its outcome, so that the other runs can go on. */
export async function runStudyCase(
  run: Pick<StudyRun, "case" | "options" | "fault">,
  { readFile }: MeshCaseOptions = {},
): Promise<RunOutcome> {
  if (run.fault !== undefined) return { error: run.fault };
  const { sensitivities, diagnostics } = run.options;
  try {
    const { data } = loadCase(run.case);
    const { report, warnings } = isPriceCase(data)
      ? await priceCase(data, { readFile, sensitivities, diagnostics })
      : solveCase(data, { readFile, diagnostics });
    return { report, warnings };
  } catch (error) {
    const isForeseen = error instanceof InputError || error instanceof SolverError;
    return { error: isForeseen ? error.message : `the run stopped unexpectedly. ${error}` };
  }
}
