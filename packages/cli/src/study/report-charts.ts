// Which plots a study's table calls for.
import { isErrorMeasure } from "#case";
import type { Chart } from "#viz";
import { chosenPanel } from "./chosen-panels.ts";
import {
  ESTIMATE_NOTE,
  errorOf,
  keyAxis,
  linesOf,
  namedSeries,
  type Quantity,
  spanDecades,
  valuesOf,
} from "./quantities.ts";
import { columnLabel, type ShownTable } from "./wording.ts";

/** The charts of one measure, or one panel of the user's choice. */
export interface Figure {
  charts: Chart[];
  caption: string;
}

/** The panels that the study chooses, or else a figure for each measure that any run gave. */
export function figuresOf(table: ShownTable): Figure[] {
  if (table.panels) {
    return table.panels.flatMap((panel) => {
      const { chart, caption } = chosenPanel(table, panel);
      return chart ? { charts: [chart], caption: sentence(caption) } : [];
    });
  }
  return table.measures.flatMap((_, k) => {
    if (valuesOf(table, (row) => row.measured[k]?.value).length === 0) return [];
    return table.refines ? convergence(table, k) : sweep(table, k);
  });
}

/** A word gets a capital, and a symbol such as u does not. */
const sentence = (text: string) => text.replace(/^[a-z](?=[a-z]{2})/, (letter) => letter.toUpperCase());

function convergence(table: ShownTable, k: number): Figure {
  const measure = columnLabel(table, table.measures[k]);
  const series = namedSeries(table);
  const against = (x: Quantity, y: Quantity) => linesOf(series, x, y, true);
  const value: Quantity = (row) => row.measured[k]?.value;
  const { error, title, isEstimated } = errorOf(table, k);
  const x = { title: columnLabel(table, "h"), log: true };
  const errors = valuesOf(table, error);
  if (!errors.some((each) => each > 0)) {
    const chart = { x, y: fitted(measure, table, value), series: against((row) => row.size, value) };
    return { charts: [chart], caption: sentence(`${measure} against ${x.title}.`) };
  }

  const y = { title: isErrorMeasure(table.measures[k]) ? measure : title, log: true };
  const orders = series.flatMap(({ rows }) => rows.flatMap((row) => row.measured[k]?.order ?? []).slice(-1));
  const slopes = [...new Set(orders.map(Math.round))].filter((order) => order >= 1 && order <= 6).slice(0, 3);
  const bySize = against((row) => row.size, error);
  const blank = bySize.flatMap((line) => (line.name && !line.points.some(([, at]) => at > 0) ? line.name : []));
  const drawn = (lines: Chart["series"]) => lines.filter((line) => !blank.includes(line.name));
  const time = { title: columnLabel(table, "seconds"), log: true };
  const charts = [
    { x, y, series: drawn(bySize), slopes: slopes.length > 0 ? slopes : [1, 2] },
    { x: time, y, series: drawn(against((row) => row.seconds, error)) },
  ];
  // A lone run, such as a closed form that serves as the reference, is not missed.
  const missed = series.flatMap((each) => (each.rows.length > 1 && blank.includes(each.name) ? each.name : []));
  const sentences = [
    sentence(`${y.title} against ${x.title} and against computing time.`),
    isEstimated && ESTIMATE_NOTE,
    errors.includes(0) && "Errors of zero are left out.",
    missed.length > 0 && `There is no error to draw for: ${missed.join("; ")}.`,
  ];
  return { charts, caption: sentences.filter(Boolean).join(" ") };
}

function sweep(table: ShownTable, k: number): Figure {
  const measure = columnLabel(table, table.measures[k]);
  const { along, axis: x } = keyAxis(table, table.keys.length - 1);
  const chartOf = (title: string, y: Quantity) => {
    return { x, y: fitted(title, table, y), series: linesOf(namedSeries(table), along, y, false) };
  };
  const { error, title } = errorOf(table, k);
  const charts = [chartOf(measure, (row) => row.measured[k]?.value)];
  if (!isErrorMeasure(table.measures[k]) && valuesOf(table, error).length > 0) charts.push(chartOf(title, error));
  return { charts, caption: sentence(`${measure}${charts.length > 1 ? " and its error" : ""} against ${x.title}.`) };
}

function fitted(title: string, table: ShownTable, quantity: Quantity): Chart["y"] {
  return { title, log: spanDecades(valuesOf(table, quantity)) };
}
