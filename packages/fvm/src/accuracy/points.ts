// Point sources and named points, under a tolerance.
import { createLocator, type Mesh } from "trivol/mesh";
import { SolverError } from "#input";
import { nodeNearest, withNodeAt } from "#mesh";
import { FiniteVolumes } from "../operator/system.ts";
import type { Problem } from "../problem/problem.ts";
import { pointLimits } from "../results/point-limits.ts";
import type { Goal } from "./goals.ts";

/** Refuses what no mesh can give. */
export function refusePointLimits(mesh: Mesh, problem: Problem, goals: readonly Goal[]): void {
  if (!problem.pointSources && !mesh.namedPoints) return;
  const probes = goals.some(({ kind }) => kind === "probes") ? problem.probes : undefined;
  const sentences = pointLimits(new FiniteVolumes(mesh, problem), { ...problem, probes });
  if (sentences.length > 0) throw new SolverError(`the tolerance is out of reach. ${sentences.join(" ")}`);
}

/** With a source at a node of both meshes of a round, their errors have the same shape, and their gap measures them. */
export function withSourceNodes(start: Mesh, { pointSources = [] }: Problem): Mesh {
  return pointSources.reduce((mesh, { at }) => withNodeAt(mesh, createLocator(mesh).nearest(...at)), start);
}

export function sourceNodes(mesh: Mesh, { pointSources = [] }: Problem): number[] {
  return pointSources.map(({ at }) => nodeNearest(mesh, at));
}
