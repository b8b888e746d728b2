// How a chart's series look, in the plot and in the key. A series' style is the place of its name in the key.

import { nameColour } from "../plot/colours.ts";
import { textWidth } from "../plot/labels.ts";
import { moreEntry, rowHeight } from "../plot/legend.ts";
import { fontSize, shorten, text } from "./markup.ts";
import { filled, stroked } from "./paths.ts";

const mostNames = 40;

/** Regular polygons, so that series differ in black and white too: corners, radius, and turn in half-corners. */
const markers = [
  [16, 3.6, 0],
  [4, 4.6, 1],
  [3, 5, 0],
  [4, 4.8, 0],
  [3, 5, 1],
  [5, 4.3, 0],
  [6, 4.1, 1],
];

function drawMarker(x: number, y: number, style: number): string {
  const [corners, radius, turn] = markers[style % markers.length];
  const angles = Array.from({ length: corners + 1 }, (_, k) => (Math.PI * (2 * k + turn)) / corners);
  const ring = angles.flatMap((angle) => [x + radius * Math.sin(angle), y - radius * Math.cos(angle)]);
  return filled([ring], nameColour(style));
}

const drawLine = (points: ArrayLike<number>, style: number) =>
  stroked([points], { colour: nameColour(style), width: 1.6 });

export function drawSeries(points: Float64Array, style: number, joined: boolean): string {
  const marks = Array.from({ length: points.length / 2 }, (_, k) =>
    drawMarker(points[2 * k], points[2 * k + 1], style),
  );
  return (joined && marks.length > 1 ? drawLine(points, style) : "") + marks.join("");
}

/** The names with their lines and markers, in centred columns. */
export function drawKey(names: readonly string[], { top, width, margin }: Record<"top" | "width" | "margin", number>) {
  const labels = names.slice(0, mostNames).map((name) => shorten(name, width - 2 * margin - 50));
  if (names.length > mostNames) labels.push(moreEntry(names.length - mostNames).name);
  const cell = 50 + Math.max(0, ...labels.map((label) => textWidth(label, fontSize)));
  const rows = Math.ceil(labels.length / Math.max(1, Math.floor((width - 2 * margin) / cell)));
  const left = (width - Math.ceil(labels.length / rows) * cell) / 2 + 10;
  const entries = labels.map((label, k) => {
    const [x, y] = [left + Math.floor(k / rows) * cell, top + ((k % rows) + 0.5) * rowHeight];
    const sample = k < mostNames ? drawLine([x, y, x + 24, y], k) + drawMarker(x + 12, y, k) : "";
    return sample + text(label, x + 30, y, { anchor: "start" });
  });
  return { markup: entries.join(""), height: rows * rowHeight };
}
