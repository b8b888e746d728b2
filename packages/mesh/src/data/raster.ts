// ESRI's ASCII raster: a header of keys and numbers, then the cells row by row from the north.
import { InputError, parseDecimal } from "#input";
import { type Dataset, spatialData } from "./dataset.ts";

const KEY = /^\s*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata(?:_value)?)\s+(\S+)\s*$/i;
/** What marks a gap if the header names nothing. */
const USUAL_GAP = -9999;
/** A gap's mark may have been rounded to single precision in the cells but not in the header. */
const SINGLE = 1e-7;
/** A point this close to a cell, in weight, is on its rim. */
const ROUNDING = 1e-9;

export function isRaster(text: string): boolean {
  return KEY.test(text.trimStart().split("\n", 1)[0]);
}

const numberIn = (word: string) => parseDecimal(word.replace(",", "."));

/** Bilinear between the centres of the cells, and level beyond the outermost. Beside a gap, the other cells share its weight. */
export function readRaster(text: string, name: string): Dataset {
  const lines = text.split("\n");
  const header = new Map<string, number>();
  let first = 0;
  for (; first < lines.length; first++) {
    const [, key, word] = KEY.exec(lines[first]) ?? [];
    if (key) header.set(key.toLowerCase().replace("centre", "center").replace("_value", ""), numberIn(word));
    else if (lines[first].trim()) break;
  }
  function entry(keys: string[], what: string, holds: (value: number) => boolean): number {
    const value = header.get(keys.find((key) => header.has(key)) ?? "") ?? Number.NaN;
    if (Number.isFinite(value) && holds(value)) return value;
    throw new InputError(`${name}: the raster's header needs ${keys[0]}, as ${what}.`);
  }
  const [columns, rows] = ["ncols", "nrows"].map((key) => entry([key], "a count", (n) => Number.isInteger(n) && n > 0));
  const [width, height] = ["dx", "dy"].map((key) => entry(["cellsize", key], "a positive number", (size) => size > 0));
  const [left, bottom] = (["x", "y"] as const).map((axis) => {
    const given = entry([`${axis}llcorner`, `${axis}llcenter`], "a number", () => true);
    return header.has(`${axis}llcorner`) ? given : given - (axis === "x" ? width : height) / 2;
  });
  const cells = readCells(lines, first, header.get("nodata") ?? USUAL_GAP, name);
  if (cells.length !== columns * rows) {
    throw new InputError(
      `${name}: the header promises ${rows} rows of ${columns} values, but there are ${cells.length} in all. Save the raster again.`,
    );
  }

  function valueAt(x: number, y: number): number {
    const across = Math.max(0, Math.min(columns - 1, (x - left) / width - 0.5));
    const down = Math.max(0, Math.min(rows - 1, rows - 0.5 - (y - bottom) / height));
    const column = Math.floor(across);
    const row = Math.floor(down);
    let sum = 0;
    let total = 0;
    let heaviest = 0;
    let heaviestGap = 0;
    for (let k = 0; k < 4; k++) {
      const weight = (1 - Math.abs(column + (k & 1) - across)) * (1 - Math.abs(row + (k >> 1) - down));
      if (weight === 0) continue;
      const value = cells[(row + (k >> 1)) * columns + column + (k & 1)];
      if (Number.isFinite(value)) {
        sum += weight * value;
        total += weight;
        heaviest = Math.max(heaviest, weight);
      } else heaviestGap = Math.max(heaviestGap, weight);
    }
    return heaviestGap > heaviest + ROUNDING ? Number.NaN : sum / total;
  }
  const extent = [left, bottom, left + columns * width, bottom + rows * height];
  return spatialData(name, extent, valueAt, () => ": the cell there is NODATA");
}

function readCells(lines: readonly string[], first: number, gap: number, name: string): number[] {
  const cells: number[] = [];
  for (let line = first; line < lines.length; line++) {
    for (const word of lines[line].match(/\S+/g) ?? []) {
      const value = numberIn(word);
      if (Number.isNaN(value) && !/^[+-]?nan$/i.test(word))
        throw new InputError(`${name}:${line + 1}: "${word.slice(0, 40)}" is not a number. Correct it.`);
      cells.push(Math.abs(value - gap) <= SINGLE * Math.abs(gap) ? Number.NaN : value);
    }
  }
  return cells;
}
