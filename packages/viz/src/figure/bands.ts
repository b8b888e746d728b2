import type { Mesh } from "trivol/mesh";
import type { ColourMap } from "../display.ts";
import { colourAt, colourRange, defaultColourMap, isDark, shareOf } from "../plot/colours.ts";
import { type ContourKind, type LevelSet, levelSets, outlines } from "../plot/contours.ts";
import { placeLabels } from "../plot/labels.ts";
import type { Field } from "../plot/model.ts";
import { contourLevels, numberLabel, type Range, type Tick, ticksIn } from "../plot/ticks.ts";
import { type PlotFrame, project } from "./frame.ts";
import type { Band } from "./keys.ts";
import { text } from "./markup.ts";
import { filled, simplified, stroked } from "./paths.ts";

/** How a field is cut into bands of colour. Band k + 1 starts at level k. */
interface Banding {
  readonly range: Range;
  readonly levels: readonly Tick[];
  readonly bands: readonly Band[];
  /** What the colour bar marks. */
  readonly ticks: readonly Tick[];
}

const tickAt = (value: number): Tick => ({ value, label: numberLabel(value) });

function levelsAndTicks({ values, range, plain }: Field, wanted?: number | readonly number[]): Tick[][] {
  if (range[0] === range[1]) return [[], [{ ...tickAt(plain ? plain.range[1] : range[0]), value: range[0] }]];
  // A field of zeros and ones marks a set, such as an exercise region. Its one border needs no label.
  if (!wanted && !plain && range.join() === "0,1" && values.every((value) => value === 0 || value === 1)) {
    return [[{ value: 0.5, label: "" }], range.map(tickAt)];
  }
  const count = typeof wanted === "object" ? 6 : Math.max(3, Math.min(wanted ?? 10, 10));
  return [contourLevels(range, wanted, !!plain), ticksIn(range, count, !!plain)];
}

export function bandingOf(field: Field, wanted?: number | readonly number[], colourMap?: ColourMap): Banding {
  const { range } = field;
  const map = colourMap ?? defaultColourMap(field);
  const [levels, ticks] = levelsAndTicks(field, wanted);
  const limits = [range[0], ...levels.map(({ value }) => value), range[1]];
  const bands = limits.slice(0, -1).map((from, k) => ({
    from,
    colour: colourAt(map, shareOf(from / 2 + limits[k + 1] / 2, colourRange(field, map))),
  }));
  return { range, levels, bands, ticks };
}

/** A field with a value a triangle has no contours, only the triangles at or above a level. */
function trianglesFrom(mesh: Mesh, values: Float64Array, level: number): LevelSet {
  // The 45° of a square grid falls on either side of that level by rounding.
  const least = level - 1e-9 * Math.abs(level);
  const members = Int32Array.from(values.keys()).filter((triangle) => values[triangle] >= least);
  return { contours: [], rings: outlines(mesh, members) };
}

/** Contours with more points than this are noise at the size of a figure, and are drawn more coarsely. */
const mostPoints = 300_000;
const labelSize = 10.5;

/** A field's bands, and apart from them its contours and their labels, which lie on top of the layers. */
export function drawField(
  frame: PlotFrame,
  mesh: Mesh,
  { values, perTriangle, fine }: Field,
  { levels, bands }: Banding,
  kind: ContourKind | "none",
): { fills: string; lines: string; labels: string } {
  const levelValues = levels.map(({ value }) => value);
  const sets = perTriangle
    ? levelValues.map((level) => trianglesFrom(mesh, values, level))
    : levelSets(fine?.mesh ?? mesh, fine?.values ?? values, levelValues, kind === "smooth" && !fine ? kind : "linear");
  const points = sets.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + ring.length / 2, 0);
  const noisy = points > mostPoints;
  const drawn = (line: Float64Array) => simplified(project(frame, line), noisy ? 1.5 : undefined);

  // Each band covers all that lies above its level, so that no seam shows between two.
  const outline = outlines(mesh);
  const layers = [outline, ...sets.map(({ rings }) => rings)];
  const fills = layers.map((rings, k) => filled(rings.map(drawn), bands[k].colour)).join("");
  if (kind === "none" || noisy) return { fills, lines: "", labels: "" };

  const pieces = sets.map(({ contours }) => contours.map((contour) => drawn(contour.points)));
  const penColour = (k: number) => (isDark(bands[k + 1].colour) ? "#ffffff" : "#000000");
  const lines = pieces.map((piece, k) => stroked(piece, { colour: penColour(k), width: 0.7, opacity: 0.6 })).join("");

  const { left, top, width, height } = frame.box;
  const inBox = (line: number[]) => line.map((at, k) => at - (k % 2 ? top : left));
  const obstacles = outline.map(drawn).map(inBox);
  const labelled = pieces.flatMap((piece, level) =>
    piece.map((line) => ({ level, text: levels[level].label, points: inBox(line) })),
  );
  const labels = placeLabels(labelled, { fontSize: labelSize, width, height, obstacles }).map((label) => {
    const { level } = labelled[label.line];
    const [x, y] = [left + label.x, top + label.y];
    const [dx, dy] = [Math.cos(label.angle), Math.sin(label.angle)].map((part) => (part * (label.width - 6)) / 2);
    const backing = stroked([[x - dx, y - dy, x + dx, y + dy]], { colour: bands[level + 1].colour, width: 11 });
    return backing + text(label.text, x, y, { angle: label.angle, size: labelSize, colour: penColour(level) });
  });
  return { fills, lines, labels: labels.join("") };
}
