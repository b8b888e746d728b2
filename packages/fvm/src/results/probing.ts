// Reading a run between its nodes.
import { createLocator, type Location, type Mesh } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import type { FiniteVolumes } from "../operator/system.ts";
import { type QuadraticField, valueAt } from "../quadratic/field.ts";
import { seenValues } from "../quadratic/outlets.ts";
import type { WideRows } from "../quadratic/wide-rows.ts";
import type { DataRange } from "./range.ts";

interface Ranged {
  readonly system: FiniteVolumes;
  readonly monitor: { readonly range: DataRange };
}

export function locatorOf(mesh: Mesh): (x: number, y: number) => Location {
  const locator = createLocator(mesh);
  return (x, y) => {
    const location = locator.locate(x, y);
    if (!location) throw new InputError(`the point ${formatPoint(x, y)} is outside the mesh.`);
    return location;
  };
}

/** A limited field stays in the present range between its nodes too. */
export function clampTo({ system, monitor }: Ranged): (value: number) => number {
  const [low, high] = monitor.range.range();
  return system.scheme.convection === "limited" ? (value) => Math.max(low, Math.min(high, value)) : (value) => value;
}

export function quadraticField({ wide, dual }: FiniteVolumes, values: Float64Array): QuadraticField {
  const { reconstruction, outlets } = wide as WideRows;
  return { mesh: dual.mesh, values, surplus: reconstruction.surpluses(seenValues(outlets, values)) };
}

/** With the quadratic scheme, a function that reads the field of these values as they stand. */
export function liveProbe(run: Ranged, values: Float64Array): ((x: number, y: number) => number) | undefined {
  const { wide, dual } = run.system;
  if (!wide) return undefined;
  const locate = locatorOf(dual.mesh);
  return (x, y) => {
    if (!wide.reconstruction) run.system.moveTo(0);
    const seen = seenValues(wide.outlets, values);
    return clampTo(run)(valueAt(dual.mesh, values, (edge) => wide.reconstruction.surplusOn(edge, seen), locate(x, y)));
  };
}
