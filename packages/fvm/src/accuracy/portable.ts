// A problem in a form that can be solved on any mesh of its domain.

import { createLocator, interpolate, type Mesh, type Point } from "trivol/mesh";
import { formatPoint, InputError, isMapping } from "#input";
import { isNonlinear } from "../coupled/laws.ts";
import { placeOf } from "../geometry/place.ts";
import { nodalValues } from "../problem/field.ts";
import { CellIntegrals } from "../problem/integration/cell-integrals.ts";
import { project } from "../problem/integration/project.ts";
import { spreadOf } from "../problem/integration/resolution.ts";
import type { Problem, Scalar } from "../problem/problem.ts";

/** Nodal arrays become their linear interpolants, and the schemes get the defaults that go with a tolerance. */
export function portable(mesh: Mesh, { tolerance, probes, onRound, onStep, ...problem }: Problem): Problem {
  const { time, scheme = {} } = problem;
  if (problem.nonlocal)
    throw new InputError("a nonlocal term belongs to one mesh, and a tolerance makes others. Leave one out.", [
      "nonlocal",
    ]);
  if (time?.scheme === "explicit" || (time?.theta ?? 1) < 0.5)
    throw new InputError("explicit steps can't follow a mesh that is being refined. Leave the scheme to its default.", [
      "time",
    ]);
  const locator = createLocator(mesh);
  const anywhere = <Part>(part: Part): Part => {
    if (part instanceof Float64Array && 2 * part.length === mesh.points.length)
      return ((x: number, y: number) => interpolate(mesh, part, locator.nearest(x, y))) as Part;
    if (isNonlinear(part) && !(part.plus instanceof Float64Array)) return part;
    if (Array.isArray(part)) return part.map(anywhere) as Part;
    if (!isMapping(part) || ArrayBuffer.isView(part)) return part;
    return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, anywhere(value)])) as Part;
  };
  const { cells, bounded } = scheme;
  if (cells === "bisector")
    throw new InputError("bisector cells need a Delaunay mesh, which a tolerance does not make. Use centroid.", [
      "scheme",
      "cells",
    ]);
  const namesSteps = time?.scheme !== undefined || time?.theta !== undefined || bounded;
  return {
    ...problem,
    ...anywhere({ ...problem, signal: undefined, solver: undefined, time: undefined }),
    signal: problem.signal,
    solver: problem.solver,
    scheme: { ...scheme, reconstruction: reconstructionOf(scheme) },
    time: time && { ...time, ...(!namesSteps && { scheme: "fourth-order" }) },
  };
}

export function reconstructionOf({ reconstruction, convection, limiter, limitWhere, bounded }: Problem["scheme"] = {}) {
  return reconstruction ?? (convection === "upwind" || limiter || limitWhere || bounded ? "linear" : "quadratic");
}

/** The initial data on a mesh. Where its nodes don't resolve them they are projected, which keeps their moments. */
export function initialOn(mesh: Mesh, { initial = 0, scheme }: Problem): Scalar {
  if (typeof initial !== "function") return initial;
  const values = nodalValues(initial, mesh, 0, ["initial"]);
  const all = new Int32Array(mesh.triangles.length / 3).map((_, triangle) => triangle);
  if (!new CellIntegrals(mesh, initial, all).isUnresolved(0, values, spreadOf(values).spread, true)) return initial;
  return project(mesh, (x, y) => initial(x, y, 0), { quadratic: scheme?.reconstruction === "quadratic" });
}

/** Refuses a probe that is outside the domain, and not just outside the chords of its curves. */
export function checkProbes(mesh: Mesh, probes: Readonly<Record<string, Point>>): void {
  const locator = createLocator(mesh);
  for (const [name, [x, y]] of Object.entries(probes)) {
    if (placeOf(mesh, locator, [x, y])) continue;
    throw new InputError(`${formatPoint(x, y)} is outside the mesh, or in a hole. Move the probe inside.`, [
      "probes",
      name,
    ]);
  }
}
