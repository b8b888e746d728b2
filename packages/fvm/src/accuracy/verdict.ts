// What a solve to a tolerance tells at its end.
import type { Mesh } from "trivol/mesh";
import { countOf, formatNumber, formatPoint, SolverError } from "#input";
import { triangleArea } from "../problem/integration/pieces.ts";
import type { ErrorEstimate } from "../results/solution.ts";
import type { Estimate } from "./estimate.ts";
import { describeGoal } from "./goals.ts";

/** A message lists so many figures, those furthest from their tolerance first. */
const LISTED = 12;

export const excessOf = ({ total, goal }: Estimate): number => total / goal.tolerance;

export function errorEstimateOf(estimates: readonly Estimate[]): ErrorEstimate {
  const kinds = [...new Set(estimates.map(({ goal }) => goal.kind))];
  return Object.fromEntries(
    kinds.map((kind) => {
      const own = estimates.filter(({ goal }) => goal.kind === kind);
      return [
        kind,
        kind === "field" ? own[0].total : Object.fromEntries(own.map(({ goal, total }) => [goal.name, total])),
      ];
    }),
  );
}

export function outOfReach(cause: string, estimates: readonly Estimate[], nodes: number): SolverError {
  const lines = estimates
    .toSorted((a, b) => excessOf(b) - excessOf(a))
    .slice(0, LISTED)
    .map(({ goal, value, total }) => {
      const figure = goal.kind === "field" ? "a root mean square error of" : `${formatNumber(value, 10)} ±`;
      return `\n  ${describeGoal(goal)}: ${figure} ${formatNumber(total, 2)}, against ${formatNumber(goal.tolerance)}`;
    });
  return new SolverError(
    `the tolerance is out of reach: ${cause} The best values, on ${countOf(nodes, "node")}, and their estimates:${lines.join("")}`,
  );
}

/** Where the triangles are smallest. */
export function finestPlace(mesh: Mesh): string {
  let smallest = 0;
  for (let first = 0; first < mesh.triangles.length; first += 3)
    if (triangleArea(mesh, first) < triangleArea(mesh, smallest)) smallest = first;
  const node = 2 * mesh.triangles[smallest];
  return formatPoint(...([0, 1].map((axis) => Number(formatNumber(mesh.points[node + axis]))) as [number, number]));
}
