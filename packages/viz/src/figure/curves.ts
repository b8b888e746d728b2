import { fieldRange, nameColour } from "../plot/colours.ts";
import type { Plot } from "../plot/plots.ts";
import { linearTicks, type Range } from "../plot/ticks.ts";
import { type Axis, axisDepth, axisOverhang, drawFrame, positionOf, project } from "./frame.ts";
import { drawLegend } from "./keys.ts";
import { margin } from "./layout.ts";
import { element, ink, svgDocument, text } from "./markup.ts";
import { segments, simplified, stroked } from "./paths.ts";

interface CurveOptions {
  readonly width?: number;
  readonly height?: number;
  readonly title?: string;
  /** Of the upright axis. Curves are cut off at its ends. */
  readonly range?: Range;
  readonly logarithmic?: boolean;
}

/** A logarithmic axis spans at most this factor, unless its range is given. */
const DEEPEST = 1e-12;

/** Curves in one frame, as the text of an SVG file. */
export function renderCurves(plot: Plot, options: CurveOptions = {}): string {
  const { width = 720, height = Math.round(0.6 * width), title = plot.title, logarithmic } = options;
  const { axes, curves, rules = [] } = plot;
  const heights = curves.map(({ y }) =>
    Float64Array.from(y, (value) => (logarithmic ? Math.abs(value) || Number.NaN : value)),
  );
  const isSigned = logarithmic && curves.some(({ y }) => fieldRange(y)[0] < 0);
  const x: Axis = { title: axes[0], range: fieldRange(...curves.map(({ x }) => x)) };
  const range = options.range ?? roomy(fieldRange(...heights), logarithmic);
  const y: Axis = { title: isSigned ? `|${axes[1]}|` : axes[1], range, log: logarithmic && range[0] > 0 };

  const top = margin + (title ? 26 : 2);
  const tall = height - top - margin - axisDepth(x, width, "bottom");
  const left = margin + axisDepth(y, tall, "left");
  const box = { left, top, width: width - left - Math.max(margin, axisOverhang(x, width - left) + 4), height: tall };
  const frame = { box, x, y };

  const levels = y.log
    ? []
    : linearTicks(range, Math.min(8, tall / 70)).map(({ value }) => positionOf(value, y, box, "left"));
  const grid = segments(
    levels.flatMap((at) => [left, at, left + box.width, at]),
    { colour: "#e6e6e6", width: 0.6 },
  );
  const lines = curves.map((curve, k) => {
    const runs = runsOf(curve.x, heights[k], range).map((run) => simplified(project(frame, Float64Array.from(run))));
    return stroked(runs, { colour: nameColour(k), width: 1.8 });
  });
  const upright = rules
    .filter(({ at }) => at >= x.range[0] && at <= x.range[1])
    .map(({ name, at }, k) => {
      const place = positionOf(at, x, box, "bottom");
      // A name stands on the side that is away from the other rules.
      const isLate = place > left + 0.7 * box.width || (place > left + 130 && rules.some((other) => other.at > at));
      const dashes = element("path", {
        d: `M${place.toFixed(2)} ${top}v${tall.toFixed(2)}`,
        stroke: ink,
        "stroke-dasharray": "4 3",
      });
      return (
        dashes +
        text(name, place + (isLate ? -5 : 5), top + 12 + 16 * k, { anchor: isLate ? "end" : "start", size: 12 })
      );
    });
  const entries = curves.flatMap(({ name }, k) => (name ? [{ name, colour: nameColour(k) }] : []));
  const legend = drawLegend(entries, { left, top: height - margin / 2, width: box.width });
  return svgDocument(width, height + legend.height, title ?? axes[1], [
    title ? text(title, left + box.width / 2, margin + 6, { size: 15, room: box.width }) : "",
    grid,
    drawFrame(frame),
    ...lines,
    ...upright,
    legend.markup,
  ]);
}

/** A range that reaches a little beyond the values. */
function roomy([min, max]: Range, isLog = false): Range {
  if (isLog && max > 0) return [Math.max(min, DEEPEST * max) / 1.5, 1.5 * max];
  const spare = 0.05 * (max - min) || 0.1 * Math.abs(min) || 1;
  return [min - spare, max + spare];
}

/** The stretches of a curve that have values, with those outside the range brought to its ends. */
function runsOf(x: ArrayLike<number>, y: Float64Array, [low, high]: Range): number[][] {
  const runs: number[][] = [[]];
  for (const [k, value] of y.entries()) {
    if (Number.isFinite(value)) runs[runs.length - 1].push(x[k], Math.max(low, Math.min(high, value)));
    else if (runs[runs.length - 1].length > 0) runs.push([]);
  }
  return runs.filter((run) => run.length > 2);
}
