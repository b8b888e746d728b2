// What a pane draws with a 2D pen, round the GPU's picture and over it.

import { placeLabels, widestLabel } from "../plot/labels.ts";
import { type LegendEntry, rowHeight } from "../plot/legend.ts";
import { numberLabel, type Range, ticksIn } from "../plot/ticks.ts";
import { drawFlatAxes, drawSurfaceAxes } from "./axes.ts";
import type { Box, Projection } from "./camera.ts";
import { drawColourBar, drawLegend, legendLines } from "./key.ts";
import { fontSize, type Pen, write } from "./pen.ts";
import type { Hit } from "./pick.ts";
import type { Scene } from "./scene.ts";
import type { Size } from "./stage.ts";

/** The room for an axis below a picture, and for a colour bar that lies below that. */
const axisHeight = 52;
const barHeight = 64;
const barThickness = 14;

const labelWidth = (range: Range, isLog = false) => widestLabel(ticksIn(range, 8, isLog), fontSize);

/** The room for an upright axis over this range. */
const axisWidth = (range: Range, isLog = false) => Math.max(24, labelWidth(range, isLog)) + 38;

const isNarrow = ({ width, height }: Size) => width < 560 && height > 0.75 * width;

/** The part of a pane that is left for the plot, with room for the longest of these legends. */
export function plotArea(scene: Scene, legends: readonly LegendEntry[][], size: Size): Box {
  const [beside, below] = [scene.field && !isNarrow(size), scene.field && isNarrow(size)];
  const isLog = !!scene.field?.plain;
  const lines = Math.max(...legends.map((legend) => legendLines(legend, size.width).length));
  const left = scene.heights ? axisWidth(scene.range, isLog) : axisWidth(scene.world.bounds.y);
  const overhang = Math.max(24, labelWidth(scene.world.bounds.x) / 2);
  const right = size.width - (beside ? 24 + barThickness + axisWidth(scene.colours, isLog) : overhang);
  const bottom = size.height - axisHeight - (below ? barHeight : 0) - lines * rowHeight - 4;
  return { left, top: 34, right: Math.max(left + 20, right), bottom: Math.max(54, bottom) };
}

/** Draws the axes, the caption, the colour bar and the legend. */
export function drawSurround(
  pen: Pen,
  scene: Scene,
  projection: Projection,
  area: Box,
  legend: LegendEntry[],
  size: Size,
): void {
  const { field, title } = scene;
  const frame = scene.heights ? area : drawFlatAxes(pen, scene, projection, area);
  if (scene.heights) {
    pen.save();
    clip(pen, { left: 0, top: area.top, right: area.right + 22, bottom: area.bottom + axisHeight });
    drawSurfaceAxes(pen, scene, projection);
    pen.restore();
  }
  const caption = [title, field?.time !== undefined && `t = ${numberLabel(field.time)}`].filter(Boolean).join(",  ");
  const centre = (frame.left + frame.right) / 2;
  const room = 2 * Math.min(centre, size.width - centre) - 8;
  write(pen, caption, [centre, frame.top - 18], { size: fontSize + 2, room });
  let below = frame.bottom + axisHeight;
  if (field && isNarrow(size)) {
    const { left, right } = frame.right - frame.left > 200 ? frame : area;
    drawColourBar(pen, scene, { left, right, top: below + 4, bottom: below + 4 + barThickness });
    below += barHeight;
  } else if (field) {
    const middle = (frame.top + frame.bottom) / 2;
    const half = Math.max(70, Math.min(220, middle - frame.top));
    const left = Math.round(frame.right) + 24.5;
    drawColourBar(pen, scene, { left, right: left + barThickness, top: middle - half, bottom: middle + half });
  }
  drawLegend(pen, legendLines(legend, size.width), size.width, below);
}

export function clip(pen: Pen, { left, top, right, bottom }: Box): void {
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
}

/** A noisy field has thousands of contours; only so many stretches, the longest, may get a label. */
const mostLabels = 60;

export function drawContourLabels(
  pen: Pen,
  scene: Scene,
  { pixel }: Projection,
  area: Box,
  pick: (x: number, y: number) => Hit | undefined,
): void {
  const stretches: { points: number[]; text: string; level: number }[] = [];
  for (const { points, text, level } of scene.contours ?? []) {
    const z = scene.heights ? scene.heightOf(level) : 0;
    let visible: number[] | undefined;
    for (let k = 0; k < points.length; k += 2) {
      const [x, y] = pixel(points[k], points[k + 1], z);
      if (x < area.left - 1 || x > area.right + 1 || y < area.top - 1 || y > area.bottom + 1) visible = undefined;
      else if (visible) visible.push(x, y);
      else {
        visible = [x, y];
        stretches.push({ points: visible, text, level });
      }
    }
  }
  const lines = stretches.sort((a, b) => b.points.length - a.points.length).slice(0, mostLabels);
  const tolerance = 0.02 * (scene.range[1] - scene.range[0]);
  for (const { line, text, x, y, angle } of placeLabels(lines, { fontSize })) {
    const { level } = lines[line];
    // Where another part of the surface is in front, the value there is not the contour's.
    if (scene.heights && !(Math.abs((pick(x, y)?.value ?? Infinity) - level) < tolerance)) continue;
    const halo = [
      ["white", scene.strength < 1 ? 1 : 0],
      [scene.colourOf(level), scene.strength],
    ] as const;
    write(pen, text, [x, y], { angle, colour: scene.inkOn(level), halo });
  }
}
