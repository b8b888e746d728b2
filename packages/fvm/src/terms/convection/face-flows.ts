import { nextEdge } from "trivol/mesh";
import type { DualMesh } from "../../geometry/dual-mesh.ts";
import { entryAgainst, entryAlong } from "../../geometry/graph.ts";
import type { Coefficient } from "../../problem/coefficients.ts";
import type { Setting } from "../term.ts";

/** For each half-edge of the boundary, ∫ V·n over its first half and over its second. */
export type Outflows = Map<number, [number, number]>;

/**
 * L_ij·V_i, the flow into cell i through its face with cell j, as the nonconservative form takes it. V is given at
 * every node, or once for all.
 *
 * Where a face of a median cell ends on the boundary, its mean value is not that of its two nodes. Adding a sixth of
 * the boundary edge's normal makes up for it, so that central differences are exact for linear u.
 */
export function nodalInflows(dual: DualMesh, velocity: Float64Array, inflow: Float64Array): Float64Array {
  const { graph, faces } = dual;
  const { triangles } = graph;
  const normal = new Float64Array(2);
  const stride = velocity.length === 2 ? 0 : 2;
  inflow.fill(0);
  for (let edge = 0; edge < triangles.length; edge++) {
    faces.normal(edge, normal);
    const from = stride * triangles[edge];
    const to = stride * triangles[nextEdge(edge)];
    inflow[entryAlong(graph, edge)] -= normal[0] * velocity[from] + normal[1] * velocity[from + 1];
    inflow[entryAgainst(graph, edge)] += normal[0] * velocity[to] + normal[1] * velocity[to + 1];
  }
  for (const edge of dual.isMedian ? dual.outer : []) {
    const [first, second] = nodalOutflows(dual, velocity, edge);
    inflow[entryAlong(graph, edge)] -= first / 3;
    inflow[entryAgainst(graph, edge)] -= second / 3;
  }
  // About an axis a row takes its cell's mean girth, so that it stays exact for linear u.
  for (let node = 0; dual.girth.isRound && node < dual.volumes.length; node++) {
    const girth = dual.volumes[node] / faces.areas[node];
    for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++) inflow[entry] *= girth;
  }
  return inflow;
}

/** The same flows as the conservative form takes them, with V integrated over each face. */
export function faceInflows(dual: DualMesh, velocity: Coefficient, t: number, inflow: Float64Array): Float64Array {
  const { graph, faces } = dual;
  const flowThrough = flowIntegral(dual, velocity, t);
  const [start, normal] = [new Float64Array(2), new Float64Array(2)];
  inflow.fill(0);
  for (let edge = 0; edge < graph.triangles.length; edge++) {
    faces.normal(edge, normal);
    dual.pointOn(edge, 0.5, start);
    const flow = flowThrough(edge, start[0], start[1], normal[0], normal[1]);
    inflow[entryAlong(graph, edge)] -= flow;
    inflow[entryAgainst(graph, edge)] += flow;
  }
  return inflow;
}

/** Takes the flows out through the boundary from V at the nodes, if that is given, or else from its integrals. */
export function measureOutflows(
  { dual, data, scheme }: Setting,
  t: number,
  nodal: Float64Array | undefined,
  out: Outflows,
): void {
  const flowThrough = flowIntegral(dual, data.coefficients.velocity, t);
  const start = new Float64Array(2);
  const overHalf = (edge: number, share: number) => {
    dual.pointOn(edge, share, start);
    return flowThrough(edge, start[0], start[1], ...dual.halfNormal(edge));
  };
  out.clear();
  for (const edge of dual.outer) {
    if (scheme.conservative && data.totalEdges.has(edge)) continue;
    const [halves, girths] = [nodal && nodalOutflows(dual, nodal, edge), dual.girthsOn(edge)];
    out.set(edge, halves ? [halves[0] * girths[0], halves[1] * girths[1]] : [overHalf(edge, 0), overHalf(edge, 0.5)]);
  }
  // What leaves by a joined edge enters by its image, so where V·n differs between them both take the mean.
  for (const [edge, image] of scheme.conservative ? dual.seams.joined : []) {
    const [own, other] = [out.get(edge), out.get(image)];
    if (edge > image || !own || !other) continue;
    const [first, second] = [(own[0] - other[1]) / 2, (own[1] - other[0]) / 2];
    out.set(edge, [first, second]).set(image, [-second, -first]);
  }
}

function nodalOutflows(dual: DualMesh, velocity: Float64Array, edge: number): [number, number] {
  const [nx, ny] = dual.halfNormal(edge);
  const stride = velocity.length === 2 ? 0 : 2;
  const [i, j] = [stride * dual.graph.triangles[edge], stride * dual.graph.triangles[nextEdge(edge)]];
  return [nx * velocity[i] + ny * velocity[i + 1], nx * velocity[j] + ny * velocity[j + 1]];
}

/** ∫ V·n over the segment that starts at (x, y) in a half-edge's triangle and has the normal (nx, ny) on its right. */
type FlowThrough = (edge: number, x: number, y: number, nx: number, ny: number) => number;

/** Two Gauss points, so that a flow without divergence leaves every cell balanced to fourth order. */
function flowIntegral({ girth }: DualMesh, velocity: Coefficient, t: number): FlowThrough {
  const nodes = velocity.isPiecewiseUniform ? [0.5] : [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
  const v = new Float64Array(3);
  return (edge, x, y, nx, ny) => {
    let sum = 0;
    for (let k = 0; k < nodes.length; k++) {
      velocity.inTriangle((edge / 3) | 0, x - nodes[k] * ny, y + nodes[k] * nx, t, v);
      sum += (v[0] * nx + v[1] * ny) * girth.at(x - nodes[k] * ny);
    }
    return sum / nodes.length;
  };
}
