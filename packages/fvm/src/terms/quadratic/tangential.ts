// Tangential sides: c u_t = (τ·Dτ) u_ss − (V·τ) u_s − r u + f, for ũ and weighted by N_i along the side. A row is scaled
// to the area of its cell. At the corner of two such sides no derivative is left, and the data are those at the node.
import { nextEdge } from "trivol/mesh";
import type { Arm } from "../../geometry/dual-mesh.ts";
import type { Coefficient } from "../../problem/coefficients.ts";
import { Row } from "../../problem/data.ts";
import { GAUSS } from "../../quadratic/element.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import type { Diffusion } from "../diffusion.ts";
import { armsAlong, tangentialEdges } from "../tangential.ts";
import type { Assembly, Rows, Setting, State, Term } from "../term.ts";

/** A node's row: the arms that it spans, and the area of its cell for each unit of their length. */
interface Line {
  readonly node: number;
  readonly arms: readonly Arm[];
  readonly width: number;
}

export class QuadraticTangential implements Term {
  readonly dependsOn = { matrix: ["diffusion", "velocity"] } as const;
  private readonly setting: Setting;
  private readonly wide: WideRows;
  private readonly diffusion: Diffusion;
  private edges = new Set<number>();
  private lines: Line[] = [];
  private readonly place = new Float64Array(2);
  private readonly value = new Float64Array(3);

  constructor(setting: Setting, wide: WideRows, diffusion: Diffusion) {
    this.setting = setting;
    this.wide = wide;
    this.diffusion = diffusion;
  }

  addMatrix(assembly: Assembly): void {
    const { dual, data, mass, sink, fluxLength, t } = assembly;
    const { capacity, decay } = data.coefficients;
    const isOwn = (node: number) => data.rows[node] === Row.tangential;
    this.edges = tangentialEdges(data);
    const nodes = this.edges.size > 0 ? Array.from(dual.outer, (edge) => dual.graph.triangles[edge]).filter(isOwn) : [];
    this.lines = nodes.map((node) => {
      const arms = armsAlong(dual, node, this.edges);
      return { node, arms, width: (2 * dual.volumes[node]) / arms.reduce((span, arm) => span + arm.length, 0) };
    });
    if (nodes.length === 0) return;
    for (const rows of [this.wide.forces, this.wide.storage]) rows.clearRows(isOwn);
    for (const line of this.lines) {
      mass[line.node] = this.integral(line, capacity, t);
      sink[line.node] = this.integral(line, decay, t);
      fluxLength.set(line.node, () => (line.arms.length === 1 ? line.width : 0));
      for (const arm of line.arms) this.addArm(assembly, line, arm);
    }
  }

  addLoad({ load }: Rows, t: number): void {
    for (const line of this.lines) load[line.node] = this.integral(line, this.setting.data.coefficients.source, t);
  }

  inflows(state: State, add: (edge: number, flow: number) => void): void {
    for (const edge of this.edges) for (const flow of this.diffusion.conormalFlows(edge, state)) add(edge, flow);
  }

  /** With z the share of the way along the arm, ũ = u_i + z (u_j − u_i) + 4 z (1 − z) s, and N_i = 1 − z. */
  private addArm({ data, dual, scheme, sink, t }: Assembly, { node, arms, width }: Line, arm: Arm): void {
    const { forces, storage } = this.wide;
    const { capacity, decay, diffusion, velocity } = data.coefficients;
    const { edge, entry, length } = arm;
    const isAhead = dual.graph.triangles[edge] === node;
    const [tx, ty] = arm.tangent.map((part) => (isAhead ? part : -part));
    const at = (coefficient: Coefficient, z: number) => this.sample(coefficient, node, arm, z, t);
    const spread = (z: number) => {
      const [xx, xy, yy] = at(diffusion, z);
      return (xx * tx * tx + 2 * xy * tx * ty + yy * ty * ty) / length ** 2;
    };
    const speed = (z: number) => {
      const [x, y] = at(velocity, z);
      return (x * tx + y * ty) / length;
    };
    const bulge = 3 * (isAhead ? edge : nextEdge(edge)) + (edge % 3);
    const scale = width * length;
    for (const [point, z] of GAUSS.places.entries()) {
      const [weight, hat, bubble] = [scale * GAUSS.weights[point], 1 - z, 4 * z * (1 - z)];
      const [d, v] = [spread(z), speed(z)];
      const byValue = -weight * (hat * at(decay, z)[0] + (scheme.conservative ? v : 0));
      const bySlope = scheme.conservative ? weight * d : -weight * hat * v;
      forces.nodal[entry] += byValue * z + bySlope;
      forces.surplus[bulge] +=
        byValue * bubble + bySlope * 4 * (1 - 2 * z) - (scheme.conservative ? 0 : 8 * weight * hat * d);
      if (scheme.conservative) sink[node] += weight * v;
      const stored = weight * hat * at(capacity, z)[0];
      storage.nodal[entry] += stored * z;
      storage.surplus[bulge] += stored * bubble;
    }
    // Where the side ends, the flow carries u across.
    if (scheme.conservative && arms.length === 1) sink[node] -= scale * speed(0);
    if (scheme.conservative) return;
    forces.nodal[entry] += scale * spread(0);
    forces.surplus[bulge] += 4 * scale * spread(0);
  }

  /** ∫ N_i k along a line, times its width. */
  private integral({ node, arms, width }: Line, coefficient: Coefficient, t: number): number {
    const { dual } = this.setting;
    if (arms.length === 0)
      return dual.volumes[node] * this.sample(coefficient, node, dual.frameAt(node).ahead, 0, t)[0];
    let sum = 0;
    for (const arm of arms)
      for (const [point, z] of GAUSS.places.entries())
        sum += GAUSS.weights[point] * arm.length * (1 - z) * this.sample(coefficient, node, arm, z, t)[0];
    return width * sum;
  }

  private sample(coefficient: Coefficient, node: number, { edge }: Arm, z: number, t: number): Float64Array {
    const { dual } = this.setting;
    dual.pointOn(edge, dual.graph.triangles[edge] === node ? z : 1 - z, this.place);
    coefficient.inTriangle((edge / 3) | 0, this.place[0], this.place[1], t, this.value);
    return this.value;
  }
}
