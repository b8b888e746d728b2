// From the columns of a study's table to the axes and the curves of a chart.
import type { StudyRow, StudySeries, StudyTable } from "trivol/case";
import type { Chart } from "#viz";
import { rowsOf } from "./columns.ts";
import { columnLabel, type ShownTable, seriesLabel, valueLabel } from "./wording.ts";

/** A number for each row; undefined where there is none. */
export type Quantity = (row: StudyRow) => number | undefined;

export const valuesOf = (table: StudyTable, quantity: Quantity) => rowsOf(table).flatMap((row) => quantity(row) ?? []);

/** Whether values call for a logarithmic axis, being positive and far apart. */
export function spanDecades(values: readonly number[]): boolean {
  const sorted = Float64Array.from(values).sort();
  return sorted[0] > 0 && sorted[sorted.length - 1] >= 30 * sorted[0];
}

/** The error of measure k. Where no value is known, it is the distance from the series' last extrapolated value. */
export function errorOf(table: ShownTable, k: number): { error: Quantity; title: string; isEstimated: boolean } {
  const estimates = new Map<StudyRow, number>();
  for (const { rows } of table.series) {
    const limit = rows.findLast((row) => row.measured[k]?.extrapolated !== undefined)?.measured[k].extrapolated;
    for (const row of rows) {
      const { value, error } = row.measured[k] ?? {};
      if (error === undefined && value !== undefined && limit !== undefined)
        estimates.set(row, Math.abs(value - limit));
    }
  }
  const column = `${table.measures[k]} error`;
  const isEstimated = estimates.size > 0;
  const title = `${isEstimated && !table.labels?.has(column) ? "estimated " : ""}${columnLabel(table, column)}`;
  return { error: (row) => row.measured[k]?.error ?? estimates.get(row), title, isEstimated };
}

export const ESTIMATE_NOTE =
  "Where no value is known, the error is the distance from the last extrapolated value of the series.";

/** The values of key number k along an axis: as numbers if they all are, or else as categories. */
export function keyAxis(table: ShownTable, k: number): { along: Quantity; axis: Chart["x"] } {
  const key = table.keys[k] ?? "run";
  const title = columnLabel(table, key);
  const labelOf = (row: StudyRow) => row.labels[k] ?? "";
  const labels = [...new Set(rowsOf(table).map(labelOf))];
  // A closed form has no level.
  const given = key === "level" ? labels.filter(Boolean) : labels;
  if (given.every((label) => label.trim() !== "" && Number.isFinite(Number(label)))) {
    const along: Quantity = (row) => (labelOf(row) === "" ? undefined : Number(labelOf(row)));
    return { along, axis: { title, log: spanDecades(valuesOf(table, along)) } };
  }
  const categories = labels.map((label) => valueLabel(table, key, label) ?? label);
  return { along: (row) => labels.indexOf(labelOf(row)), axis: { title, categories } };
}

/** The table's series, under the names that a legend gives them. */
export function namedSeries(table: ShownTable): StudySeries[] {
  const { along, series } = table;
  return along === undefined ? series : series.map(({ rows }) => ({ name: seriesLabel(table, rows[0], along), rows }));
}

/** A curve for each series, joined in the order of its runs, or else from left to right. */
export function linesOf(series: readonly StudySeries[], x: Quantity, y: Quantity, inOrder: boolean): Chart["series"] {
  return series.map(({ name, rows }) => {
    const points = rows.map((row) => [x(row) ?? NaN, y(row) ?? NaN] as const);
    return { name, points: inOrder ? points : points.filter(([at]) => !Number.isNaN(at)).sort(([a], [b]) => a - b) };
  });
}
