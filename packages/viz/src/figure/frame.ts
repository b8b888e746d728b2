import { textWidth, widestLabel } from "../plot/labels.ts";
import { linearTicks, logTicks, type Range, type Tick } from "../plot/ticks.ts";
import { element, fontSize, ink, text } from "./markup.ts";
import { segments } from "./paths.ts";

/** A rectangle of the picture, where y points down. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Axis {
  readonly range: Range;
  readonly title: string;
  readonly log?: boolean;
  /** Default: round values, as many as fit. */
  readonly ticks?: readonly Tick[];
  /** Whether the labels below a box rise at 45°, so that long ones fit side by side. */
  readonly slanted?: boolean;
}

/** A box with a quantity along each side. */
export interface PlotFrame {
  readonly box: Box;
  readonly x: Axis;
  readonly y: Axis;
}

export type Side = "left" | "right" | "bottom";

export const hairline = { colour: ink, width: 0.8 };
const tickLength = 4;
const tickSize = 12;
const gap = 4;
/** A long title shrinks to this size before it is cut short. */
const leastTitleSize = 9;

/** How far along an axis a value lies, from 0 to 1. */
function shareAlong({ range: [min, max], log }: Axis, value: number): number {
  if (min === max) return 0.5;
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** Where a value lies in the picture, on an axis along one side of a box. */
export function positionOf(value: number, axis: Axis, box: Box, side: Side): number {
  const share = shareAlong(axis, value);
  return side === "bottom" ? box.left + share * box.width : box.top + (1 - share) * box.height;
}

/** Interleaved points in the units of the picture. */
export function project({ box, x, y }: PlotFrame, points: Float64Array): Float64Array {
  return points.map((value, k) => (k % 2 ? positionOf(value, y, box, "left") : positionOf(value, x, box, "bottom")));
}

/** The ticks of an axis of this length, thinned evenly until their labels clear each other. */
function ticksOf(axis: Axis, length: number, side: Side): readonly Tick[] {
  const count = Math.max(2, Math.min(8, length / 70));
  const all = axis.ticks ?? (axis.log ? logTicks : linearTicks)(axis.range, count);
  const room = side === "bottom" && !axis.slanted ? widestLabel(all, tickSize) + 2 * gap : tickSize + gap;
  const zero = all.findIndex(({ value }) => value === 0);
  for (let stride = 1; ; stride++) {
    const ticks = all.filter((_, k) => (k - Math.max(0, zero)) % stride === 0);
    const places = ticks.map(({ value }) => length * shareAlong(axis, value));
    if (places.every((place, k) => k === 0 || place - places[k - 1] >= room)) return ticks;
  }
}

/** How far an axis of this length reaches out from its box, with its labels and its title. */
export function axisDepth(axis: Axis, length: number, side: Side): number {
  const labels = side === "bottom" ? tickSize : widestLabel(ticksOf(axis, length, side), tickSize);
  const drop = axis.slanted ? Math.SQRT1_2 * widestLabel(ticksOf(axis, length, side), tickSize) : 0;
  return tickLength + gap + labels + drop + 2 * gap + fontSize;
}

/** How far a label may stick out beyond an end of a horizontal axis. */
export function axisOverhang(axis: Axis, length: number): number {
  return widestLabel(ticksOf(axis, length, "bottom"), tickSize) / 2;
}

export function drawAxis(axis: Axis, box: Box, side: Side): string {
  const level = side === "bottom";
  const length = level ? box.width : box.height;
  const edge = { left: box.left, right: box.left + box.width, bottom: box.top + box.height }[side];
  const at = (along: number, out: number): [number, number] =>
    level ? [along, edge + out] : [side === "left" ? edge - out : edge + out, along];
  const anchor = ({ left: "end", right: "start", bottom: "middle" } as const)[side];
  const marks: number[] = [];
  const labels = ticksOf(axis, length, side).map(({ value, label }) => {
    const along = positionOf(value, axis, box, side);
    marks.push(...at(along, 0), ...at(along, tickLength));
    const style = axis.slanted ? ({ anchor: "end", angle: -Math.PI / 4 } as const) : { anchor };
    return text(label, ...at(along, tickLength + gap + (level ? tickSize / 2 : 0)), { ...style, size: tickSize });
  });
  const middle = at((level ? box.left : box.top) + length / 2, axisDepth(axis, length, side) - fontSize / 2);
  const room = length + 30;
  const fitting = Math.floor(room / textWidth(axis.title, 1));
  const title = text(axis.title, ...middle, {
    angle: level || axis.title.length === 1 ? 0 : -Math.PI / 2,
    size: fitting < fontSize ? Math.max(leastTitleSize, fitting) : undefined,
    room,
  });
  return segments(marks, hairline) + labels.join("") + title;
}

export function drawBox({ left, top, width, height }: Box): string {
  return element("rect", { x: left, y: top, width, height, fill: "none", stroke: ink, "stroke-width": hairline.width });
}

/** The box of a plot with both its axes. */
export function drawFrame({ box, x, y }: PlotFrame): string {
  return drawBox(box) + drawAxis(x, box, "bottom") + drawAxis(y, box, "left");
}
