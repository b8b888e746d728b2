import { checkLimit, decodeText, InputError, isMapping, parseDecimal, respeltKeys } from "#input";
import { axisColumns, hashNotes, numberReader, type Row, readTable, type Table } from "#input/table";
import type { Geometry } from "./cells.ts";
import { inFile } from "./cells.ts";
import { countRows, tablePieces } from "./point-table.ts";

const SUMMARY = /^((grand |sub)?totals?|sum|mean|average):?$/i;
const POINTS = { "#": { x: {}, y: {}, z: {} } };

/** Reads a JSON list of points, each `[x, y]` or `{ x, y }`. The list may be an object's entry `points`. */
export function readJsonPoints(text: string, name: string): Geometry {
  const parsed = parseJson(text, name);
  if (Array.isArray(parsed)) checkCount(parsed.length, name);
  const data = respeltKeys(parsed, { ...POINTS, points: POINTS });
  const list = isMapping(data) ? data.points : data;
  if (!Array.isArray(list))
    throw new InputError(`${name}: this is not a list of points. Write [[0, 0], [1, 0], [0, 1]].`);
  const points = new PointList(name, (k) => `${name}: point ${k + 1}`);
  list.forEach((entry, k) => {
    const point = isMapping(entry) ? [entry.x, entry.y, entry.z ?? 0] : entry;
    if (!Array.isArray(point) || point.length < 2 || point.length > 3 || !point.every(Number.isFinite)) {
      const found = JSON.stringify(entry, (_, value) =>
        value === Infinity || value === -Infinity ? `${value}` : value,
      );
      throw new InputError(`${name}: point ${k + 1} is ${found.slice(0, 60)}. It must be two finite numbers, [x, y].`);
    }
    points.add(point[0], point[1], point[2] ?? 0, k);
  });
  return { kind: "points", points: points.finish(), notes: [] };
}

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const notFinite = /\b(NaN|Infinity)\b/.exec(text);
    const position = notFinite?.index ?? Number(/position (\d+)/.exec(message)?.[1]);
    const place = position >= 0 ? `${name}:${text.slice(0, position).split("\n").length}` : name;
    throw new InputError(
      notFinite
        ? `${place}: a coordinate is ${notFinite[0]}, which is not finite. Correct it or leave the point out.`
        : `${place}: this is not valid JSON (${message.replace(/\s+/g, " ")}). Write [[0, 0], [1, 0], [0, 1]].`,
    );
  }
}

/** Reads CSV or columns of text. A header, which may be a comment, tells which columns are x and y. */
export function readColumns(bytes: Uint8Array, name: string): Geometry {
  const pieces = tablePieces(bytes, name);
  const table: Table = pieces.next().value;
  const { header, titles, rows } = table;
  const first = header ?? rows[0];
  if (!first) throw new InputError(`${name}: the file is empty. Give a mesh, an outline or a list of points.`);
  const isBlankParted = table.delimiter.trim() === "";
  const rowCount = Math.max(rows.length, countRows(bytes, rows[0]?.line ?? 1));
  const counted = header ? Number.NaN : first.cells.reduce((sum, cell) => sum + Number(cell), 1);
  if (isBlankParted && first.cells.length === 2 && counted === rowCount) {
    const outline = countedOutline(rows.length === rowCount ? rows : readTable(decodeText(bytes), name).rows, name);
    if (outline) return outline;
  }

  const isCount = first.cells.length === 1 && counted === rowCount;
  checkCount(rowCount - Number(isCount), name);
  const body = isCount ? rows.slice(1) : rows;
  const width = (isCount ? (body[0] ?? first) : first).cells.length;
  const commas = table.delimiter === "," ? " If it has decimal commas, part the columns with semicolons." : "";
  let [x, y, z] = axisColumns(titles);
  if (x < 0 || y < 0) {
    if (width < 2 || width > (header ? 2 : 3)) {
      throw new InputError(
        `${name}:${first.line}: this is neither a known format of mesh nor two columns of points. ` +
          `If it holds points, start it with a header that names the columns x and y.${commas}`,
      );
    }
    [x, y, z] = [0, 1, width > 2 ? 2 : -1];
  }

  // Only with a header and a delimiter is it plain which cells a short row lacks.
  const fewest = header && table.delimiter !== " " ? Math.max(x, y, z) + 1 : width;
  const points = new PointList(name, (line) => `${name}:${line}: this point`);
  const hashLines: number[] = [];
  function addRows(piece: Table, own: Row[]): void {
    const number = numberReader(piece, z < 0 ? [x, y] : [x, y, z]);
    const coordinate = (row: Row, column: number) => finite(number(row, column), row, column, name);
    for (const line of piece.hashLines) hashLines.push(line);
    for (const row of own) {
      const { length } = row.cells;
      if (length < fewest || length > width) {
        const cure = `Give each row the same.${length > width ? commas : ""}`;
        throw new InputError(`${name}:${row.line}: expected ${width} columns, but found ${length}. ${cure}`);
      }
      const summary = row.cells.find((cell) => SUMMARY.test(cell));
      if (summary) {
        throw new InputError(
          `${name}:${row.line}: the row "${summary}" sums up the others. Remove it, or rename it if it is a point.`,
        );
      }
      points.add(coordinate(row, x), coordinate(row, y), z < 0 ? 0 : coordinate(row, z), row.line);
    }
  }
  addRows(table, body);
  for (const piece of pieces) addRows(piece, piece.rows);
  return { kind: "points", points: points.finish(), notes: hashNotes({ name, hashLines }) };
}

function checkCount(points: number, name: string): void {
  inFile(name, () => checkLimit("nodes", points, "Give fewer points."));
}

function finite(value: number, { cells, line }: Row, column: number, name: string): number {
  if (Number.isFinite(value)) return value;
  const found = JSON.stringify(cells[column].slice(0, 40));
  throw new InputError(
    `${name}:${line}: the coordinate ${found} is not a finite number. Correct it or leave the point out.`,
  );
}

/** The counts of points and segments, then exactly that many of each, with the points counted from 0. */
function countedOutline([header, ...rows]: Row[], name: string): Geometry | undefined {
  const isWholePair = ({ cells }: Row) => cells.length === 2 && cells.every((cell) => /^\d+$/.test(cell));
  const [count, segmentCount] = header.cells.map(Number);
  if (!isWholePair(header) || count < 3 || segmentCount < 1 || count + segmentCount !== rows.length) return undefined;
  const [pointRows, segmentRows] = [rows.slice(0, count), rows.slice(count)];
  const segments = segmentRows.flatMap(({ cells }) => cells.map(Number));
  if (!segmentRows.every(isWholePair) || pointRows.some(({ cells }) => cells.length !== 2)) return undefined;
  if (segments.some((end, k) => end >= count || end === segments[k ^ 1])) return undefined;
  const points = pointRows.flatMap((row) => row.cells.map((cell, k) => finite(parseDecimal(cell), row, k, name)));
  const note = `${name} starts with the counts of its points and segments. If every row is a point, add the header "x y".`;
  return { kind: "outline", outline: { points, segments }, notes: [note] };
}

/** Points that must share one z. `describe` turns a point's place into the start of a message. */
class PointList {
  private readonly points: number[] = [];
  private height = 0;

  constructor(
    private readonly name: string,
    private readonly describe: (place: number) => string,
  ) {}

  add(x: number, y: number, z: number, place: number): void {
    if (this.points.length === 0) this.height = z;
    if (z !== this.height) {
      throw new InputError(
        `${this.describe(place)} has z = ${z} and the first has ${this.height}, so the points are three-dimensional. ` +
          "Give only x and y; in a table, a header such as x,y,u says that the third column is no coordinate.",
      );
    }
    this.points.push(x, y);
  }

  finish(): Float64Array {
    if (this.points.length === 0) throw new InputError(`${this.name}: the file has no points. Give at least three.`);
    checkCount(this.points.length / 2, this.name);
    return Float64Array.from(this.points);
  }
}
