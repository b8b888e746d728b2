// Diffusion: −∫ ∇N_i · D ∇ũ. The nonconservative form with a varying D is taken triangle by triangle, as
// ∫ N_i D : ∇∇ũ − ∮ N_i n·D∇ũ, which needs no derivative of D.
import { nextEdge } from "trivol/mesh";
import { BESIDE } from "../../quadratic/cuts.ts";
import { Element, firstOn, HATS, INNER, ON_EDGE, samples } from "../../quadratic/element.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { Diffusion } from "../diffusion.ts";
import type { Assembly, Setting, State } from "../term.ts";

export class QuadraticDiffusion extends Diffusion {
  private readonly wide: WideRows;
  private readonly element: Element;
  private readonly neighbour: Element;
  private readonly d = samples();
  private readonly beyond = samples();

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
    [this.element, this.neighbour] = [0, 1].map(() => new Element(setting.dual.mesh, setting.dual.girth));
  }

  override addMatrix({ data, dual, scheme, t }: Assembly): void {
    const { element } = this;
    const { diffusion } = data.coefficients;
    if (diffusion.isZero) return;
    const isDivergence = scheme.conservative || diffusion.uniform() !== undefined;
    for (let first = 0; first < dual.graph.triangles.length; first += 3) {
      element.moveTo(first / 3);
      element.sample(diffusion, t, this.d);
      if (isDivergence) this.addStiffness();
      else {
        this.addCurvature();
        if (dual.girth.isRound) this.addSpreading();
        for (let edge = first; edge < first + 3; edge++) this.addConormal(element, edge, t, -1);
      }
      this.wide.forces.add(element);
    }
  }

  override conormalFlows(edge: number, { values, remainder, t }: State): [number, number] {
    const { element } = this;
    const { reconstruction } = this.wide;
    const { triangles } = reconstruction.mesh;
    const first = edge - (edge % 3);
    element.moveTo(first / 3);
    this.addConormal(element, edge, t, 1, true);
    const flow = (row: number) => {
      let sum = 0;
      for (const u of [values, remainder]) {
        for (let k = 0; k < 3; k++) {
          sum += element.local[6 * row + k] * (u[triangles[first + k]] - u[triangles[edge]]);
          sum += element.local[6 * row + 3 + k] * reconstruction.surplusOn(first + k, u);
        }
      }
      return sum;
    };
    return [flow(edge % 3), flow(nextEdge(edge) % 3)];
  }

  private addStiffness(): void {
    const { element, d } = this;
    const { slopes, weights } = element;
    for (let point = 0, at = 0; point < INNER; point++, at += 3) {
      for (let k = 0; k < 3; k++) {
        const x = -weights[point] * slopes[2 * k];
        const y = -weights[point] * slopes[2 * k + 1];
        element.addSlope(k, point, d[at] * x + d[at + 1] * y, d[at + 1] * x + d[at + 2] * y);
      }
    }
  }

  /** About an axis the Laplacian has (D∇u)_x / x too. */
  private addSpreading(): void {
    const { element, d } = this;
    for (let point = 0, at = 0; point < INNER; point++, at += 3) {
      const weight = element.weights[point] / element.coordinate(point, 0);
      for (let k = 0; k < 3; k++)
        element.addSlope(k, point, weight * HATS[at + k] * d[at], weight * HATS[at + k] * d[at + 1]);
    }
  }

  /** D : ∇∇(4 N_a N_b) = 8 ∇N_a · D ∇N_b */
  private addCurvature(): void {
    const { d } = this;
    const { slopes, weights, local } = this.element;
    for (let edge = 0; edge < 3; edge++) {
      const a = 2 * edge;
      const b = 2 * nextEdge(edge);
      const xx = slopes[a] * slopes[b];
      const xy = slopes[a] * slopes[b + 1] + slopes[a + 1] * slopes[b];
      const yy = slopes[a + 1] * slopes[b + 1];
      for (let point = 0, at = 0; point < INNER; point++, at += 3) {
        const bend = 8 * weights[point] * (d[at] * xx + d[at + 1] * xy + d[at + 2] * yy);
        for (let k = 0; k < 3; k++) local[6 * k + 3 + edge] += HATS[at + k] * bend;
      }
    }
  }

  /** Adds sign · ∫ N_i n·D∇ũ over a half-edge. Where D jumps, both sides take its mean, unless `isOneSided`. */
  addConormal(element: Element, edge: number, t: number, sign: number, isOneSided = false): void {
    const { neighbour, d, beyond } = this;
    const { diffusion } = this.setting.data.coefficients;
    const { cuts, mesh } = this.wide.reconstruction;
    const isCut = cuts !== undefined && cuts[edge] > 0;
    const first = firstOn(edge);
    element.onEdge(edge);
    element.sample(diffusion, t, d, first, ON_EDGE, isCut ? BESIDE : 1e-12);
    if (isCut && !isOneSided) {
      const twin = mesh.twins[edge];
      neighbour.moveTo((twin / 3) | 0);
      neighbour.sample(diffusion, t, beyond, firstOn(twin), ON_EDGE, BESIDE);
      for (let k = 0; k < ON_EDGE; k++) {
        const [own, other] = [3 * (first + k), 3 * (firstOn(twin) + ON_EDGE - 1 - k)];
        for (let part = 0; part < 3; part++) d[own + part] = (d[own + part] + beyond[other + part]) / 2;
      }
    }
    for (let point = first, at = 3 * first; point < first + ON_EDGE; point++, at += 3) {
      const nx = sign * element.weights[point] * element.normal[0];
      const ny = sign * element.weights[point] * element.normal[1];
      const x = d[at] * nx + d[at + 1] * ny;
      const y = d[at + 1] * nx + d[at + 2] * ny;
      for (let k = 0; k < 3; k++) element.addSlope(k, point, HATS[at + k] * x, HATS[at + k] * y);
    }
  }
}
