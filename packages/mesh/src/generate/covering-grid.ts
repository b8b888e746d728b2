import { checkKeys, checkLimit, InputError, plainKeys } from "#input";
import { connect } from "../core/connect.ts";
import { type Mesh, mapNames, nextEdge, outerEdges, type Point } from "../core/mesh.ts";
import { checkAngle, rotation, transform } from "../modify/transform.ts";
import { checkRange } from "./graded.ts";
import { cellCounts, type GridOptions, runsUp } from "./grid.ts";

/** A rectangle, and the rotated grid to lay over it. Give either `spacing` or `cells`. */
export interface CoveringGridOptions extends Pick<GridOptions, "diagonal"> {
  /** The rectangle's left and right. */
  x: readonly [number, number];
  /** Its bottom and top. */
  y: readonly [number, number];
  /** The width and height of a cell; one number serves for both. */
  spacing?: number | readonly [number, number];
  /** Makes the cells as large as those of an unrotated grid with this many. */
  cells?: number | readonly [number, number];
  /** Degrees, counter-clockwise. */
  rotate?: number;
}

/** The cells of one row, from column `first` up to but without `end`. */
type Row = readonly [first: number, end: number];

/**
 * Those cells of a rotated grid that overlap a rectangle. Its boundary is a staircase round the rectangle, and each
 * step is named `left`, `right`, `bottom` or `top` after the side that it lies beyond.
 */
export function coveringGrid(options: CoveringGridOptions): Mesh {
  checkKeys(options, plainKeys("x", "y", "spacing", "cells", "diagonal", "rotate"));
  const { x, y, rotate: degrees = 0, diagonal } = options;
  checkRange(x, "x");
  checkRange(y, "y");
  checkAngle(degrees, "rotate");
  const [width, height] = [x[1] - x[0], y[1] - y[0]];
  const [du, dv] = cellSize(options, width, height);
  const refuseTooMany = (nodes: number) =>
    checkLimit("nodes", nodes, "Use larger cells.", [options.cells === undefined ? "spacing" : "cells"]);
  refuseTooMany((width / du) * (height / dv));

  // The rectangle in the grid's coordinates, where cells are unit squares. It is shrunk by a rounding error, so
  // that a cell which only touches it is left out.
  const [[cos], [sin]] = rotation(degrees);
  const half = 0.5 - 1e-13;
  const centred = [0, 1, 2, 3].map((corner): Point => {
    const [dx, dy] = [(corner % 3 ? half : -half) * width, (corner > 1 ? half : -half) * height];
    return [(cos * dx + sin * dy) / du, (cos * dy - sin * dx) / dv];
  });
  const [across, along] = [0, 1].map((axis) => Math.ceil(2 * Math.max(...centred.map((corner) => corner[axis]))));
  refuseTooMany(across + along);
  const corners = centred.map(([u, v]): Point => [u + across / 2, v + along / 2]);
  const rows = Array.from({ length: along }, (_, row) => overlappedCells(corners, row));
  refuseTooMany(rows.reduce((nodes, [first, end]) => nodes + end - first + 1, 0));

  const centre: Point = [x[0] + width / 2, y[0] + height / 2];
  const matrix: [Point, Point] = [
    [cos * du, -sin * dv],
    [sin * du, cos * dv],
  ];
  const centredCells = transform(unitCells(rows, runsUp(diagonal)), { shift: [-across / 2, -along / 2] });
  return nameSides(transform(centredCells, { matrix, shift: centre }), options);
}

function cellSize({ spacing, cells }: CoveringGridOptions, width: number, height: number): Point {
  const both = (value: number | Point): Point => (typeof value === "number" ? [value, value] : value);
  if (cells !== undefined && spacing === undefined) {
    const [across, along] = cellCounts(both(cells));
    return [width / across, height / along];
  }
  if (spacing === undefined || cells !== undefined) throw new InputError('give one of "spacing" and "cells".');
  const [du, dv] = both(spacing);
  if (du > 0 && dv > 0 && Number.isFinite(du + dv)) return [du, dv];
  throw new InputError("give a finite size above 0.", ["spacing"]);
}

/** The cells of a row that a convex polygon overlaps: clip each side to the row, and take the extremes. */
function overlappedCells(corners: readonly Point[], row: number): Row {
  let [least, most] = [Infinity, -Infinity];
  corners.forEach(([u, v], k) => {
    const [nextU, nextV] = corners[(k + 1) % corners.length];
    if (v === nextV || Math.max(v, nextV) < row || Math.min(v, nextV) > row + 1) return;
    for (const level of [row, row + 1]) {
      const crossing = u + (nextU - u) * Math.min(1, Math.max(0, (level - v) / (nextV - v)));
      least = Math.min(least, crossing);
      most = Math.max(most, crossing);
    }
  });
  return [Math.floor(least), Math.ceil(most)];
}

/** Rows of unit squares, each cut into two triangles. */
function unitCells(rows: readonly Row[], up: boolean): Mesh {
  const points: number[] = [];
  const nodeAtColumnZero: number[] = [];
  for (let line = 0; line <= rows.length; line++) {
    const [below, above] = [rows[line - 1] ?? rows[line], rows[line] ?? rows[line - 1]];
    const [first, last] = [Math.min(below[0], above[0]), Math.max(below[1], above[1])];
    nodeAtColumnZero.push(points.length / 2 - first);
    for (let column = first; column <= last; column++) points.push(column, line);
  }
  const triangles: number[] = [];
  rows.forEach(([first, end], row) => {
    for (let column = first; column < end; column++) {
      const lower = nodeAtColumnZero[row] + column;
      const upper = nodeAtColumnZero[row + 1] + column;
      if (up) triangles.push(lower, lower + 1, upper + 1, upper + 1, upper, lower);
      else triangles.push(upper, lower, lower + 1, lower + 1, upper + 1, upper);
    }
  });
  return connect(Float64Array.from(points), Int32Array.from(triangles));
}

/** Gives each outer edge to the side of the rectangle that its midpoint is farthest beyond. */
function nameSides(mesh: Mesh, { x, y }: CoveringGridOptions): Mesh {
  const { points, triangles } = mesh;
  const sides: Record<string, number[]> = { left: [], right: [], bottom: [], top: [] };
  const lists = Object.values(sides);
  for (const edge of outerEdges(mesh)) {
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    const [midX, midY] = [(points[a] + points[b]) / 2, (points[a + 1] + points[b + 1]) / 2];
    const beyond = [x[0] - midX, midX - x[1], y[0] - midY, midY - y[1]];
    lists[beyond.indexOf(Math.max(...beyond))].push(edge);
  }
  const named = Object.fromEntries(Object.entries(sides).filter(([, edges]) => edges.length > 0));
  return { ...mesh, boundaries: mapNames(named, (edges) => Int32Array.from(edges)) };
}
