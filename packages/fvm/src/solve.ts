import type { Mesh } from "trivol/mesh";
import { solveToTolerance } from "./accuracy/loop.ts";
import type { Problem } from "./problem/problem.ts";
import { readProbes } from "./results/probing.ts";
import { type Solution, solutionOf } from "./results/solution.ts";
import { runToEnd } from "./run-to-end.ts";

/** Solves a steady or time-dependent problem on a mesh. With a `tolerance`, the mesh gives the geometry and a start. */
export function solve(mesh: Mesh, problem: Problem): Solution {
  if (problem.tolerance !== undefined) return solveToTolerance(mesh, problem);
  const solution = solutionOf(runToEnd(mesh, problem), { isOver: true });
  return problem.probes ? Object.assign(solution, { probes: readProbes(solution, problem.probes) }) : solution;
}
