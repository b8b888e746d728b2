import { checkLimit, InputError } from "#input";
import { type CellCollector, inFile, type MeshReading } from "./cells.ts";
import { withSavedLines } from "./saved-lines.ts";
import { COARSER, type Scanner } from "./scanner.ts";
import { addVtkCells, PIXEL, POLYGON, POLYLINE, POLYVERTEX, REGION, STRIP, type VtkCells } from "./vtk-cells.ts";
import { LegacyArrays } from "./vtk-legacy-arrays.ts";

/** The lists of polydata, in the order in which their cells are numbered. */
const POLYDATA = new Map([
  ["VERTICES", POLYVERTEX],
  ["LINES", POLYLINE],
  ["POLYGONS", POLYGON],
  ["TRIANGLE_STRIPS", STRIP],
]);
/** The attributes that have a name, a type and a fixed number of components. */
const WIDTHS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

/** Reads a legacy `.vtk` file: an unstructured grid, polydata, or a structured grid of one layer. */
export function readVtk(scanner: Scanner, cells: CellCollector): MeshReading {
  while (scanner.line() === "");
  scanner.line();
  const encoding = scanner.word("ASCII or BINARY").toUpperCase();
  if (encoding !== "ASCII" && encoding !== "BINARY")
    throw scanner.error("expected ASCII or BINARY. Put it on line 3, below a title.");
  cells.firstNumber = 0;
  return new VtkReader(scanner, cells, new LegacyArrays(scanner, encoding === "BINARY")).read();
}

class VtkReader {
  private readonly lists = new Map<string, Omit<VtkCells, "types">>();
  private types: ArrayLike<number> = [];
  private dimensions?: number[];
  /** Of a grid that does not list its points. */
  private readonly lattice = { origin: [0, 0, 0], spacing: [1, 1, 1], lines: [] as Float64Array[] };
  /** What the arrays that follow belong to; at first, the whole dataset. */
  private section?: { on: "nodes" | "triangles"; count: number };
  private readonly counts = new Map<string, number>();
  private readonly cellScalars: { name: string; read(): Float64Array }[] = [];
  private readonly fieldData = new Map<string, Float64Array>();

  constructor(
    private readonly scanner: Scanner,
    private readonly cells: CellCollector,
    private readonly arrays: LegacyArrays,
  ) {}

  read(): MeshReading {
    const { scanner, cells, fieldData } = this;
    while (!scanner.atEnd()) {
      const keyword = scanner.word("a keyword").toUpperCase();
      if (this.readGeometry(keyword) || this.readAttribute(keyword)) continue;
      throw scanner.error(
        `expected a keyword of VTK, but found ${JSON.stringify(keyword.slice(0, 40))}. Check the counts above it.`,
      );
    }
    inFile(scanner.name, () => this.addCells());
    for (const [name, range] of fieldData)
      if (name.startsWith("range:")) cells.ranges.set(name.slice("range:".length), range);
    const reading = cells.finish(scanner.name);
    const lines = [...fieldData].flatMap(([key, ends]) => {
      const name = /^boundary:(.*)/s.exec(key)?.[1];
      return name !== undefined && ends.length % 2 === 0
        ? [{ name, ends, places: fieldData.get(`boundary-ends:${name}`) }]
        : [];
    });
    return lines.length > 0
      ? inFile(scanner.name, () => withSavedLines(reading, lines, cells.usedNodes(), scanner.name))
      : reading;
  }

  private readGeometry(keyword: string): boolean {
    const { scanner, arrays, lattice } = this;
    const three = (read: "number" | "count") => [0, 1, 2].map(() => scanner[read](`a value of ${keyword}`));
    if (keyword === "DATASET") scanner.word("the kind of dataset");
    else if (keyword === "POINTS") {
      const count = scanner.limited("nodes", scanner.count("the number of points"));
      const xyz = arrays.read(scanner.word("a type"), 3 * count, "a point's coordinate");
      for (let k = 0; k < xyz.length; k += 3) this.cells.addNode(xyz[k], xyz[k + 1], xyz[k + 2]);
      arrays.skipMetadata(3);
    } else if (keyword === "CELLS" || POLYDATA.has(keyword)) this.lists.set(keyword, this.readList());
    else if (keyword === "CELL_TYPES")
      this.types = arrays.read("int", scanner.count("the number of cells"), "a cell's type");
    else if (keyword === "DIMENSIONS") this.dimensions = three("count");
    else if (keyword === "ORIGIN") lattice.origin = three("number");
    else if (keyword === "SPACING" || keyword === "ASPECT_RATIO") lattice.spacing = three("number");
    else if (/^[XYZ]_COORDINATES$/.test(keyword)) {
      const count = scanner.count("the number of coordinates");
      lattice.lines["XYZ".indexOf(keyword[0])] = arrays.read(scanner.word("a type"), count, "a coordinate");
      arrays.skipMetadata(1);
    } else return false;
    return true;
  }

  /** From format 5.1, offsets and connectivity; before it, each cell's number of points and then the points. */
  private readList(): Omit<VtkCells, "types"> {
    const { scanner, arrays } = this;
    const count = scanner.limited("cells", scanner.count("the number of cells"));
    const size = scanner.count("the size of the list of cells");
    const wrong = () => scanner.error("the cells do not add up to the size that their header gives. Correct it.");
    if (arrays.takes("OFFSETS")) {
      const offsets = arrays.read(scanner.word("a type"), count, "an offset");
      arrays.skipMetadata(1);
      if (!arrays.takes("CONNECTIVITY"))
        throw scanner.error("CONNECTIVITY should follow the offsets. Check their count.");
      const connectivity = arrays.read(scanner.word("a type"), size, "a cell's point");
      arrays.skipMetadata(1);
      if (
        (offsets.at(-1) ?? 0) !== size ||
        offsets.some((offset, k) => (k === 0 ? offset !== 0 : offset < offsets[k - 1]))
      )
        throw wrong();
      return { offsets: offsets.subarray(1), connectivity };
    }
    const listed = arrays.read("int", size, "a cell's point");
    if (count > size) throw wrong();
    const offsets = new Float64Array(count);
    let end = 0;
    for (let cell = 0; cell < count; cell++) {
      const length = listed[end + cell];
      if (!(Number.isInteger(length) && length >= 0)) throw wrong();
      listed.copyWithin(end, end + cell + 1, end + cell + 1 + length);
      end += length;
      offsets[cell] = end;
    }
    if (end + count !== size) throw wrong();
    return { offsets, connectivity: listed };
  }

  private readAttribute(keyword: string): boolean {
    const { scanner, arrays } = this;
    const name = () => decodeName(scanner.word("an array's name"));
    const type = () => scanner.word("a type");
    const width = () => scanner.count("the number of components");
    const colour = arrays.isBinary ? "unsigned_char" : "float";
    const fixedWidth = WIDTHS.get(keyword);
    if (keyword === "POINT_DATA" || keyword === "CELL_DATA") {
      this.section = {
        on: keyword === "POINT_DATA" ? "nodes" : "triangles",
        count: scanner.count("the number of values"),
      };
      this.counts.set(keyword, this.section.count);
    } else if (keyword === "SCALARS") {
      const header = [name(), type(), scanner.atLineEnd() ? 1 : width()] as const;
      if (arrays.takes("LOOKUP_TABLE")) scanner.word("a table's name");
      this.readArray(...header);
    } else if (fixedWidth) this.readArray(name(), type(), fixedWidth);
    else if (keyword === "COLOR_SCALARS") this.readArray(name(), colour, width());
    else if (keyword === "TEXTURE_COORDINATES") {
      const [label, components] = [name(), width()];
      this.readArray(label, type(), components);
    } else if (keyword === "LOOKUP_TABLE") {
      name();
      arrays.read(colour, 4 * scanner.count("a table's size"), "a colour");
      this.cells.skip(keyword);
    } else if (keyword === "FIELD") {
      name();
      for (let left = scanner.count("the number of arrays"); left > 0; left--) {
        if (arrays.takes("NULL_ARRAY")) continue;
        const [label, components, tuples] = [name(), width(), scanner.count("the number of tuples")];
        this.readArray(label, type(), components, tuples);
      }
    } else return false;
    return true;
  }

  private readArray(name: string, type: string, width: number, count = this.section?.count): void {
    const { scanner, arrays, cells, section } = this;
    if (count === undefined)
      throw scanner.error("this array belongs to nothing. Put POINT_DATA or CELL_DATA before it.");
    const isText = /string$/i.test(type);
    if (isText) arrays.skipStrings(width * count);
    const values = isText ? undefined : arrays.read(type, width * count, `a value of ${name}`, true);
    arrays.skipMetadata(width);
    if (values && !section) this.fieldData.set(name, values);
    else if (!values || count !== section?.count) cells.skip(`array ${JSON.stringify(name)}`);
    else {
      const isCellScalar = section.on === "triangles" && width === 1;
      if (isCellScalar) this.cellScalars.push({ name, read: () => values });
      if (isCellScalar && name.startsWith(REGION)) return;
      for (const [k, component] of cells.components(name, width, section.on).entries()) {
        for (let item = 0; item < count; item++) component[item] = values[width * item + k];
      }
    }
  }

  private addCells(): void {
    const { cells, lists } = this;
    const parts: VtkCells[] = this.dimensions ? [this.gridCells(this.dimensions)] : [];
    for (const [keyword, type] of [["CELLS", undefined] as const, ...POLYDATA]) {
      const list = lists.get(keyword);
      if (!list) continue;
      const types = type === undefined ? this.types : new Uint8Array(list.offsets.length).fill(type);
      if (types.length !== list.offsets.length) {
        throw new InputError(
          `there are ${list.offsets.length} cells, but CELL_TYPES has ${types.length}. Give each a type.`,
        );
      }
      parts.push({ ...list, types });
    }
    const total = parts.reduce((sum, { types }) => sum + types.length, 0);
    for (const [keyword, count] of this.counts) {
      const needed = keyword === "POINT_DATA" ? cells.nodeCount : total;
      if (count !== needed) throw new InputError(`${keyword} counts ${count}, but should count ${needed}. Correct it.`);
    }
    const nodeOf = new Int32Array(cells.nodeCount).map((_, node) => node);
    for (const part of parts) {
      const first = cells.cell;
      addVtkCells(
        cells,
        part,
        nodeOf,
        this.cellScalars.map(({ name, read }) => ({ name, read: () => read().subarray(first) })),
      );
    }
  }

  /** Points run along x first, then y, then z. */
  private gridCells(dimensions: number[]): VtkCells {
    const { cells } = this;
    const [across, up, deep] = dimensions.filter((count) => count !== 1);
    if (deep !== undefined)
      throw new InputError("the mesh is three-dimensional: the grid has several layers. Save one slice of it.");
    if (!(across > 1 && up > 1))
      throw new InputError("the grid has no area. Give two of its DIMENSIONS more than one point.");
    checkLimit("nodes", across * up, COARSER);
    const { origin, spacing, lines } = this.lattice;
    const isListed = cells.nodeCount > 0;
    if (isListed ? cells.nodeCount !== across * up : lines.some((line, axis) => line.length !== dimensions[axis])) {
      throw new InputError("the grid's points do not match its DIMENSIONS. Correct them.");
    }
    const strides = [1, dimensions[0], dimensions[0] * dimensions[1]];
    const at = (node: number, axis: number) => {
      const k = Math.floor(node / strides[axis]) % dimensions[axis];
      return lines[axis]?.[k] ?? origin[axis] + k * spacing[axis];
    };
    for (let node = cells.nodeCount; node < across * up; node++) cells.addNode(at(node, 0), at(node, 1), at(node, 2));
    const count = (across - 1) * (up - 1);
    return {
      types: new Uint8Array(count).fill(PIXEL),
      offsets: new Int32Array(count).map((_, cell) => 4 * (cell + 1)),
      connectivity: new Int32Array(4 * count).map(
        (_, k) => (k >> 2) + Math.floor((k >> 2) / (across - 1)) + (k & 1) + (k & 2 ? across : 0),
      ),
    };
  }
}

/** VTK writes blanks and other bytes of a name as %20 and so on. */
function decodeName(name: string): string {
  try {
    return decodeURIComponent(name).normalize();
  } catch {
    return name;
  }
}
