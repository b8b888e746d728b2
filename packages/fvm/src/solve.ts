import type { Mesh } from "trivol/mesh";
import { checkKeys } from "#input";
import { solveToTolerance } from "./accuracy/loop.ts";
import { checkNonlinearKeys } from "./coupled/keys.ts";
import type { NonlinearProblem } from "./coupled/problem.ts";
import { solveNonlinear } from "./coupled/solve.ts";
import { dependsOnUnknown } from "./coupled/split.ts";
import { cutAtResistances } from "./problem/cut.ts";
import { problemKeys } from "./problem/keys.ts";
import type { Problem } from "./problem/problem.ts";
import { quantitiesOf, readIntegrals } from "./results/integrals.ts";
import { checkLines, readLines } from "./results/lines.ts";
import { readProbes } from "./results/probing.ts";
import { type Solution, solutionOf } from "./results/solution.ts";
import { runToEnd } from "./run-to-end.ts";

/** Solves a steady or time-dependent problem on a mesh. With a `tolerance`, the mesh gives the geometry and a start. */
export function solve(mesh: Mesh, given: Problem | NonlinearProblem): Solution {
  const problem = given as Problem;
  if (dependsOnUnknown(problem)) checkNonlinearKeys(given);
  else checkKeys(problem, problemKeys);
  const quantities = quantitiesOf(mesh, problem);
  checkLines(problem);
  const solution =
    problem.tolerance === undefined ? solveOnMesh(mesh, problem) : solveToTolerance(mesh, problem).unknowns.u;
  return Object.assign(solution, {
    ...(problem.integrals && { integrals: readIntegrals({ u: solution }, quantities) }),
    ...(problem.lines && { lines: readLines(solution, problem.lines) }),
  });
}

function solveOnMesh(given: Mesh, problem: Problem): Solution {
  const { mesh, carry } = cutAtResistances(given, problem);
  const solution = dependsOnUnknown(problem)
    ? solveNonlinear(mesh, carry(problem))
    : solutionOf(runToEnd(mesh, carry(problem)), { isOver: true });
  return problem.probes ? Object.assign(solution, { probes: readProbes(solution, problem.probes) }) : solution;
}
