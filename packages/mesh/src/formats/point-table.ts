// A table of points may be longer than any string, and its rows take many times their bytes, so it is read in pieces.
import { decodeText, linePieces } from "#input";
import { readTable, type Table } from "#input/table";

const [NEWLINE, SPACE, HASH, PERCENT, SLASH, ZERO, NINE] = Array.from("\n #%/09", (char) => char.charCodeAt(0));
/** So many rows at the top are put before every later piece, to have it read in the same way. */
const LEADING_ROWS = 200;

/** The table in pieces. They share the header of the first, and their rows have the lines of the file. */
export function* tablePieces(bytes: Uint8Array, name: string): Generator<Table> {
  let [top, topLines, linesRead] = ["", 0, 0];
  for (const piece of linePieces(bytes)) {
    const text = decodeText(piece);
    const table = readTable(top + text, name, { linesBefore: linesRead - topLines });
    const isOwn = (line: number) => line > linesRead;
    yield { ...table, rows: table.rows.filter(({ line }) => isOwn(line)), hashLines: table.hashLines.filter(isOwn) };
    if (piece.length === bytes.length) return;
    const lines = text.split("\n");
    if (linesRead === 0) {
      topLines = Math.min(lines.length, table.rows[LEADING_ROWS]?.line ?? Infinity) - 1;
      top = `${lines.slice(0, topLines).join("\n")}\n`;
    }
    linesRead += lines.length - 1;
  }
}

/** How many lines, from this one on, have a digit and are no comments. */
export function countRows(bytes: Uint8Array, firstLine: number): number {
  let count = 0;
  for (let at = 0, line = 1; at < bytes.length; line++) {
    const end = bytes.indexOf(NEWLINE, at) + 1 || bytes.length;
    while (at < end && bytes[at] <= SPACE) at++;
    if (line >= firstLine && bytes[at] !== HASH && bytes[at] !== PERCENT && bytes[at] !== SLASH) {
      while (at < end && (bytes[at] < ZERO || bytes[at] > NINE)) at++;
      if (at < end) count++;
    }
    at = end;
  }
  return count;
}
