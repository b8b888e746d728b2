import type { Point } from "trivol/mesh";
import { fieldRange } from "../plot/colours.ts";
import { linearTicks, logTicks, type Range } from "../plot/ticks.ts";
import { type Axis, axisDepth, drawFrame, type PlotFrame, project } from "./frame.ts";
import { drawGuide, guidesBelow } from "./guides.ts";
import { shorten, svgDocument, text } from "./markup.ts";
import { segments } from "./paths.ts";
import { drawKey, drawSeries } from "./series.ts";

/** An axis of a chart. Its range follows from the points. */
interface ChartAxis {
  readonly title: string;
  readonly log?: boolean;
  /** Names for the values 0, 1, 2, … Points along such an axis are not joined. */
  readonly categories?: readonly string[];
}

/** One quantity against another, for several series. */
export interface Chart {
  /** Stands above the plot. */
  readonly title?: string;
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  /** A point that the axes can't show, such as zero on a logarithmic one, is left out. */
  readonly series: readonly { readonly name: string; readonly points: readonly Point[] }[];
  /** Powers p, for each of which a dashed line y ∝ xᵖ guides the eye. Both axes must be logarithmic. */
  readonly slopes?: readonly number[];
}

const panel = { width: 400, height: 320 };
const margin = 14;
/** A longer name, slanted under the first category, would leave its panel. */
const longestSlanted = 120;

/** Charts as one SVG figure, two abreast, over one legend. A name has the same colour and marker in all of them. */
export function renderCharts(charts: readonly Chart[], { title = "Chart" } = {}): string {
  const names = [...new Set(charts.flatMap(({ series }) => series.map(({ name }) => name)))];
  const columns = charts.length > 1 ? 2 : 1;
  const width = charts.length > 1 ? 2 * panel.width : 1.4 * panel.width;
  const height = Math.ceil(charts.length / columns) * panel.height;
  const panels = charts.map((chart, k) => {
    const corner = { left: (k % columns) * panel.width, top: Math.floor(k / columns) * panel.height };
    const room = { ...corner, width: width / columns, height: panel.height };
    if (!charts.some((each) => each.title)) return drawChart(chart, names, room);
    const heading = text(chart.title ?? "", room.left + margin, room.top + margin, {
      anchor: "start",
      room: room.width - 2 * margin,
    });
    return heading + drawChart(chart, names, { ...room, top: room.top + margin, height: room.height - margin });
  });
  const key = drawKey(names.some(Boolean) ? names : [], { top: height, width, margin });
  return svgDocument(width, height + key.height + margin / 2, title, [...panels, key.markup]);
}

function drawChart(chart: Chart, names: readonly string[], room: PlotFrame["box"]): string {
  // Within these bounds the ratio of an axis's ends can't overflow.
  const fits = (value: number, { log }: ChartAxis) => Math.abs(value) < 1e100 && (!log || value > 1e-100);
  const series = chart.series.map(({ name, points }) => ({
    style: names.indexOf(name),
    points: points.filter(([x, y]) => fits(x, chart.x) && fits(y, chart.y)),
  }));
  const curves = series.map(({ points }) => points);
  const guides = guidesBelow(curves, chart.slopes ?? []);
  const shown = [...curves.flat(), ...guides.flatMap(({ ends }) => ends)];
  const valuesOn = (axis: number) => shown.map((point) => point[axis]);
  const [x, y] = [fitAxis(chart.x, valuesOn(0)), fitAxis(chart.y, valuesOn(1))];
  const height = room.height - 2 * margin - axisDepth(x, room.width, "bottom");
  const inset = margin + axisDepth(y, height, "left");
  const box = { left: room.left + inset, top: room.top + margin, width: room.width - inset - 1.5 * margin, height };
  const frame = { box, x, y };
  const place = (line: readonly Point[]) => project(frame, Float64Array.from(line.flat()));

  const dashes = guides.map(({ slope, ends }) => drawGuide(slope, place(ends)));
  const lines = series.map(({ style, points }) => drawSeries(place(points), style, !chart.x.categories));
  return drawGrid(frame) + drawFrame(frame) + dashes.join("") + lines.join("");
}

/** An axis that reaches a little beyond the values. */
function fitAxis({ title, log, categories }: ChartAxis, values: readonly number[]): Axis {
  if (categories) {
    const room = (0.7 * panel.width) / categories.length;
    const slanted = categories.some((name) => shorten(name, room) !== name);
    const ticks = categories.map((name, value) => ({ value, label: slanted ? shorten(name, longestSlanted) : name }));
    return { title, range: [-0.5, categories.length - 0.5], ticks, slanted };
  }
  const [min, max] = fieldRange(log ? values.map(Math.log) : values);
  const spare = 0.07 * (max - min) || (log ? 1 : 0.1 * Math.abs(min) || 1);
  const range: Range = log ? [Math.exp(min - spare), Math.exp(max + spare)] : [min - spare, max + spare];
  const ticks = (log ? logTicks : linearTicks)(range);
  // Counts, such as levels, get no ticks between them.
  const whole = values.every(Number.isInteger) ? ticks.filter(({ value }) => Number.isInteger(value)) : [];
  return { title, log, range, ticks: whole.length > 1 ? whole : ticks };
}

/** Faint lines at 1, 2, …, 9 times each power of ten on a logarithmic axis, or at the powers alone if they are many. */
function drawGrid({ box, x, y }: PlotFrame): string {
  const marks = ({ range: [min, max], log }: Axis) => {
    if (!log) return [];
    const [first, last] = [min, max].map((end) => Math.floor(Math.log10(end)));
    const mantissas = last - first > 8 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
    const powers = Array.from({ length: last - first + 1 }, (_, k) => 10 ** (first + k));
    return powers.flatMap((power) => mantissas.map((m) => m * power)).filter((at) => min < at && at < max);
  };
  const upright = marks(x).flatMap((at) => [at, y.range[0], at, y.range[1]]);
  const level = marks(y).flatMap((at) => [x.range[0], at, x.range[1], at]);
  const ends = project({ box, x, y }, Float64Array.from([...upright, ...level]));
  return segments([...ends], { colour: "#e6e6e6", width: 0.6 });
}
