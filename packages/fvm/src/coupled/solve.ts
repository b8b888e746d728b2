import type { Mesh } from "trivol/mesh";
import type { Path } from "#input";
import { solveToTolerance } from "../accuracy/loop.ts";
import { quantitiesOf, readIntegrals } from "../results/integrals.ts";
import { checkLines, readLines } from "../results/lines.ts";
import { readProbes } from "../results/probing.ts";
import type { Solution } from "../results/solution.ts";
import { pathsIn } from "./keys.ts";
import { asCoupled } from "./lone.ts";
import type { CoupledProblem, CoupledSolution, NonlinearProblem } from "./problem.ts";
import { CoupledRun } from "./run.ts";

/** Solves several unknowns together, by one Newton iteration. */
export function solveCoupled(mesh: Mesh, problem: CoupledProblem): CoupledSolution {
  const pathOf = pathsIn(problem);
  const { probes, lines, integrals, unknowns } = problem;
  const quantities = quantitiesOf(mesh, problem, Object.keys(unknowns));
  checkLines(problem);
  const solution =
    problem.tolerance === undefined ? solveOnMesh(mesh, problem, pathOf) : solveToTolerance(mesh, problem);
  for (const own of Object.values(solution.unknowns))
    Object.assign(
      own,
      probes && { probes: own.probes ?? readProbes(own, probes) },
      lines && { lines: readLines(own, lines) },
    );
  return Object.assign(solution, integrals && { integrals: readIntegrals(solution.unknowns, quantities) });
}

function solveOnMesh(mesh: Mesh, problem: CoupledProblem, pathOf: (name: string) => Path): CoupledSolution {
  const run = new CoupledRun(mesh, problem, pathOf);
  run.solve();
  return run.solution();
}

/** Solves a problem in one unknown whose data depend on it. */
export function solveNonlinear(mesh: Mesh, problem: NonlinearProblem): Solution {
  const run = new CoupledRun(mesh, asCoupled(problem), () => []);
  run.solve();
  return run.solution().unknowns.u;
}
