// The colour bar and the legend.

import { usualSliverAngle } from "../display.ts";
import { textWidth } from "../plot/labels.ts";
import {
  borderEntries,
  cellEntry,
  etaEntries,
  flawEntries,
  flowEntries,
  type LegendEntry,
  limitedEntry,
  moreEntry,
  namedParts,
  rowHeight,
  swatchWidth,
  wrap,
} from "../plot/legend.ts";
import { numberLabel } from "../plot/ticks.ts";
import { drawAxis } from "./axes.ts";
import type { Box } from "./camera.ts";
import { etaColours } from "./layers.ts";
import { fontSize, type Pen, write } from "./pen.ts";
import type { Scene } from "./scene.ts";

const mostLines = 4;

/** Fills a box with evenly spaced colours, from left to right or, if it is tall, upwards. */
function fillRamp(pen: Pen, { left, top, right, bottom }: Box, colours: readonly string[]): void {
  const end = bottom - top > right - left ? ([left, top] as const) : ([right, bottom] as const);
  const ramp = pen.createLinearGradient(left, bottom, ...end);
  for (const [k, colour] of colours.entries()) ramp.addColorStop(k / Math.max(1, colours.length - 1), colour);
  pen.fillStyle = ramp;
  pen.fillRect(left, top, right - left, bottom - top);
}

export function drawColourBar(pen: Pen, { colours: range, colourOf, strength, field }: Scene, box: Box): void {
  const { left, top, right, bottom } = box;
  const colours = Array.from({ length: 65 }, (_, k) => colourOf(range[0] + (k / 64) * (range[1] - range[0])));
  pen.globalAlpha = strength;
  fillRamp(pen, box, colours);
  pen.globalAlpha = 1;
  const axis = { title: field?.label ?? "", range, isLog: !!field?.plain };
  if (bottom - top > right - left)
    drawAxis(pen, { ...axis, from: [right, bottom], to: [right, top], outwards: [1, 0] });
  else drawAxis(pen, { ...axis, from: [left, bottom], to: [right, bottom], outwards: [0, 1] });
}

export function legendOf({ model, display }: Scene): LegendEntry[] {
  const entries = {
    edges: () => [],
    nodes: () => [],
    centroidCells: () => [cellEntry("centroid")],
    bisectorCells: () => (model.cells.bisector() instanceof Error ? [] : [cellEntry("bisector")]),
    boundaries: () => namedParts(model.mesh, "boundaries"),
    regions: () => namedParts(model.mesh, "regions").map((part) => ({ ...part, opacity: 1 })),
    eta: () =>
      etaEntries(model, [
        { name: `η from 0 to ${numberLabel(model.etas().scale, 2)}`, colour: etaColours[0], ramp: etaColours.slice(1) },
      ]),
    limitedFaces: () => [limitedEntry(model)],
    flaws: () => flawEntries(model, display.sliverAngle ?? usualSliverAngle),
    arrows: () => flowEntries(model, "arrows", display.field),
    streamlines: () => flowEntries(model, "streamlines", display.field),
    marks: () => borderEntries(model),
  };
  return display.layers.flatMap((name): LegendEntry[] => entries[name]());
}

const entryWidth = ({ name, colour }: LegendEntry) => (colour ? swatchWidth : 0) + textWidth(name, fontSize) + 18;

/** The entries in lines of at most this width. Those past the last line are only counted. */
export function legendLines(entries: readonly LegendEntry[], width: number): LegendEntry[][] {
  const lines = wrap(entries, width, entryWidth);
  if (lines.length <= mostLines + 1) return lines;
  return [...lines.slice(0, mostLines), [moreEntry(lines.slice(mostLines).flat().length)]];
}

export function drawLegend(pen: Pen, lines: readonly LegendEntry[][], width: number, top: number): void {
  lines.forEach((line, k) => {
    const y = top + (k + 0.5) * rowHeight;
    let x = Math.max(4, (width - line.reduce((sum, entry) => sum + entryWidth(entry), 0)) / 2);
    for (const entry of line) {
      const half = entry.opacity ? 6 : 2;
      if (entry.colour)
        fillRamp(pen, { left: x, right: x + swatchWidth, top: y - half, bottom: y + half }, [
          entry.colour,
          ...(entry.ramp ?? []),
        ]);
      write(pen, entry.name, [x + (entry.colour ? swatchWidth : 0) + 6, y], { align: "left" });
      x += entryWidth(entry);
    }
  });
}
