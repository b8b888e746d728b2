import { nextEdge } from "trivol/mesh";
import { entryOf } from "#numerics";
import { entryAgainst, entryAlong } from "../../geometry/graph.ts";
import { Row } from "../../problem/data.ts";
import type { Assembly } from "../term.ts";
import type { Outflows } from "./face-flows.ts";
import type { LimitedFaces } from "./limited-faces.ts";

/**
 * Adds Σ_j inflow_ij (u_face − u_i) to rows that hold η. Returns the boundary nodes that it left out: they need limiting
 * but lack upstream triangles.
 */
export function addNodalConvection(assembly: Assembly, faces: LimitedFaces, inflow: Float64Array): number[] {
  const { matrix } = assembly;
  const { graph, upstream } = assembly.dual;
  const [{ rows }, { convection }] = [assembly.data, assembly.scheme];
  const { rowStart, columns } = graph;
  const leftOut: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    const first = rowStart[i];
    const end = rowStart[i + 1];
    if (rows[i] === Row.boundary && convection !== "central") {
      let limited = convection === "upwind";
      for (let k = first; k < end; k++) limited ||= faces.needsLimiting(matrix[k], inflow[k]);
      if (limited) {
        leftOut.push(i);
        continue;
      }
    }
    const limits = convection === "limited" && rows[i] === Row.interior;
    for (let k = first; k < end; k++) {
      if (convection === "upwind") matrix[k] += Math.max(inflow[k], 0);
      else if (!(limits && faces.needsLimiting(matrix[k], inflow[k]))) matrix[k] += inflow[k] / 2;
      else {
        // A fixed node downstream takes the same face value, so that the flow through its boundary balances.
        const back = rows[columns[k]] === Row.fixed ? entryOf(graph, columns[k], i) : -1;
        if (back >= 0) matrix[back] += inflow[back] / 2;
        upstream.findBehind(i, columns[k]);
        faces.add(i, k, upstream, inflow[k], back >= 0 ? inflow[back] : 0);
      }
    }
  }
  return leftOut;
}

/** Adds Σ_j inflow_ij u_face to rows that hold a symmetric η. Each face has one value, for both of its nodes. */
export function addFaceConvection(assembly: Assembly, faces: LimitedFaces, inflow: Float64Array): void {
  const { matrix, sink } = assembly;
  const { graph, upstream } = assembly.dual;
  const [{ rows }, { convection }] = [assembly.data, assembly.scheme];
  const { rowStart, columns } = graph;
  for (let i = 0; i < rows.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      sink[i] -= inflow[k];
      if (!(inflow[k] < 0)) continue;
      const j = columns[k];
      const flow = -inflow[k];
      let isCentral =
        convection === "central" || (convection === "limited" && !faces.needsLimiting(matrix[k], inflow[k]));
      if (!isCentral && convection === "limited") {
        const hasTriangle = upstream.findBehind(i, j);
        // Upwinding the faces that leave an inlet would make the whole solution first order.
        isCentral = !hasTriangle && rows[i] === Row.fixed;
        const [own, across] = [rows[i] === Row.tangential ? 0 : -flow, rows[j] === Row.tangential ? 0 : flow];
        if (!isCentral) faces.add(i, k, upstream, own, across);
      }
      if (isCentral) matrix[k] -= flow / 2;
      matrix[entryOf(graph, j, i)] += isCentral ? flow / 2 : flow;
    }
  }
}

/**
 * Lets the flow carry u out through the boundary. On half an edge the mean of u is (5 u_i + u_j) / 6 as centroid cells
 * see it; that is used wherever it leaves the coefficients positive, and u_i elsewhere.
 */
export function addOutflows(assembly: Assembly, outflows: Outflows): void {
  const { matrix, sink } = assembly;
  const { graph, isMedian, seams } = assembly.dual;
  const { convection } = assembly.scheme;
  for (const [edge, [first, second]] of outflows) {
    sink[graph.triangles[edge]] += first;
    sink[graph.triangles[nextEdge(edge)]] += second;
    const sixth = (first + second) / 12;
    const [forward, backward] = [entryAlong(graph, edge), entryAgainst(graph, edge)];
    if (
      !isMedian ||
      seams.joined.has(edge) ||
      (convection !== "central" && sixth > Math.min(matrix[forward], matrix[backward]))
    )
      continue;
    matrix[forward] -= sixth;
    matrix[backward] -= sixth;
  }
}
