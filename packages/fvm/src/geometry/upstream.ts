import { type Mesh, nextEdge, previousEdge } from "trivol/mesh";
import { type EdgeGraph, entryAlong, entryToPrevious } from "./graph.ts";

/**
 * Writes a direction at node i as α (x_p − x_i) + β (x_q − x_i), with α, β ≥ 0 and p, q the other corners of the
 * triangle that it points into. Then the derivative of u along it is α (u_p − u_i) + β (u_q − u_i).
 */
export class Upstream {
  /** The node i, or across a seam the one with it in whose triangle the direction points. */
  home = 0;
  /** The entries (i, p) and (i, q). */
  p = 0;
  q = 0;
  alpha = 0;
  beta = 0;
  /** For each node, the half-edge that starts its counter-clockwise fan: on the boundary, the boundary edge. */
  readonly firstEdge: Int32Array;
  /** The longest projection so far. */
  private longest = 0;
  private readonly mesh: Mesh;
  private readonly graph: EdgeGraph;
  private readonly joined: ReadonlyMap<number, readonly number[]>;

  constructor(mesh: Mesh, graph: EdgeGraph, joined: Upstream["joined"] = new Map()) {
    const { triangles, twins } = mesh;
    this.mesh = mesh;
    this.graph = graph;
    this.joined = joined;
    this.firstEdge = new Int32Array(mesh.points.length / 2).fill(-1);
    for (let edge = 0; edge < triangles.length; edge++) {
      if (twins[edge] < 0 || this.firstEdge[triangles[edge]] < 0) this.firstEdge[triangles[edge]] = edge;
    }
  }

  /** Finds the triangle at node i that the ray from j through i enters, and tells whether there is one. */
  findBehind(i: number, j: number): boolean {
    const { points } = this.mesh;
    return this.find(i, points[2 * i] - points[2 * j], points[2 * i + 1] - points[2 * j + 1]);
  }

  /** False if the direction leaves the domain. It is then projected on the nearer boundary edge, if that is ahead. */
  find(node: number, dx: number, dy: number): boolean {
    this.longest = -1;
    if (this.findAt(node, dx, dy)) return true;
    return this.joined.get(node)?.some((member) => this.findAt(member, dx, dy)) ?? false;
  }

  private findAt(node: number, dx: number, dy: number): boolean {
    const { points, triangles, twins } = this.mesh;
    const first = this.firstEdge[node];
    let edge = first;
    let last = first;
    do {
      const p = 2 * triangles[nextEdge(edge)];
      const q = 2 * triangles[previousEdge(edge)];
      const px = points[p] - points[2 * node];
      const py = points[p + 1] - points[2 * node + 1];
      const qx = points[q] - points[2 * node];
      const qy = points[q + 1] - points[2 * node + 1];
      const alpha = dx * qy - dy * qx;
      const beta = px * dy - py * dx;
      const rounding = -1e-9 * (alpha + beta);
      const twiceArea = px * qy - py * qx;
      if (rounding <= 0 && alpha >= rounding && beta >= rounding && twiceArea > 0) {
        this.home = node;
        this.p = entryAlong(this.graph, edge);
        this.q = entryToPrevious(this.graph, edge);
        this.alpha = Math.max(0, alpha) / twiceArea;
        this.beta = Math.max(0, beta) / twiceArea;
        return true;
      }
      last = edge;
      edge = twins[previousEdge(edge)];
    } while (edge >= 0 && edge !== first);
    this.project(node, dx, dy, [entryAlong(this.graph, first), entryToPrevious(this.graph, last)]);
    return false;
  }

  private project(node: number, dx: number, dy: number, entries: number[]): void {
    const { points } = this.mesh;
    for (const entry of entries) {
      const [ex, ey] = [0, 1].map((axis) => points[2 * this.graph.columns[entry] + axis] - points[2 * node + axis]);
      const along = Math.max(0, (dx * ex + dy * ey) / Math.hypot(ex, ey));
      if (along <= this.longest) continue;
      this.longest = along;
      this.home = node;
      this.p = entry;
      this.q = entries[0];
      this.beta = 0;
      this.alpha = along / Math.hypot(ex, ey);
    }
  }
}
