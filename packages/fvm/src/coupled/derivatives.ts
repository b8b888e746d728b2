import { nextEdge, previousEdge } from "trivol/mesh";
import { type EdgeGraph, entryAlong, entryToPrevious } from "../geometry/graph.ts";
import { ElementRows } from "../quadratic/element-rows.ts";
import type { Pointwise } from "./laws.ts";
import { type SharedState, type Site, SLOTS } from "./state.ts";

/** What the nonlinear data add to the derivative of one unknown's rows, by each unknown. The diagonal is explicit. */
export class Derivatives {
  readonly blocks: (ElementRows | undefined)[] = [];
  /** Each unknown has its own, since a resistance links the banks of only some. */
  private readonly graphOf: (unknown: number) => EdgeGraph;
  private readonly own: number;
  private readonly state: SharedState;
  private readonly slopes: Float64Array;

  constructor(graphOf: Derivatives["graphOf"], own: number, state: SharedState) {
    this.graphOf = graphOf;
    this.own = own;
    this.state = state;
    this.slopes = new Float64Array(SLOTS * state.names.length);
  }

  get ownBlock(): ElementRows {
    return this.blockOf(this.own);
  }

  private blockOf(unknown: number): ElementRows {
    this.blocks[unknown] ??= new ElementRows(this.graphOf(unknown));
    return this.blocks[unknown];
  }

  clear(): void {
    for (const block of this.blocks) block?.clear();
  }

  /** Adds the derivative of a law at a site, times `pulls` in the rows of its triangle's corners, or `pulls[0]` in its node's. */
  add(law: Pointwise, site: Site, pulls: Float64Array): void {
    const { state, slopes } = this;
    const { slots } = law;
    for (let k = 0; k < slots.length; k++) slopes[slots[k]] = 0;
    law.addSlopes(site, 1, slopes);
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      if (slot === site.pinnedSlot) continue;
      const unknown = (slot / SLOTS) | 0;
      const graph = this.graphOf(unknown);
      const { nodal, surplus } = this.blockOf(unknown);
      if (site.triangle < 0) {
        nodal[graph.diagonal[site.node]] += pulls[0] * slopes[slot];
        continue;
      }
      const basis = state.basisAt(site, slot - SLOTS * unknown);
      for (let k = 0, corner = 3 * site.triangle; k < 3; k++, corner++) {
        const pull = pulls[k] * slopes[slot];
        if (pull === 0) continue;
        nodal[graph.diagonal[graph.triangles[corner]]] += pull * basis[k];
        nodal[entryAlong(graph, corner)] += pull * basis[nextEdge(k)];
        nodal[entryToPrevious(graph, corner)] += pull * basis[previousEdge(k)];
        for (let edge = 0; edge < 3; edge++) surplus[3 * corner + edge] += pull * basis[3 + edge];
      }
    }
  }
}
