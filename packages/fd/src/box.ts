import type { End } from "./ends.ts";
import { LineOperator } from "./operator.ts";
import { createTridiagonal, multiply } from "./tridiagonal.ts";

/**
 * Keller's box scheme. With p = u_x, both equations of a first-order system are centred in each cell, of width h:
 *
 *     (p[i] + p[i + 1]) / 2 = (u[i + 1] − u[i]) / h = d
 *     D (p[i + 1] − p[i]) / h = u_t + V d + r u − f = R
 *
 * where all but p and d are means over the cell. So p is d − h R / 2D at its left node and d + h R / 2D at its right.
 * A node's row says that its two cells agree on p, or that p meets the end's condition. That leaves u alone to solve for.
 */
export class BoxOperator extends LineOperator {
  override readonly mass = createTridiagonal(this.nodes.length);

  /** The first equation gives p but for a sawtooth, which the scheme does not damp. This is the p with least of it. */
  override slopes(values: Float64Array): Float64Array {
    const { nodes } = this;
    const p = new Float64Array(nodes.length);
    for (let i = 1; i < p.length; i++) p[i] = (2 * (values[i] - values[i - 1])) / (nodes[i] - nodes[i - 1]) - p[i - 1];
    const sawtooth = super.slopes(values).reduce((sum, slope, i) => sum + (-1) ** i * (p[i] - slope), 0) / p.length;
    return p.map((slope, i) => slope - (-1) ** i * sawtooth);
  }

  /** A linear or exponential end keeps its one-sided row. */
  protected override assembleMatrix(): void {
    super.assembleMatrix();
    const { nodes, matrix, mass } = this;
    mass.diagonal.fill(1);
    for (let i = 1; i < nodes.length - 1; i++) {
      const [before, after] = [this.cellDiffusion(i, -1), this.cellDiffusion(i, 1)];
      // Each cell's D p is weighted by the other's D, which keeps the row finite as either vanishes.
      const share = before + after > 0 ? after / (before + after) : 0.5;
      const width = share * (nodes[i] - nodes[i - 1]) + (1 - share) * (nodes[i + 1] - nodes[i]);
      mass.diagonal[i] = matrix.diagonal[i] = 0;
      this.addCell(i, -1, share / width);
      this.addCell(i, 1, (1 - share) / width);
    }
    for (const end of this.ends) {
      const { node, inward, exchange } = end;
      if (!exchange) continue;
      mass.diagonal[node] = 0;
      matrix.diagonal[node] = -this.exchangeWeight(end) * exchange.coefficient.values[0];
      this.addCell(node, inward, 1 / Math.abs(nodes[node + inward] - nodes[node]));
    }
  }

  protected override assembleLoad(): void {
    multiply(this.mass, this.source.values, this.load);
    for (const end of this.ends) {
      if (!end.exchange) continue;
      const { flux, coefficient, ambient } = end.exchange;
      this.load[end.node] += this.exchangeWeight(end) * (flux.values[0] + coefficient.values[0] * ambient.values[0]);
    }
  }

  /** Adds weight · (h R − 2 side D d) to row i, for the cell to its left (side −1) or its right (side 1). */
  private addCell(i: number, side: number, weight: number): void {
    const { nodes, matrix, mass } = this;
    const h = Math.abs(nodes[i + side] - nodes[i]);
    const half = (weight * h) / 2;
    const velocity = (this.velocity.values[i] + this.velocity.values[i + side]) / 2;
    const decay = (this.decay.values[i] + this.decay.values[i + side]) / 2;
    const coupling = weight * ((2 * this.cellDiffusion(i, side)) / h - side * velocity);
    (side < 0 ? mass.lower : mass.upper)[i] = half;
    mass.diagonal[i] += half;
    (side < 0 ? matrix.lower : matrix.upper)[i] = coupling - half * decay;
    matrix.diagonal[i] -= coupling + half * decay;
  }

  private cellDiffusion(i: number, side: number): number {
    return (this.diffusion.values[i] + this.diffusion.values[i + side]) / 2;
  }

  /** What an inflow is multiplied by in an end's row. The condition gives D p with the end's own D, not its cell's. */
  private exchangeWeight({ node, inward }: End): number {
    const own = this.diffusion.values[node];
    const ratio = own > 0 ? this.cellDiffusion(node, inward) / own : 1;
    return (2 * ratio) / Math.abs(this.nodes[node + inward] - this.nodes[node]);
  }
}
