import { checkKeys, checkLimit, InputError, plainKeys } from "#input";

/** Grid lines along one axis that crowd about some values. */
export interface Grading {
  /** The two ends of the axis, from low to high. */
  range: readonly [number, number];
  /** The count of cells between them. */
  cells: number;
  /** Where the cells are smallest. Each value is a grid line itself. */
  about: number | readonly number[];
  /** About how many times wider the widest cell is than the narrowest: 10 by default, and 1 for even cells. */
  strength?: number;
}

/**
 * Graded lines for {@link grid}. At a distance d from the nearest value of `about`, a cell's width is proportional
 * to √(1 + (k d)²), so the lines are evenly spaced in asinh(k d) and neighbouring cells differ little.
 */
export function gradedLines(grading: Grading): Float64Array {
  checkKeys(grading, plainKeys("range", "cells", "about", "strength"));
  const { range, cells, about, strength = 10 } = grading;
  checkRange(range, "range");
  const [low, high] = range;
  const foci = new Set([about].flat());
  if (foci.size === 0 || ![...foci].every((focus) => focus >= low && focus <= high)) {
    throw new InputError(`give one or more values from ${low} to ${high}.`, ["about"]);
  }
  if (!(strength >= 1 && Number.isFinite(strength))) {
    throw new InputError("give the ratio of the widest cell to the narrowest, at least 1.", ["strength"]);
  }
  const stops = [...new Set([low, ...foci, high])].sort((a, b) => a - b);
  if (!(Number.isInteger(cells) && cells >= stops.length - 1)) {
    throw new InputError(`give a whole number of cells, at least ${stops.length - 1}.`, ["cells"]);
  }
  checkLimit("nodes", cells + 1, "Use fewer cells.", ["cells"]);

  // A span between two stops is graded from one end or from both, over a distance `extent` from each.
  const spans = stops.slice(1).map((to, index) => {
    const from = stops[index];
    const ends = Number(foci.has(from)) + Number(foci.has(to));
    return { from, to, ends, extent: (to - from) / ends };
  });
  const k = Math.sqrt(strength ** 2 - 1) / spans.reduce((most, { extent }) => Math.max(most, extent), 0);
  const stretch = (distance: number) => (k > 0 ? Math.asinh(k * distance) : distance);
  const unstretch = (stretched: number) => (k > 0 ? Math.sinh(stretched) / k : stretched);
  const lengths = spans.map(({ ends, extent }) => ends * stretch(extent));

  const lines = new Float64Array(cells + 1).fill(high);
  let line = 0;
  shareCells(cells, lengths).forEach((count, index) => {
    const { from, to } = spans[index];
    const step = lengths[index] / count;
    lines[line++] = from;
    for (let cell = 1; cell < count; cell++) {
      const nearerStart = foci.has(from) && (!foci.has(to) || 2 * cell <= count);
      lines[line++] = nearerStart ? from + unstretch(cell * step) : to - unstretch((count - cell) * step);
    }
  });
  if (!lines.every((value, index) => index === 0 || value > lines[index - 1])) {
    throw new InputError("the narrowest cells are lost in rounding. Lower the strength.", ["strength"]);
  }
  return lines;
}

/** Refuses anything but two finite numbers in increasing order. */
export function checkRange(range: ArrayLike<number>, key: string): void {
  if (range?.length === 2 && range[0] < range[1] && Number.isFinite(range[1] - range[0])) return;
  throw new InputError("give two finite numbers, the lower first.", [key]);
}

/** Whole counts in proportion to the lengths, each at least 1, that sum to `cells`. */
function shareCells(cells: number, lengths: readonly number[]): number[] {
  let cellsLeft = cells;
  let lengthLeft = lengths.reduce((sum, length) => sum + length);
  return lengths.map((length, index) => {
    const spansAfter = lengths.length - 1 - index;
    const fair = spansAfter > 0 ? Math.round((cellsLeft * length) / Math.max(lengthLeft, length)) : cellsLeft;
    const count = Math.max(1, Math.min(fair, cellsLeft - spansAfter));
    cellsLeft -= count;
    lengthLeft -= length;
    return count;
  });
}
