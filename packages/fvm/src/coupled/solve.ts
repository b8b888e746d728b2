import type { Mesh } from "trivol/mesh";
import { checkKeys } from "#input";
import { problemKeys } from "../problem/keys.ts";
import { quantitiesOf, readIntegrals } from "../results/integrals.ts";
import { checkLines, readLines } from "../results/lines.ts";
import { readProbes } from "../results/probing.ts";
import type { Solution } from "../results/solution.ts";
import type { CoupledProblem, CoupledSolution, NonlinearProblem } from "./problem.ts";
import { CoupledRun } from "./run.ts";
import { unknownKeys } from "./split.ts";

const sharedKeys = Object.fromEntries(
  Object.entries(problemKeys).filter(([key]) => !(key in unknownKeys || key === "nonlocal")),
);

/** Solves several unknowns together, by one Newton iteration. */
export function solveCoupled(mesh: Mesh, problem: CoupledProblem): CoupledSolution {
  checkKeys(problem, { ...sharedKeys, unknowns: {} });
  const { probes, lines, integrals, unknowns } = problem;
  const quantities = quantitiesOf(mesh, problem, Object.keys(unknowns));
  checkLines(problem);
  const run = new CoupledRun(mesh, problem, (name) => ["unknowns", name]);
  run.solve();
  const solution = run.solution();
  for (const own of Object.values(solution.unknowns))
    Object.assign(own, probes && { probes: readProbes(own, probes) }, lines && { lines: readLines(own, lines) });
  return Object.assign(solution, integrals && { integrals: readIntegrals(solution.unknowns, quantities) });
}

/** Solves a problem in one unknown whose data depend on it. */
export function solveNonlinear(mesh: Mesh, problem: NonlinearProblem): Solution {
  checkKeys(problem, { ...sharedKeys, ...unknownKeys });
  const [own, shared] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(problem).filter(([key]) => key in unknownKeys === isOwn)),
  );
  const { time, onStep } = problem;
  const events = time?.events?.map(({ time, apply }) => ({
    time,
    apply: apply && (({ u }: Record<string, Float64Array>, t: number) => apply(u, t, mesh)),
  }));
  const coupled: CoupledProblem = {
    ...shared,
    unknowns: { u: own },
    time: time && { ...time, events },
    onStep: onStep && ((state) => onStep(state.unknowns.u)),
  };
  const run = new CoupledRun(mesh, coupled, () => []);
  run.solve();
  return run.solution().unknowns.u;
}
