import { gradedLines } from "trivol/mesh";
import type { Factor } from "../models/dynamics.ts";
import type { MeshAxis } from "./mesh/axes.ts";

/** Where the lines crowd, and over what width, in the factor's scale. */
interface Focus {
  readonly at: number;
  readonly width: number;
}

export interface AxisPlan {
  readonly range: readonly [number, number];
  readonly scale: Factor["scale"];
  readonly foci: readonly Focus[];
  /** Values that are lines on every level. */
  readonly stops: readonly number[];
  /** A value that is a line too, unless that would make a sliver. */
  readonly spots: readonly number[];
  /** The cells for a width, on level 1. */
  readonly density: number;
}

/** Lines whose spacing falls as 1 / level. */
export function gradedAxis(plan: AxisPlan): (level: number) => Float64Array {
  const { lengths, divide } = gradedSpans(plan);
  return (level) => divide(lengths.map((length) => level * Math.max(1, Math.round(length))));
}

/**
 * The spans from one stop to the next, measured in Σ asinh(distance to a focus / its width), and the lines that divide
 * each of them evenly in that measure.
 */
export function gradedSpans({ range: [low, high], scale, foci, stops, spots, density }: AxisPlan): {
  lengths: number[];
  divide(counts: readonly number[]): Float64Array;
} {
  const centres = foci.map(({ at }) => scale.to(at));
  const weight = density / Math.sqrt(foci.length);
  const stretch = (y: number) =>
    weight * foci.reduce((sum, { width }, k) => sum + Math.asinh((y - centres[k]) / width), 0);
  const slope = (y: number) =>
    weight * foci.reduce((sum, { width }, k) => sum + 1 / Math.hypot(width, y - centres[k]), 0);
  const placeOf = (value: number) => stretch(scale.to(value));

  const kept = [low, high];
  const keep = (value: number, clearance: number) => {
    if (value > low && value < high && kept.every((other) => Math.abs(placeOf(other) - placeOf(value)) > clearance))
      kept.push(value);
  };
  for (const stop of stops) keep(stop, 1e-6);
  for (const spot of spots) keep(spot, 0.25);
  kept.sort((a, b) => a - b);

  /** Newton's method for stretch(y) = target, kept inside a bracket. */
  const invert = (target: number, left: number, right: number): number => {
    let y = left;
    for (let round = 0; round < 100; round++) {
      const miss = stretch(y) - target;
      if (Math.abs(miss) < 1e-12) break;
      if (miss < 0) left = y;
      else right = y;
      y -= miss / slope(y);
      if (!(y > left && y < right)) y = (left + right) / 2;
    }
    return y;
  };

  const divide = (counts: readonly number[]) => {
    const lines = [low];
    for (let span = 1; span < kept.length; span++) {
      const [from, to] = [placeOf(kept[span - 1]), placeOf(kept[span])];
      const cells = counts[span - 1];
      for (let cell = 1, y = scale.to(kept[span - 1]); cell < cells; cell++) {
        y = invert(from + ((to - from) * cell) / cells, y, scale.to(kept[span]));
        lines.push(scale.from(y));
      }
      lines.push(kept[span]);
    }
    return Float64Array.from(lines);
  };
  return { lengths: kept.slice(1).map((stop, span) => placeOf(stop) - placeOf(kept[span])), divide };
}

/** Shares the cells among the spans by their lengths, at least one each, by Webster's method. */
export function apportion(cells: number, lengths: readonly number[]): number[] {
  const counts = lengths.map(() => 1);
  const claimOf = (span: number) => lengths[span] / (counts[span] + 0.5);
  for (let given = counts.length; given < cells; given++)
    counts[counts.reduce((best, _, span) => (claimOf(span) > claimOf(best) ? span : best), 0)]++;
  return counts;
}

/** Lines on the critical prices, and evenly spaced between them. */
export function evenLines({ range, criticalPrices }: MeshAxis, cells: number): Float64Array {
  const about = spacedOut(range, criticalPrices, (range[1] - range[0]) / cells / 2);
  return gradedLines({ range, cells, about: about.slice(0, cells), strength: 1 });
}

/** Lines that crowd about the critical prices and the spots. Axes that share a range get the same lines. */
export function crowdedLines(
  { range, criticalPrices, spot }: MeshAxis,
  sharing: readonly MeshAxis[],
  cells: number,
): Float64Array {
  const deviation = Math.min(...sharing.map((axis) => axis.deviation));
  const marks = spacedOut(range, criticalPrices, deviation / cells).slice(2);
  const spots = sharing.map((axis) => axis.spot);
  const foci = spacedOut([...range, ...marks], spots, deviation / 2).slice(2, 2 + cells / 2);
  const about = foci.length > 0 ? foci : [spot - range[0] < range[1] - spot ? range[0] : range[1]];
  const farthest = Math.max(Math.min(...about) - range[0], range[1] - Math.max(...about));
  return gradedLines({ range, cells, about, strength: Math.hypot(1, farthest / deviation) });
}

/** The given positions, and then each candidate that is at least `gap` from all before it. */
function spacedOut(given: readonly number[], candidates: readonly number[], gap: number): number[] {
  const kept = [...given];
  for (const z of candidates) if (kept.every((other) => Math.abs(z - other) >= gap)) kept.push(z);
  return kept;
}
