import { nextEdge } from "trivol/mesh";
import type { DualMesh } from "./dual-mesh.ts";
import { entryAlong } from "./graph.ts";

/** The lesser η of each interior edge where that is negative beyond rounding. */
export function negativeCoefficients({ mesh, graph }: DualMesh, eta: Float64Array): number[] {
  const { points, triangles, twins } = mesh;
  const { rowStart } = graph;
  const isNegative = (edge: number): boolean => {
    if (eta[entryAlong(graph, edge)] >= 0) return false;
    const i = triangles[edge];
    const j = triangles[nextEdge(edge)];
    let size = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) size += Math.abs(eta[k]);
    if (eta[entryAlong(graph, edge)] >= -1e-10 * size) return false;
    const length = Math.hypot(points[2 * j] - points[2 * i], points[2 * j + 1] - points[2 * i + 1]);
    return (
      eta[entryAlong(graph, edge)] <
      -size * (1e-10 + (2 * Number.EPSILON * Math.hypot(points[2 * i], points[2 * i + 1])) / length)
    );
  };
  const found: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    const twin = twins[edge];
    if (twin > edge && (isNegative(edge) || isNegative(twin)))
      found.push(Math.min(eta[entryAlong(graph, edge)], eta[entryAlong(graph, twin)]));
  }
  return found;
}
