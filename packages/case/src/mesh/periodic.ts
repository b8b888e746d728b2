// The periodic sides of a case: those that it names, or those of its Gmsh file.
import { type Mesh, matchSides, type PeriodicSides } from "trivol/mesh";
import { InputError } from "#input";
import type { Source } from "./domain.ts";

export type PeriodicKey = boolean | PeriodicSides | undefined;

/** The pairs by name, and the source with a name for any side that lacked one of its own. */
export function withPeriodicNames(source: Source, key: PeriodicKey): { source: Source; periodic: PeriodicSides } {
  if (key !== true) return { source, periodic: key || [] };
  const boundaries = { ...source.mesh.boundaries };
  const nameOf = (edges: Int32Array, otherwise: string): string => {
    const own = new Set(edges);
    const isSame = ([, listed]: [string, Int32Array]) =>
      listed.length === own.size && listed.every((edge) => own.has(edge));
    const [name] = Object.entries(boundaries).find(isSame) ?? [otherwise];
    boundaries[name] ??= edges.slice().sort();
    return name;
  };
  const periodic = (source.periodic ?? []).map(
    ([from, to], k) => [nameOf(from, `periodic${k + 1}a`), nameOf(to, `periodic${k + 1}b`)] as const,
  );
  return { source: { ...source, mesh: { ...source.mesh, boundaries } }, periodic };
}

/** Gives the sides of each pair the same nodes. A name that the mesh lacks is left for the solver to report. */
export function meshedAlike(mesh: Mesh, periodic: PeriodicSides): Mesh {
  const isSide = (name: string) =>
    Object.hasOwn(mesh.boundaries, name) && mesh.boundaries[name].every((edge) => mesh.twins[edge] < 0);
  return matchSides(
    mesh,
    periodic.filter((pair) => pair.every(isSide)),
  );
}

/** Refuses `true` where the mesh has no periodic sides, and warns where it has some that go unused. */
export function periodicWarnings({ periodic }: Source, key: PeriodicKey): string[] {
  if (key === true && !periodic?.length) {
    throw new InputError(
      "true takes the sides from the $Periodic section of a Gmsh file, and this mesh has none that are shifts of each other. " +
        "Name the pairs, as [[left, right]].",
      ["periodic"],
    );
  }
  if (key !== undefined || !periodic?.length) return [];
  return [
    "the mesh file has periodic sides, and this run does not join them. Set periodic to true to do so, or to false to silence this.",
  ];
}
