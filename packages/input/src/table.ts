// Tables of numbers, as spreadsheets and people write them. Apart from index.ts, so that only its users load the parser.
import Papa from "papaparse/papaparse.min.js";
import { InputError } from "./errors.ts";
import { parseDecimal } from "./numerals.ts";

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
  /** The lines that start with `#` and are not comments. */
  readonly hashLines: number[];
}

interface TableOptions {
  /** Knows a header that does not name x and y. */
  isHeader?: (cells: string[]) => boolean;
  /** How many lines of the file stand before the text. */
  linesBefore?: number;
}

const COMMENT = /^\s*(#|%|\/\/)/;
/** What a spreadsheet shows for a formula that failed, as `#N/A`, `#DIV/0!` and `#NAME?`, or in too narrow a column. */
const SHEET_ERROR = /^#(N\/[ADB]|NV|[\p{Lu}¡¿][\p{Lu}_/0]{1,12}[!?]|#{2,})$/u;
const isSheetError = (cell: string) => SHEET_ERROR.test(cell);
const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;
/** A number whose one mark may part either decimals or thousands. */
const TWO_WAYS = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** The titles of the columns x, y and z. A unit may follow, as in `x (m)`, `x [m]`, `x/m` and `x_mm`. */
const AXES = [
  "(point[ _]?)?x(.?coord(inate)?)?|lon|lng|long|longitude|east|easting|points[:_]0",
  "(point[ _]?)?y(.?coord(inate)?)?|lat|latitude|north|northing|points[:_]1",
  "(point[ _]?)?z(.?coord(inate)?)?|points[:_]2",
].map((titles) => new RegExp(`^["']?(${titles})["']?(\\s*($|[([])|( ?[/,] ?| in |[ _])([kcmuµμn]?m|ft|deg)$)`, "i"));
/** How many lines are looked at to tell the delimiter. */
const SAMPLE = 200;

/**
 * Reads CSV or columns of text. Comments, empty rows and columns, titles and a row of units are left out. The header is
 * the row that names x and y, or else one that `isHeader` knows.
 */
export function readTable(text: string, name: string, { isHeader, linesBefore = 0 }: TableOptions = {}): Table {
  const lines = text.split("\n");
  const declared = /^"?sep=(.)/i.exec(lines[0])?.[1];
  const data = lines.map((line) => (COMMENT.test(line) ? "" : withoutRemark(line)));
  if (declared) data[0] = "";
  const marked = lines.flatMap((line, k) => (/^\s*#[^ ]/.test(line) ? k : []));
  const sample = data.filter((line) => /\w/.test(line)).slice(0, SAMPLE);
  const delimiter =
    declared ?? likeliestDelimiter(sample.length > 0 ? sample : marked.slice(0, SAMPLE).map((k) => lines[k]));
  const hashLines: number[] = [];
  function parse(): Table {
    const { header, rows } = splitHeader(withoutEmptyColumns(splitRows(data, delimiter, name, linesBefore)), isHeader);
    const comment = lines[(rows[0]?.line ?? 0) - linesBefore - 2] ?? "";
    const words = COMMENT.test(comment) ? splitWords(comment.replace(COMMENT, "").replace(/[,;]/g, " ")) : [];
    const titles = header?.cells ?? (words.length === rows[0]?.cells.length ? words : []);
    return { name, delimiter, header, titles, rows, hashLines };
  }

  let table = parse();
  for (const testFor of [hashHeaderTest, hashRowTest]) {
    if (marked.length === 0) break;
    const isTaken = testFor(table);
    const taken = marked.filter((k) => {
      const line = withoutRemark(lines[k].trimStart());
      return data[k] === "" && isTaken({ line: linesBefore + k + 1, cells: cellsOf(line, delimiter) });
    });
    for (const k of taken) {
      data[k] = withoutRemark(lines[k].trimStart());
      hashLines.push(linesBefore + k + 1);
    }
    if (taken.length > 0) table = parse();
  }
  return table;
}

/** Says that lines which look like comments were read. */
export function hashNotes({ name, hashLines }: Pick<Table, "name" | "hashLines">): string[] {
  if (hashLines.length === 0) return [];
  const others = hashLines.length > 1 ? `, like ${hashLines.length - 1} more` : "";
  return [
    `${name}:${hashLines[0]}: this line starts with # but has the table's columns, so it was taken as part of the table${others}. ` +
      "To make it a comment, put a space after the #.",
  ];
}

/** A remark follows a blank and a `#`. A spreadsheet's error is none. */
function withoutRemark(line: string): string {
  if (line.includes('"')) return line;
  return line.replace(/\s(#[^\s,;|]*).*/, (all, word) => (isSheetError(word) && !word.startsWith("##") ? all : ""));
}

/** The cells of one line, which may be prose with stray quotes. */
function cellsOf(line: string, delimiter: string): string[] {
  if (delimiter === " ") return splitWords(line);
  const cells = line.includes('"') ? Papa.parse<string[]>(line, { delimiter }).data[0] : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** As `#,x,y`: where nothing else names the columns, a line above the data that names x and y after its first cell. */
function hashHeaderTest({ titles, rows: [first] }: Table): (row: Row) => boolean {
  const isNamed = axisColumns(titles)[0] >= 0;
  return ({ line, cells }) => {
    if (isNamed || (first && (line > first.line || cells.length !== first.cells.length))) return false;
    const [x, y] = axisColumns(cells);
    return x > 0 && y > 0;
  };
}

/** A row starts with a spreadsheet's error or with a label. A `#` before a coordinate, or a number among numbers, is a comment's. */
function hashRowTest({ header, titles, rows }: Table): (row: Row) => boolean {
  const width = (header ?? rows[0])?.cells.length;
  const axes = axisColumns(titles);
  const hasLabels = rows.some(({ cells }) => !isNumber(cells[0]));
  const mayLabel = axes[0] > 0 && axes[1] > 0 ? !axes.includes(0) : hasLabels && !axes.includes(0);
  return ({ line, cells }) => {
    if (line < (header?.line ?? 0) || (cells.length !== width && cells.filter(Boolean).length !== width)) return false;
    const [label, ...rest] = cells;
    const isValue = (cell: string) => isNumber(cell) || isSheetError(cell);
    if (isSheetError(label)) return label.startsWith("##") ? rest.some(isNumber) : rest.length > 0;
    if (!mayLabel || !(axes[0] > 0 ? isValue(cells[axes[0]]) : rest.some(isValue))) return false;
    return label !== "#" && (hasLabels || rows.length === 0 || !isNumber(label.slice(1)));
  };
}

/** The columns with the titles of x, y and z, or −1 for each that is absent. */
export function axisColumns(titles: readonly string[]): number[] {
  return AXES.map((axis) => titles.findIndex((title) => axis.test(title)));
}

/**
 * A reader of the numbers in some columns, which gives NaN for other text.
 * `1,234` and `1.234` are decimals only where the rest of those columns, or else the delimiter, agrees.
 */
export function numberReader({ name, delimiter, titles, rows }: Omit<Table, "hashLines">, columns: readonly number[]) {
  const uses = (decimals: RegExp) =>
    rows.some(({ cells }) => columns.some((k) => decimals.test(cells[k]) && !TWO_WAYS.test(cells[k])));
  const hasCommas = uses(/^[^,a-z]*,\d+(e[+-]?\d+)?$/i);
  const hasPoints = uses(/^[^.a-z]*\.\d+(e[+-]?\d+)?$/i);
  const commaIsDecimal = !hasPoints && (hasCommas || delimiter === ";");
  return ({ cells, line }: Row, column: number): number => {
    const cell = cells[column] ?? "";
    if ((cell.includes(",") ? commaIsDecimal : !hasCommas) || !TWO_WAYS.test(cell)) return parseNumeral(cell);
    const [mark, other] = cell.includes(",") ? [",", "."] : [".", ","];
    const cause = mark === "," ? "A comma may mark decimals or thousands" : "Other numbers have decimal commas";
    throw new InputError(
      `${name}:${line}: "${cell}" is ambiguous in column ${titles[column] ? `"${titles[column]}"` : column + 1}. ` +
        `${cause}: write ${cell.replace(mark, other)} or ${cell.replace(mark, "")}. Use one decimal mark throughout.`,
    );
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

function splitRows(lines: string[], delimiter: string, name: string, linesBefore: number): Row[] {
  const rows: Row[] = [];
  let line = linesBefore + 1;
  for (const raw of delimiter === " "
    ? lines.map(splitWords)
    : splitCells(lines.join("\n"), delimiter, name, linesBefore)) {
    const cells = raw.map((cell) => cell.trim());
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) rows.push({ line, cells });
    line++;
    for (const cell of raw) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  }
  return rows;
}

export function splitCells(text: string, delimiter: string, name: string, linesBefore = 0): string[][] {
  // A quote counts only at the very start of a cell, and people put a space before it.
  const tight = text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter, newline: "\n" });
  const open = errors.find(({ type }) => type === "Quotes");
  if (!open) return data;
  const line = linesBefore + tight.slice(0, open.index).split("\n").length;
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
    const isUnits = rows[named + 1]?.cells.every(
      (cell) => !isNumber(cell) && !isSheetError(cell) && !/^[+-]?\.?\d/.test(cell),
    );
    return { header: rows[named], rows: rows.slice(named + (isUnits ? 2 : 1)) };
  }
  let start = Math.max(firstNumbers, 0);
  const width = rows[start]?.cells.length;
  const mayBeData = ({ cells }: Row) =>
    countNumbers(cells) === cells.length ||
    (cells.length === width && cells.some((cell) => /^[+-]?\.?\d/.test(cell) || isSheetError(cell)));
  const faulty = rows.slice(0, start).findIndex(mayBeData);
  if (faulty >= 0) start = faulty;
  const above = rows[start - 1];
  return { header: above?.cells.length === width ? above : undefined, rows: rows.slice(start) };
}
