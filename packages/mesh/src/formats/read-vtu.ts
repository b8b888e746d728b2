import type { XmlElement } from "@rgrove/parse-xml";
import { checkLimit, InputError } from "#input";
import { checkPoint } from "../core/create.ts";
import { CellCollector, type Collecting, inFile, type MeshReading, MOST_COMPONENTS } from "./cells.ts";
import { withSavedLines } from "./saved-lines.ts";
import { COARSER } from "./scanner.ts";
import { ArrayReader, checkUnpacked } from "./vtk-arrays.ts";
import { addVtkCells, isChain, REGION } from "./vtk-cells.ts";
import { childrenOf, parseVtkXml } from "./vtk-xml.ts";

/** Reads a VTK unstructured grid, with the names that `writeVtu` gives it and its scalars at the points. */
export function readVtu(bytes: Uint8Array, name: string, options: Collecting = {}): MeshReading {
  const cells = new CellCollector(options);
  cells.firstNumber = 0;
  const { file, appended } = parseVtkXml(bytes, name);
  const lines = inFile(name, () => {
    const [grid] = childrenOf(file, "UnstructuredGrid");
    if (!grid) throw new InputError("this is not a VTK unstructured grid. Save it as one, in a .vtu file.");
    const arrays = new ArrayReader(file.attributes, appended, bytes.length);
    const pieces = childrenOf(grid, "Piece");
    checkTotals(pieces, cells.keepsArrays);
    const seams = pieces.length > 1 ? new Map<string, number>() : undefined;
    for (const piece of pieces) readCells(piece, readPoints(piece, arrays, cells, seams), arrays, cells);
    const fieldData = (prefix: string, width: number) =>
      arraysOf(grid, "FieldData").flatMap((array) => {
        const { Name = "", NumberOfTuples } = array.attributes;
        if (!Name.startsWith(prefix)) return [];
        checkLimit("cells", Number(NumberOfTuples) || 0, COARSER);
        return [[Name.slice(prefix.length), arrays.read(array, width * Number(NumberOfTuples))] as const];
      });
    for (const [field, range] of fieldData("range:", 2)) cells.ranges.set(field, range);
    const places = new Map(fieldData("boundary-ends:", 4));
    return fieldData("boundary:", 2).map(([line, ends]) => ({ name: line, ends, places: places.get(line) }));
  });
  const reading = cells.finish(name);
  return lines.length > 0 ? inFile(name, () => withSavedLines(reading, lines, cells.usedNodes(), name)) : reading;
}

/** Refuses pieces that together claim too much, before any is decompressed. */
function checkTotals(pieces: XmlElement[], keepsArrays: boolean): void {
  let [nodes, cells, numbers] = [0, 0, 0];
  for (const piece of pieces) {
    const [pointCount, cellCount] = [declaredCount(piece, "NumberOfPoints"), declaredCount(piece, "NumberOfCells")];
    nodes += pointCount;
    cells += cellCount;
    // A point has three coordinates, and a triangle a type, an offset and three corners.
    numbers += pointCount * (3 + scalarsOf(piece, "PointData").length);
    numbers += cellCount * (5 + scalarsOf(piece, "CellData").filter(isRegion).length);
    for (const [section, count] of keepsArrays
      ? ([
          ["PointData", pointCount],
          ["CellData", cellCount],
        ] as const)
      : [])
      for (const array of extrasOf(piece, section)) numbers += count * widthOf(array);
  }
  checkLimit("nodes", nodes, COARSER);
  checkLimit("cells", cells, COARSER);
  checkUnpacked(numbers);
}

function isRegion({ attributes }: XmlElement): boolean {
  return attributes.Name.startsWith(REGION);
}

function arraysOf(parent: XmlElement, section: string): XmlElement[] {
  return childrenOf(parent, section).flatMap((child) => childrenOf(child, "DataArray"));
}

function scalarsOf(piece: XmlElement, section: string): XmlElement[] {
  return arraysOf(piece, section).filter(
    (array) =>
      ArrayReader.isNumeric(array) && array.attributes.Name && Number(array.attributes.NumberOfComponents || 1) === 1,
  );
}

const widthOf = ({ attributes }: XmlElement) => Number(attributes.NumberOfComponents || 1);

/** The arrays that are read only on request: vectors, tensors and the cells' scalars. */
function extrasOf(piece: XmlElement, section: "PointData" | "CellData"): XmlElement[] {
  const widths = Array.from({ length: MOST_COMPONENTS }, (_, k) => k + 1).slice(section === "PointData" ? 1 : 0);
  return arraysOf(piece, section).filter(
    (array) =>
      ArrayReader.isNumeric(array) && array.attributes.Name && !isRegion(array) && widths.includes(widthOf(array)),
  );
}

/** `numbers` has the collector's number for each of the piece's points or cells. */
function readExtras(
  piece: XmlElement,
  section: "PointData" | "CellData",
  numbers: Int32Array,
  arrays: ArrayReader,
  cells: CellCollector,
): void {
  for (const array of cells.keepsArrays ? extrasOf(piece, section) : []) {
    const width = widthOf(array);
    const values = arrays.read(array, width * numbers.length);
    const components = cells.components(array.attributes.Name, width, section === "PointData" ? "nodes" : "triangles");
    for (const [k, component] of components.entries())
      for (let item = 0; item < numbers.length; item++) component[numbers[item]] = values[width * item + k];
  }
}

function declaredCount(piece: XmlElement, attribute: string): number {
  const count = Number(piece.attributes[attribute]);
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new InputError(`a piece has no valid ${attribute}. Save the file again.`);
}

function required(array: XmlElement | undefined, what: string): XmlElement {
  if (!array) throw new InputError(`a piece has no ${what}. Save the file again.`);
  return array;
}

/** Gives the node of each point. Pieces repeat the points that they share; `seams` holds the earlier pieces' points. */
function readPoints(
  piece: XmlElement,
  arrays: ArrayReader,
  cells: CellCollector,
  seams?: Map<string, number>,
): Int32Array {
  const count = declaredCount(piece, "NumberOfPoints");
  if (count === 0) return new Int32Array();
  const array = required(arraysOf(piece, "Points")[0], "points");
  const width = array.attributes.NumberOfComponents === "2" ? 2 : 3;
  const coordinates = arrays.read(array, width * count);
  const firstNode = cells.nodeCount;
  const nodes = new Int32Array(count).map((_, point) => {
    const [x, y, z] = [
      coordinates[width * point],
      coordinates[width * point + 1],
      width > 2 ? coordinates[3 * point + 2] : 0,
    ];
    checkPoint(x, y, point);
    if (!Number.isFinite(z)) throw new InputError(`the z of point ${point + 1} is not finite. Correct it.`);
    const shared = seams?.get(`${x} ${y} ${z}`);
    if (shared !== undefined && shared < firstNode) return shared;
    seams?.set(`${x} ${y} ${z}`, cells.nodeCount);
    cells.addNode(x, y, z);
    return cells.nodeCount - 1;
  });
  for (const scalar of scalarsOf(piece, "PointData")) {
    const field = cells.field(scalar.attributes.Name);
    arrays.read(scalar, count).forEach((value, point) => {
      field[nodes[point]] = value;
    });
  }
  readExtras(piece, "PointData", nodes, arrays, cells);
  return nodes;
}

function readCells(piece: XmlElement, nodeOf: Int32Array, arrays: ArrayReader, cells: CellCollector): void {
  const count = declaredCount(piece, "NumberOfCells");
  if (count === 0) return;
  const read = (name: string, length: number) =>
    arrays.read(
      required(
        arraysOf(piece, "Cells").find(({ attributes }) => attributes.Name === name),
        `cell ${name}`,
      ),
      length,
    );
  const [types, offsets] = [read("types", count), read("offsets", count)];
  // A strip is one cell in the file, but has a triangle for each of its points.
  const inStrips = types.reduce((sum, type, k) => sum + (isChain(type) ? offsets[k] - (offsets[k - 1] ?? 0) : 0), 0);
  checkLimit("cells", inStrips || 0, COARSER);
  const connectivity = read("connectivity", offsets[count - 1]);
  const scalars = scalarsOf(piece, "CellData");
  const numbers = new Int32Array(count).map((_, cell) => cells.cell + cell);
  readExtras(piece, "CellData", numbers, arrays, cells);

  const named = scalars.map((array) => ({ name: array.attributes.Name, read: () => arrays.read(array, count) }));
  addVtkCells(cells, { types, offsets, connectivity }, nodeOf, named);
}
