// Convection: −∫ N_i V·∇ũ, or in the conservative form ∫ ∇N_i·V ũ − ∮ N_i V·n ũ. Alone, either has modes that grow.
// Where diffusion is too weak to damp them, −γ Tᵀ diag(q) T u does, with q_ab the larger of an edge's two coefficients.
import { nextEdge } from "trivol/mesh";
import { entryAgainst, entryAlong, entryToPrevious } from "../../geometry/graph.ts";
import { Element, firstOn, HATS, INNER, ON_EDGE, samples } from "../../quadratic/element.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { Convection } from "../convection.ts";
import type { Assembly, Setting, State } from "../term.ts";

/** γ. It leaves no growing mode on regular, jittered or random meshes, and more would flatten peaks. */
const DISSIPATION = 0.1;
/** γ round the rough places of a steady solution, where it stops wiggles within a few cells. */
const RAISED = 1;
/** Below this Péclet number a triangle needs none, which keeps the rows a ring narrower. */
const DIFFUSIVE = 2;

export class QuadraticConvection extends Convection {
  private readonly wide: WideRows;
  private readonly element: Element;
  private readonly v = samples();
  private readonly d = samples();
  /** ∫ V·n 4 N_a N_b over each half-edge of the boundary. */
  private readonly bulges = new Map<number, number>();
  /** In the conservative form, `flowsThrough` each joined edge. */
  private readonly seamFlows = new Map<number, number[]>();

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
    this.element = new Element(setting.dual.mesh, setting.dual.girth);
  }

  override addMatrix(assembly: Assembly): void {
    const { element, v, wide } = this;
    const { dual, data, scheme, sink, t } = assembly;
    const { graph } = dual;
    const { triangles, twins } = dual.mesh;
    const { velocity, diffusion } = data.coefficients;
    const { weights, slopes, local } = element;
    this.outflows.clear();
    this.bulges.clear();
    if (velocity.isZero) return;
    this.seamFlows.clear();
    for (const edge of scheme.conservative ? dual.seams.joined.keys() : []) {
      element.moveTo(Math.floor(edge / 3));
      this.seamFlows.set(edge, this.flowsThrough(edge, assembly));
    }
    const undamped = new Float64Array(graph.columns.length);
    const alongLayers: [edge: number, forward: number, back: number][] = [];
    for (let first = 0; first < triangles.length; first += 3) {
      element.moveTo(first / 3);
      element.sample(velocity, t, v);
      for (let point = 0, at = 0; point < INNER; point++, at += 3) {
        const x = weights[point] * v[at];
        const y = weights[point] * v[at + 1];
        for (let k = 0; k < 3; k++) {
          if (scheme.conservative) element.addValue(k, point, x * slopes[2 * k] + y * slopes[2 * k + 1]);
          else element.addSlope(k, point, -HATS[at + k] * x, -HATS[at + k] * y);
        }
      }
      element.sample(diffusion, t, this.d, 0, 1);
      const share = Math.max(0, 1 - DIFFUSIVE / this.peclet());
      for (let k = 0; k < 3; k++) {
        undamped[entryAlong(graph, first + k)] += share * local[6 * k + nextEdge(k)];
        undamped[entryAgainst(graph, first + k)] += share * local[6 * nextEdge(k) + k];
      }
      for (let k = 0; wide.layers.edges.size > 0 && k < 3; k++) {
        if (!wide.layers.edges.has(first + k)) continue;
        const [forward, back] = [local[6 * k + nextEdge(k)], local[6 * nextEdge(k) + k]];
        alongLayers.push(scheme.conservative ? [first + k, forward, back] : [first + k, -back, -forward]);
      }
      let hasSink = scheme.conservative;
      for (let edge = first; edge < first + 3; edge++) {
        if (twins[edge] >= 0) continue;
        this.addOutflow(edge, assembly);
        hasSink ||= data.totalEdges.has(edge);
      }
      for (let k = 0; hasSink && k < 3; k++) sink[triangles[first + k]] -= element.rowSum(k);
      wide.forces.add(element);
    }
    // If the flow changes, every edge gets its place in the pattern at once.
    const least = wide.isKept || velocity.variesInTime || diffusion.variesInTime ? 1e-200 : 0;
    const { carriers } = wide.reconstruction;
    const { damped } = wide.layers;
    for (let edge = 0; edge < triangles.length; edge++) {
      if (carriers[edge] !== edge) continue;
      const q = Math.max(Math.abs(undamped[entryAlong(graph, edge)]), Math.abs(undamped[entryAgainst(graph, edge)]));
      const isRaised = damped.has(triangles[edge]) || damped.has(triangles[nextEdge(edge)]);
      wide.dissipation[edge] = Math.max(least, (isRaised ? RAISED : DISSIPATION) * q);
    }
    wide.layers.upwind(graph, wide.forces.nodal, wide.storage.nodal);
    // What flows between the two ends of a layer's edge is upstream of it, and carries the value of the third corner.
    const { nodal } = wide.forces;
    for (const [edge, forward, back] of alongLayers) {
      nodal[entryAlong(graph, edge)] -= forward;
      nodal[entryAgainst(graph, edge)] -= back;
      nodal[entryToPrevious(graph, edge)] += forward - back;
      nodal[entryAlong(graph, nextEdge(edge))] += back - forward;
    }
  }

  override inflows(state: State, add: (edge: number, flow: number) => void): void {
    super.inflows(state, add);
    const { reconstruction } = this.wide;
    this.bulges.forEach((bulge, edge) => {
      add(edge, -bulge * reconstruction.surplusOn(edge, state.values));
    });
  }

  /** The length of V times that of the longest edge, both measured by D⁻¹ at the centroid. */
  private peclet(): number {
    const { d, v, element } = this;
    const size = d[0] + d[2];
    const determinant = (d[0] / size) * d[2] - (d[1] / size) * d[1];
    if (!(determinant > 0)) return Infinity;
    let longest = 0;
    for (let edge = 0; edge < 3; edge++)
      longest = Math.max(longest, adjugateForm(d, element.along(edge, 0), element.along(edge, 1)) / size);
    return Math.sqrt((longest * adjugateForm(d, v[0], v[1])) / size) / determinant;
  }

  /** V·n times the weight, at each Gauss point of a half-edge of the element. */
  private flowsThrough(edge: number, { data, t }: Assembly): number[] {
    const { element, v } = this;
    element.onEdge(edge);
    element.sample(data.coefficients.velocity, t, v, firstOn(edge), ON_EDGE, 1e-14);
    return Array.from({ length: ON_EDGE }, (_, k) => {
      const point = firstOn(edge) + k;
      return element.weights[point] * (v[3 * point] * element.normal[0] + v[3 * point + 1] * element.normal[1]);
    });
  }

  private addOutflow(edge: number, assembly: Assembly): void {
    const { element } = this;
    const { dual, data, scheme } = assembly;
    const [a, b] = [edge % 3, nextEdge(edge) % 3];
    const halves: [number, number] = [0, 0];
    // A given total flux adds ∮ N_i V·n ũ, which cancels the conservative form's own.
    const isTotal = data.totalEdges.has(edge);
    const sign = Number(isTotal) - Number(scheme.conservative);
    let bulge = 0;
    const flows = this.flowsThrough(edge, assembly);
    // What leaves by a joined edge enters by its image, so both take the mean.
    const beyond = this.seamFlows.get(dual.seams.joined.get(edge) ?? -1);
    for (let point = firstOn(edge), at = 3 * point; point < firstOn(edge) + ON_EDGE; point++, at += 3) {
      const place = point - firstOn(edge);
      const flow = beyond ? (flows[place] - beyond[ON_EDGE - 1 - place]) / 2 : flows[place];
      halves[0] += flow * HATS[at + a];
      halves[1] += flow * HATS[at + b];
      bulge += 4 * flow * HATS[at + a] * HATS[at + b];
      for (let k = 0; sign !== 0 && k < 3; k++) element.addValue(k, point, sign * flow * HATS[at + k]);
    }
    if (isTotal) return;
    this.outflows.set(edge, halves);
    this.bulges.set(edge, bulge);
  }
}

/** det D · (x, y) D⁻¹ (x, y)ᵀ */
function adjugateForm(d: Float64Array, x: number, y: number): number {
  return Math.max(0, d[2] * x * x - 2 * d[1] * x * y + d[0] * y * y);
}
