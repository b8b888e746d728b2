// Tells the formats of drawings and maps apart, and makes an outline of each.
import { codePageDoubt, decodeText, InputError, limits } from "#input";
import { type Geometry, inFile } from "../formats/cells.ts";
import { parseJson } from "../formats/read-points.ts";
import { parseVtkXml } from "../formats/vtk-xml.ts";
import { type Coordinates, degreesNote } from "./degrees.ts";
import { Drawing, gapOf, type Stroke } from "./drawing.ts";
import { outlineOf } from "./outline-of.ts";
import { readDxf } from "./read-dxf.ts";
import { readGeoJson } from "./read-geojson.ts";
import { isShapefile, readShapefile } from "./read-shapefile.ts";
import { readSvg } from "./read-svg.ts";
import { readWkt } from "./read-wkt.ts";

const GEOJSON =
  /"type"\s*:\s*"(Feature|GeometryCollection|Topology|(Multi)?(Polygon|LineString))|"(rings|coordinates)"\s*:\s*\[\s*\[/;
const RINGS = /^\[\s*\[\s*[[{]/;
const WKT =
  /^"?(SRID=\d+;|((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOMETRYCOLLECTION|CURVEPOLYGON)\s*(Z?M?\s*\(|EMPTY))/i;
const DXF = /^(999 *\n.*\n *)*0 *\n *SECTION\b/;
const LONGITUDE = /^.*\b(lon|lng|long|longitude)\b.*$/im;

/** The outline in a drawing or a map, or undefined if the file is neither. `head` is how its text starts. */
export function readDrawing(
  bytes: Uint8Array,
  head: string,
  name: string,
  readFile?: (name: string) => Uint8Array | string | undefined,
): Geometry | undefined {
  const [, stem = `${name}.`, extension = ""] = /^(.*\.)(\w+)$/s.exec(name) ?? [];
  const is = (pattern: RegExp) => pattern.test(extension);
  if (is(/^(shx|dbf|prj)$/i)) throw new InputError(`${name}: this is only a part of a shapefile. Give its .shp file.`);
  if (/^(AutoCAD Binary DXF|AC10\d\d\0)/.test(head)) {
    throw new InputError(`${name}: this is a binary DXF or a DWG file. Save it as a text (ASCII) DXF.`);
  }
  if (isShapefile(bytes)) {
    const open = (other: string) => readFile?.(stem + other) ?? readFile?.(stem + other.toUpperCase());
    return drawn(name, "map", (drawing) => readShapefile(bytes, drawing, open));
  }
  if (is(/^geojson$/i) || RINGS.test(head) || (/^[[{]/.test(head) && GEOJSON.test(head))) {
    const data = parseJson(decodeText(bytes), name);
    return drawn(name, "map", (drawing) => readGeoJson(data, drawing));
  }
  if (is(/^wkt$/i) || WKT.test(head)) return drawn(name, "map", (drawing) => readWkt(decodeText(bytes), drawing));
  if (is(/^dxf$/i) || DXF.test(head)) {
    return drawn(name, "drawing", (drawing) => {
      readDxf(decodeText(bytes), drawing);
      const doubt = codePageDoubt(bytes, [...new Set(drawing.strokes.map((stroke) => stroke.name ?? ""))].join(", "));
      if (doubt) drawing.notes.push(doubt);
      return "lengths";
    });
  }
  if (!head.startsWith("<") || !/<(svg:)?svg[\s>]/.test(head)) return undefined;
  const { file } = parseVtkXml(withEntities(bytes), name);
  return drawn(name, "drawing", (drawing) => {
    readSvg(file, drawing);
    return "lengths";
  });
}

/** A table's points with a note if they are in degrees; as an outline, a ring ends where it meets its first point. */
export function fromTable(table: Geometry, head: string, name: string, isOutline = false): Geometry {
  if (table.kind !== "points") return table;
  const { points } = table;
  const stated = /\blat(itude)?\b/i.test(LONGITUDE.exec(head.slice(0, 1000))?.[0] ?? "") ? "degrees" : undefined;
  if (!isOutline) {
    const notes = stated ? degreesNote(points, stated).map((note) => `${name}: ${note}`) : [];
    return { ...table, notes: [...table.notes, ...notes] };
  }
  const outline = drawn(name, "map", (drawing) => {
    const shape = {};
    let ring: Stroke | undefined;
    for (let k = 0; k < points.length; k += 2) {
      ring ??= drawing.begin(undefined, shape);
      drawing.extend(ring, points[k], points[k + 1]);
      if (ring.arcs.length > 1 && gapOf(ring) === 0) ring = undefined;
    }
    if (ring) drawing.close(ring);
    return stated ?? "lengths";
  });
  return { ...outline, notes: [...table.notes, ...outline.notes] };
}

/** Illustrator declares short entities for its names and styles, which the parser does not expand. */
function withEntities(bytes: Uint8Array): Uint8Array {
  const text = decodeText(bytes);
  const declared = text.matchAll(/<!ENTITY\s+(\w+)\s+"([^"<&]{0,200})"/g);
  const values = new Map(Array.from(declared, ([, key, value]) => [`&${key};`, value]));
  // Only the first so many uses are expanded, so that a small file can't grow without bound.
  let uses = 0;
  const expand = (use: string) => (++uses <= limits["XML elements"] ? (values.get(use) ?? use) : use);
  return values.size > 0 ? new TextEncoder().encode(text.replace(/&\w+;/g, expand)) : bytes;
}

function drawn(name: string, kind: Drawing["kind"], read: (drawing: Drawing) => Coordinates): Geometry {
  return inFile(name, () => {
    const drawing = new Drawing(kind);
    const stated = read(drawing);
    const outline = outlineOf(drawing);
    const notes = [...drawing.describeSkipped(), ...drawing.notes.slice(0, 20), ...degreesNote(outline.points, stated)];
    return { kind: "outline", outline, notes: notes.map((note) => `${name}: ${note}`) };
  });
}
