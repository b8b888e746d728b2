// ESRI shapefiles: the shapes in the .shp, their names in the .dbf (dBASE III), and the reference system in the .prj.
import { decodeText, InputError } from "#input";
import { type Coordinates, coordinatesOf } from "./degrees.ts";
import { type Drawing, nameFrom } from "./drawing.ts";

type Content = Uint8Array | string | undefined;

const [FILE_CODE, HEADER] = [9994, 100];
/** Each type has variants with heights and with measures, 10 and 20 higher, which start as it does. */
const [POLYLINE, POLYGON] = [3, 5];
const OTHER_TYPES: Record<number, string> = { 0: "with no geometry", 1: "Point", 8: "MultiPoint" };

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function isShapefile(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getInt32(0) === FILE_CODE;
}

/** `open` gives the file with another extension. Returns what the file says of its coordinates. */
export function readShapefile(bytes: Uint8Array, drawing: Drawing, open: (extension: string) => Content): Coordinates {
  const view = viewOf(bytes);
  const damaged = (at: number) =>
    new InputError(`the shapefile is cut short or damaged at byte ${at}. Export it again.`);
  // Lengths are counted in words of two bytes, and are big-endian. All else is little-endian.
  const length = bytes.length < HEADER ? Infinity : 2 * view.getUint32(24);
  if (length > bytes.length) throw damaged(bytes.length);
  const rows = readRows(open("dbf"), open("cpg"), drawing.notes);

  for (let at = HEADER, record = 0; at < length; record++) {
    if (at + 12 > length) throw damaged(at);
    const [start, end] = [at + 8, at + 8 + 2 * view.getUint32(at + 4)];
    if (end > length || end < start + 4) throw damaged(at);
    at = end;
    const code = view.getUint32(start, true);
    const type = code < 30 ? code % 10 : code;
    const { name, isDeleted } = rows[record] ?? {};
    if (isDeleted) continue;
    if (type !== POLYLINE && type !== POLYGON) {
      drawing.skip(OTHER_TYPES[type] ?? `of type ${code}`);
      continue;
    }
    if (start + 44 > end) throw damaged(start);
    const [parts, count] = [view.getUint32(start + 36, true), view.getUint32(start + 40, true)];
    const points = start + 44 + 4 * parts;
    if (points + 16 * count > end) throw damaged(start);
    const firstOf = (part: number) => (part < parts ? view.getUint32(start + 44 + 4 * part, true) : count);
    const shape = { name };
    for (let part = 0; part < parts; part++) {
      if (firstOf(part) > firstOf(part + 1) || firstOf(part + 1) > count) throw damaged(start);
      const stroke = type === POLYGON ? drawing.begin(undefined, shape) : drawing.begin(name);
      for (let k = points + 16 * firstOf(part); k < points + 16 * firstOf(part + 1); k += 16) {
        drawing.extend(stroke, view.getFloat64(k, true), view.getFloat64(k + 8, true));
      }
    }
  }
  return coordinatesOf(decodeText(open("prj") ?? ""));
}

function readRows(table: Content, codePage: Content, notes: string[]): { name?: string; isDeleted: boolean }[] {
  if (!(table instanceof Uint8Array) || table.length < 32) {
    notes.push("there is no .dbf file to read beside it, so its shapes have no names.");
    return [];
  }
  const view = viewOf(table);
  const [count, first, width] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (width === 0 || first + count * width > table.length) {
    throw new InputError("the .dbf file beside it is cut short or damaged. Export it again.");
  }
  const decode = decoderOf(codePage);
  // A row is a mark of deletion and then the fields, each of which has 32 bytes in the header.
  let [from, to] = [0, 0];
  for (let at = 32, offset = 1; at + 32 <= first && table[at] !== 0x0d; offset += table[at + 16], at += 32) {
    if (/^name(\0|$)/i.test(String.fromCharCode(...table.subarray(at, at + 11))))
      [from, to] = [offset, offset + table[at + 16]];
  }
  return Array.from({ length: count }, (_, k) => {
    const row = table.subarray(first + k * width, first + (k + 1) * width);
    const field = row.subarray(from, to).filter((byte) => byte !== 0);
    return { name: nameFrom(decode(field)), isDeleted: row[0] === "*".charCodeAt(0) };
  });
}

/** A .cpg names the code page of the .dbf, as `UTF-8`, `1251` or `ANSI 1251`. */
function decoderOf(codePage: Content): (bytes: Uint8Array) => string {
  const label = decodeText(codePage ?? "")
    .trim()
    .replace(/^\D*(125\d)$/, "windows-$1");
  try {
    const decoder = new TextDecoder(label);
    return /^(utf-8|windows-1252)$/.test(decoder.encoding) ? decodeText : (bytes) => decoder.decode(bytes);
  } catch {
    return decodeText;
  }
}
