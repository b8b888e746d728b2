import { type Mesh, negativeEdges, nextEdge, previousEdge, type Tensor } from "trivol/mesh";
import { edgeEta, isNegativeInRow } from "#mesh";
import type { View } from "../view.ts";

/** Where a view's η comes from. */
type Equation = Pick<View, "rows"> & { readonly tensor?: Tensor };

/** One entry of a node's row. */
export interface Neighbour {
  readonly node: number;
  readonly eta: number;
  readonly negative: boolean;
  readonly inflow?: number;
}

/** The entry of row `from` for its neighbour `to`, across the half-edge `edge`. */
function entry(mesh: Mesh, { rows, tensor }: Equation, edge: number, from: number, to: number) {
  if (!rows) return { eta: edgeEta(mesh, edge, tensor) };
  for (let at = rows.rowStart[from]; at < rows.rowStart[from + 1]; at++) {
    if (rows.columns[at] === to) return { eta: rows.eta[at], inflow: rows.inflow?.[at] };
  }
  return { eta: 0, inflow: rows.inflow && 0 };
}

/** A node's neighbours, counter-clockwise. An η that is zero but for rounding is given as zero. */
export function rowOf(mesh: Mesh, view: Equation, node: number): Neighbour[] {
  const { points, triangles } = mesh;
  const edgeTo = new Map<number, number>();
  for (let edge = triangles.indexOf(node); edge >= 0; edge = triangles.indexOf(node, edge + 1)) {
    edgeTo.set(triangles[nextEdge(edge)], edge).set(triangles[previousEdge(edge)], previousEdge(edge));
  }
  const bearing = (to: number) =>
    Math.atan2(points[2 * to + 1] - points[2 * node + 1], points[2 * to] - points[2 * node]);
  const row = Array.from(edgeTo, ([to, edge]) => ({ node: to, ...entry(mesh, view, edge, node, to) }));
  const size = row.reduce((sum, { eta }) => sum + Math.abs(eta), 0);
  return row
    .map((neighbour) => {
      const eta = isNegativeInRow(points, node, neighbour.node, -Math.abs(neighbour.eta), size) ? neighbour.eta : 0;
      return { ...neighbour, eta, negative: eta < 0 };
    })
    .sort((a, b) => bearing(a.node) - bearing(b.node));
}

/** For these half-edges, the lesser of η_ij and η_ji; a large η of the mesh; and the inner and boundary edges where η < 0. */
export function edgeEtas(mesh: Mesh, view: Equation, edges: Int32Array) {
  const { points, triangles, twins } = mesh;
  const [along, against] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  const rowSize = new Float64Array(points.length / 2);
  edges.forEach((edge, k) => {
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    along[k] = entry(mesh, view, edge, a, b).eta;
    against[k] = entry(mesh, view, edge, b, a).eta;
    rowSize[a] += Math.abs(along[k]);
    rowSize[b] += Math.abs(against[k]);
  });
  const negative = edges.filter((edge, k) => {
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    return isNegativeInRow(points, a, b, along[k], rowSize[a]) || isNegativeInRow(points, b, a, against[k], rowSize[b]);
  });
  const etas = along.map((eta, k) => Math.min(eta, against[k]));
  return {
    etas,
    // Without rows, the count is that of the mesh's report.
    inner: view.rows ? negative.filter((edge) => twins[edge] >= 0) : negativeEdges(mesh, view.tensor),
    boundary: negative.filter((edge) => twins[edge] < 0),
    scale: etas.map(Math.abs).sort()[Math.floor(0.95 * etas.length)],
  };
}
