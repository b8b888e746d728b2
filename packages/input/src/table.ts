// Tables of numbers, as spreadsheets and people write them. Apart from index.ts, so that only its users load the parser.
import Papa from "papaparse/papaparse.min.js";
import { InputError } from "./errors.ts";
import { numeralCure, parseDecimal, withPlainMinus } from "./numerals.ts";

export interface Row {
  readonly line: number;
  readonly cells: string[];
}

export interface Table {
  readonly name: string;
  /** A space stands for any run of blanks. */
  readonly delimiter: string;
  /** The row that names the columns, if there is one. */
  readonly header?: Row;
  /** The header's cells, or else the words of a comment just above the data. */
  readonly titles: string[];
  readonly rows: Row[];
}

const COMMENT = /^\s*(#|%|\/\/)/;
const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;
/** A number whose one mark may part either decimals or thousands. */
const TWO_WAYS = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** The titles of the columns x, y and z. A unit may follow, as in `x (m)`, `x [m]`, `x/m` and `x_mm`. */
const AXES = [
  "x(.?coord(inate)?)?|lon|lng|long|longitude|east|easting|points[:_]0",
  "y(.?coord(inate)?)?|lat|latitude|north|northing|points[:_]1",
  "z(.?coord(inate)?)?|points[:_]2",
].map((titles) => new RegExp(`^["']?(${titles})["']?(\\s*($|[([])|( ?[/,] ?| in |[ _])([kcmuµμn]?m|ft|deg)$)`, "i"));
/** How many lines are looked at to tell the delimiter. */
const SAMPLE = 200;

/**
 * Reads CSV or columns of text. Comments, empty rows and columns, titles and a row of units are left out. The header is
 * the row that names x and y, or else one that `isHeader` knows.
 */
export function readTable(text: string, name: string, isHeader?: (cells: string[]) => boolean): Table {
  const lines = text.split("\n");
  const declared = /^"?sep=(.)/i.exec(lines[0])?.[1];
  const data = lines.map((line) => (COMMENT.test(line) ? "" : line.includes('"') ? line : line.replace(/\s#.*/, "")));
  if (declared) data[0] = "";
  const delimiter = declared ?? likeliestDelimiter(data.filter((line) => /\w/.test(line)).slice(0, SAMPLE));
  const { header, rows } = splitHeader(withoutEmptyColumns(splitRows(data, delimiter, name)), isHeader);
  const comment = lines[(rows[0]?.line ?? 0) - 2] ?? "";
  const words = COMMENT.test(comment) ? splitWords(comment.replace(COMMENT, "").replace(/[,;]/g, " ")) : [];
  const titles = header?.cells ?? (words.length === rows[0]?.cells.length ? words : []);
  return { name, delimiter, header, titles, rows };
}

/** The columns with the titles of x, y and z, or −1 for each that is absent. */
export function axisColumns(titles: readonly string[]): number[] {
  return AXES.map((axis) => titles.findIndex((title) => axis.test(title)));
}

/**
 * A reader of the numbers in some columns, which gives NaN for other text.
 * `1,234` and `1.234` are decimals only where the rest of those columns, or else the delimiter, agrees.
 */
export function numberReader({ name, delimiter, rows }: Table, columns: readonly number[]) {
  const uses = (decimals: RegExp) =>
    rows.some(({ cells }) => columns.some((k) => decimals.test(cells[k]) && !TWO_WAYS.test(cells[k])));
  const hasCommas = uses(/^[^,a-z]*,\d+(e[+-]?\d+)?$/i);
  const hasPoints = uses(/^[^.a-z]*\.\d+(e[+-]?\d+)?$/i);
  const commaIsDecimal = !hasPoints && (hasCommas || delimiter === ";");
  return ({ cells, line }: Row, column: number): number => {
    const cell = cells[column] ?? "";
    if ((cell.includes(",") ? commaIsDecimal : !hasCommas) || !TWO_WAYS.test(cell)) return parseNumeral(cell);
    const cure = numeralCure(withPlainMinus(cell).replace(".", ",")).replace("comma", "mark");
    throw new InputError(`${name}:${line}: "${cell}" is ambiguous.${cure} Use one decimal mark throughout.`);
  };
}

/** A number with either decimal mark, and perhaps with other marks between its thousands. */
function parseNumeral(cell: string): number {
  const value = parseDecimal(cell.replace(",", "."));
  if (!Number.isNaN(value)) return value;
  const grouped = /^([+−-]?[1-9]\d{0,2}([ ,.'’])\d{3}(?:\2\d{3}){0,6})(?:(?!\2)[.,](\d+))?$/.exec(cell);
  return grouped ? parseDecimal(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? 0}`) : value;
}

const isNumber = (cell: string) => !Number.isNaN(parseNumeral(cell)) || NOT_FINITE.test(cell);
const countNumbers = (cells: string[]) => cells.filter(isNumber).length;

/** The delimiter that leaves the largest share of numbers, in rows with two or more. */
function likeliestDelimiter(sample: string[]): string {
  const unquoted = sample.map((line) =>
    line.slice(0, 4096).replace(/"([^"]*)"/g, (_, cell) => (isNumber(cell) ? "0" : "a")),
  );
  const score = (delimiter: string) =>
    unquoted.reduce((sum, line) => {
      const cells = delimiter === " " ? splitWords(line) : line.split(delimiter).map((cell) => cell.trim());
      const numbers = countNumbers(cells);
      return numbers < 2 ? sum : sum + numbers / cells.filter(Boolean).length;
    }, 0);
  // Tabs that only align the columns differ in number from row to row, and are blanks.
  const tabCounts = new Set(unquoted.map((line) => line.split("\t").length).filter((count) => count > 1));
  const isAligned = tabCounts.size > 1 && unquoted.some((line) => /\t\t\S/.test(line));
  const candidates = [";", ...(isAligned ? [] : ["\t"]), ",", "|", " "];
  const scores = candidates.map(score);
  const best = Math.max(...scores);
  // Semicolons in every row settle it, whatever the commas between them would give.
  const last = unquoted.slice(-3);
  if (scores[0] > 0 && last.every((line) => line.includes(";"))) return ";";
  if (best > 0) return candidates[scores.indexOf(best)];
  return candidates.find((mark) => last.at(-1)?.includes(mark)) ?? " ";
}

/** Words between blanks. A quoted one may hold blanks, and a unit in brackets stays with its word. */
function splitWords(line: string): string[] {
  if (!/["([]/.test(line)) return line.trim().split(/\s+/);
  return Array.from(line.matchAll(/"([^"]*)"|\S+(?: [([]\S{0,20}[)\]])?/g), ([word, quoted]) => quoted ?? word);
}

function splitRows(lines: string[], delimiter: string, name: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  for (const raw of delimiter === " " ? lines.map(splitWords) : splitCells(lines.join("\n"), delimiter, name)) {
    const cells = raw.map((cell) => cell.trim());
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) rows.push({ line, cells });
    line++;
    for (const cell of raw) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  }
  return rows;
}

export function splitCells(text: string, delimiter: string, name: string): string[][] {
  // A quote counts only at the very start of a cell, and people put a space before it.
  const tight = text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter, newline: "\n" });
  const open = errors.find(({ type }) => type === "Quotes");
  if (!open) return data;
  const line = tight.slice(0, open.index).split("\n").length;
  throw new InputError(`${name}:${line}: a quote is not closed at the end of its cell. Close it or remove it.`);
}

/** A table may stand anywhere on its sheet. Titles, which have one cell, take no part. */
function withoutEmptyColumns(rows: Row[]): Row[] {
  if (!rows.some(({ cells }) => cells.includes(""))) return rows;
  const used = new Set<number>();
  for (const { cells } of rows) {
    if (cells.length > 1) for (const [k, cell] of cells.entries()) if (cell !== "") used.add(k);
  }
  return rows.map((row) => (row.cells.length > 1 ? { ...row, cells: row.cells.filter((_, k) => used.has(k)) } : row));
}

/** Parts the data from what stands above it. A row that might be a faulty point stays in the data, to be refused. */
function splitHeader(rows: Row[], isHeader?: (cells: string[]) => boolean): { header?: Row; rows: Row[] } {
  const namesAxes = ({ cells }: Row) =>
    axisColumns(cells)
      .slice(0, 2)
      .every((column) => column >= 0);
  const firstNumbers = rows.findIndex(({ cells }) => countNumbers(cells) >= Math.max(2, cells.length / 2));
  const top = rows.slice(0, firstNumbers < 0 ? SAMPLE : firstNumbers);
  const named = top.some(namesAxes)
    ? top.findLastIndex(namesAxes)
    : top.findLastIndex(({ cells }) => isHeader?.(cells));
  if (named >= 0) {
    const isUnits = rows[named + 1]?.cells.every((cell) => !isNumber(cell) && !/^[+-]?\.?\d/.test(cell));
    return { header: rows[named], rows: rows.slice(named + (isUnits ? 2 : 1)) };
  }
  let start = Math.max(firstNumbers, 0);
  const width = rows[start]?.cells.length;
  const mayBeData = ({ cells }: Row) =>
    countNumbers(cells) === cells.length || (cells.length === width && cells.some((cell) => /^[+-]?\.?\d/.test(cell)));
  const faulty = rows.slice(0, start).findIndex(mayBeData);
  if (faulty >= 0) start = faulty;
  const above = rows[start - 1];
  return { header: above?.cells.length === width ? above : undefined, rows: rows.slice(start) };
}
