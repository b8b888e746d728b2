import { nextEdge } from "trivol/mesh";
import { isNegativeInRow } from "#mesh";
import type { DualMesh } from "./dual-mesh.ts";
import { entryAgainst, entryAlong } from "./graph.ts";

/** Whether the coefficient of j in row i, which is this entry, is negative beyond the rounding of its row and of the nodes. */
function isNegative({ mesh: { points }, graph }: DualMesh, values: Float64Array, i: number, entry: number): boolean {
  if (values[entry] >= 0) return false;
  const j = graph.columns[entry];
  let size = 0;
  for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++)
    if (k !== graph.diagonal[i]) size += Math.abs(values[k]);
  return isNegativeInRow(points, i, j, values[entry], size);
}

/** The lesser η of each interior edge where that is negative, and of each boundary edge in the rows that are `solved`. */
export function negativeCoefficients(dual: DualMesh, eta: Float64Array, solved?: (node: number) => boolean): number[] {
  const { graph } = dual;
  const { triangles, twins } = dual.mesh;
  const found: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    const isInner = twins[edge] >= 0;
    if (isInner ? twins[edge] < edge : !solved) continue;
    const i = triangles[edge];
    const j = triangles[nextEdge(edge)];
    const along = entryAlong(graph, edge);
    const against = entryAgainst(graph, edge);
    const forward = (isInner || solved?.(i)) && isNegative(dual, eta, i, along) ? eta[along] : 0;
    const backward = (isInner || solved?.(j)) && isNegative(dual, eta, j, against) ? eta[against] : 0;
    if (forward < 0 || backward < 0) found.push(Math.min(forward, backward));
  }
  return found;
}

/** Whether a row that is not fixed gives some neighbour a negative coefficient. */
export function hasNegativeLink(dual: DualMesh, matrix: Float64Array, isFixed: Uint8Array): boolean {
  const { rowStart, diagonal } = dual.graph;
  for (let i = 0; i < isFixed.length; i++) {
    for (let k = rowStart[i]; !isFixed[i] && k < rowStart[i + 1]; k++)
      if (k !== diagonal[i] && isNegative(dual, matrix, i, k)) return true;
  }
  return false;
}
