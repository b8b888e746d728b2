// Where the flow leaves through a given value g, u meets it in a layer. If that is much thinner than a cell, no quadratic
// can follow it, and trying to sends wiggles upstream. The nodes there are then set free, to hold u just inside the
// layer, and their rows take the condition weakly: ∮ N_i (n·D∇ũ + σ (g − ũ)). Results show g at them.
import { nextEdge } from "trivol/mesh";
import { gaussSamples } from "../../problem/integration/boundary-means.ts";
import type { Side } from "../../problem/sides.ts";
import { Element, firstOn, HATS, ON_EDGE, samples } from "../../quadratic/element.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import type { Assembly, Rows, Setting, State, Term } from "../term.ts";
import type { QuadraticDiffusion } from "./diffusion.ts";

/** σ = |V·n| / (exp(Pe − 3) − 1), with Pe taken across the first cell. Nodes are free once that is below 10 |V·n|. */
const PECLET = { resolved: 3, free: 3.1 };
/** Above the first Péclet number a layer can ring. Above the second, σ is too weak to make one. */
const RINGS = { from: 2, untilFree: 8 };
/** A flow that crosses an edge at less than this share of its speed follows it. */
const CROSSING = 0.1;

/** What the weak condition on an edge adds to the row of one of its ends. */
interface WeakRow {
  readonly side: Side;
  readonly edge: number;
  readonly node: number;
  /** On the three values and the three surpluses of the edge's triangle. */
  readonly coefficients: Float64Array;
  /** On g at the edge's Gauss points. */
  readonly pulls: number[];
  gain: number;
}

export class Outlets implements Term {
  readonly dependsOn = { matrix: ["diffusion", "velocity"], load: ["given"] } as const;
  private readonly setting: Setting;
  private readonly wide: WideRows;
  private readonly diffusion: QuadraticDiffusion;
  private readonly element: Element;
  private rows: WeakRow[] = [];

  constructor(setting: Setting, wide: WideRows, diffusion: QuadraticDiffusion) {
    this.setting = setting;
    this.wide = wide;
    this.diffusion = diffusion;
    this.element = new Element(setting.dual.mesh, setting.dual.girth);
  }

  addMatrix({ data, dual, scheme, sink, t }: Assembly): void {
    const { element, wide } = this;
    const { triangles } = dual.mesh;
    this.rows = [];
    if (scheme.convection !== "limited" || data.coefficients.velocity.isZero) return;
    // Where the coefficients read the unknowns, the fixed nodes must stay, so every outlet's layer is marked instead.
    if (wide.isKept) {
      this.findBarriers(t);
      return;
    }
    const endsOf = (edge: number) => [triangles[edge], triangles[nextEdge(edge)]];
    const given = data.sides.flatMap((side) =>
      side.kind === "value" ? Array.from(side.edges, (edge) => ({ side, edge, ...this.crossing(edge, t) })) : [],
    );
    for (const { edge, leaves } of given) if (leaves) for (const node of endsOf(edge)) wide.freed.add(node);
    for (const { edge, pull } of given) if (pull === Infinity) for (const node of endsOf(edge)) wide.freed.delete(node);
    this.findBarriers(t);
    for (const { side, edge, pull } of given) {
      for (const corner of [edge, nextEdge(edge)].filter((corner) => wide.freed.has(triangles[corner]))) {
        const [k, node] = [corner % 3, triangles[corner]];
        element.moveTo((edge / 3) | 0);
        this.diffusion.addConormal(element, edge, t, 1);
        element.local.fill(0, 0, 6 * k).fill(0, 6 * k + 6);
        const points = Array.from({ length: ON_EDGE }, (_, point) => firstOn(edge) + point);
        const pulls = points.map((point) => pull * element.weights[point] * HATS[3 * point + k]);
        for (const [index, point] of points.entries()) {
          element.addValue(k, point, -pulls[index]);
          sink[node] += pulls[index];
        }
        wide.forces.add(element);
        this.rows.push({ side, edge, node, coefficients: element.local.slice(6 * k, 6 * k + 6), pulls, gain: 0 });
      }
    }
  }

  addLoad({ load }: Rows, t: number): void {
    const { points, triangles } = this.setting.dual.mesh;
    for (const row of this.rows) {
      const ends = Int32Array.of(triangles[row.edge], triangles[nextEdge(row.edge)]);
      const given = row.side.data && gaussSamples(row.side.data, points, ends, t);
      row.gain = given?.reduce((sum, value, point) => sum + row.pulls[point] * value, 0) ?? 0;
      load[row.node] += row.gain;
    }
  }

  inflows({ values }: State, add: (edge: number, flow: number) => void): void {
    const { reconstruction } = this.wide;
    const { triangles } = reconstruction.mesh;
    for (const { edge, node, coefficients, pulls, gain } of this.rows) {
      let flow = pulls.reduce((rest, pull) => rest - pull * values[node], gain);
      for (let k = 0, first = edge - (edge % 3); k < 3; k++) {
        flow += coefficients[k] * (values[triangles[first + k]] - values[node]);
        flow += coefficients[3 + k] * reconstruction.surplusOn(first + k, values);
      }
      add(edge, flow);
    }
  }

  /** Lists the half-edges at which the flow may make a layer that the free nodes do not take care of. */
  private findBarriers(t: number): void {
    const { wide } = this;
    const { triangles, twins } = this.setting.dual.mesh;
    const lines = this.setting.data.sides.flatMap(({ kind, edges }) =>
      kind === "natural" || kind === "tangential" ? [] : [...edges].filter((edge) => twins[edge] < 0),
    );
    wide.dataCuts?.forEach((cut, edge) => {
      if (cut > 0) lines.push(edge);
    });
    wide.barriers = lines.filter((edge) => {
      const { speed, peclet } = this.across(edge, t);
      const isFree = twins[edge] < 0 && wide.freed.has(triangles[edge]) && wide.freed.has(triangles[nextEdge(edge)]);
      return speed > 0 && peclet > RINGS.from && !(isFree && peclet > RINGS.untilFree);
    });
  }

  /** Whether the flow leaves by an edge, and σ there: infinite if its nodes must stay fixed. An inlet adds |V·n|. */
  private crossing(edge: number, t: number): { leaves: boolean; pull: number } {
    const { speed, peclet } = this.across(edge, t);
    if (this.setting.dual.mesh.twins[edge] >= 0 || !(peclet > PECLET.free)) return { leaves: false, pull: Infinity };
    return { leaves: speed > 0, pull: Math.abs(speed) / Math.expm1(peclet - PECLET.resolved) + Math.max(0, -speed) };
  }

  /** V·n out of a half-edge's triangle, and the Péclet number across that, which is 0 if the flow follows the edge. */
  private across(edge: number, t: number): { speed: number; peclet: number } {
    const { element } = this;
    const { data } = this.setting;
    const [d, v, middle] = [samples(), samples(), firstOn(edge) + 1];
    element.moveTo((edge / 3) | 0);
    element.onEdge(edge);
    element.sample(data.coefficients.diffusion, t, d, middle, 1, 0.5);
    element.sample(data.coefficients.velocity, t, v, middle, 1, 1e-6);
    const [[nx, ny], at, far] = [element.normal, 3 * middle, 2 * ((edge + 2) % 3)];
    const height = 1 / Math.hypot(element.slopes[far], element.slopes[far + 1]);
    const speed = v[at] * nx + v[at + 1] * ny;
    const peclet = Math.abs(speed * height) / (d[at] * nx * nx + 2 * d[at + 1] * nx * ny + d[at + 2] * ny * ny);
    return { speed, peclet: Math.abs(speed) > CROSSING * Math.hypot(v[at], v[at + 1]) ? peclet : 0 };
  }
}
