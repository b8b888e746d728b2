// What a file says of its own nodes and cells, on the mesh that was made from it.
import { createLocator, type FileArray, type Mesh, transferField } from "trivol/mesh";
import type { Domain } from "./domain.ts";

/** Nodal values are interpolated. A triangle takes the value of the file's cell that holds its centroid. */
export function carriedArrays({ source, placed }: Domain, mesh: Mesh): FileArray[] {
  const { otherArrays = [] } = source;
  if (mesh.points === placed.points && mesh.triangles === placed.triangles) return [...otherArrays];
  let parents: Float64Array | undefined;
  return otherArrays.map((array) => ({
    ...array,
    components: array.components.map((values) => {
      if (array.on === "nodes") return transferField(placed, values, mesh);
      parents ??= parentsOf(mesh, placed);
      return parents.map((parent) => values[parent]);
    }),
  }));
}

function parentsOf({ points, triangles }: Mesh, coarse: Mesh): Float64Array {
  const { nearest } = createLocator(coarse);
  const mean = (at: number, axis: number) =>
    (points[2 * triangles[at] + axis] + points[2 * triangles[at + 1] + axis] + points[2 * triangles[at + 2] + axis]) /
    3;
  return new Float64Array(triangles.length / 3).map(
    (_, triangle) => nearest(mean(3 * triangle, 0), mean(3 * triangle, 1)).triangle,
  );
}

/** Null for a node that the file does not have. A mesh that was made here counts from 1, as its `.msh` will. */
export function numberInFile(
  { source: { nodeNumbers }, placed }: Domain,
  { points }: Mesh,
  node: number,
): number | null {
  if (!nodeNumbers) return node + 1;
  const isHere = (old: number) =>
    placed.points[2 * old] === points[2 * node] && placed.points[2 * old + 1] === points[2 * node + 1];
  return isHere(node) ? nodeNumbers[node] : (nodeNumbers.find((_, old) => isHere(old)) ?? null);
}
