// VTK's cells, which its XML and legacy files share.
import { checkLimit, InputError } from "#input";
import { type CellCollector, LINE, QUADRILATERAL, TRIANGLE } from "./cells.ts";
import type { Group } from "./groups.ts";
import { COARSER } from "./scanner.ts";

export const [POLYVERTEX, POLYLINE, STRIP, POLYGON, PIXEL] = [2, 4, 6, 7, 8];
/** VTK's types of cell, by their number of corners. */
const CORNERS = new Map(
  (
    [
      [1, [0, 1, 2]],
      [2, [3, 21, 35, 68, 75]],
      [3, [5, 22, 34, 69, 76]],
      [4, [9, 23, 28, 30, 70, 77]],
    ] as const
  ).flatMap(([corners, types]) => types.map((type) => [type as number, corners] as const)),
);
export const isChain = (type: number) => type === POLYLINE || type === STRIP;
const SOLIDS = new Set([10, 11, 12, 13, 14, 15, 16, 24, 25, 26, 27, 29, 31, 32, 33, 41, 42, 71, 72, 73, 74]);
/** The cell arrays in which other programs number their groups. */
const LABELS = /^(gmsh:physical|medit:ref|CellEntityIds|MaterialIds?|material|mat_id|label|regions?|attribute)$/i;

/** `offsets` has the end of each cell in `connectivity`. */
export interface VtkCells {
  readonly types: ArrayLike<number>;
  readonly offsets: ArrayLike<number>;
  readonly connectivity: ArrayLike<number>;
}

/** The cells' scalars, each read on demand. Some of them name groups. */
export type CellScalars = readonly { readonly name: string; read(): ArrayLike<number> }[];

export const REGION = "region:";

/** `nodeOf` has the collector's node for each point. */
export function addVtkCells(
  cells: CellCollector,
  { types, offsets, connectivity }: VtkCells,
  nodeOf: Int32Array,
  scalars: CellScalars,
): void {
  const masks = scalars
    .filter(({ name }) => name.startsWith(REGION))
    .map(({ name, read }) => ({ name: name.slice(REGION.length), inside: read() }));
  const labelArray = scalars.find(({ name }) => LABELS.test(name));
  const labels = labelArray?.read();
  // Gmsh gives a tag a minus where the group has the curve or the surface reversed.
  const isSigned = /^(gmsh:physical|CellEntityIds)$/i.test(labelArray?.name ?? "");
  for (let cell = 0, k = 0; cell < types.length; cell++, cells.cell++) {
    checkLimit("nodes", offsets[cell] - k || 0, COARSER);
    const nodes: number[] = [];
    for (; k < offsets[cell]; k++) {
      const node = nodeOf[connectivity[k]];
      if (node === undefined)
        throw new InputError(`cell ${cell} uses point ${connectivity[k]}, which is not in the file.`);
      nodes.push(node);
    }
    const isLine = types[cell] === POLYLINE || CORNERS.get(types[cell]) === 2;
    const label = labels?.[cell] ?? Number.NaN;
    const groups: Group[] = Number.isNaN(label) || (isLine && label === 0) ? [] : [isSigned ? Math.abs(label) : label];
    for (const { name, inside } of masks) if (inside[cell]) groups.push(name);
    addCell(cells, cell, types[cell], nodes, groups);
  }
}

function addCell(cells: CellCollector, cell: number, type: number, nodes: number[], groups: Group[]): void {
  const size = nodes.length;
  const corners = type === POLYGON && (size === 3 || size === 4) ? size : CORNERS.get(type);
  if (corners === 1) return;
  if (corners !== undefined && size >= corners) {
    cells.addCell({ corners, nodes: size }, nodes, groups);
  } else if (type === PIXEL && size === 4) {
    cells.addCell(QUADRILATERAL, [nodes[0], nodes[1], nodes[3], nodes[2]], groups);
  } else if (isChain(type)) {
    const shape = type === STRIP ? TRIANGLE : LINE;
    for (let k = 0; k + shape.nodes <= size; k++) cells.addCell(shape, nodes.slice(k, k + shape.nodes), groups);
  } else {
    throw new InputError(
      SOLIDS.has(type)
        ? `the mesh is three-dimensional: cell ${cell} is a solid, of type ${type}. Mesh a plane surface.`
        : `cell ${cell}, of type ${type} with ${size} points, is not a line, triangle or quadrilateral. Triangulate it.`,
    );
  }
}
