// The rows of the quadratic scheme. The terms give them in the nodal values and the surpluses. Each surplus is a fixed
// sum of values, so this writes them in the values alone, on a pattern that reaches two or three rings of neighbours.
import { nextEdge } from "trivol/mesh";
import { entryOf, type NodePattern } from "#numerics";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import type { Data } from "../problem/data.ts";
import { cutsOf } from "./cuts.ts";
import { ElementRows } from "./element-rows.ts";
import type { Outlet } from "./outlets.ts";
import { Reconstruction } from "./reconstruction.ts";
import { collectRows, RowSum, type SparseRows, symmetricPattern, transposed } from "./sparse-rows.ts";

export class WideRows {
  /** What the terms add to: F, and the coupling of the storage. */
  readonly forces: ElementRows;
  readonly storage: ElementRows;
  /** For each half-edge that carries a surplus, the q of the dissipation −Tᵀ diag(q) T u. */
  readonly dissipation: Float64Array;
  outlets = new Map<number, Outlet>();
  /** The same rows in the values alone. They are new arrays whenever the pattern has had to grow. */
  pattern: NodePattern;
  matrix: Float64Array = new Float64Array(0);
  coupling: Float64Array = new Float64Array(0);

  private readonly dual: DualMesh;
  private fitted: Reconstruction | undefined;
  /** The corners of each node. */
  private readonly corners: SparseRows;
  private readonly sum: RowSum;
  /** What a row takes of each fan's gradient, in x and in y. */
  private pulls = [new RowSum(0), new RowSum(0)];

  constructor(dual: DualMesh, linear: Float64Array) {
    const { graph } = dual;
    const nodes = dual.volumes.length;
    this.dual = dual;
    this.pattern = graph;
    this.forces = new ElementRows(graph, linear);
    this.storage = new ElementRows(graph);
    this.dissipation = new Float64Array(graph.triangles.length);
    this.sum = new RowSum(nodes);
    const rowStart = new Int32Array(graph.triangles.length + 1).map((_, corner) => corner);
    this.corners = transposed({ rowStart, columns: graph.triangles, values: new Float64Array(0) }, nodes);
  }

  /** It exists from the first `begin` on. */
  get reconstruction(): Reconstruction {
    return this.fitted as Reconstruction;
  }

  /** Empties the rows, and fits again if the data have moved the cuts. */
  begin(data: Data, t: number): void {
    const cuts = cutsOf(this.dual, data, t);
    const before = this.fitted?.cuts;
    const { twins } = this.dual.mesh;
    const lead = (of: Float64Array, edge: number) => (of[edge] > 0 ? 2 + Math.sign(of[edge] - of[twins[edge]]) : 0);
    const isSame = cuts && before ? cuts.every((_, edge) => lead(cuts, edge) === lead(before, edge)) : cuts === before;
    if (!this.fitted || !isSame) {
      const fitted = new Reconstruction(this.dual.mesh, cuts);
      this.fitted = fitted;
      this.pulls = this.pulls.map(() => new RowSum(fitted.centres.length));
    }
    this.forces.clear();
    this.storage.clear();
    this.dissipation.fill(0);
    this.outlets = new Map();
  }

  /** Writes `matrix` and `coupling` but for their diagonals, once the terms have been added. */
  finish(isFixed: Uint8Array): void {
    const { sum } = this;
    const nodes = isFixed.length;
    const remainders = this.remainders();
    const byNode = transposed(remainders, nodes);
    const forces = (node: number): void => {
      this.addElementRow(this.forces, node);
      for (let k = byNode.rowStart[node]; k < byNode.rowStart[node + 1]; k++) {
        const edge = byNode.columns[k];
        const factor = -this.dissipation[edge] * byNode.values[k];
        for (let j = remainders.rowStart[edge]; j < remainders.rowStart[edge + 1]; j++)
          sum.add(remainders.columns[j], factor * remainders.values[j]);
      }
    };
    const storage = (node: number): void => this.addElementRow(this.storage, node);
    const isOutlet = new Uint8Array(nodes);
    for (const node of this.outlets.keys()) isOutlet[node] = 1;
    const write = () =>
      this.write(forces, this.matrix, isFixed, isOutlet) && this.write(storage, this.coupling, isFixed, isOutlet);
    if (this.matrix.length > 0 && write()) return;

    const { rowStart, columns } = this.pattern;
    const reach = (node: number): void => {
      forces(node);
      if (!isFixed[node]) this.extrapolate(isOutlet, new Map());
      for (const other of this.outlets.get(node)?.nodes ?? []) sum.add(other, 0);
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) sum.add(columns[k], 0);
    };
    this.pattern = symmetricPattern(collectRows(nodes, sum, reach, false), sum);
    [this.matrix, this.coupling] = [0, 1].map(() => new Float64Array(this.pattern.columns.length));
    write();
  }

  /** Writes the rows that `fill` sums, and tells whether the pattern holds them. */
  private write(fill: (node: number) => void, out: Float64Array, isFixed: Uint8Array, isOutlet: Uint8Array): boolean {
    const { sum, pattern } = this;
    const { rowStart, columns } = pattern;
    const moved = new Map<number, number>();
    for (let node = 0; node < isFixed.length; node++) {
      sum.clear();
      fill(node);
      if (!isFixed[node]) this.extrapolate(isOutlet, moved);
      for (const other of isOutlet[node] ? (this.outlets.get(node) as Outlet).nodes : []) sum.add(other, 0);
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        sum.add(columns[k], 0);
        out[k] = sum.values[columns[k]];
      }
      if (sum.size > rowStart[node + 1] - rowStart[node]) return false;
    }
    // What the free rows gain by û comes through the layer, so the outlet's own row gives it up.
    for (const [node, total] of moved) {
      const { nodes, weights } = this.outlets.get(node) as Outlet;
      for (const [k, other] of nodes.entries()) out[entryOf(pattern, node, other)] -= total * weights[k];
    }
    return true;
  }

  /** Puts û in place of the outlets in the row that is being summed, and adds up what is moved from each. */
  private extrapolate(isOutlet: Uint8Array, moved: Map<number, number>): void {
    const { sum } = this;
    for (let k = this.outlets.size > 0 ? sum.size - 1 : -1; k >= 0; k--) {
      const node = sum.columns[k];
      if (!isOutlet[node]) continue;
      const { share, nodes, weights } = this.outlets.get(node) as Outlet;
      const part = share * sum.values[node];
      sum.add(node, -part);
      for (let j = 0; j < nodes.length; j++) sum.add(nodes[j], part * weights[j]);
      moved.set(node, (moved.get(node) ?? 0) + part);
    }
  }

  private addElementRow({ nodal, surplus }: ElementRows, node: number): void {
    const { sum, corners, reconstruction } = this;
    const { rowStart, columns } = this.dual.graph;
    const { carriers, fanOf } = reconstruction;
    const pullX = this.pulls[0];
    const pullY = this.pulls[1];
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) sum.add(columns[k], nodal[k]);
    pullX.clear();
    pullY.clear();
    for (let k = corners.rowStart[node]; k < corners.rowStart[node + 1]; k++) {
      const corner = corners.columns[k];
      for (let side = 0; side < 3; side++) {
        const carrier = carriers[corner - (corner % 3) + side];
        if (carrier < 0) continue;
        const x = (surplus[3 * corner + side] * reconstruction.along(carrier, 0)) / 8;
        const y = (surplus[3 * corner + side] * reconstruction.along(carrier, 1)) / 8;
        pullX.add(fanOf[carrier], x);
        pullY.add(fanOf[carrier], y);
        pullX.add(fanOf[nextEdge(carrier)], -x);
        pullY.add(fanOf[nextEdge(carrier)], -y);
      }
    }
    for (let k = 0; k < pullX.size; k++) {
      const fan = pullX.columns[k];
      this.addGradient(fan, pullX.values[fan], pullY.values[fan]);
    }
  }

  /** Adds (x, y)·g of a fan to the row that is being summed. */
  private addGradient(fan: number, x: number, y: number): void {
    const { start, nodes, weights, centres } = this.reconstruction;
    let total = 0;
    for (let k = start[fan]; k < start[fan + 1]; k++) {
      const weight = x * weights[2 * k] + y * weights[2 * k + 1];
      this.sum.add(nodes[k], weight);
      total += weight;
    }
    this.sum.add(centres[fan], -total);
  }

  /** T, on the edges that dissipate: t_ab = u_b − u_a − (g_a + g_b)·(x_b − x_a) / 2, which is zero for a quadratic. */
  private remainders(): SparseRows {
    const { sum, reconstruction, dissipation } = this;
    const { triangles } = this.dual.graph;
    const fill = (edge: number): void => {
      if (!(dissipation[edge] > 0)) return;
      const x = -reconstruction.along(edge, 0) / 2;
      const y = -reconstruction.along(edge, 1) / 2;
      sum.add(triangles[edge], -1);
      sum.add(triangles[nextEdge(edge)], 1);
      this.addGradient(reconstruction.fanOf[edge], x, y);
      this.addGradient(reconstruction.fanOf[nextEdge(edge)], x, y);
    };
    return collectRows(triangles.length, sum, fill, true);
  }
}
