// Values that are given at a mesh's named points.
import type { Mesh } from "trivol/mesh";
import { InputError, isMapping } from "#input";
import { nodeNearest } from "#mesh";
import { banksOf } from "../geometry/banks.ts";
import { scalarField } from "./field.ts";
import type { EquationData } from "./problem.ts";

/** Whether a name stands for points. One that a line has too stands for the line. */
export function namesPoints({ boundaries, namedPoints = {} }: Mesh, name: string): boolean {
  return Object.hasOwn(namedPoints, name) && !Object.hasOwn(boundaries, name);
}

/** Each is a side with no edges. On a wall it holds every bank. Where two name one node, the later wins. */
export function pointValues(mesh: Mesh, boundary: EquationData["boundary"] = {}) {
  const taken = new Set<number>();
  const entries = Object.entries(boundary).filter(([name]) => namesPoints(mesh, name));
  return entries.reverse().map(([name, condition]) => {
    if (!isMapping(condition) || !("value" in condition) || Object.keys(condition).length > 1)
      throw new InputError("a point can only take a value. For a given flow, use pointSources.", ["boundary", name]);
    const nodes = Int32Array.from(
      (mesh.namedPoints?.[name] ?? [])
        .map((at) => nodeNearest(mesh, at))
        .flatMap((node) => banksOf(mesh).get(node)?.copies ?? node),
    );
    return {
      name,
      kind: "value" as const,
      isPoint: true,
      data: scalarField(condition.value, { path: ["boundary", name, "value"], nodes: mesh.points.length / 2 }),
      fixed: nodes.filter((node) => !taken.has(node) && taken.add(node)),
      edges: new Int32Array(),
      ends: new Int32Array(),
      halfLengths: new Float64Array(),
      measures: new Float64Array(),
    };
  });
}
