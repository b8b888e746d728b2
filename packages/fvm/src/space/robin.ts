import type { Assembly } from "./assembly.ts";
import type { Side } from "./boundary.ts";
import type { OnSides } from "./boundary-integrals.ts";

/** The flux and Robin conditions n·D∇u = gain − loss · u. */
interface Exchanges {
  readonly sides: readonly Side[];
  readonly gain: OnSides;
  readonly loss: OnSides;
}

/** gain − loss · (u + remainder), as a difference from the ambient value, which keeps its digits however large loss is. */
export function exchange(gain: number, loss: number, u: number, remainder: number): number {
  return loss > 0 ? loss * (gain / loss - u - remainder) : gain;
}

/**
 * The rows of the nodes on flux and Robin sides, with the conditions kept apart from the rest. Merged into the load and
 * the sink, a large coefficient would bury the flow in the rounding of coefficient · u.
 */
export class RobinRows {
  private readonly nodes: Int32Array;
  private readonly sink: Float64Array;
  private readonly load: Float64Array;

  /** From the sink and the decay, before the conditions are added to them. */
  constructor({ sides, loss }: Exchanges, sink: Float64Array, decay: Float64Array) {
    const ends = sides.flatMap(({ kind, ends }) => (kind === "robin" || kind === "flux" ? [...ends] : []));
    this.nodes = Int32Array.from(loss.some(Boolean) ? new Set(ends) : []);
    this.sink = Float64Array.from(this.nodes, (node) => sink[node] + decay[node]);
    this.load = new Float64Array(this.nodes.length);
  }

  /** Takes the load before the conditions are added to it. */
  keepLoad(load: Float64Array): void {
    for (let k = 0; k < this.nodes.length; k++) this.load[k] = load[this.nodes[k]];
  }

  /** Writes these rows of matrix·u + load. */
  evaluate(space: Assembly & Exchanges, u: Float64Array, out: Float64Array): void {
    const { nodes, sink, load } = this;
    if (nodes.length === 0) return;
    const { graph, matrix, sides, fluxLength } = space;
    for (let k = 0; k < nodes.length; k++) {
      const i = nodes[k];
      out[i] = load[k] - sink[k] * u[i];
      for (let at = graph.rowStart[i]; at < graph.rowStart[i + 1]; at++)
        out[i] += matrix[at] * (u[graph.columns[at]] - u[i]);
    }
    for (const [index, { ends, halfLengths }] of sides.entries()) {
      const [gain, loss] = [space.gain[index], space.loss[index]];
      for (let k = 0; gain && k < ends.length; k++) {
        const length = fluxLength.get(ends[k])?.(halfLengths[k >> 1]) ?? halfLengths[k >> 1];
        out[ends[k]] += length * exchange(gain[k], loss ? loss[k] : 0, u[ends[k]], 0);
      }
    }
  }
}
