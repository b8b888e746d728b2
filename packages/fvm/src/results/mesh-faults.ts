import { type Mesh, meshWarnings } from "trivol/mesh";
import type { Facing } from "../geometry/seams.ts";
import type { EquationData } from "../problem/problem.ts";

/** A stepper takes many solutions on one mesh, and a pricer solves many times on one. */
const known = new WeakMap<Mesh, { cuts: string; warnings: string[] }>();

/** The warnings about a mesh. A cut that has a condition of its own is meant, and so is one that is `glued` again. */
export function faultsOf(mesh: Mesh, equation: EquationData, glued: Facing): string[] {
  const ofOthers =
    glued.size > 0 ? Object.keys(mesh.boundaries).filter((name) => glued.has(mesh.boundaries[name][0])) : [];
  const names = [...Object.keys(equation.boundary ?? {}), ...ofOthers];
  const [cuts, last] = [JSON.stringify(names), known.get(mesh)];
  const warnings = last?.cuts === cuts ? last.warnings : meshWarnings(mesh, { cuts: names });
  known.set(mesh, { cuts, warnings });
  return warnings;
}
