import { textWidth } from "../plot/labels.ts";
import { type LegendEntry, moreEntry, rowHeight, swatchWidth, wrap } from "../plot/legend.ts";
import { type Axis, type Box, drawAxis, drawBox, positionOf } from "./frame.ts";
import { element, fontSize, shorten, text } from "./markup.ts";
import { segments } from "./paths.ts";

/** Values above `from` have this colour, up to the next band. */
export interface Band {
  readonly from: number;
  readonly colour: string;
}

/** A colour bar that fills a box, with its axis on one side. */
export function drawColourBar(bands: readonly Band[], axis: Axis, box: Box, side: "right" | "bottom"): string {
  // Each band runs to the end, under the later ones, so that no seam shows.
  const rectangles = bands.map(({ from, colour }, k) => {
    const whole = { x: box.left, y: box.top, width: box.width, height: box.height, fill: colour };
    if (k === 0) return element("rect", whole);
    const start = positionOf(from, axis, box, side);
    const part = side === "right" ? { height: start - box.top } : { x: start, width: box.left + box.width - start };
    return element("rect", { ...whole, ...part });
  });
  return rectangles.join("") + drawBox(box) + drawAxis(axis, box, side);
}

const mostEntries = 60;
/** From the start of a swatch to its name, and from the end of the name to the next swatch. */
const [indent, gap] = [swatchWidth + 6, 16];
const entryWidth = ({ name, colour }: LegendEntry) => (colour ? indent : 0) + textWidth(name, fontSize) + gap;

/** A legend in as many rows as it needs. */
export function drawLegend(entries: readonly LegendEntry[], { left, top, width }: Omit<Box, "height">) {
  const hidden = entries.length - mostEntries;
  const shown = hidden > 0 ? [...entries.slice(0, mostEntries), { ...moreEntry(hidden), colour: "none" }] : entries;
  const fitted = shown.map((entry) => ({ ...entry, name: shorten(entry.name, width - indent) }));
  const rows = wrap<LegendEntry>(fitted, width + gap, entryWidth);
  let markup = "";
  rows.forEach((row, k) => {
    const y = top + (k + 0.5) * rowHeight;
    let x = left;
    for (const entry of row) {
      const { name, colour, opacity } = entry;
      if (colour)
        markup += opacity
          ? element("rect", { x, y: y - 6, width: swatchWidth, height: 12, fill: colour, "fill-opacity": opacity })
          : segments([x + 1, y, x + swatchWidth - 1, y], { colour, width: 2.5 });
      markup += text(name, colour ? x + indent : x, y, { anchor: "start" });
      x += entryWidth(entry);
    }
  });
  return { markup, height: rows.length * rowHeight };
}
