import { LineOperator } from "./operator.ts";
import type { LineEquation } from "./problem.ts";
import { createTridiagonal } from "./tridiagonal.ts";

/**
 * Duffy's fitted box scheme, his (63). With constant coefficients on an even grid, eliminating u_x from Keller's scheme
 * leaves the three-point differences, and the mean of u_t over a node's two cells:
 *
 *     (u_t[i − 1] + 2 u_t[i] + u_t[i + 1]) / 4 = γ δ²u − V δu − r u + f
 *
 * with γ = D. Here γ is that of the convection scheme. It is taken at the node: a γ for each cell would not be exact for
 * a straight line on an uneven grid, and a linear end that the flow enters would then lose its slope.
 */
export class FittedBoxOperator extends LineOperator {
  override readonly mass = createTridiagonal(this.nodes.length);

  constructor(equation: LineEquation) {
    super(equation);
    const { nodes } = this;
    const { lower, diagonal, upper } = this.mass;
    for (let i = 1; i < nodes.length - 1; i++) {
      lower[i] = (nodes[i] - nodes[i - 1]) / (2 * (nodes[i + 1] - nodes[i - 1]));
      upper[i] = 1 / 2 - lower[i];
    }
    for (const { node, inward, exchange } of this.ends) if (exchange) (inward > 0 ? upper : lower)[node] = 1 / 2;
    for (let i = 0; i < nodes.length; i++) diagonal[i] = 1 - lower[i] - upper[i];
  }
}
