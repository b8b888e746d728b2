import { gradedLines } from "trivol/mesh";
import type { Factor } from "../models/dynamics.ts";
import type { MeshAxis } from "./mesh/axes.ts";

/** Where the lines crowd, and over what width, in the factor's scale. */
export interface Focus {
  readonly at: number;
  readonly width: number;
  /** How many times the usual count of lines it draws. Default: 1. */
  readonly weight?: number;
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

/** The measure in which lines are evenly spaced: Σ asinh(distance to a focus / its width). */
function measureOf({ scale, foci, density }: AxisPlan) {
  const centres = foci.map(({ at }) => scale.to(at));
  const weight = density / Math.sqrt(foci.length);
  const stretch = (y: number) =>
    weight * foci.reduce((sum, { width, weight: own = 1 }, k) => sum + own * Math.asinh((y - centres[k]) / width), 0);
  const slope = (y: number) =>
    weight * foci.reduce((sum, { width, weight: own = 1 }, k) => sum + own / Math.hypot(width, y - centres[k]), 0);

  /** Newton's method for stretch(y) = target, in a bracket. Across a focus it can swing to and fro, so slow steps bisect. */
  const invert = (target: number, left: number, right: number): number => {
    let y = left;
    for (let round = 0, before = Infinity; round < 200; round++) {
      const miss = stretch(y) - target;
      if (Math.abs(miss) < 1e-12) break;
      if (miss < 0) left = y;
      else right = y;
      y -= miss / slope(y);
      if (!(y > left && y < right && Math.abs(miss) < before / 2)) y = (left + right) / 2;
      before = Math.abs(miss);
    }
    return y;
  };

  return { placeOf: (value: number) => stretch(scale.to(value)), invert };
}

/**
 * Lines whose spacing has no jump, if at most two values must be lines. At a jump the error has a kink, which gives the
 * series odd powers and the second derivatives an error of first order. An end that is not fixed moves out to a line of
 * level 2, by a quarter of the range at most.
 */
export function seamlessAxis(plan: AxisPlan, fixedEnds: readonly boolean[]): (level: number) => Float64Array {
  const { range, scale, stops, spots } = plan;
  const { placeOf, invert } = measureOf(plan);
  const anchors = range.filter((_, end) => fixedEnds[end]);
  const isClear = (value: number, clearance: number) =>
    anchors.every((other) => Math.abs(placeOf(other) - placeOf(value)) > clearance);
  for (const stop of stops) if (stop > range[0] && stop < range[1] && isClear(stop, 1e-6)) anchors.push(stop);
  for (const spot of spots) if (anchors.length < 2 && isClear(spot, 0.7)) anchors.push(spot);
  anchors.sort((a, b) => a - b);
  const places = anchors.map(placeOf);
  const counts = places.slice(1).map((place, span) => Math.max(1, Math.round(place - places[span])));
  const spacings = counts.map((count, span) => (places[span + 1] - places[span]) / count);
  const [low, high] = range.map(scale.to);
  const [lowest, highest] = [low - (high - low) / 4, high + (high - low) / 4].map((y) => scale.to(scale.from(y)));

  return (level) => {
    const lineAt = (place: number) => scale.from(invert(place, lowest, highest));
    const beyond = (end: number, sign: number): number[] => {
      if (fixedEnds[end]) return [];
      const from = places[end * counts.length];
      // A sliver between two anchors is no guide.
      const cell = Math.max(0.5, spacings.at(-end) ?? 1);
      const halves = Math.ceil((2 * Math.abs(placeOf(range[end]) - from)) / cell);
      // The last line may stop short at the limit of the search, if that leaves it half a cell.
      const room = Math.abs(placeOf(scale.from(end ? highest : lowest)) - from) / cell;
      const least = Math.ceil((Math.abs(placeOf(range[end]) - from) * level) / cell);
      const length = Math.max(least, Math.min(Math.ceil((halves * level) / 2), Math.round(room * level)));
      return Array.from({ length }, (_, k) => lineAt(from + (sign * ((k + 1) * cell)) / level));
    };
    const between = counts.flatMap((count, span) =>
      Array.from({ length: count * level }, (_, k) =>
        k === 0 ? anchors[span] : lineAt(places[span] + (k * spacings[span]) / level),
      ),
    );
    return Float64Array.from([...beyond(0, -1).reverse(), ...between, anchors[counts.length], ...beyond(1, 1)]);
  };
}

/** The spans from one stop to the next, and the lines that divide each of them evenly, in the plan's measure. */
export function gradedSpans(plan: AxisPlan): {
  lengths: number[];
  divide(counts: readonly number[]): Float64Array;
} {
  const { scale, stops, spots } = plan;
  const [low, high] = plan.range;
  const { placeOf, invert } = measureOf(plan);
  const kept = [low, high];
  const keep = (value: number, clearance: number) => {
    if (value > low && value < high && kept.every((other) => Math.abs(placeOf(other) - placeOf(value)) > clearance))
      kept.push(value);
  };
  for (const stop of stops) keep(stop, 1e-6);
  for (const spot of spots) keep(spot, 0.25);
  kept.sort((a, b) => a - b);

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
