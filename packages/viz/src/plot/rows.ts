import { type Mesh, negativeEdges, nextEdge, previousEdge } from "trivol/mesh";
import { edgeEta } from "#mesh";
import type { View } from "../view.ts";
import { isNegativeEta } from "./colours.ts";

/** One entry of a node's row. */
export interface Neighbour {
  readonly node: number;
  readonly eta: number;
  readonly negative: boolean;
  readonly inflow?: number;
}

/** The entry of row `from` for its neighbour `to`, across the half-edge `edge`. */
function entry(mesh: Mesh, { rows, tensor }: View, edge: number, from: number, to: number) {
  if (!rows) return { eta: edgeEta(mesh, edge, tensor) };
  for (let at = rows.rowStart[from]; at < rows.rowStart[from + 1]; at++) {
    if (rows.columns[at] === to) return { eta: rows.eta[at], inflow: rows.inflow?.[at] };
  }
  return { eta: 0, inflow: rows.inflow && 0 };
}

/** A node's neighbours, counter-clockwise. An η that is zero but for rounding is given as zero. */
export function rowOf(mesh: Mesh, view: View, node: number): Neighbour[] {
  const { points, triangles } = mesh;
  const edgeTo = new Map<number, number>();
  for (let edge = triangles.indexOf(node); edge >= 0; edge = triangles.indexOf(node, edge + 1)) {
    edgeTo.set(triangles[nextEdge(edge)], edge).set(triangles[previousEdge(edge)], previousEdge(edge));
  }
  const bearing = (to: number) =>
    Math.atan2(points[2 * to + 1] - points[2 * node + 1], points[2 * to] - points[2 * node]);
  const row = Array.from(edgeTo, ([to, edge]) => ({ node: to, ...entry(mesh, view, edge, node, to) }));
  const scale = Math.max(...row.map(({ eta }) => Math.abs(eta)));
  return row
    .map((neighbour) => {
      const eta = isNegativeEta(-Math.abs(neighbour.eta), scale) ? neighbour.eta : 0;
      return { ...neighbour, eta, negative: eta < 0 };
    })
    .sort((a, b) => bearing(a.node) - bearing(b.node));
}

/** For these half-edges, the lesser of η_ij and η_ji; a large η of the mesh; and the interior edges where η < 0. */
export function edgeEtas(mesh: Mesh, view: View, edges: Int32Array) {
  const { triangles, twins } = mesh;
  const etas = new Float64Array(edges.length);
  const rowSize = new Float64Array(mesh.points.length / 2);
  edges.forEach((edge, k) => {
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    etas[k] = Math.min(entry(mesh, view, edge, a, b).eta, entry(mesh, view, edge, b, a).eta);
    rowSize[a] = Math.max(rowSize[a], Math.abs(etas[k]));
    rowSize[b] = Math.max(rowSize[b], Math.abs(etas[k]));
  });
  const negative = view.rows
    ? edges.filter((edge, k) => twins[edge] >= 0 && isNegativeEta(etas[k], rowSize[triangles[edge]]))
    : negativeEdges(mesh, view.tensor);
  return { etas, negative, scale: etas.map(Math.abs).sort()[Math.floor(0.95 * etas.length)] };
}
