// The linear-element part of the quadratic scheme, on the edge graph, from which the solver builds its preconditioner.
import { entryOf, type NodePattern } from "#numerics";
import type { WideRows } from "./wide-rows.ts";

/** The share of full upwinding. With more the iterations multiply, and with much less the factors become unstable. */
const UPWINDING = 0.25;

export class NarrowRows {
  readonly pattern: NodePattern;
  private readonly wide: WideRows;
  private readonly sums: { readonly mass: Float64Array; readonly sink: Float64Array };

  constructor(pattern: NodePattern, wide: WideRows, sums: NarrowRows["sums"]) {
    this.pattern = pattern;
    this.wide = wide;
    this.sums = sums;
  }

  /**
   * out ≈ shift · ∂S/∂u − ∂F/∂u. Central convection has unstable incomplete factors, so each edge is upwinded for
   * the part of its flow that exceeds its own diffusion and storage.
   */
  jacobian(shift: number, out: Float64Array): void {
    const { pattern } = this;
    const { rowStart, columns, diagonal } = pattern;
    const { mass, sink } = this.sums;
    const [forces, storage] = [this.wide.forces.nodal, this.wide.storage.nodal];
    for (let node = 0; node < mass.length; node++) {
      let sum = 0;
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        if (k === diagonal[node]) continue;
        const back = forces[entryOf(pattern, columns[k], node)];
        const stored = shift * storage[k];
        const excess = Math.abs(forces[k] - back) / 2 - Math.max(0, (forces[k] + back) / 2) - Math.abs(stored);
        out[k] = stored - forces[k] - UPWINDING * Math.max(0, excess);
        sum += out[k];
      }
      out[diagonal[node]] = shift * mass[node] + sink[node] - sum;
    }
  }
}
