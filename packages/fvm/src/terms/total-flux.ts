// A given total flux: n·D∇u = g + (V·n) u. Robin's term has g. In the conservative form the rest cancels what the flow
// carries out, so convection leaves these edges out; in the nonconservative form it is added here, lumped at the nodes.
import { formatPoint } from "#input";
import type { Outflows } from "./convection/face-flows.ts";
import type { Assembly, Term } from "./term.ts";

/** A flow out of this share of a row's coefficients is a cell Péclet number above 2. */
const UNRESOLVED = 0.75;

export class TotalFlux implements Term {
  readonly dependsOn = { matrix: ["velocity"] } as const;
  /** The side at which a layer has been thinner than a cell, where the rows can make u out of nothing. */
  unresolved: string | undefined;
  private readonly outflows: Outflows;

  /** It takes its edges out of convection's `outflows`. */
  constructor(outflows: Outflows) {
    this.outflows = outflows;
  }

  addMatrix({ dual, data, matrix, sink, fluxLength, warnings }: Assembly): void {
    const { rowStart, diagonal } = dual.graph;
    for (const { name, isTotal, edges, ends, measures } of data.sides) {
      let thinAt = -1;
      for (let k = 0; isTotal && k < ends.length; k++) {
        const [node, outflow] = [ends[k], this.outflows.get(edges[k >> 1])?.[k & 1] ?? 0];
        if (outflow === 0) continue;
        sink[node] -= (outflow * (fluxLength.get(node)?.(measures[k]) ?? measures[k])) / measures[k];
        let links = 0;
        for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++)
          if (entry !== diagonal[node]) links += matrix[entry];
        if (2 * outflow > UNRESOLVED * links) thinAt = node;
      }
      for (const edge of isTotal ? edges : []) this.outflows.delete(edge);
      if (thinAt < 0) continue;
      this.unresolved = name;
      const { points } = dual.mesh;
      warnings.add(
        `The flow piles u up against "${name}" in a layer thinner than a cell, as at ${formatPoint(points[2 * thinAt], points[2 * thinAt + 1])}, ` +
          "and the nonconservative form does not keep its amount. Set equation.form to conservative, or refine the mesh.",
      );
    }
  }
}
