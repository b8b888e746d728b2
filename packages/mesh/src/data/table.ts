// A column of a table, against its x and y or against its t.
import { didYouMean, InputError } from "#input";
import { axisColumns, hashNotes, numberReader, readTable, type Table } from "#input/table";
import type { Dataset } from "./dataset.ts";
import { scatteredData } from "./on-mesh.ts";
import { seriesData } from "./series.ts";

/** The titles of a column of times, the likeliest first: a lone T is more often a temperature. */
const TIMES = [/^t$/, /^time$/i, /^(t|[Tt]ime|TIME)[ _](s|sec|min|h|hr|d|days?|yr|years?)$/, /^T$/];

/** As in `10%` and `3 mm`. Such a cell is meant as a value, so it is no gap. */
const WITH_UNIT = /^\s*[-+]?[.,]?\d[\d.,]*\s*(?:[%‰°]|(?![eE][-+]?\d)\p{L})/u;

/** A title without its quotes and its unit, as in `K (m/s)`, `K [m/s]` and `t/s`. */
const bare = (title: string) => title.replace(/\s*([([/,]| in ).*$/s, "").replace(/^["']|["']$/g, "");

export function readColumn(text: string, name: string, column?: string): Dataset {
  const timeColumn = (titles: readonly string[]) =>
    TIMES.map((pattern) => titles.findIndex((title) => title !== column && pattern.test(bare(title)))).find(
      (k) => k >= 0,
    ) ?? -1;
  const table = readTable(text, name, { isHeader: (titles) => titles.length > 1 && timeColumn(titles) >= 0 });
  const { titles, rows } = table;
  const [x, y] = axisColumns(titles);
  const keys = x >= 0 && y >= 0 ? [x, y] : x < 0 && y < 0 ? [timeColumn(titles)] : [-1];
  if (keys[0] < 0) {
    const found = titles.length > 0 ? `Its columns are: ${titles.join(", ")}.` : "Name them in a row above the data.";
    throw new InputError(`${name} needs the columns x and y, or the column t and neither of those. ${found}`);
  }
  if (rows.length === 0) throw new InputError(`${name} has no rows below its header. Add some.`);
  const own = columnOf(table, keys, column);
  const number = numberReader(table, [...keys, own]);
  const places = rows.flatMap((row) =>
    keys.map((key) => {
      const value = number(row, key);
      if (Number.isFinite(value)) return value;
      const cause = `${titles[key]} is "${(row.cells[key] ?? "").slice(0, 40)}", which is not a number`;
      throw new InputError(`${name}:${row.line}: ${cause}. Correct it or leave the row out.`);
    }),
  );
  const wide = rows.find(({ cells }) => cells.length > titles.length);
  if (wide) {
    const cause = `the row has ${wide.cells.length} cells, but the header has ${titles.length}`;
    throw new InputError(`${name}:${wide.line}: ${cause}. Look for a stray delimiter or a decimal comma.`);
  }
  const values = rows.map((row) => number(row, own));
  const marked = rows.find(({ cells }, k) => !Number.isFinite(values[k]) && WITH_UNIT.test(cells[own] ?? ""));
  if (marked) {
    const cause = `${titles[own]} is "${marked.cells[own].slice(0, 40)}", which is a number with a unit or a sign after it`;
    throw new InputError(`${name}:${marked.line}: ${cause}. Keep only the number, and scale it in the expression.`);
  }
  const lines = rows.map(({ line }) => line);
  if (keys.length === 2) return withNotes(scatteredData(places, values, { name, lines }), table);
  // A log may have its newest row first.
  if (places.every((time, k) => !(time > places[k - 1])) && places[0] > places[places.length - 1])
    for (const list of [places, values, lines]) list.reverse();
  return withNotes(seriesData(places, values, { name, lines }), table);
}

function withNotes(data: Dataset, table: Table): Dataset {
  const [notes, { warning }] = [hashNotes(table), data];
  return Object.assign(data, { warning: () => [...notes, warning() ?? []].flat().join(" ") || undefined });
}

function columnOf({ name, titles }: Table, keys: readonly number[], wanted?: string): number {
  const others = titles.map((_, k) => k).filter((k) => !keys.includes(k));
  const listed = `Its columns are: ${titles.join(", ")}.`;
  if (wanted === undefined) {
    if (others.length === 1) return others[0];
    throw new InputError(`missing. Say which column of ${name} to use. ${listed}`, ["column"]);
  }
  const loosely = (title: string) => title.trim().toLowerCase() === wanted.trim().toLowerCase();
  const tests = [
    (title: string) => title === wanted,
    (title: string) => bare(title) === wanted,
    loosely,
    (title: string) => loosely(bare(title)),
  ];
  const found = tests.map((test) => [...titles.keys()].filter((k) => test(titles[k]))).find(({ length }) => length > 0);
  if (!found)
    throw new InputError(`${name} has no column "${wanted}".${didYouMean(wanted, titles)} ${listed}`, ["column"]);
  if (found.length === 1) return found[0];
  throw new InputError(`${name} has ${found.length} columns that "${wanted}" could mean. Rename one. ${listed}`, [
    "column",
  ]);
}
