import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
  schemeTableau10,
} from "d3-scale-chromatic";
import type { ColourMap } from "../display.ts";
import type { Range } from "./ticks.ts";

const ramps: Record<ColourMap, (share: number) => string> = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  inferno: interpolateInferno,
  magma: interpolateMagma,
  plasma: interpolatePlasma,
  greys: (share) => interpolateGreys(0.9 - 0.85 * share),
  diverging: (share) => interpolateRdBu(1 - share),
};

/** The colour, as `#rrggbb`, at a share of a map from 0 to 1. */
export function colourAt(map: ColourMap, share: number): string {
  const colour = ramps[map](Math.max(0, Math.min(1, share)));
  if (colour.startsWith("#")) return colour;
  const channels = colour.match(/\d+/g) ?? [];
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** A map as a table, from low to high. */
export function palette(map: ColourMap = "viridis", size = 256): string[] {
  return Array.from({ length: size }, (_, k) => colourAt(map, k / (size - 1)));
}

/** The red, green and blue of `#rrggbb`. */
export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** From 0 for black to 255 for white. */
export function lumaOf(colour: string): number {
  const [red, green, blue] = channelsOf(colour);
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** Whether white text reads better than black on this colour. */
export function isDark(colour: string): boolean {
  return lumaOf(colour) < 128;
}

/** The range of some fields together. Values that differ by rounding alone are a constant, with `min === max`. */
export function fieldRange(...fields: ArrayLike<number>[]): Range {
  let min = Infinity;
  let max = -Infinity;
  for (const values of fields) {
    for (let k = 0; k < values.length; k++) {
      if (values[k] < min) min = values[k];
      if (values[k] > max) max = values[k];
    }
  }
  if (min > max) return [0, 0];
  return max - min > 1e-12 * Math.max(-min, max) ? [min, max] : [min, min];
}

/** The values at the two ends of a map: the range itself, but centred on zero for the diverging one unless it is fixed. */
export function colourRange(
  { range: [min, max], isFixed }: { range: Range; isFixed?: boolean },
  map: ColourMap,
): Range {
  const size = Math.max(-min, max);
  return map === "diverging" && !isFixed && size > 0 ? [-size, size] : [min, max];
}

/** The diverging map for a field with a fair part on each side of zero, and otherwise viridis. A fixed range must be even. */
export function defaultColourMap({
  range: [min, max],
  isFixed,
  plain,
}: {
  range: Range;
  isFixed?: boolean;
  plain?: object;
}): ColourMap {
  return !plain && Math.min(-min, max) > (isFixed ? 0.99 : 0.2) * Math.max(-min, max) ? "diverging" : "viridis";
}

/** Where a value lies in a range, from 0 to 1. A constant lies in the middle. */
export function shareOf(value: number, [min, max]: Range): number {
  return max > min ? (value - min) / (max - min) : 0.5;
}

/** The colour of the name at this place in a legend. Red is late in the cycle, as it marks a negative η. */
export function nameColour(index: number): string {
  const order = [0, 1, 4, 6, 3, 5, 8, 7, 9, 2];
  return schemeTableau10[order[index % order.length]];
}

export const cellColours = { centroid: "#e8710a", bisector: "#c026d3" };

export const negativeEtaColour = "#e6002e";
export const negativeBoundaryColour = "#ff9500";
export const sliverColour = "#e6002e";
export const crackColour = "#c026d3";
export const borderColour = "#ff4d6d";
export const limitedColour = "#00803c";

/** Where an η lies from zero to `scale`, as a share from 0 to 1. */
export function etaShare(eta: number, scale: number): number {
  return Math.max(0, Math.min(1, eta / scale || 0));
}

/** The colour of an η that is not negative, by its `etaShare`: from pale blue at 0 to dark blue at 1. */
export function etaColour(share: number): string {
  return colourAt("diverging", 0.4 - 0.4 * share);
}
