// The charts that a study asks for under `panels`.
import type { StudyPanel, StudyRow, StudySeries } from "trivol/case";
import { isErrorMeasure } from "#case";
import { countOf } from "#input";
import type { Chart } from "#viz";
import { columnsOf, rowsOf } from "./columns.ts";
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
import { columnLabel, type ShownTable, seriesLabel } from "./wording.ts";

interface Plotted {
  quantity: Quantity;
  title: string;
  /** Whether it is an error, or a size or a cost under refinement: these follow power laws. */
  isPower: boolean;
  isEstimated?: boolean;
}

function plotted(table: ShownTable, name: string): Plotted {
  const measure = table.measures.findIndex((each) => name === `${each} error`);
  if (measure >= 0) {
    const { error, ...rest } = errorOf(table, measure);
    return { quantity: error, isPower: true, ...rest };
  }
  const column = columnsOf(table).find((each) => each.isNumeric && each.name === name);
  const isSize = table.refines && ["h", "nodes", "steps", "seconds"].includes(name);
  return {
    quantity: (row) => column?.value(row) as number | undefined,
    title: columnLabel(table, name),
    isPower: isSize || (table.measures.includes(name) && isErrorMeasure(name)),
  };
}

function isLogarithmic(table: ShownTable, columns: readonly Plotted[]): boolean {
  const values = columns.flatMap(({ quantity }) => valuesOf(table, quantity));
  return columns.every(({ isPower }) => isPower) ? values.some((value) => value > 0) : spanDecades(values);
}

/** The runs that differ only in key number k. */
function seriesAlong(table: ShownTable, k: number): StudySeries[] {
  const groups = new Map<string, StudyRow[]>();
  for (const row of rowsOf(table)) {
    const others = JSON.stringify(row.labels.toSpliced(k, 1));
    if (!groups.get(others)?.push(row)) groups.set(others, [row]);
  }
  return [...groups.values()].map((rows) => ({ name: seriesLabel(table, rows[0], k), rows }));
}

function abscissa(table: ShownTable, name: string): ReturnType<typeof keyAxis> {
  if (table.keys.includes(name)) return keyAxis(table, table.keys.indexOf(name));
  const column = plotted(table, name);
  return { along: column.quantity, axis: { title: column.title, log: isLogarithmic(table, [column]) } };
}

/** A panel's chart, unless it has no point to draw; and what it leaves out, for a warning. */
export function chosenPanel(table: ShownTable, panel: StudyPanel): { chart?: Chart; caption: string; loss?: string } {
  const { along, axis } = abscissa(table, panel.x.columns[0]);
  const columns = panel.y.columns.map((name) => plotted(table, name));
  const x = { ...axis, title: panel.x.label ?? axis.title, log: panel.x.log ?? axis.log };
  const y = {
    title: panel.y.label ?? (columns.length > 1 ? sharedTitle(table, panel.y.columns) : columns[0].title),
    log: panel.y.log ?? isLogarithmic(table, columns),
  };
  const key = table.keys.indexOf(panel.x.columns[0]);
  const groups = key < 0 ? namedSeries(table) : seriesAlong(table, key);
  const lines = columns.flatMap(({ quantity, title }) =>
    linesOf(groups, along, quantity, key < 0 && table.refines).map(({ name, points }) => ({
      name: [columns.length > 1 && title, name].filter(Boolean).join(", "),
      points: points.filter((point) => point.every(Number.isFinite)),
    })),
  );
  const fits = ([a, b]: readonly number[]) => (!x.log || a > 0) && (!y.log || b > 0);
  const series = lines.filter(({ points }) => points.some(fits));
  const hidden = lines.flatMap(({ points }) => points.filter((point) => !fits(point))).length;
  const cause = `${countOf(hidden, "point")} at zero or below, which a logarithmic axis cannot show`;
  const caption = [
    `${panel.title ? `${panel.title}: ` : ""}${y.title} against ${x.title}.`,
    columns.some(({ isEstimated }) => isEstimated) && ESTIMATE_NOTE,
    hidden > 0 && `It leaves out ${cause}.`,
  ];
  const loss = series.length === 0 ? "is left out, as no run has a value for both of its axes." : undefined;
  return {
    chart: series.length > 0 ? { title: panel.title, x, y, series, slopes: panel.slopes } : undefined,
    caption: caption.filter(Boolean).join(" "),
    loss: hidden > 0 ? `leaves out ${cause}. Give that axis log: false.` : loss,
  };
}

/** The legend tells several columns apart, so their axis says only what kind they are. */
function sharedTitle({ measures }: ShownTable, columns: readonly string[]): string {
  const kindOf = (name: string) => {
    if (measures.includes(name)) return isErrorMeasure(name) ? "error" : "value";
    return / (error|order)$/.exec(name)?.[1] ?? "value";
  };
  const kinds = new Set(columns.map(kindOf));
  return kinds.size === 1 ? kindOf(columns[0]) : "value";
}

/** A warning for each panel that does not show all that it was asked to. */
export function panelWarnings(table: ShownTable): string[] {
  return (table.panels ?? []).flatMap((panel, k) => {
    const { loss } = chosenPanel(table, panel);
    return loss ? `panels.${k} ${loss}` : [];
  });
}
