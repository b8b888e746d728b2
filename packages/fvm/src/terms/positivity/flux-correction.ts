import { entryOf, type Linearisation } from "#numerics";
import type { EdgeGraph } from "../../geometry/graph.ts";
import { type Assembly, type Correction, subtractLink } from "../term.ts";
import { extremeEntry, GREATEST_PULL, isNegative } from "./bounded-rows.ts";

/**
 * Algebraic flux correction (Barrenechea, John and Knobloch, 2017). Each edge with a negative coefficient gets the
 * diffusion d that makes it zero. Then the flux d (u_i − u_j) is given back, as far as both its nodes can take it.
 */
export class FluxCorrection implements Correction {
  readonly isEmpty: boolean;
  private readonly graph: EdgeGraph;
  /** For each edge: i, j, and the entries (i, j) and (j, i). */
  private readonly edges: Int32Array;
  private readonly diffusion: Float64Array;
  /** Node i takes in at most cap_i (u_max − u_i), and gives out at most cap_i (u_i − u_min). */
  private readonly cap: Float64Array;
  /** For each node, the share that it allows of the fluxes in, and of those out. */
  private readonly shares: Float64Array;
  private readonly isFixed: Uint8Array;

  constructor(assembly: Assembly) {
    const { matrix } = assembly;
    const { graph } = assembly.dual;
    const { isFixed } = assembly.data;
    const edges: number[] = [];
    const diffusion: number[] = [];
    this.cap = new Float64Array(isFixed.length);
    for (let i = 0; i < isFixed.length; i++) {
      for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
        if (!isNegative(assembly, i, k)) continue;
        const j = graph.columns[k];
        const back = entryOf(graph, j, i);
        const d = -Math.min(matrix[k], matrix[back]);
        matrix[k] += d;
        matrix[back] += d;
        this.cap[i] += GREATEST_PULL * d;
        this.cap[j] += GREATEST_PULL * d;
        edges.push(i, j, k, back);
        diffusion.push(d);
      }
    }
    this.graph = graph;
    this.isFixed = isFixed;
    this.edges = Int32Array.from(edges);
    this.diffusion = Float64Array.from(diffusion);
    this.shares = new Float64Array(2 * isFixed.length);
    this.isEmpty = edges.length === 0;
  }

  addResidual(u: Float64Array, out: Float64Array): void {
    const { edges } = this;
    this.measureShares(u);
    for (let at = 0; at < edges.length; at += 4) {
      const flux = this.returned(u, at) * (u[edges[at]] - u[edges[at + 1]]);
      out[edges[at]] += flux;
      out[edges[at + 1]] -= flux;
    }
  }

  subtractJacobian(u: Float64Array, kind: Linearisation, values: Float64Array): void {
    if (kind === "picard") this.subtractPicard(u, values);
    else this.subtractDerivative(u, values);
  }

  private subtractDerivative(u: Float64Array, values: Float64Array): void {
    const { edges } = this;
    this.measureShares(u);
    for (let at = 0; at < edges.length; at += 4) {
      const d = this.returned(u, at);
      subtractLink(values, edges[at + 2], this.graph.diagonal[edges[at]], -d);
      subtractLink(values, edges[at + 3], this.graph.diagonal[edges[at + 1]], -d);
    }
  }

  private subtractPicard(u: Float64Array, values: Float64Array): void {
    const { graph } = this;
    const out = new Float64Array(u.length);
    this.addResidual(u, out);
    for (let i = 0; i < u.length; i++) {
      const entry = extremeEntry(graph, u, i, Math.sign(out[i]));
      if (entry !== graph.diagonal[i])
        subtractLink(values, entry, graph.diagonal[i], out[i] / (u[graph.columns[entry]] - u[i]));
    }
  }

  addWorstOutflow(outflow: Float64Array): void {
    for (let i = 0; i < outflow.length; i++) outflow[i] += this.cap[i];
  }

  /** How much of an edge's diffusion is taken back. */
  private returned(u: Float64Array, at: number): number {
    const i = this.edges[at];
    const j = this.edges[at + 1];
    const outOfI = Number(u[i] < u[j]);
    return this.diffusion[at >> 2] * Math.min(this.shares[2 * i + outOfI], this.shares[2 * j + 1 - outOfI]);
  }

  private measureShares(u: Float64Array): void {
    const { edges, diffusion, shares, cap, graph } = this;
    shares.fill(0);
    for (let at = 0; at < edges.length; at += 4) {
      const flux = diffusion[at >> 2] * (u[edges[at]] - u[edges[at + 1]]);
      shares[2 * edges[at] + Number(flux < 0)] += Math.abs(flux);
      shares[2 * edges[at + 1] + Number(flux >= 0)] += Math.abs(flux);
    }
    for (let k = 0; k < shares.length; k++) {
      const i = k >> 1;
      if (shares[k] === 0 || this.isFixed[i]) shares[k] = 1;
      else {
        const room = cap[i] * Math.abs(u[graph.columns[extremeEntry(graph, u, i, k % 2 ? -1 : 1)]] - u[i]);
        shares[k] = Math.min(1, room / shares[k]);
      }
    }
  }
}
