// The rows of the quadratic scheme. The terms give them in the nodal values and the surpluses. Each surplus is a fixed
// sum of values, so this writes them in the values alone, on a pattern that reaches two or three rings of neighbours.
import { nextEdge } from "trivol/mesh";
import type { NodePattern } from "#numerics";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import type { Data } from "../problem/data.ts";
import { cutsOf } from "./cuts.ts";
import { ElementRows } from "./element-rows.ts";
import { Layers } from "./layers.ts";
import { Reconstruction } from "./reconstruction.ts";
import { collectRows, RowSum, type SparseRows, symmetricPattern, transposed } from "./sparse-rows.ts";

export class WideRows {
  /** What the terms add to: F, and the coupling of the storage. */
  readonly forces: ElementRows;
  readonly storage: ElementRows;
  /** For each half-edge that carries a surplus, the q of the dissipation −Tᵀ diag(q) T u. */
  readonly dissipation: Float64Array;
  /** The nodes whose given values are imposed weakly. */
  freed = new Set<number>();
  /** The half-edges at which a strong flow runs into a condition or a cut, and the layers that have been seen at them. */
  barriers: number[] = [];
  readonly layers = new Layers();
  /** The cuts that the data make, without those round the layers. */
  dataCuts: Float64Array | undefined;
  /** The same rows in the values alone. They are new arrays whenever the pattern has had to grow. */
  pattern: NodePattern;
  matrix: Float64Array = new Float64Array(0);
  coupling: Float64Array = new Float64Array(0);

  private readonly dual: DualMesh;
  private fitted: Reconstruction | undefined;
  /** The coefficients depend on the unknowns, so the cuts and the fixed nodes must not. */
  isKept = false;
  private stripSize = 0;
  private whole: Reconstruction | undefined;
  /** The corners of each node. */
  private readonly corners: SparseRows;
  private readonly sum: RowSum;
  /** What a row takes of each fan's gradient, in x and in y. */
  private pulls = [new RowSum(0), new RowSum(0)];

  /** For a node, the surpluses beyond its own triangles that its row takes, as half-edge and factor. */
  private readonly further = new Map<number, [number, number][]>();
  /** With a borrowed fit, the nodes on seams: only their rows are wanted. */
  private readonly wanted: ReadonlySet<number> | undefined;

  /** A `fit` is that of the same triangles before they were cut apart, and stays. */
  constructor(dual: DualMesh, linear: Float64Array, fit?: Reconstruction) {
    this.fitted = fit;
    this.wanted =
      fit &&
      new Set(
        Array.from(dual.seams.joined.keys(), (edge) =>
          [edge, nextEdge(edge)].map((end) => dual.mesh.triangles[end]),
        ).flat(),
      );
    if (fit) this.pulls = this.pulls.map(() => new RowSum(fit.centres.length));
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

  /** The fits as they would be without the strips, which therefore still see the layers. */
  get wholeReconstruction(): Reconstruction {
    if (this.stripSize === 0) return this.reconstruction;
    this.whole ??= new Reconstruction(this.dual.mesh, this.dataCuts);
    return this.whole;
  }

  /** Finds the cuts once and for all. */
  keep(data: Data, t: number): void {
    this.dataCuts = cutsOf(this.dual, data, t);
    this.isKept = true;
  }

  /** Writes other rows in the values alone, with their diagonal as it is given. */
  expand(rows: ElementRows, out: Float64Array): Float64Array {
    this.write((node) => this.addElementRow(rows, node), out);
    return out;
  }

  /** Empties the rows, and fits again if the data have moved the cuts. */
  begin(data: Data, t: number): void {
    if (!this.isKept) this.dataCuts = cutsOf(this.dual, data, t);
    const cuts = this.layers.cutOff(this.dual.mesh, this.dataCuts?.slice());
    const { strip } = this.layers;
    const before = this.fitted?.cuts;
    const { twins } = this.dual.mesh;
    const lead = (of: Float64Array, edge: number) => (of[edge] > 0 ? 2 + Math.sign(of[edge] - of[twins[edge]]) : 0);
    const isSame = cuts && before ? cuts.every((_, edge) => lead(cuts, edge) === lead(before, edge)) : cuts === before;
    if (!this.wanted && (!this.fitted || !isSame || strip.size !== this.stripSize)) {
      if (strip.size === this.stripSize) this.whole = undefined;
      else if (this.stripSize === 0) this.whole = this.fitted;
      this.stripSize = strip.size;
      const fitted = new Reconstruction(this.dual.mesh, cuts, strip, this.dual.seams.joined);
      this.fitted = fitted;
      this.pulls = this.pulls.map(() => new RowSum(fitted.centres.length));
    }
    this.forces.clear();
    this.storage.clear();
    this.dissipation.fill(0);
    this.freed = new Set();
    this.barriers = [];
    this.further.clear();
  }

  /** Adds a multiple of any half-edge's surplus to a node's F. */
  addSurplus(node: number, edge: number, factor: number): void {
    this.further.set(node, [...(this.further.get(node) ?? []), [edge, factor]]);
  }

  /** Writes `matrix` and `coupling` but for their diagonals, once the terms have been added. */
  finish(): void {
    const { sum } = this;
    const nodes = this.dual.volumes.length;
    const remainders = this.remainders();
    const byNode = transposed(remainders, nodes);
    const forces = (node: number): void => {
      if (this.wanted?.has(node) === false) return;
      this.addElementRow(this.forces, node);
      if (this.further.size > 0) this.addFurther(node);
      for (let k = byNode.rowStart[node]; k < byNode.rowStart[node + 1]; k++) {
        const edge = byNode.columns[k];
        const factor = -this.dissipation[edge] * byNode.values[k];
        for (let j = remainders.rowStart[edge]; j < remainders.rowStart[edge + 1]; j++)
          sum.add(remainders.columns[j], factor * remainders.values[j]);
      }
    };
    const storage = (node: number): void => {
      if (this.wanted?.has(node) !== false) this.addElementRow(this.storage, node);
    };
    if (this.matrix.length > 0 && this.write(forces, this.matrix) && this.write(storage, this.coupling)) return;

    const { rowStart, columns } = this.pattern;
    const reach = (node: number): void => {
      forces(node);
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) sum.add(columns[k], 0);
    };
    const rows = collectRows(nodes, sum, reach, true);
    this.pattern = symmetricPattern({ ...rows, values: new Float64Array(0) }, sum);
    [this.matrix, this.coupling] = [0, 1].map(() => new Float64Array(this.pattern.columns.length));
    const collected = (node: number): void => {
      for (let k = rows.rowStart[node]; k < rows.rowStart[node + 1]; k++) sum.add(rows.columns[k], rows.values[k]);
    };
    this.write(collected, this.matrix);
    this.write(storage, this.coupling);
  }

  /** Writes the rows that `fill` sums, and tells whether the pattern holds them. */
  private write(fill: (node: number) => void, out: Float64Array): boolean {
    const { sum } = this;
    const { rowStart, columns } = this.pattern;
    for (let node = 0; node + 1 < rowStart.length; node++) {
      sum.clear();
      fill(node);
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        sum.add(columns[k], 0);
        out[k] = sum.values[columns[k]];
      }
      if (sum.size > rowStart[node + 1] - rowStart[node]) return false;
    }
    return true;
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

  private addFurther(node: number): void {
    const { reconstruction } = this;
    const { carriers, fanOf } = reconstruction;
    for (const [edge, factor] of this.further.get(node) ?? []) {
      const carrier = carriers[edge];
      if (carrier < 0) continue;
      const [x, y] = [0, 1].map((axis) => (factor * reconstruction.along(carrier, axis)) / 8);
      this.addGradient(fanOf[carrier], x, y);
      this.addGradient(fanOf[nextEdge(carrier)], -x, -y);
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
