// What a tolerance asks for.
import type { Mesh } from "trivol/mesh";
import { checkLimit, InputError, isMapping } from "#input";
import type { CoupledProblem } from "../coupled/problem.ts";

/** One figure whose error is limited. */
export interface Goal {
  readonly kind: "field" | "probes" | "fluxes" | "integrals";
  readonly name: string;
  readonly tolerance: number;
  /** The index of its unknown, and the name if that has one. An integral counts as the first's. */
  readonly unknown: number;
  readonly owner?: string;
}

/** A quadratic solve of this size takes about 2 GB. */
const MOST_NODES = 500_000;
/** Fewer leave no room for the two meshes of a round. */
const FEWEST_NODES = 200;

export function goalsOf(
  mesh: Mesh,
  { tolerance, probes = {}, integrals = {} }: Pick<CoupledProblem, "tolerance" | "probes" | "integrals">,
  owners: readonly (string | undefined)[],
): { goals: Goal[]; maxNodes: number } {
  const isPlain = !isMapping(tolerance);
  const { maxNodes = MOST_NODES, ...limits } = isPlain ? { field: tolerance, probes: tolerance } : tolerance;
  if (!(typeof maxNodes === "number" && maxNodes >= FEWEST_NODES))
    throw new InputError(`give a count of ${FEWEST_NODES} or more.`, ["tolerance", "maxNodes"]);
  checkLimit("nodes", maxNodes, "Allow fewer.", ["tolerance", "maxNodes"]);
  const names = {
    field: [""],
    probes: Object.keys(probes),
    fluxes: Object.keys(mesh.boundaries),
    integrals: Object.keys(integrals),
  };
  const goals = (Object.keys(names) as Goal["kind"][]).flatMap((kind) => {
    const limit: unknown = limits[kind as keyof typeof limits];
    const path = isPlain ? ["tolerance"] : ["tolerance", kind];
    if (limit === undefined) return [];
    if (!(typeof limit === "number" && limit > 0 && limit < Infinity))
      throw new InputError(`is ${limit}; give a positive number, such as 1e-4.`, path);
    if (!isPlain && names[kind].length === 0)
      throw new InputError(
        `there are no ${kind === "fluxes" ? "named boundaries" : kind} to hold to it. Add some, or leave it out.`,
        path,
      );
    return (kind === "integrals" ? [undefined] : owners).flatMap((owner, unknown) =>
      names[kind].map((name) => ({ kind, name, tolerance: limit, unknown, owner })),
    );
  });
  if (goals.length === 0)
    throw new InputError("name at least one of field, probes, fluxes and integrals.", ["tolerance"]);
  return { goals, maxNodes };
}

export function describeGoal({ kind, name, owner }: Goal): string {
  const figure = {
    field: "the field",
    probes: `the probe "${name}"`,
    fluxes: `the flow through "${name}"`,
    integrals: `the integral "${name}"`,
  }[kind];
  return owner === undefined ? figure : `${figure} of ${owner}`;
}
