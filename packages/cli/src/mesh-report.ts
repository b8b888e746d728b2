import type { MeshedCase } from "trivol/case";
import { meshQuality, type Spread } from "trivol/mesh";
import { brief, countOf, formatNumber, listOf } from "#input";
import { table } from "./terminal.ts";

/** What `trivol mesh --json` prints. */
export function reportOf({ mesh, report, tensor, duplicates, swaps, sharpCorners, diagnose }: MeshedCase) {
  const { details, minAngle, maxAngle, negativeCoefficients, ...quality } = meshQuality(mesh, { tensor });
  return { ...report, ...diagnose(), quality, duplicates, swaps, sharpCorners };
}

type Report = ReturnType<typeof reportOf>;

const BAR_WIDTH = 24;
const range = ({ min, mean, max }: Spread) => `${brief(min)} to ${brief(max)}, mean ${brief(mean)}`;

/** The same for a reader. */
export function summaryOf(report: Report, written: readonly string[]): string {
  const { quality, negativeCoefficients: negative, swaps } = report;
  const worst = quality.worstAt.map((value) => formatNumber(value)).join(", ");
  const afterSwaps = swaps > 0 ? `, after ${countOf(swaps, "swap")}` : "";
  const hasNames = Object.keys(report.boundaries).length > 0;
  return table({
    Mesh: `${countOf(report.nodes, "node")}, ${countOf(report.triangles, "triangle")}, area ${formatNumber(report.area)}`,
    Boundaries: listOf(report.boundaries),
    Unnamed:
      hasNames && report.unnamedLength > 0
        ? `${formatNumber(report.unnamedLength)} of the outer boundary's length`
        : "",
    Pieces: report.pieces > 1 ? `${report.pieces}, which share no node` : "",
    Coincident:
      report.coincidentNodes > 0 ? `${countOf(report.coincidentNodes, "pair")} of nodes; --weld merges them` : "",
    Regions: listOf(report.regions),
    Angles: `${brief(report.minAngle)}° to ${formatNumber(report.maxAngle, 4)}°, the smallest near (${worst})`,
    ...histogram(quality.angleHistogram, report.triangles),
    Slivers: quality.slivers > 0 ? `${countOf(quality.slivers, "triangle")} below ${quality.sliverAngle}°` : "none",
    Edges: range(quality.edgeLength),
    Areas: range(quality.triangleArea),
    Coefficients: (negative > 0 ? `negative on ${countOf(negative, "edge")}` : "none negative") + afterSwaps,
    Cells: quality.bisectorValid ? "centroid or bisector" : "centroid only; --acute-boundary allows bisector cells",
    Wrote: written.join(", "),
  });
}

/** A row for each ten degrees in which some triangle has its smallest angle. */
function histogram(counts: readonly number[], total: number): Record<string, string> {
  const rows = counts.map((count, k) => {
    const bar = "█".repeat(Math.ceil((BAR_WIDTH * count) / total));
    return [`  ${10 * k}° to ${10 * k + 10}°`, count > 0 ? `${bar} ${countOf(count, "triangle")}` : ""];
  });
  return Object.fromEntries(rows);
}
