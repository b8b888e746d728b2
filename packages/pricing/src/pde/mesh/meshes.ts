import { coveringGrid, gradedLines, grid, type Mesh, swapEdges, type Tensor, tensorAngle } from "trivol/mesh";
import { checkLimit } from "#input";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import type { Axis } from "./axes.ts";
import { irregularMesh } from "./irregular.ts";

/** What a mesh is made for, in its own coordinates. */
export interface Domain {
  readonly axes: readonly Axis[];
  readonly tensorAt: (x: number, y: number) => Tensor;
  /** Functions that are zero where the payoff is not smooth. */
  readonly kinks: readonly ((x: number, y: number) => number)[];
}

/** The mesh that the method names, with sides called left, right, bottom and top. */
export function meshOf(domain: Domain, method: FiniteVolumeMethod & { nodes: number }): Mesh {
  const { axes, tensorAt } = domain;
  const { mesh = "graded", nodes } = method;
  checkLimit("nodes", nodes ** 2, "Take fewer along each axis.", ["method", "nodes"]);
  const cells = nodes - 1;
  const tensor = tensorAt(axes[0].spot, axes[1].spot);
  const { diagonal = tensor[1] < 0 ? "down" : "up" } = method;
  const gridOf = (lines: (axis: Axis) => ArrayLike<number>) =>
    grid({ x: lines(axes[0]), y: lines(axes[1]), cells, diagonal });
  const evenGrid = () => gridOf((axis) => evenLines(axis, cells));
  const sharingRange = (axis: Axis) => axes.filter(({ range }) => range.every((end, k) => end === axis.range[k]));
  switch (mesh) {
    case "regular":
      return evenGrid();
    case "graded":
      return gridOf((axis) => crowdedLines(axis, sharingRange(axis), cells));
    case "swapped":
      return swapEdges(evenGrid(), { tensor: tensorAt }).mesh;
    case "rotated":
      return coveringGrid({ x: axes[0].range, y: axes[1].range, cells, diagonal, rotate: tensorAngle(tensor) });
    case "irregular":
      return irregularMesh(domain, nodes ** 2, method.cells === "bisector");
  }
}

/** Lines on the landmarks, and evenly spaced between them. */
function evenLines({ range, landmarks }: Axis, cells: number): Float64Array {
  const about = spacedOut(range, landmarks, (range[1] - range[0]) / cells / 2);
  return gradedLines({ range, cells, about: about.slice(0, cells), strength: 1 });
}

/** Lines that crowd about the landmarks and the spots. Axes that share a range get the same lines. */
export function crowdedLines({ range, landmarks, spot }: Axis, sharing: readonly Axis[], cells: number): Float64Array {
  const deviation = Math.min(...sharing.map((axis) => axis.deviation));
  const marks = spacedOut(range, landmarks, deviation / cells).slice(2);
  const spots = sharing.map((axis) => axis.spot);
  const foci = spacedOut([...range, ...marks], spots, deviation / 2).slice(2, 2 + cells / 2);
  const about = foci.length > 0 ? foci : [spot - range[0] < range[1] - spot ? range[0] : range[1]];
  const farthest = Math.max(Math.min(...about) - range[0], range[1] - Math.max(...about));
  return gradedLines({ range, cells, about, strength: Math.hypot(1, farthest / deviation) });
}

/** The given positions, and then each candidate that is at least `gap` from all before it. */
function spacedOut(given: readonly number[], candidates: readonly number[], gap: number): number[] {
  const kept = [...given];
  for (const z of candidates) if (kept.every((other) => Math.abs(z - other) >= gap)) kept.push(z);
  return kept;
}
