import { checkKeys, checkLimit, InputError, plainKeys, within } from "#input";
import type { Mesh } from "../core/mesh.ts";
import { checkAngle, rotate } from "../modify/transform.ts";
import { type Grading, gradedLines } from "./graded.ts";

/**
 * One axis of a grid: its two ends; or every grid line, in increasing order; or a grading, whose `cells` may be
 * left to the grid's.
 */
export type GridAxis = ArrayLike<number> | (Omit<Grading, "cells"> & { cells?: number });

/** A rectangle cut into cells, and each cell into two triangles. */
export interface GridOptions {
  /** The lines across the width, from left to right. */
  x: GridAxis;
  /** Those across the height, from bottom to top. */
  y: GridAxis;
  /** The count of cells along x and along y; one number serves for both. Listed lines need none. */
  cells?: number | readonly [number, number];
  /** `up`, the default, runs from lower left to upper right; `down` is the other. */
  diagonal?: "up" | "down";
  /** Degrees to turn the grid, counter-clockwise about its centre. The sides keep their names. */
  rotate?: number;
}

/** A grid with sides named `left`, `right`, `bottom` and `top`. Nodes are numbered row by row from the bottom. */
export function grid(options: GridOptions): Mesh {
  checkKeys(options, plainKeys("x", "y", "cells", "diagonal", "rotate"));
  const { x, y, cells, diagonal, rotate: degrees = 0 } = options;
  const up = runsUp(diagonal);
  checkAngle(degrees, "rotate");
  const shared = typeof cells === "number" ? [cells, cells] : cells;
  const [across, along] = cellCounts(
    [x, y].map((axis, k) => ("length" in axis ? (shared ? shared[k] : axis.length - 1) : (axis.cells ?? shared?.[k]))),
  );
  checkLimit("nodes", (across + 1) * (along + 1), "Use fewer cells.", ["cells"]);
  return rotate(gridOnLines(axisLines(x, across, "x"), axisLines(y, along, "y"), up), { degrees });
}

export function runsUp(diagonal: GridOptions["diagonal"] = "up"): boolean {
  if (diagonal !== "up" && diagonal !== "down") throw new InputError('choose "up" or "down".', ["diagonal"]);
  return diagonal === "up";
}

export function cellCounts([across = 0, along = 0]: readonly (number | undefined)[]): [number, number] {
  if ([across, along].every((count) => Number.isInteger(count) && count >= 1)) return [across, along];
  throw new InputError("give a whole number of cells, at least 1, for each axis.", ["cells"]);
}

function axisLines(axis: GridAxis, cells: number, key: string): Float64Array {
  return "length" in axis ? gridLines(axis, cells, key) : within([key], () => gradedLines({ ...axis, cells }));
}

function gridLines(given: ArrayLike<number>, cells: number, axis: string): Float64Array {
  if (given.length !== 2 && given.length !== cells + 1) {
    throw new InputError(`${given.length} grid lines don't make ${cells} cells. Leave out "cells".`, [axis]);
  }
  const evenly = (_: unknown, k: number) => (k === cells ? given[1] : given[0] + ((given[1] - given[0]) * k) / cells);
  const lines = given.length === 2 ? Float64Array.from({ length: cells + 1 }, evenly) : Float64Array.from(given);
  if (!lines.every((line, k) => Number.isFinite(line) && (k === 0 || line > lines[k - 1]))) {
    throw new InputError("the grid lines must be finite and distinct. List them from low to high.", [axis]);
  }
  return lines;
}

function gridOnLines(xs: Float64Array, ys: Float64Array, up: boolean): Mesh {
  const [across, along] = [xs.length - 1, ys.length - 1];
  const points = new Float64Array(2 * xs.length * ys.length);
  for (let row = 0, k = 0; row <= along; row++) {
    for (let column = 0; column <= across; column++) {
      points[k++] = xs[column];
      points[k++] = ys[row];
    }
  }

  // Where each side of a cell is among its six half-edges; 2 and 5 are always the diagonal.
  const [bottom, right, top, left] = up ? [0, 1, 3, 4] : [1, 3, 4, 0];
  const triangles = new Int32Array(6 * across * along);
  const twins = new Int32Array(triangles.length);
  for (let row = 0, cell = 0; row < along; row++) {
    for (let column = 0; column < across; column++, cell += 6) {
      const lowerLeft = row * (across + 1) + column;
      const upperLeft = lowerLeft + across + 1;
      triangles[cell + bottom] = lowerLeft;
      triangles[cell + right] = lowerLeft + 1;
      triangles[cell + top] = upperLeft + 1;
      triangles[cell + left] = upperLeft;
      triangles[cell + 2] = triangles[cell + 3];
      triangles[cell + 5] = triangles[cell];
      twins[cell + bottom] = row > 0 ? cell - 6 * across + top : -1;
      twins[cell + right] = column + 1 < across ? cell + 6 + left : -1;
      twins[cell + top] = row + 1 < along ? cell + 6 * across + bottom : -1;
      twins[cell + left] = column > 0 ? cell - 6 + right : -1;
      twins[cell + 2] = cell + 5;
      twins[cell + 5] = cell + 2;
    }
  }

  const sideOf = (length: number, first: number, stride: number, edge: number) =>
    Int32Array.from({ length }, (_, k) => 6 * (first + k * stride) + edge);
  const boundaries = {
    left: sideOf(along, 0, across, left),
    right: sideOf(along, across - 1, across, right),
    bottom: sideOf(across, 0, 1, bottom),
    top: sideOf(across, (along - 1) * across, 1, top),
  };
  return { points, triangles, twins, boundaries, regions: {} };
}
