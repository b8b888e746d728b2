import { nextEdge, previousEdge } from "trivol/mesh";
import { type EdgeGraph, entryAlong, entryToPrevious } from "../geometry/graph.ts";
import type { Element } from "./element.ts";

/** Rows Σ_j nodal_ij (u_j − u_i) + Σ_e surplus_ie s_e, as the triangles give them. The first part is that of linear elements. */
export class ElementRows {
  /** On the edge graph. */
  readonly nodal: Float64Array;
  /** For each corner, the coefficients of its triangle's three edges. */
  readonly surplus: Float64Array;
  private readonly graph: EdgeGraph;

  constructor(graph: EdgeGraph, nodal: Float64Array = new Float64Array(graph.columns.length)) {
    this.graph = graph;
    this.nodal = nodal;
    this.surplus = new Float64Array(3 * graph.triangles.length);
  }

  clear(): void {
    this.nodal.fill(0);
    this.surplus.fill(0);
  }

  /** Adds an element's rows, less their sums. */
  add({ triangle, local }: Element): void {
    const { graph, nodal, surplus } = this;
    for (let k = 0; k < 3; k++) {
      const corner = 3 * triangle + k;
      nodal[entryAlong(graph, corner)] += local[6 * k + nextEdge(k)];
      nodal[entryToPrevious(graph, corner)] += local[6 * k + previousEdge(k)];
      for (let edge = 0; edge < 3; edge++) surplus[3 * corner + edge] += local[6 * k + 3 + edge];
    }
  }

  /** Empties the rows of the nodes that pass a test. */
  clearRows(test: (node: number) => boolean): void {
    const { rowStart, triangles } = this.graph;
    for (let corner = 0; corner < triangles.length; corner++) {
      const node = triangles[corner];
      if (!test(node)) continue;
      this.nodal.fill(0, rowStart[node], rowStart[node + 1]);
      this.surplus.fill(0, 3 * corner, 3 * corner + 3);
    }
  }
}
