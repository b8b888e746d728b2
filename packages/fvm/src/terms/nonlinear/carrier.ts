// An unknown that is carried by another's diffusive flux, V = −D∇h. Inside, that V balances every cell just as h's own
// rows do. On the boundary its normal part is only near the true flow, so this term puts h's own inflows in its place.
import { nextEdge } from "trivol/mesh";
import type { Derivatives } from "../../coupled/derivatives.ts";
import type { Pointwise } from "../../coupled/laws.ts";
import { type SharedState, SLOTS } from "../../coupled/state.ts";
import type { FiniteVolumes } from "../../operator/system.ts";
import type { Rows, State } from "../term.ts";
import type { NonlinearTerm } from "./integrand.ts";

/** One component of −D∇h. The linear scheme takes D at the centroid, as h's rows do, and a conservative unknown its girth too. */
export function carriedLaw(
  carrier: () => FiniteVolumes,
  unknown: number,
  axis: number,
  state: SharedState,
  isConservative: boolean,
): Pointwise {
  const slots = [SLOTS * unknown + 1, SLOTS * unknown + 2];
  const d = new Float64Array(3);
  const { points, triangles } = state.mesh;
  const homes = new Int32Array(points.length / 2);
  for (let corner = 0; corner < triangles.length; corner++) homes[triangles[corner]] = corner / 3;
  const centre = (first: number, along: number) =>
    (points[2 * triangles[first] + along] +
      points[2 * triangles[first + 1] + along] +
      points[2 * triangles[first + 2] + along]) /
    3;
  // D at each centroid, and the time and the state for which it was found. Every face of a triangle asks for it.
  const kept = new Float64Array(triangles.length);
  const [times, versions] = [0, 1].map(() => new Float64Array(triangles.length / 3).fill(Number.NaN));
  const law: Pointwise = {
    slots,
    at: (site) => {
      sample(site);
      return -d[axis] * state.read(slots[0], site) - d[axis + 1] * state.read(slots[1], site);
    },
    addSlopes(site, factor, out) {
      sample(site);
      for (let k = 0; k < 2; k++) out[slots[k]] -= factor * d[axis + k];
    },
  };
  function sample({ triangle, node, x, y, t }: Parameters<Pointwise["at"]>[0]): void {
    const { data, wide, dual } = carrier();
    const { diffusion } = data.coefficients;
    if (wide || triangle < 0) {
      diffusion.inTriangle(triangle < 0 ? homes[node] : triangle, x, y, t, d);
      return;
    }
    if (times[triangle] !== t || versions[triangle] !== state.version) {
      diffusion.inTriangle(triangle, centre(3 * triangle, 0), centre(3 * triangle, 1), t, d);
      kept.set(d, 3 * triangle);
      times[triangle] = t;
      versions[triangle] = state.version;
    }
    const girth = dual.girth.at(x);
    const stretch = isConservative && girth > 0 ? dual.girthIn(3 * triangle) / girth : 1;
    for (let k = 0; k < 3; k++) d[k] = stretch * kept[3 * triangle + k];
  }
  return law;
}

export class CarrierBoundary implements NonlinearTerm {
  private readonly system: FiniteVolumes;
  private readonly carrier: FiniteVolumes;
  private readonly values: Float64Array;
  private readonly rightSide: Float64Array;
  /** What is added to the flow in through each end of a boundary edge, for each unit of u there. A point has the edge −1. */
  private changes: { edge: number; node: number; flow: number }[] = [];

  /** `values` are the carrier's. */
  constructor(system: FiniteVolumes, carrier: FiniteVolumes, values: Float64Array) {
    this.system = system;
    this.carrier = carrier;
    this.values = values;
    this.rightSide = values.slice();
  }

  addResidual(_rows: Rows, u: Float64Array, t: number, out: Float64Array): void {
    const { carrier, values, rightSide } = this;
    const { triangles } = carrier.dual.mesh;
    const ends = (edge: number) => [triangles[edge], triangles[nextEdge(edge)]];
    const changes: typeof this.changes = [];
    for (const [edge, halves] of this.system.terms.convection.outflows)
      for (const [k, node] of ends(edge).entries()) changes.push({ edge, node, flow: halves[k] });
    carrier.residualApart(values, t, rightSide);
    const state = { values, remainder: new Float64Array(values.length), t };
    for (const term of carrier.termList) {
      if (term !== carrier.terms.convection)
        term.inflows?.(state, (edge, flow) =>
          changes.push(...ends(edge).map((node) => ({ edge, node, flow: flow / 2 }))),
        );
    }
    const lengths = new Map<number, number>();
    const given = carrier.data.sides.flatMap(({ kind, edges, ends, halfLengths }) =>
      kind === "value"
        ? Array.from(ends, (node, k) => ({
            edge: edges[k >> 1],
            node,
            length: halfLengths[k >> 1] || Number.MIN_VALUE,
          }))
        : [],
    );
    for (const { node, length } of given) lengths.set(node, (lengths.get(node) ?? 0) + length);
    for (const { edge, node, length } of given)
      changes.push({ edge, node, flow: -rightSide[node] * (length / (lengths.get(node) ?? 1)) });
    for (const { isPoint, fixed } of carrier.data.sides)
      for (const node of isPoint ? fixed : [])
        if (!lengths.has(node)) changes.push({ edge: -1, node, flow: -rightSide[node] });
    // A given total flux is all that passes.
    this.changes = changes.filter(({ edge }) => !this.system.data.totalEdges.has(edge));
    for (const { node, flow } of this.changes) out[node] += flow * u[node];
  }

  /** Adds the last flows again, to the rows of these triangles, which are those of the mesh cut open. */
  addLast(triangles: Int32Array, u: Float64Array, out: Float64Array): void {
    const whole = this.system.dual.mesh.triangles;
    for (const { edge, node, flow } of this.changes) {
      const row = edge < 0 ? node : triangles[whole[edge] === node ? edge : nextEdge(edge)];
      out[row] += flow * u[row];
    }
  }

  account({ values }: State, book: (entry: "sources", rate: number) => void): void {
    for (const { edge, node, flow } of this.changes) if (edge < 0) book("sources", flow * values[node]);
  }

  /** Only that by the carried unknown itself. */
  addDerivatives(_t: number, factor: number, derivatives: Derivatives): void {
    const { nodal } = derivatives.ownBlock;
    for (const { node, flow } of this.changes) nodal[this.system.dual.graph.diagonal[node]] += factor * flow;
  }

  inflows({ values }: State, add: (edge: number, flow: number) => void): void {
    for (const { edge, node, flow } of this.changes) if (edge >= 0) add(edge, flow * values[node]);
  }
}
