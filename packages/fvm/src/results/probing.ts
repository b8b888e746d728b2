// Reading a run between its nodes.
import { type Curvature, createLocator, interpolate, type Location, type Mesh, type Point } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { dot, sum } from "#numerics";
import { checkLength } from "#sparse";
import type { Girth } from "../geometry/girth.ts";
import type { FiniteVolumes } from "../operator/system.ts";
import type { Scalar, StepState } from "../problem/problem.ts";
import { HATS, SHARES } from "../quadratic/element.ts";
import { addHatMoments, type QuadraticField, valueAt } from "../quadratic/field.ts";
import type { WideRows } from "../quadratic/wide-rows.ts";
import type { DataRange } from "./range.ts";

interface Ranged {
  readonly system: FiniteVolumes;
  readonly integrator: { readonly time: number };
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
function clampTo({ system, monitor }: Ranged): (value: number) => number {
  const [low, high] = monitor.range.range();
  return system.scheme.convection === "limited" ? (value) => Math.max(low, Math.min(high, value)) : (value) => value;
}

/** Reads ũ within the present range, and within the bounds at time t as far as the nodes round the place keep them. */
export function fieldReader(run: Ranged, values: Float64Array, surplusOn: (edge: number) => number, t: number) {
  const {
    dual,
    data: { bounds },
  } = run.system;
  const clamp = clampTo(run);
  const time = run.system.dataTime(t);
  return (x: number, y: number, location: Location): number => {
    const value = clamp(valueAt(dual.mesh, values, surplusOn, location));
    if (!bounds) return value;
    const [lower, upper] = bounds.fields.map((field, side) => {
      const [f] = field.functions;
      if (f) return f(x, y, time);
      const nodal = side ? bounds.upper : bounds.lower;
      return field.isUniform ? nodal[0] : interpolate(dual.mesh, nodal, location);
    });
    const straight = interpolate(dual.mesh, values, location);
    return value < lower
      ? Math.max(value, Math.min(lower, straight))
      : value > upper
        ? Math.min(value, Math.max(upper, straight))
        : value;
  };
}

export function quadraticField({ wide, dual }: FiniteVolumes, values: Float64Array): QuadraticField {
  const { reconstruction } = wide as WideRows;
  return { mesh: dual.mesh, values, surplus: reconstruction.surpluses(values) };
}

/** ∫ u over the domain, as the scheme takes it. */
export function integralOf(system: FiniteVolumes, values: Float64Array): number {
  const { volumes, girth } = system.dual;
  if (!system.wide) return dot(volumes, values);
  return sum(addHatMoments(quadraticField(system, values), new Float64Array(values.length), girth));
}

/** With the quadratic scheme, a function that reads the field of the values that are `solved` for and `shown`. */
export function liveProbe(run: Ranged, solved: Float64Array, shown: () => Float64Array): StepState["at"] {
  const { wide, dual } = run.system;
  if (!wide) return undefined;
  const locate = locatorOf(dual.mesh);
  return (x, y) => {
    if (!wide.reconstruction) run.system.moveTo(0);
    const surplusOn = (edge: number) => wide.reconstruction.surplusOn(edge, solved);
    return fieldReader(run, shown(), surplusOn, run.integrator.time)(x, y, locate(x, y));
  };
}

/** A surplus, with the range that `clampTo` and any uniform bounds keep, widened if need be to hold the values. */
export function curvatureOf(run: Ranged, values: Float64Array, surplus: Float64Array): Curvature {
  const clamp = clampTo(run);
  const bounds = run.system.data.bounds;
  const lower = bounds?.fields[0].isUniform ? bounds.lower[0] : -Infinity;
  const upper = bounds?.fields[1].isUniform ? bounds.upper[0] : Infinity;
  const min = values.reduce((least, value) => Math.min(least, value), clamp(lower));
  const max = values.reduce((most, value) => Math.max(most, value), clamp(upper));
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

interface Field {
  readonly mesh: Mesh;
  readonly values: Float64Array;
  readonly curvature?: Curvature;
}

/** Reads a field as its files show it: quadratic in each triangle, or else linear. */
export function readerOf({ mesh, values, curvature }: Field): (location: Location) => number {
  if (!curvature) return (location) => interpolate(mesh, values, location);
  const { surplus, min = -Infinity, max = Infinity } = curvature;
  const surplusOn = (edge: number) => surplus[edge];
  return (location) => Math.max(min, Math.min(max, valueAt(mesh, values, surplusOn, location)));
}

export function readProbes(
  solution: { at(x: number, y: number): number },
  probes: Readonly<Record<string, Point>>,
): Record<string, number> {
  return Object.fromEntries(Object.entries(probes).map(([name, [x, y]]) => [name, solution.at(x, y)]));
}

/** The root mean square of a field's error, by quadrature. Places where `exact` is undefined are left out. */
export function rmsError(field: Field, exact: Scalar, time: number, girth?: Girth): number {
  const { mesh, values, curvature: { surplus, min = -Infinity, max = Infinity } = {} } = field;
  const { points, triangles } = mesh;
  const nodal = typeof exact === "object" ? exact : undefined;
  const f = typeof exact === "function" ? exact : () => (nodal ? 0 : Number(exact));
  const round = girth?.isRound ? girth : undefined;
  const [hats, shares] = [HATS, SHARES];
  let squares = 0;
  let area = 0;
  for (let edge = 0; edge < triangles.length; edge += 3) {
    const a = triangles[edge];
    const b = triangles[edge + 1];
    const c = triangles[edge + 2];
    const ax = points[2 * a];
    const ay = points[2 * a + 1];
    const bx = points[2 * b] - ax;
    const by = points[2 * b + 1] - ay;
    const cx = points[2 * c] - ax;
    const cy = points[2 * c + 1] - ay;
    const atA = values[a];
    const toB = values[b] - atA;
    const toC = values[c] - atA;
    for (let point = 0; point < shares.length; point++) {
      const q = hats[3 * point + 1];
      const r = hats[3 * point + 2];
      const x = ax + q * bx + r * cx;
      let value = atA + q * toB + r * toC;
      if (surplus) {
        value += 4 * (hats[3 * point] * (q * surplus[edge] + r * surplus[edge + 2]) + q * r * surplus[edge + 1]);
        value = Math.max(min, Math.min(max, value));
      }
      if (nodal) value -= nodal[a] + q * (nodal[b] - nodal[a]) + r * (nodal[c] - nodal[a]);
      const error = value - f(x, ay + q * by + r * cy, time);
      const weight = shares[point] * Math.abs(bx * cy - by * cx) * (round ? round.at(x) : 1);
      area += weight;
      if (error - error === 0) squares += weight * error * error;
    }
  }
  return Math.sqrt(squares / area);
}
