// The columns of a study's table, which every format shares.

import type { Measured, StudyRow, StudyTable } from "trivol/case";
import { isErrorMeasure } from "#case";
import { formatNumber } from "#input";

export interface Column {
  /** Short, for a reader who sees the column beside its measure. */
  heading: string;
  /** Unique in the table. */
  name: string;
  isNumeric: boolean;
  /** With every digit. */
  value(row: StudyRow): string | number | undefined;
  /** Rounded for reading; empty where there is no value. */
  text(row: StudyRow): string;
}

const asError = (value: number) => value.toExponential(2);
const asValue = (value: number) => {
  if (Number.isInteger(value)) return String(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(5) : value.toPrecision(8);
};

function numeric(name: string, value: (row: StudyRow) => number | undefined, show: (value: number) => string): Column {
  const text = (row: StudyRow) => {
    const number = value(row);
    return number === undefined ? "" : show(number);
  };
  return { heading: name, name, isNumeric: true, value, text };
}

function textual(name: string, value: (row: StudyRow) => string | undefined): Column {
  return { heading: name, name, isNumeric: false, value, text: (row) => value(row) ?? "" };
}

function measureColumns(measure: string, index: number): Column[] {
  const part = (key: keyof Measured, show: (value: number) => string) => ({
    ...numeric(`${measure} ${key}`, (row) => row.measured[index][key], show),
    heading: key,
  });
  const isError = isErrorMeasure(measure);
  return [
    numeric(measure, (row) => row.measured[index].value, isError ? asError : asValue),
    ...(isError ? [] : [part("error", asError)]),
    part("order", (order) => order.toFixed(2)),
    part("extrapolated", asValue),
  ];
}

export const rowsOf = (table: StudyTable) => table.series.flatMap(({ rows }) => rows);

/** The columns in which some row has a value. */
export function columnsOf(table: StudyTable): Column[] {
  const rows = rowsOf(table);
  const unlessMeasured = (column: Column) => (table.measures.includes(column.name) ? [] : [column]);
  return [
    ...table.keys.map((key, k) => textual(key, (row) => row.labels[k])),
    ...(table.refines
      ? [
          numeric(
            "h",
            (row) => row.size,
            (size) => formatNumber(size, 4),
          ),
        ]
      : []),
    ...unlessMeasured(numeric("nodes", (row) => row.nodes, String)),
    ...(rows.some((row) => row.steps) ? unlessMeasured(numeric("steps", (row) => row.steps, String)) : []),
    ...table.measures.flatMap(measureColumns),
    ...unlessMeasured(
      numeric(
        "seconds",
        (row) => row.seconds,
        (seconds) => seconds.toFixed(3),
      ),
    ),
    textual("failure", (row) => row.failure),
  ].filter((column) => rows.some((row) => column.value(row) !== undefined));
}
