import { codePageDoubt, decodeText, InputError } from "#input";
import { fromTable, readDrawing } from "../drawings/read-drawing.ts";
import { type Geometry, inFile, type MeshReading } from "./cells.ts";
import { readFreeFem } from "./read-freefem.ts";
import { readGmsh } from "./read-gmsh.ts";
import { readMedit } from "./read-medit.ts";
import { modelReader } from "./read-models.ts";
import { readColumns, readJsonPoints } from "./read-points.ts";
import { type OpenSibling, readEleFile, readNodeFile, readPolyFile } from "./read-triangle.ts";
import { readVtu } from "./read-vtu.ts";
import { Scanner } from "./scanner.ts";
import { welded } from "./weld.ts";

/** Where some content came from. */
export interface ReadOptions {
  /** The file's name. Errors cite it, and its extension tells Triangle's files apart. */
  name?: string;
  /** Gives the file that is `name` with another extension, or undefined if there is none. Triangle's files and shapefiles need it. */
  readFile?: (siblingName: string) => Uint8Array | string | undefined;
  /** Gives a mesh its `arrays`, `otherArrays` and `nodeNumbers`. */
  arrays?: boolean;
  /** Merges the nodes of a mesh that lie at one place. */
  weld?: boolean;
  /** Takes a list of points as the corners of an outline, in order. */
  outline?: boolean;
}

/** How many bytes are looked at to tell the format. */
const HEAD = 1 << 16;
const CONVERT = "Convert it to .vtu or .msh, as with meshio convert.";

/** Files that are easily taken for a mesh that can be read, by how they start. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^%%MatrixMarket/i, "this is a Matrix Market file: a matrix, not a mesh. Give a mesh, an outline or points."],
  [/^MFEM /, `this is an MFEM mesh. ${CONVERT}`],
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer, not the mesh itself. Run git lfs pull."],
];

/**
 * Reads a mesh (Gmsh, Triangle, FreeFEM, Medit, VTK, Abaqus, SU2, 2DM, ADCIRC), an outline (`.poly`, GeoJSON, shapefile, WKT, DXF, SVG)
 * or points (JSON, CSV, columns of text,
 * a lone `.node`). The content decides the format; only Triangle's files need their extensions.
 */
export function readGeometry(content: Uint8Array | string, options: ReadOptions = {}): Geometry {
  const { name = "input", readFile, outline } = options;
  const scanner = new Scanner(content, name);
  const { bytes } = scanner;
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase();
  const head = decodeText(bytes.subarray(0, HEAD)).trimStart();
  const start = head.replace(/^[ \t]*#.*/gm, "").trimStart();
  const mesh = (asListed: MeshReading): Geometry => {
    const reading = options.weld ? inFile(name, () => welded(asListed, name)) : asListed;
    const doubt = codePageDoubt(
      content,
      Object.keys({ ...reading.mesh.boundaries, ...reading.mesh.regions }).join(", "),
    );
    return { kind: "mesh", ...reading, notes: doubt ? [...reading.notes, `${name}: ${doubt}`] : reading.notes };
  };

  if (head === "" && bytes.length <= HEAD)
    throw new InputError(`${name}: the file is empty. Give a mesh, an outline or a list of points.`);
  if (extension === "geo") {
    throw new InputError(`${name}: this is a Gmsh geometry, not a mesh. Mesh it with gmsh -2, and use the .msh file.`);
  }
  for (const [signature, message] of OTHER_FORMATS)
    if (signature.test(head)) throw new InputError(`${name}:1: ${message}`);
  const readModel = modelReader(bytes, extension);
  if (readModel) return mesh(readModel(scanner, options));
  if (/^\$(MeshFormat|NOD)\b/m.test(head)) return mesh(readGmsh(scanner, options));
  const drawing = readDrawing(bytes, head, name, readFile);
  if (drawing) return drawing;
  if (start.startsWith("<")) return mesh(readVtu(bytes, name, options));
  if (/^(MeshVersionFormatted|Dimension)\s/i.test(start)) return mesh(readMedit(scanner, options));
  if (head.includes("\0")) throw new InputError(`${name}: this is a binary file of an unknown format. ${CONVERT}`);
  if (extension === "node" || extension === "ele" || extension === "poly") {
    const geometry = fromTable(readTriangle(scanner, extension, options), "", name, outline);
    return geometry.kind === "mesh" && options.weld ? mesh(geometry) : geometry;
  }
  if (extension === "msh") return mesh(/^\d/.test(start) ? readFreeFem(scanner, options) : readGmsh(scanner));
  if (/^[[{]/.test(start)) return fromTable(readJsonPoints(decodeText(bytes), name), head, name, outline);
  return isFreeFem(bytes, start)
    ? mesh(readFreeFem(scanner, options))
    : fromTable(readColumns(bytes, name), head, name, outline);
}

/** Reads a mesh, with its named boundaries and regions, as `readGeometry` does. An outline or points are refused. */
export function readMesh(content: Uint8Array | string, options: ReadOptions = {}): MeshReading {
  const geometry = readGeometry(content, options);
  if (geometry.kind === "mesh") {
    const { kind: _, ...reading } = geometry;
    return reading;
  }
  const holds = geometry.kind === "points" ? "points" : "an outline";
  throw new InputError(
    `${options.name ?? "input"}: this holds ${holds}, not a mesh. Triangulate it first, as with trivol mesh.`,
  );
}

/** Three counts, and as many lines after them as they add up to. */
function isFreeFem(bytes: Uint8Array, start: string): boolean {
  const [, nodes, triangles, edges] = (/^(\d+) +(\d+) +(\d+) *\n/.exec(start) ?? []).map(Number);
  return nodes >= 3 && triangles > 0 && decodeText(bytes).match(/\S.*/g)?.length === 1 + nodes + triangles + edges;
}

function readTriangle(scanner: Scanner, extension: string, options: ReadOptions): Geometry {
  const stem = scanner.name.slice(0, -extension.length);
  const isUpperCase = scanner.name.endsWith(extension.toUpperCase());
  const open: OpenSibling = (other) => {
    if (other === extension) return scanner;
    for (const name of isUpperCase
      ? [stem + other.toUpperCase(), stem + other]
      : [stem + other, stem + other.toUpperCase()]) {
      const content = options.readFile?.(name);
      if (content !== undefined) return new Scanner(content, name);
    }
    return undefined;
  };
  if (extension === "poly") return { kind: "outline", ...readPolyFile(scanner, open) };
  const ele = open("ele");
  if (ele) return { kind: "mesh", ...readEleFile(ele, open, options) };
  return { kind: "points", points: Float64Array.from(readNodeFile(scanner).points), notes: [] };
}
