import type { Mesh } from "trivol/mesh";
import { InputError } from "#input";
import { axisColumns, numberReader, readTable } from "#input/table";

/** The numeric columns of a CSV table beside `x` and `y`, at the nodes of the mesh that was made of its points. */
export function tableFields(text: string, name: string, { points }: Mesh): Record<string, Float64Array> {
  const table = readTable(text, name);
  const [x, y] = axisColumns(table.titles);
  if (x < 0 || y < 0) return {};
  const coordinate = numberReader(table, [x, y]);
  const rowAt = new Map(table.rows.map((row) => [`${coordinate(row, x)} ${coordinate(row, y)}`, row]));
  const nodeRows = Array.from({ length: points.length / 2 }, (_, k) =>
    rowAt.get(`${points[2 * k]} ${points[2 * k + 1]}`),
  );

  const columns = table.titles.flatMap((title, column) => {
    if (column === x || column === y) return [];
    const number = numberReader(table, [x, y, column]);
    const values = Float64Array.from(nodeRows, (row) => (row ? number(row, column) : Number.NaN));
    if (!values.some(Number.isFinite)) return [];
    const gap = values.findIndex((value) => !Number.isFinite(value));
    if (gap < 0) return [[title, values] as const];
    const place = `x = ${points[2 * gap]}, y = ${points[2 * gap + 1]}`;
    throw new InputError(`${name}: "${title}" is not a finite number at ${place}. Correct it or leave the row out.`);
  });
  return Object.fromEntries(columns);
}
