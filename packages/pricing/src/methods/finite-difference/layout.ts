import type { PricingProblem } from "../../contracts/problem.ts";
import { forwardChart } from "../../pde/aligned.ts";
import { gridAxes, reach } from "../../pde/fixed-grid.ts";
import type { Layout } from "../../pde/layout.ts";

/** The lines of one grid, and the coordinates that they lie in. */
export type FixedGrid = Pick<Layout, "axes" | "chart">;

/** A grid along the factors' own axes. */
export function alignedGrid(problem: PricingProblem, nodes: number, smoothing?: boolean): FixedGrid {
  return {
    axes: gridAxes(problem, { nodes, smoothing }).map((axis) => ({ ...axis, lines: () => axis.lines })),
    chart: (dynamics) => forwardChart(dynamics, 0),
  };
}

/** A layout whose every level is this grid, with these steps. */
export function fixedLayout(grid: FixedGrid, sizes: number[]): Layout {
  return { ...grid, diagonal: "up", isExplicit: false, chance: Math.exp(-(reach ** 2) / 2), stepSizes: () => sizes };
}
