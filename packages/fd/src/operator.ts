import { checkChoice } from "#input";
import { convectionSchemes } from "./convection.ts";
import { type End, endOf } from "./ends.ts";
import { Field, ranges } from "./field.ts";
import { checkedNodes, parabolicSlopes } from "./grid.ts";
import type { LineEquation } from "./problem.ts";
import { createTridiagonal, type Tridiagonal } from "./tridiagonal.ts";

/** The equation in space, as mass · u_t = matrix · u + load. The row of a given value is zero. Here mass is I. */
export class LineOperator {
  readonly nodes: Float64Array;
  readonly ends: readonly End[];
  readonly matrix: Tridiagonal;
  readonly load: Float64Array;
  /** Absent if it is I. */
  readonly mass?: Tridiagonal;
  /** Goes up whenever the matrix changes. */
  version = 0;

  protected readonly diffusion: Field;
  protected readonly velocity: Field;
  protected readonly decay: Field;
  protected readonly source: Field;
  private readonly matrixFields: Field[];
  private readonly loadFields: Field[];
  private readonly schemeDiffusion: typeof convectionSchemes.fitted;

  constructor(equation: LineEquation) {
    const { diffusion = 0, velocity = 0, decay = 0, source = 0, convection = "central" } = equation;
    checkChoice(convection, Object.keys(convectionSchemes), ["convection"]);
    const nodes = checkedNodes(equation.nodes);
    this.nodes = nodes;
    this.ends = [endOf("left", nodes, equation.left), endOf("right", nodes, equation.right)];
    this.matrix = createTridiagonal(nodes.length);
    this.load = new Float64Array(nodes.length);
    this.diffusion = new Field(diffusion, nodes, ["diffusion"], ranges.nonnegative);
    this.velocity = new Field(velocity, nodes, ["velocity"]);
    this.decay = new Field(decay, nodes, ["decay"]);
    this.source = new Field(source, nodes, ["source"]);
    const exchanges = this.ends.flatMap(({ exchange }) => exchange ?? []);
    this.matrixFields = [this.diffusion, this.velocity, this.decay, ...exchanges.map((end) => end.coefficient)];
    this.loadFields = [this.source, ...exchanges.flatMap((end) => [end.flux, end.ambient])];
    this.schemeDiffusion = convectionSchemes[convection];
  }

  /** Takes the coefficients at the time t, and tells whether any changed. */
  moveTo(t: number): boolean {
    const matrixChanged = moveAll(this.matrixFields, t);
    if (matrixChanged) this.assembleMatrix();
    const changed = moveAll(this.loadFields, t) || matrixChanged;
    if (changed) this.assembleLoad();
    return changed;
  }

  /** Writes the values that the ends are given at the time t. */
  fixValues(values: Float64Array, t: number): void {
    for (const { node, value } of this.ends) {
      if (!value) continue;
      value.moveTo(t);
      values[node] = value.values[0];
    }
  }

  /** u_x at the nodes. */
  slopes(values: Float64Array): Float64Array {
    return parabolicSlopes(this.nodes, values);
  }

  /** The longest explicit step that is sure to be stable. With weight θ < ½ it is 1 / (1 − 2θ) as long. */
  stableStep(): number {
    const { lower, diagonal, upper } = this.matrix;
    let least = Infinity;
    for (let i = 0; i < diagonal.length; i++) {
      // Gershgorin: no eigenvalue lies further left than this, and Δt |λ| may be 2.
      const reach = Math.abs(lower[i]) + Math.abs(upper[i]) - diagonal[i];
      if (reach > 0) least = Math.min(least, 2 / reach);
      // An explicit step takes away the diffusion V² Δt / 2, which the scheme's own has to cover.
      const velocity = this.velocity.values[i];
      if (velocity !== 0 && i > 0 && i < diagonal.length - 1)
        least = Math.min(least, (2 * this.diffusionAt(i)) / velocity ** 2);
    }
    return least;
  }

  private diffusionAt(i: number): number {
    const { nodes } = this;
    const velocity = this.velocity.values[i];
    const along = velocity < 0 ? -1 : 1;
    const upstream = Math.abs(nodes[i] - nodes[i - along]);
    const downstream = Math.abs(nodes[i + along] - nodes[i]);
    return this.schemeDiffusion(this.diffusion.values[i], Math.abs(velocity), upstream, downstream);
  }

  /** u_x and u_xx are those of the parabola through a node and its neighbours. */
  protected assembleMatrix(): void {
    const { nodes } = this;
    const { lower, diagonal, upper } = this.matrix;
    const [velocity, decay] = [this.velocity.values, this.decay.values];
    for (let i = 1; i < nodes.length - 1; i++) {
      const before = nodes[i] - nodes[i - 1];
      const after = nodes[i + 1] - nodes[i];
      const diffusion = this.diffusionAt(i);
      lower[i] = (2 * diffusion + velocity[i] * after) / (before * (before + after));
      upper[i] = (2 * diffusion - velocity[i] * before) / (after * (before + after));
      diagonal[i] = -lower[i] - upper[i] - decay[i];
    }
    for (const end of this.ends) if (!end.value) this.assembleEnd(end);
    this.version++;
  }

  /**
   * u_x is one-sided. An exchange is balanced over the half cell, which is second order overall. Where u_xx = u_x, the
   * two terms are (D − V) u_x, with the slope of a + b exp(x) through the end and its neighbour.
   */
  private assembleEnd({ node, inward, exchange, isExponential }: End): void {
    const { lower, diagonal, upper } = this.matrix;
    const h = Math.abs(this.nodes[node + inward] - this.nodes[node]);
    const inflow = inward * this.velocity.values[node];
    const diffusion = exchange ? this.schemeDiffusion(this.diffusion.values[node], Math.abs(inflow), h, h) : 0;
    const neighbour = isExponential
      ? (this.diffusion.values[node] - this.velocity.values[node]) / Math.expm1(inward * h)
      : ((2 * diffusion) / h - inflow) / h;
    (inward > 0 ? upper : lower)[node] = neighbour;
    diagonal[node] = -neighbour - this.decay.values[node] - (2 * (exchange?.coefficient.values[0] ?? 0)) / h;
  }

  protected assembleLoad(): void {
    const { nodes, load } = this;
    load.set(this.source.values);
    for (const { node, inward, exchange } of this.ends) {
      if (!exchange) continue;
      const inflow = exchange.flux.values[0] + exchange.coefficient.values[0] * exchange.ambient.values[0];
      load[node] += (2 * inflow) / Math.abs(nodes[node + inward] - nodes[node]);
    }
  }
}

/** Moves every field, and tells whether any changed. */
function moveAll(fields: readonly Field[], t: number): boolean {
  let changed = false;
  for (const field of fields) changed = field.moveTo(t) || changed;
  return changed;
}
