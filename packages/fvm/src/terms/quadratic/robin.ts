// Flux and Robin conditions: ∮ N_i (gain − loss · ũ). The linear term has all of it but −∮ N_i loss (ũ − u_i).
import { nextEdge } from "trivol/mesh";
import { entryAgainst, entryAlong } from "../../geometry/graph.ts";
import { gaussSamples } from "../../problem/integration/boundary-means.ts";
import { GAUSS, ON_EDGE } from "../../quadratic/element.ts";
import type { WideRows } from "../../quadratic/wide-rows.ts";
import { Robin } from "../robin.ts";
import type { Assembly, Setting, State } from "../term.ts";

export class QuadraticRobin extends Robin {
  private readonly wide: WideRows;
  /** ∮ loss 4 N_a N_b over each edge. */
  private readonly bulges = new Map<number, number>();

  constructor(setting: Setting, wide: WideRows) {
    super(setting);
    this.wide = wide;
  }

  override addMatrix(assembly: Assembly): void {
    super.addMatrix(assembly);
    const { dual, data, t, fluxLength } = assembly;
    const { graph } = dual;
    const { nodal, surplus } = this.wide.forces;
    this.bulges.clear();
    for (const { transfer, edges, ends, halfLengths } of data.sides) {
      const loss = transfer && gaussSamples(transfer, dual.mesh.points, ends, t);
      for (let k = 0; loss && k < edges.length; k++) {
        const edge = edges[k];
        let [link, atStart, atEnd] = [0, 0, 0];
        for (const [point, share] of GAUSS.places.entries()) {
          const girth = (1 - share) * dual.girth.atNode(ends[2 * k]) + share * dual.girth.atNode(ends[2 * k + 1]);
          const part =
            2 * halfLengths[k] * girth * GAUSS.weights[point] * loss[ON_EDGE * k + point] * share * (1 - share);
          link += part;
          atStart += 4 * part * (1 - share);
          atEnd += 4 * part * share;
        }
        // The end of a tangential side takes the condition at its node alone.
        if (!fluxLength.has(ends[2 * k])) {
          nodal[entryAlong(graph, edge)] -= link;
          surplus[3 * edge + (edge % 3)] -= atStart;
        }
        if (!fluxLength.has(ends[2 * k + 1])) {
          nodal[entryAgainst(graph, edge)] -= link;
          surplus[3 * nextEdge(edge) + (edge % 3)] -= atEnd;
        }
        this.bulges.set(edge, atStart + atEnd);
      }
    }
  }

  override inflows(state: State, add: (edge: number, flow: number) => void): void {
    super.inflows(state, add);
    const { reconstruction } = this.wide;
    this.bulges.forEach((bulge, edge) => {
      const surplus = reconstruction.surplusOn(edge, state.values) + reconstruction.surplusOn(edge, state.remainder);
      add(edge, -bulge * surplus);
    });
  }
}
