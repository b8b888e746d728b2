// A study's rows, from a CSV file as a spreadsheet saves it. A fault in the header refuses the file; one in a row fails that row.
import { codePageDoubt, countOf, decodeText, InputError, type KeyTree, mistakesOf } from "#input";
import { numberReader, type Row, splitCells } from "#input/table";
import { parsePath, parseSetting } from "../load/setting.ts";
import { parseYaml } from "../load/yaml.ts";
import { type Change, mistakesIn, refuseAny, respeltChange } from "./changes.ts";

export interface BookRow {
  readonly id?: string;
  /** The file and the line. */
  readonly place: string;
  readonly line: number;
  readonly changes: Change[];
  /** Why it cannot be read. */
  readonly fault?: string;
}

export interface Book {
  readonly hasIds: boolean;
  readonly paths: string[];
  readonly rows: BookRow[];
  readonly warnings: string[];
}

const DELIMITERS = /[,;\t|]/;
/** A quoted cell may run over this many lines. Past that, its quote is taken to be unclosed. */
const LONGEST_CELL = 10;
const OPEN_QUOTE = "a quote is not closed at the end of its cell. Close it or remove it.";

export function readBook(content: Uint8Array | string, name: string, tree: KeyTree): Book {
  const lines = decodeText(content).split("\n");
  const top = lines.findIndex((line) => isHeader(line, tree));
  if (top < 0) {
    const cure = "Save it as CSV, with a first row such as id,contract.strike,contract.expiry.";
    throw new InputError(`${name}: no row names the columns. ${cure}`);
  }
  // A lone column may have decimal commas.
  const delimiter = DELIMITERS.exec(lines[top])?.[0] ?? "\t";
  const [header, ...records] = recordsOf(lines, top, delimiter);
  const paths = pathsOf(header, name, tree);
  if (records.length === 0) throw new InputError(`${name}: there are no rows below the header. Give one for each run.`);

  const columns = paths.flatMap((path, k) => (path === "" || path === "id" ? [] : k));
  const bare = records.map(({ line, cells }) => ({ line, cells: cells.map((cell) => cell.replace(/ ?%$/, "")) }));
  const numberAt = numberReader({ name, delimiter, titles: paths, rows: bare }, columns);

  function changesOf({ cells, line, isOpen }: BookRecord, index: number): Change[] {
    if (isOpen) throw new InputError(OPEN_QUOTE);
    const stray = cells.findIndex((cell, k) => cell !== "" && !paths[k]);
    if (stray >= 0) {
      const cure = `Name the column, or quote a cell that holds "${delimiter}".`;
      throw new InputError(`cell ${stray + 1} is under no header. ${cure}`);
    }
    return columns
      .filter((k) => cells[k])
      .map((k) => {
        const number = numberAt({ line, cells: bare[index].cells }, k);
        if (Number.isNaN(number)) return respeltChange([paths[k], valueIn(cells[k], paths[k])], tree);
        return [paths[k], cells[k].endsWith("%") ? Number((number / 100).toPrecision(15)) : number];
      });
  }

  const rows = records.map((record, index): BookRow => {
    const { line, cells } = record;
    const row = { id: cells[paths.indexOf("id")] || undefined, line, place: `${name}:${line}` };
    try {
      return { ...row, changes: changesOf(record, index) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { ...row, changes: [], fault: error.message.replace(`${row.place}: `, "") };
    }
  });
  const garbled = codePageDoubt(content, rows.map(({ id }) => id ?? "").join(" "));
  const warnings = [...repeatedIds(rows), ...(garbled ? [`${name}: ${garbled}`] : [])];
  return { hasIds: paths.includes("id"), paths, rows, warnings };
}

/** Titles and `sep=;` may stand above the header. */
function isHeader(line: string, tree: KeyTree): boolean {
  const words = line.split(DELIMITERS).map((cell) => cell.replaceAll('"', "").trim());
  const sections = Object.keys(tree).map((key) => key.toLowerCase());
  return words.some(
    (word) => /^id$/i.test(word) || (!word.includes(" ") && sections.includes(word.toLowerCase().split(".")[0])),
  );
}

interface BookRecord extends Row {
  readonly isOpen?: boolean;
}

/** Each record is split by itself, so that an unclosed quote swallows no other. */
function recordsOf(lines: readonly string[], top: number, delimiter: string): BookRecord[] {
  const records: BookRecord[] = [];
  for (let start = top; start < lines.length; ) {
    let cells: string[] | undefined;
    let count = 0;
    while (!cells && count++ < LONGEST_CELL) {
      const text = lines.slice(start, start + count).join("\n");
      mistakesOf(() => {
        cells = splitCells(text, delimiter, "")[0] ?? [];
      });
    }
    const trimmed = (cells ?? lines[start].replaceAll('"', "").split(delimiter)).map((cell) => cell.trim());
    if (trimmed.some(Boolean)) records.push({ line: start + 1, cells: trimmed, isOpen: !cells });
    start += cells ? count : 1;
  }
  return records;
}

function pathsOf({ cells, line }: Row, name: string, tree: KeyTree): string[] {
  const paths = cells.map((cell) =>
    /^(id)?$/i.test(cell) ? cell.toLowerCase() : parsePath(respeltChange([cell, null], tree)[0]).join("."),
  );
  const faultsOf = (path: string, k: number): string[] => {
    if (path !== "" && paths.indexOf(path) < k) return ["this column comes twice. Remove one."];
    return path === "" || path === "id" ? [] : mistakesIn([path, undefined], tree, []).map(({ message }) => message);
  };
  refuseAny(
    paths.flatMap((path, k) =>
      faultsOf(path, k).map((fault) => ({ path: [], message: `${name}:${line}: ${path}: ${fault}` })),
    ),
  );
  return paths;
}

/** Only lists, mappings and a few words are YAML: to that, a spreadsheet's `#N/A` would be a comment. */
function valueIn(cell: string, path: string): unknown {
  if (!/^[[{]|^(null|true|false)$/i.test(cell)) return cell;
  return parseSetting(`${path}=${cell}`, parseYaml("")).value ?? null;
}

function repeatedIds(rows: readonly BookRow[]): string[] {
  const seen = new Set<string>();
  const repeats = rows.filter(({ id }) => id !== undefined && seen.size === seen.add(id).size);
  if (repeats.length === 0) return [];
  const more = repeats.length > 1 ? `, and so do those of ${countOf(repeats.length - 1, "other row")}` : "";
  return [`${repeats[0].place}: the id ${repeats[0].id} repeats an earlier one${more}. Each row is run.`];
}
