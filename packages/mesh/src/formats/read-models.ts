// The mesh formats of other solvers, and how each is recognised.
import { decodeText } from "#input";
import { degreesNote } from "../drawings/degrees.ts";
import { CellCollector, type Collecting, type MeshReading } from "./cells.ts";
import { read2dm } from "./read-2dm.ts";
import { type ReadIncluded, readAbaqus } from "./read-abaqus.ts";
import { readAdcirc } from "./read-adcirc.ts";
import { readSu2 } from "./read-su2.ts";
import { readVtk } from "./read-vtk.ts";
import type { Scanner } from "./scanner.ts";

type Reader = (scanner: Scanner, cells: CellCollector, readFile?: ReadIncluded) => MeshReading;

/** How many bytes are looked at. */
const HEAD = 1 << 14;
/** A title, two counts, and node 1 with three numbers. */
const ADCIRC = /^.*\n *\d+[ ,]+\d+(?: +[^\d\s.+-].*| *)\n *1(?:[ ,]+[\d.+-][\d.eEdD+-]*){3} *\n/;
const FORMATS: { reader: Reader; extensions: string[]; signature: RegExp; isMap?: boolean }[] = [
  { reader: readVtk, extensions: [], signature: /^\s*# *vtk DataFile/i },
  { reader: read2dm, extensions: ["2dm"], signature: /^\s*MESH2D\s/i, isMap: true },
  { reader: readSu2, extensions: ["su2"], signature: /^ *NDIME *=/m },
  { reader: readAbaqus, extensions: ["inp"], signature: /^\*(heading|node|part) *(,|$)/im },
  { reader: readAdcirc, extensions: ["14", "gr3"], signature: ADCIRC, isMap: true },
];

/** The reader for a legacy VTK, 2DM, SU2, Abaqus or ADCIRC file, if this is one. */
export function modelReader(content: Uint8Array | string, extension = "") {
  if (["node", "ele", "poly", "msh"].includes(extension)) return undefined;
  const head = decodeText(content.slice(0, HEAD)).replace(/\r\n?/g, "\n").replaceAll("\t", " ");
  const format =
    FORMATS.find(({ signature }) => signature.test(head)) ??
    FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (!format) return undefined;
  return (scanner: Scanner, options: Collecting & { readFile?: ReadIncluded }): MeshReading => {
    const cells = new CellCollector(options);
    cells.takesHeights = true;
    const reading = format.reader(scanner, cells, options.readFile);
    if (!format.isMap) return reading;
    const degrees = degreesNote(reading.mesh.points, undefined).map((note) => `${scanner.name}: ${note}`);
    return { ...reading, notes: [...reading.notes, ...degrees] };
  };
}
