// Reading a run between its nodes.
import { type Curvature, createLocator, type Location, type Mesh } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { checkLength } from "#sparse";
import type { FiniteVolumes } from "../operator/system.ts";
import type { StepState } from "../problem/problem.ts";
import { type QuadraticField, valueAt } from "../quadratic/field.ts";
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
  const { reconstruction } = wide as WideRows;
  return { mesh: dual.mesh, values, surplus: reconstruction.surpluses(values) };
}

/** With the quadratic scheme, a function that reads the field of the values that are `solved` for and `shown`. */
export function liveProbe(run: Ranged, solved: Float64Array, shown: () => Float64Array): StepState["at"] {
  const { wide, dual } = run.system;
  if (!wide) return undefined;
  const locate = locatorOf(dual.mesh);
  return (x, y) => {
    if (!wide.reconstruction) run.system.moveTo(0);
    return clampTo(run)(
      valueAt(dual.mesh, shown(), (edge) => wide.reconstruction.surplusOn(edge, solved), locate(x, y)),
    );
  };
}

/** A surplus, with the range that `clampTo` keeps, widened if need be to hold the values. */
export function curvatureOf(run: Ranged, values: Float64Array, surplus: Float64Array): Curvature {
  const clamp = clampTo(run);
  const min = values.reduce((least, value) => Math.min(least, value), clamp(-Infinity));
  const max = values.reduce((most, value) => Math.max(most, value), clamp(Infinity));
  return { surplus, ...(Number.isFinite(min) && { min }), ...(Number.isFinite(max) && { max }) };
}

/** With the quadratic scheme, `StepState.curvature`. */
export function liveCurvature(run: Ranged, live: Float64Array): { curvature?(values?: Float64Array): Curvature } {
  const { system } = run;
  if (!system.wide) return {};
  return {
    curvature(values = live) {
      checkLength("values", values, live.length);
      if (!system.wide?.reconstruction) system.moveTo(0);
      return curvatureOf(run, values, quadraticField(system, values).surplus);
    },
  };
}
