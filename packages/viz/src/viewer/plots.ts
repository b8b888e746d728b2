// The plots under the picture: along a line, and of the probes in time.
import type { Point } from "trivol/mesh";
import { element } from "../element.ts";
import { renderCurves } from "../figure/curves.ts";
import type { Model } from "../plot/model.ts";
import { alongLine, overTime, type Plot } from "../plot/plots.ts";
import type { Line } from "../view.ts";
import { choice } from "./inputs.ts";
import type { Scene } from "./scene.ts";

const NONE = "none";
const [LEVEL, UPRIGHT] = ["a horizontal line", "a vertical line"];

/** The view's own lines, and two that pass through the selected place, or else the middle. */
export function linesOf(
  { view, bounds: { x, y } }: Model,
  through: Point = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2],
): Map<string, Line> {
  return new Map([
    ...Object.entries(view.lines ?? {}),
    [LEVEL, { from: [x[0], through[1]], to: [x[1], through[1]] }],
    [UPRIGHT, { from: [through[0], y[0]], to: [through[0], y[1]] }],
  ]);
}

/** Draws a plot as wide as its place allows. The markup is the figures' own, in which all text is escaped. */
export function drawPlot(
  place: HTMLElement,
  plot: Plot | undefined,
  options: Parameters<typeof renderCurves>[1] = {},
): void {
  const width = Math.max(320, Math.min(560, innerWidth - 32));
  place.innerHTML = plot ? renderCurves(plot, { width, height: 270, ...options }) : "";
}

export function createPlots(container: HTMLElement, onLine: (name: string) => void) {
  const line = choice("Plot along", onLine);
  const [along, inTime] = [element("figure", {}), element("figure", {})];
  container.append(along, inTime);
  return {
    control: line.root,
    update(scenes: readonly Scene[]): void {
      const [{ model, display, selected, line: ends, field: lead }] = scenes;
      const sources = scenes.flatMap(({ model, field }) =>
        field && !field.perTriangle ? [{ model, field: field.plain ?? field }] : [],
      );
      line.update(
        [NONE, ...linesOf(model, selected).keys()],
        ends ? (display.line ?? NONE) : NONE,
        sources.length === 0,
      );
      const { logarithmic, range } = display;
      const scale = { logarithmic, range: typeof range === "object" ? range : undefined };
      drawPlot(along, ends && sources.length > 0 ? alongLine(sources, display.line ?? "", ends) : undefined, scale);
      drawPlot(inTime, overTime(model.view, lead));
    },
  };
}
