import type { FiniteVolumes } from "../operator/system.ts";

/**
 * 1 where the flow clearly leaves through an outer edge, −1 where it clearly enters, and 0 where it follows the edge.
 * A wall that the flow follows leaks a little where a curve is made of edges.
 */
export function crossingOf({ dual, data, terms, matrixTime }: FiniteVolumes, edge: number): number {
  const [first, second] = terms.convection.outflows.get(edge) ?? [0, 0];
  if (first + second === 0) return 0;
  const velocity = new Float64Array(3);
  data.coefficients.velocity.inTriangle((edge / 3) | 0, ...dual.beside(edge), matrixTime, velocity);
  const leak = 0.1 * Math.hypot(velocity[0], velocity[1]) * Math.hypot(...dual.halfNormal(edge));
  const [start, end] = dual.girthsOn(edge);
  return Math.abs(first + second) > (leak * (start + end)) / 2 ? Math.sign(first + second) : 0;
}

/** The natural sides through which the flow enters. */
export function unstatedInlets(system: FiniteVolumes): string[] {
  const { isFixed, matrix, pattern } = system;
  const { outflows } = system.terms.convection;
  const enters = (edge: number, from: number, to: number): boolean => {
    const halves = outflows.get(edge);
    const free = isFixed[from] ? to : from;
    if (!halves || isFixed[free] || system.walls.has(edge)) return false;
    const rounding = 1e-9 * Math.abs(matrix[pattern.diagonal[free]]);
    return Math.max(halves[0], halves[1]) < -rounding && crossingOf(system, edge) < 0;
  };
  return system.data.sides
    .filter(
      ({ kind, edges, ends }) =>
        kind === "natural" && edges.some((edge, k) => enters(edge, ends[2 * k], ends[2 * k + 1])),
    )
    .map(({ name }) => name);
}
