import { decodeText, InputError, linePieces } from "#input";
import type { Point } from "../core/mesh.ts";
import type { Outline, RegionSeed } from "../generate/outline.ts";
import { CellCollector, type Collecting, LINE, type MeshReading } from "./cells.ts";
import { Groups } from "./groups.ts";
import { expectEnd, type Numbering, readNode } from "./records.ts";
import type { Scanner } from "./scanner.ts";
import { type MarkedSegment, markedEdges } from "./triangle-markers.ts";

/** Opens the file of the same name with another extension, if there is one. */
export type OpenSibling = (extension: "node" | "ele" | "edge" | "poly") => Scanner | undefined;

interface Vertices extends Numbering {
  readonly points: number[];
  readonly markers: number[];
}

export function readNodeFile(scanner: Scanner): Vertices {
  const vertices = readVertices(scanner);
  expectEnd(scanner);
  return vertices;
}

/** Reads an `.ele` with its `.node`. Boundaries come from the markers of `.edge`, or else `.poly`, or else `.node`. */
export function readEleFile(scanner: Scanner, open: OpenSibling, options: Collecting = {}): MeshReading {
  const vertices = readSiblingVertices(scanner, open);
  const cells = new CellCollector(options);
  cells.firstNumber = vertices.first;
  for (let i = 0; i < vertices.points.length; i += 2) cells.addNode(vertices.points[i], vertices.points[i + 1], 0);

  const count = scanner.limited("cells", scanner.count("the number of triangles"));
  const shape = { corners: 3, nodes: optional(scanner, "the number of nodes a triangle") ?? 3 } as const;
  if (![3, 6, 10].includes(shape.nodes)) {
    throw scanner.error(
      `an element has ${shape.nodes} nodes, but a plane triangle has 3, 6 or 10. Mesh a plane surface.`,
    );
  }
  const attributes = optional(scanner, "the number of attributes") ?? 0;
  const nodes: number[] = [];
  for (let left = count; left > 0; left--) {
    nextRecord(scanner, "a triangle's number");
    for (let k = 0; k < shape.nodes; k++) nodes[k] = readNode(scanner, vertices, scanner.onLine("a triangle's node"));
    // Triangle puts the regional attribute after any others.
    let region: number | undefined;
    for (let k = 0; k < attributes && !scanner.atLineEnd(); k++) region = scanner.number("an attribute");
    cells.addCell(shape, nodes, region === undefined ? [] : [region]);
  }
  scanner.skipLine();
  expectEnd(scanner);
  if (attributes > 0) readLegend(scanner, cells.regions);

  const listed = open("edge");
  const poly = listed ? undefined : open("poly");
  const own = poly && readVertices(poly);
  // A `.poly` with other vertices than the mesh's is the mesher's input, and its segments have been divided.
  const isInput =
    own && own.count > 0 && !(own.count === vertices.count && own.points.every((x, i) => x === vertices.points[i]));
  const edges = listed ?? (isInput ? undefined : poly);
  if (edges) {
    readSegments(edges, vertices, (a, b, marker) => marker && cells.addCell(LINE, [a, b], [marker]));
    readLegend(edges, cells.boundaries);
  }
  const reading = cells.finish(scanner.name);
  if (edges) return reading;
  const segments: MarkedSegment[] = [];
  if (poly && own) readSegments(poly, own, (a, b, marker) => marker && segments.push({ a, b, marker }));
  const boundaries = markedEdges(
    reading.mesh,
    cells.onMesh(vertices.markers),
    Float64Array.from(own?.points ?? []),
    segments,
  );
  return { ...reading, mesh: { ...reading.mesh, boundaries } };
}

/** Reads a `.poly`. One that counts no vertices has them in its `.node`. */
export function readPolyFile(scanner: Scanner, open: OpenSibling): { outline: Outline; notes: string[] } {
  const own = readVertices(scanner);
  const vertices = own.count > 0 ? own : readSiblingVertices(scanner, open);
  const segments: number[] = [];
  const boundaries = new Groups();
  readSegments(scanner, vertices, (a, b, marker) => {
    if (marker !== 0) boundaries.add(marker, segments.length / 2);
    segments.push(a, b);
  });
  const holes = readList(scanner, "holes", () => readPoint(scanner, "a hole"));
  const regions = readList(scanner, "regions", (): RegionSeed => {
    const at = readPoint(scanner, "a region");
    const attribute = optional(scanner, "a region's attribute");
    // Triangle takes a lone value as both the attribute and the area.
    const maxArea = optional(scanner, "a region's area") ?? attribute ?? 0;
    return { at, ...(attribute !== undefined && { name: String(attribute) }), ...(maxArea > 0 && { maxArea }) };
  });
  const notes = scanner.atEnd()
    ? []
    : [`${scanner.name} goes on after the regions that it counts; the rest is ignored.`];
  return { outline: { points: vertices.points, segments, boundaries: boundaries.byName(), holes, regions }, notes };
}

function readVertices(scanner: Scanner): Vertices {
  const count = scanner.limited("nodes", scanner.count("the number of vertices"));
  const dimension = optional(scanner, "the dimension") ?? 2;
  if (dimension !== 2) {
    const cause = dimension === 3 ? "the file is three-dimensional, as TetGen's are" : `the dimension is ${dimension}`;
    throw scanner.error(`${cause}. Give a plane domain, of dimension 2.`);
  }
  const attributes = optional(scanner, "the number of attributes") ?? 0;
  const hasMarkers = optional(scanner, "the number of markers");
  const points: number[] = [];
  const markers: number[] = [];
  let first = 1;
  for (let k = 0; k < count; k++) {
    const number = nextRecord(scanner, "a vertex's number");
    if (k === 0) first = number;
    if (number !== first + k) {
      throw scanner.error(
        `expected vertex ${first + k}, but found ${number}. Number them in order, and check the count.`,
      );
    }
    points.push(scanner.number(scanner.onLine("a vertex's x")), scanner.number(scanner.onLine("a vertex's y")));
    for (let left = attributes; left > 0 && !scanner.atLineEnd(); left--) scanner.word("an attribute");
    markers.push(hasMarkers ? (optional(scanner, "a marker") ?? 0) : 0);
  }
  scanner.skipLine();
  return { first, count, points, markers };
}

function readSiblingVertices({ name }: Scanner, open: OpenSibling): Vertices {
  const scanner = open("node");
  if (scanner) return readNodeFile(scanner);
  throw new InputError(
    `${name}: its vertices are in ${name.replace(/\w+$/, "node")}, which is missing. Put it alongside.`,
  );
}

function readSegments(scanner: Scanner, vertices: Vertices, add: (a: number, b: number, marker: number) => void): void {
  const count = scanner.limited("cells", scanner.count("the number of segments"));
  const hasMarkers = optional(scanner, "the number of markers") !== 0;
  const readEnd = () => readNode(scanner, vertices, scanner.onLine("a segment's end"));
  for (let left = count; left > 0; left--) {
    nextRecord(scanner, "a segment's number");
    add(readEnd(), readEnd(), hasMarkers ? (optional(scanner, "a marker") ?? 0) : 0);
  }
  scanner.skipLine();
}

/** The names that `writeTriangle` leaves in comments. Any other comment is only a comment. */
function readLegend(scanner: Scanner, groups: Groups): void {
  const commented = Array.from(linePieces(scanner.bytes)).filter((piece) => piece.includes("#".charCodeAt(0)));
  for (const [, label, list] of commented.flatMap((piece) => [
    ...decodeText(piece).matchAll(/^# label (\d+) = (\[[^\n]*)/gm),
  ])) {
    try {
      groups.names.set(Number(label), JSON.parse(list).map(String));
    } catch {
      throw new InputError(`${scanner.name}: the names of label ${label} are not a JSON list. Write them as ["wall"].`);
    }
  }
}

/** A count and that many records. The lists at the end of a `.poly` may be left out. */
function readList<T>(scanner: Scanner, what: string, read: () => T): T[] {
  const items: T[] = [];
  for (let left = scanner.atEnd() ? 0 : scanner.count(`the number of ${what}`); left > 0; left--) items.push(read());
  scanner.skipLine();
  return items;
}

function readPoint(scanner: Scanner, of: string): Point {
  nextRecord(scanner, `${of}'s number`);
  return [scanner.number(scanner.onLine(`${of}'s x`)), scanner.number(scanner.onLine(`${of}'s y`))];
}

/** Leaves the rest of this line, as Triangle does, and gives the number that starts the next. */
function nextRecord(scanner: Scanner, what: string): number {
  scanner.skipLine();
  return scanner.integer(what);
}

function optional(scanner: Scanner, what: string): number | undefined {
  return scanner.atLineEnd() ? undefined : scanner.number(what);
}
