// `rotate: auto` is asked for to improve the coefficients, but it also moves the boundary.
import { type Mesh, outerEdges } from "trivol/mesh";
import { formatNumber } from "#input";
import { type Compiled, variesInSpace } from "../expression/expression.ts";
import { materialsOf } from "../mesh/materials.ts";
import { degreesOf, meshTensor } from "../mesh/mesh-tensor.ts";
import { type Case, unknownsOf } from "../schema/schema.ts";

/** Warns if `auto` has moved the boundary, and some of it has a condition that takes no account of where it lies. */
export function turnedDomainWarnings(given: Case, mesh: Mesh): string[] {
  const keys = given.mesh;
  const key = keys.rotate === "auto" ? "mesh.rotate" : keys.grid?.rotate === "auto" ? "mesh.grid.rotate" : undefined;
  const degrees = key ? degreesOf("auto", meshTensor(materialsOf(given).equation?.diffusion)) : 0;
  const unknowns = degrees === 0 ? [] : Object.values(unknownsOf(given));
  const fixed = [...new Set(unknowns.flatMap(({ boundary = {} }) => sidesThatIgnorePlace(boundary, mesh)))];
  if (fixed.length === 0) return [];
  const angle = `${formatNumber(degrees, 3)}°`;
  const change =
    key === "mesh.grid.rotate" && keys.grid?.cover
      ? `with cover enlarges the domain to a staircase of cells turned by ${angle}`
      : `turns the domain by ${angle}`;
  return [
    `${key}: auto ${change}, and the data on ${fixed.join(", ")} don't follow, so this is another problem. ` +
      "Use mesh.swap to keep the domain, or give the boundary's values in x and y. An angle in degrees silences this.",
  ];
}

/** Only a value in x and y can hold for the same solution on another boundary: a flux turns with the normal. */
function sidesThatIgnorePlace(boundary: NonNullable<Case["boundary"]>, mesh: Mesh): string[] {
  const follows = (condition: unknown) => variesInSpace((condition as { value?: Compiled } | undefined)?.value ?? 0);
  const named = Object.keys(boundary).filter((name) => Object.hasOwn(mesh.boundaries, name));
  const covered = new Set(named.flatMap((name) => [...mesh.boundaries[name]]));
  const isOuter = (name: string) => mesh.boundaries[name].some((edge) => mesh.twins[edge] < 0);
  const fixed = named.filter((name) => isOuter(name) && !follows(boundary[name]));
  if (follows(boundary.default) || outerEdges(mesh).every((edge) => covered.has(edge))) return fixed;
  return [...fixed, named.length > 0 ? "the rest of the boundary" : "the boundary"];
}
