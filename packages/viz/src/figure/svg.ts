import { InputError } from "#input";
import { checkDisplay } from "../check-display.ts";
import { type ColourMap, type Display, type LayerName, usualSliverAngle } from "../display.ts";
import { colourRange, defaultColourMap, isDark } from "../plot/colours.ts";
import { outlines } from "../plot/contours.ts";
import { createModel, type Model } from "../plot/model.ts";
import { alongLine, ofProfile } from "../plot/plots.ts";
import { scaled } from "../plot/scale.ts";
import { numberLabel } from "../plot/ticks.ts";
import { isProfile, type Shown, type View } from "../view.ts";
import { bandingOf, drawField } from "./bands.ts";
import { renderCurves } from "./curves.ts";
import { drawFrame, hairline, project } from "./frame.ts";
import { drawColourBar, drawLegend } from "./keys.ts";
import { drawLayers } from "./layers.ts";
import { layOut, margin } from "./layout.ts";
import { svgDocument, text } from "./markup.ts";
import { simplified, stroked } from "./paths.ts";

/** What a figure shows, and how. */
export interface FigureOptions extends Pick<Display, "logarithmic" | "title" | "sliverAngle"> {
  /** The values at the ends of the colour map. Default: those of the time that is drawn. */
  readonly range?: Display["range"];
  /** Makes the figure the plot along this one of the view's lines. */
  readonly line?: string;
  /** A field of the view, `"gradient magnitude"`, `"triangle quality"`, or `"none"`. Default: the view's first. */
  readonly field?: string;
  /** The view's nearest frame is drawn. Default: the last. */
  readonly time?: number;
  /** Straight in each triangle, the default, or curved by recovered gradients. `none` leaves the bands alone. */
  readonly contours?: "none" | "linear" | "smooth";
  /** The contours' values, or about how many round ones to choose. Default: 10. */
  readonly levels?: number | readonly number[];
  /** Default: none over a field; edges, boundaries and regions for a bare mesh. */
  readonly layers?: readonly LayerName[];
  /** Default: `diverging` for a field that is well on both sides of zero, and otherwise `viridis`. */
  readonly colourMap?: ColourMap;
  /** In pixels; the height follows from the domain. Default: 720. */
  readonly width?: number;
}

function checkOptions(options: FigureOptions, shown: Shown): void {
  const { time, width } = options;
  if (Number.isNaN(time)) throw new InputError("is NaN. Give a number.", ["time"]);
  checkDisplay(options, shown);
  if (width !== undefined && !(width >= 300 && width <= 4000)) {
    throw new InputError(`is ${width}. Give from 300 to 4000 pixels.`, ["width"]);
  }
}

/** A figure of a mesh or of one field, as the text of an SVG file. It needs no browser. */
export function renderSvg(view: View, options: FigureOptions = {}): string {
  return renderFigure([view], options);
}

/** The same for the first of what a page shows. */
export function renderFigure(shown: Shown, options: FigureOptions = {}): string {
  const model = isProfile(shown) ? undefined : createModel(shown[0]);
  checkOptions(options, shown);
  if (isProfile(shown))
    return renderCurves(ofProfile(shown[0], options.field), {
      ...curveOptions(options),
      title: options.title ?? shown[0].title,
    });
  return draw(model as Model, options);
}

/** A figure for each of a view's times, all on one scale. */
export function* renderFrames(shown: Shown, options: FigureOptions = {}): Generator<string> {
  const model = isProfile(shown) ? undefined : createModel(shown[0]);
  checkOptions(options, shown);
  const field = model?.field(options.field ?? model.fieldNames[0], Infinity);
  if (!model || field?.time === undefined) {
    const cause = model?.times.length
      ? "this field is known only at the end. Choose another with --field"
      : "this result has only one time. Give the case a time";
    throw new InputError(`an animation shows a run in time, and ${cause}, or write a .png file.`);
  }
  const whole = scaled(field, options);
  const colourMap = options.colourMap ?? defaultColourMap(whole);
  const [low, high] = colourRange(whole, colourMap).map((end) => (whole.plain ? 10 ** end : end));
  const range = options.range ?? (low < high ? ([low, high] as const) : undefined);
  for (const time of model.times) yield draw(model, { ...options, colourMap, range, time });
}

const curveOptions = ({ width, title, range, logarithmic }: FigureOptions) => ({
  width,
  title,
  logarithmic,
  range: range === "frame" ? undefined : range,
});

function draw(model: Model, options: FigureOptions): string {
  const { view, mesh, bounds } = model;
  const { field: name = model.fieldNames[0], time = Infinity, contours = "linear", width = 720 } = options;
  const { axes = ["x", "y"], lines = {} } = view;
  const { title = view.title, range = "frame", logarithmic, line, sliverAngle = usualSliverAngle } = options;
  const x = { range: bounds.x, title: axes[0] };
  const y = { range: bounds.y, title: axes[1] };
  const plain = model.field(name, time);
  const when = plain?.time === undefined ? "" : ` at t = ${numberLabel(plain.time)}`;
  if (line !== undefined) {
    if (!plain || plain.perTriangle)
      throw new InputError(`"${name}" has no values along a line. Choose another field.`, ["field"]);
    return renderCurves(alongLine([{ model, field: plain }], line, lines[line]), {
      ...curveOptions(options),
      title: options.title && options.title + when,
    });
  }
  const field = plain && scaled(plain, { range, logarithmic });
  const scale = field && { title: field.label + when, ...bandingOf(field, options.levels, options.colourMap) };

  const { plot, bar, barSide, bottom } = layOut(width, margin + (title ? 30 : 6), x, y, scale);
  const frame = { box: plot, x, y };
  const drawn = scale && drawField(frame, mesh, field, scale, contours);
  const chosen = options.layers ?? (field ? [] : (["regions", "edges", "boundaries"] as const));
  const isDarkAt = (x: number, y: number) => {
    if (!scale || field.perTriangle) return false;
    const value = model.valueAt(field, x, y);
    return isDark((scale.bands.findLast(({ from }) => from < value) ?? scale.bands[0]).colour);
  };
  const layers = drawLayers({ frame, model, field, sliverAngle, isDarkAt }, chosen);
  const outline = outlines(mesh).map((ring) => simplified(project(frame, ring)));
  const legendLeft = Math.min(plot.left, width / 5);
  const legend = drawLegend(layers.legend, { left: legendLeft, top: bottom + 8, width: width - legendLeft - margin });

  return svgDocument(width, Math.ceil(bottom + legend.height + margin + 4), title ?? scale?.title ?? "Mesh", [
    title ? text(title, width / 2, margin + 8, { size: 15, room: width - 2 * margin }) : "",
    drawn?.fills ?? "",
    drawFrame(frame),
    stroked(outline, hairline),
    layers.markup,
    drawn ? drawn.lines + drawn.labels : "",
    layers.marks,
    scale ? drawColourBar(scale.bands, scale, bar, barSide) : "",
    legend.markup,
  ]);
}
