// A problem on its mesh cut open, so that u has a value on each side of a line.
import { type Cut, cutAlong, type Mesh } from "trivol/mesh";
import { isMapping } from "#input";
import { resistingLines } from "../geometry/seams.ts";
import type { Equation } from "./problem.ts";

/** Cuts the mesh along the resistances. `carry` takes data with nodal arrays from the given mesh to the cut one. */
export function cutAtResistances(given: Mesh, equation: Equation): { mesh: Mesh; carry: <Part>(part: Part) => Part } {
  const names = resistingLines(equation);
  const cut = names.length > 0 ? cutAlong(given, names) : undefined;
  if (!cut || cut.mesh === given) return { mesh: given, carry: (part) => part };
  return { mesh: cut.mesh, carry: (part) => carried(part, given, cut) };
}

/** The same data, with a value for each copy of a node in every nodal array. */
export function carried<Part>(part: Part, given: Mesh, cut: Cut): Part {
  if (part instanceof Float64Array && 2 * part.length === given.points.length)
    return Float64Array.from(cut.origins, (node) => part[node]) as Part;
  if (Array.isArray(part)) return part.map((entry) => carried(entry, given, cut)) as Part;
  if (!isMapping(part) || Object.getPrototypeOf(part) !== Object.prototype) return part;
  const entries = Object.entries(part).map(([key, value]) => [
    key,
    key === "sizes" ? value : carried(value, given, cut),
  ]);
  return Object.fromEntries(entries) as Part;
}
