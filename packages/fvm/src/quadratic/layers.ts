// Where a strong flow runs into a condition, or a jump in the coefficients, u may have a layer that is thinner than a
// cell. Once a solution shows one, the strip of triangles before it is made linear and upwinded, and no fit reads it.
import { type Mesh, nextEdge, previousEdge } from "trivol/mesh";
import { type EdgeGraph, entryAgainst, entryAlong } from "../geometry/graph.ts";

export class Layers {
  /** The half-edges at which a layer has been seen. They stay for the rest of the run. */
  readonly edges = new Set<number>();
  /** The nodes round which the dissipation is raised. */
  readonly damped = new Set<number>();
  /** The triangles that touch those half-edges from upstream, and the half-edges that lead through them to a layer. */
  readonly strip = new Set<number>();
  private readonly links = new Set<number>();

  /** Takes over what another run on the same mesh has seen. */
  adopt({ edges, damped }: Layers): void {
    for (const edge of edges) this.edges.add(edge);
    for (const node of damped) this.damped.add(node);
  }

  /** Finds the strip, and returns the cuts with its outline added. The side beyond it gives the surplus there. */
  cutOff({ twins }: Mesh, cuts: Float64Array | undefined): Float64Array | undefined {
    const { strip, links } = this;
    strip.clear();
    links.clear();
    if (this.edges.size === 0) return cuts;
    for (const start of this.edges) {
      strip.add((start / 3) | 0);
      for (const turn of [nextEdge, previousEdge]) {
        for (let edge = turn(start); twins[edge] >= 0 && !cuts?.[edge]; edge = turn(twins[edge])) {
          if (twins[edge] === start) break;
          links.add(Math.min(edge, twins[edge]));
          strip.add((twins[edge] / 3) | 0);
        }
      }
    }
    const all = cuts ?? new Float64Array(twins.length);
    for (const triangle of strip) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const twin = twins[edge];
        if (twin < 0 || all[edge] > all[twin]) continue;
        all[edge] = Number.MIN_VALUE;
        all[twin] = Math.max(all[twin], 2 * Number.MIN_VALUE);
      }
    }
    // Where the strip meets the boundary, the edge along that leads to the layer too.
    for (const start of this.edges) {
      for (const turn of [nextEdge, previousEdge]) {
        let edge = turn(start);
        while (twins[edge] >= 0 && twins[edge] !== start && links.has(Math.min(edge, twins[edge])))
          edge = turn(twins[edge]);
        if (twins[edge] < 0) links.add(edge);
      }
    }
    return all;
  }

  /**
   * Adds to each link the least diffusion that leaves neither of its coefficients negative, but no more than its flow
   * accounts for, and lumps its storage. Both changes are symmetric, so they conserve.
   */
  upwind(graph: EdgeGraph, forces: Float64Array, storage: Float64Array): void {
    for (const edge of this.links) {
      const [along, against] = [entryAlong(graph, edge), entryAgainst(graph, edge)];
      const flow = Math.abs(forces[along] - forces[against]);
      const added = Math.min(flow, Math.max(0, -forces[along], -forces[against]));
      forces[along] += added;
      forces[against] += added;
      storage[along] = storage[against] = 0;
    }
  }
}
