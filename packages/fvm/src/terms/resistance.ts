// A resistance R between the two banks of a line: n·(D∇u − V u) = (u beyond − u) / R, as ∮ N_i of it. The linear scheme
// lumps it at the nodes. It is a total flux, so an infinite R is a closed wall.
import { nextEdge } from "trivol/mesh";
import { entryOf } from "#numerics";
import { gaussSamples } from "../problem/integration/boundary-means.ts";
import { GAUSS, ON_EDGE } from "../quadratic/element.ts";
import type { WideRows } from "../quadratic/wide-rows.ts";
import type { Assembly, Setting, State, Term } from "./term.ts";

/** One end of one bank of an edge, with ∮ N_i / R times its own hat, the other end's, and the edge's bulge. */
interface Contact {
  readonly edge: number;
  readonly image: number;
  /** ∮ N_i */
  readonly measure: number;
  /** This end and the other, and the nodes that face them. */
  readonly nodes: readonly [own: number, other: number, ownImage: number, otherImage: number];
  readonly weights: readonly [own: number, other: number, bulge: number];
}

export class Resistance implements Term {
  readonly dependsOn = { matrix: ["resistance"] } as const;
  private contacts: Contact[] = [];
  private readonly setting: Setting;
  private readonly wide: WideRows | undefined;

  constructor(setting: Setting, wide?: WideRows) {
    this.setting = setting;
    this.wide = wide;
  }

  addMatrix({ dual: { graph }, matrix, fluxLength, t }: Assembly): void {
    this.contacts = this.contactsAt(t);
    for (const { edge, image, nodes, weights, measure } of this.contacts) {
      const [node, other, ownImage, otherImage] = nodes;
      const stretch = (fluxLength.get(node)?.(measure) ?? measure) / measure;
      matrix[entryOf(graph, node, ownImage)] += stretch * weights[0];
      matrix[entryOf(graph, node, otherImage)] += weights[1];
      matrix[entryOf(graph, node, other)] -= weights[1];
      this.wide?.addSurplus(node, image, weights[2]);
      this.wide?.addSurplus(node, edge, -weights[2]);
    }
  }

  inflows({ values, remainder }: State, add: (edge: number, flow: number) => void): void {
    const fit = this.wide?.reconstruction;
    for (const { edge, image, nodes, weights } of this.contacts) {
      let flow = 0;
      for (const u of [values, remainder]) {
        flow += weights[0] * (u[nodes[2]] - u[nodes[0]]) + weights[1] * (u[nodes[3]] - u[nodes[1]]);
        if (fit) flow += weights[2] * (fit.surplusOn(image, u) - fit.surplusOn(edge, u));
      }
      add(edge, flow);
    }
  }

  private contactsAt(t: number): Contact[] {
    const { dual, data } = this.setting;
    const { points, triangles } = dual.mesh;
    return data.sides.flatMap(({ resistance, edges, ends, halfLengths, measures }) => {
      if (!resistance) return [];
      const samples = gaussSamples(resistance, points, ends, t);
      return Array.from(ends, (_, end): Contact => {
        const [k, edge] = [end >> 1, edges[end >> 1]];
        const image = dual.seams.linked.get(edge) as number;
        const weights: [number, number, number] = [0, 0, 0];
        for (const [point, share] of GAUSS.places.entries()) {
          const hat = end % 2 ? share : 1 - share;
          const girth = dual.girth.at((1 - share) * points[2 * ends[2 * k]] + share * points[2 * ends[2 * k + 1]]);
          const part = (2 * girth * halfLengths[k] * GAUSS.weights[point] * hat) / samples[ON_EDGE * k + point];
          weights[0] += this.wide ? part * hat : part;
          weights[1] += this.wide ? part * (1 - hat) : 0;
          weights[2] += 4 * part * hat * (1 - hat);
        }
        const [a, b, c, d] = [edge, nextEdge(edge), nextEdge(image), image].map((corner) => triangles[corner]);
        return { edge, image, measure: measures[end], nodes: end % 2 ? [b, a, d, c] : [a, b, c, d], weights };
      });
    });
  }
}
