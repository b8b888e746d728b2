// The mistakes of a case that show only beside its mesh, found together with all the others.

import { cutAlong, type Mesh } from "trivol/mesh";
import * as z from "zod/mini";
import { checkNames, entryAt, InputError, isMapping, type Mistake, mistakesOf, type Path } from "#input";
import { CaseData } from "../data/case-data.ts";
import { buildMesh } from "../mesh/build-mesh.ts";
import type { Domain } from "../mesh/domain.ts";
import { materialsOf } from "../mesh/materials.ts";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { periodicWarnings } from "../mesh/periodic.ts";
import type { MeshKeys } from "../schema/mesh-schema.ts";
import { type Case, checkCase, checkMeshCase, parametersOf, unknownsOf } from "../schema/schema.ts";
import { toleranceMistakes } from "../schema/tolerance-schema.ts";
import { pair, valueSchemas } from "../schema/values.ts";
import { placeProbes } from "./probes.ts";
import { turnedDomainWarnings } from "./turned-domain.ts";

/** A checked case, with its probes on its mesh. Throws one InputError with the mistakes in its keys, mesh and names. */
export function meshedCase(data: unknown, options: MeshCaseOptions) {
  const names = new CaseData(data, options.readFile);
  const unread = names.readAll();
  let keys: Case;
  try {
    keys = checkCase(data, names);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([...unread, ...error.mistakes, ...furtherMistakes(data, names, options)]);
  }
  if (unread.length > 0) throw new InputError([...unread, ...furtherMistakes(data, names, options)]);
  const { mesh, warnings, domain, periodic } = buildMesh(
    { ...keys, ...materialsOf(keys) },
    { ...options, toSolve: true, data: names },
  );
  const { mistakes, probes } = judged(mesh, domain, keys.mesh, data);
  if (mistakes.length > 0) throw new InputError(mistakes);
  warnings.push(...turnedDomainWarnings(keys, mesh), ...periodicWarnings(domain.source, keys.periodic));
  keys = { ...keys, periodic: periodic.map(([a, b]) => [a, b]) };
  const resisting = Object.values(unknownsOf(keys))
    .flatMap(({ boundary = {} }) => Object.entries(boundary))
    .flatMap(([name, condition]) =>
      name !== "default" && typeof condition === "object" && "resistance" in condition && condition.resistance !== 0
        ? [name]
        : [],
    );
  // Snapshots and frames lie on the cut mesh. A tolerance cuts its own.
  const open =
    resisting.length > 0 && keys.tolerance === undefined ? cutAlong(mesh, [...new Set(resisting)]).mesh : mesh;
  // A tolerance refines a curve until the true points can be read.
  return {
    keys: keys.probes && keys.tolerance === undefined ? { ...keys, probes } : keys,
    mesh: open,
    warnings,
    names,
  };
}

/** Though a case has faulty keys, its mesh can be made if it depends on none of them. */
function furtherMistakes(data: unknown, names: CaseData, options: MeshCaseOptions): readonly Mistake[] {
  if (mistakesOf(() => checkMeshCase(data, names)).length > 0) return [];
  return mistakesOf(() => {
    const keys = checkMeshCase(data, names);
    const { mesh, domain } = buildMesh(keys, { ...options, toSolve: true });
    throw new InputError(judged(mesh, domain, keys.mesh, data).mistakes);
  });
}

/** The mistakes in the names and the probes of a case, and the points of the mesh at which the probes are read. */
function judged(mesh: Mesh, domain: Domain, keys: MeshKeys, data: unknown) {
  const point = pair(valueSchemas(parametersOf(data)).constant);
  const probes = entriesAt(data, ["probes"]).flatMap(([name, given]) => {
    const parsed = z.safeParse(point, given);
    return parsed.success ? [[name, parsed.data] as const] : [];
  });
  const placed = placeProbes(mesh, Object.fromEntries(probes), domain, keys.polygon?.outer);
  const owners = [[], ...entriesAt(data, ["unknowns"]).map(([name]) => ["unknowns", name])];
  const misnamed = owners.flatMap((owner) =>
    nameMistakes(mesh, domain, entryAt(data, owner)).map(({ path, message }) => ({
      path: [...owner, ...path],
      message,
    })),
  );
  return { mistakes: [...misnamed, ...placed.mistakes, ...toleranceMistakes(data)], probes: placed.probes };
}

function entriesAt(data: unknown, path: Path): [string, unknown][] {
  const section = entryAt(data, path);
  return isMapping(section) ? Object.entries(section) : [];
}

/** The regions and boundaries that an unknown names, and the mesh lacks. */
function nameMistakes(mesh: Mesh, domain: Domain, own: unknown): Mistake[] {
  const namesAt = (key: string) => entriesAt(own, [key]).map(([name]) => name);
  const sides = namesAt("boundary").filter((name) => name !== "default");
  const { lostLines = {} } = domain.source;
  const isLost = (name: string) => Object.hasOwn(lostLines, name) && !Object.hasOwn(mesh.boundaries, name);
  const lost = sides.filter(isLost).map((name) => ({ path: ["boundary", name], message: lostLines[name] }));
  const unknown = [
    () => checkNames(namesAt("regions"), Object.keys(mesh.regions), "regions"),
    () =>
      checkNames(
        sides.filter((name) => !isLost(name)),
        Object.keys({ ...mesh.boundaries, ...mesh.namedPoints }),
        "boundary",
      ),
  ].flatMap(mistakesOf);
  return [...unknown, ...lost];
}
