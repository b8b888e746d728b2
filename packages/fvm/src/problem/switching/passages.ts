// A narrow feature that moves can pass a place, or the whole domain, between two steps.
import type { Mesh } from "trivol/mesh";
import { between, type Enclosed, formulas, type Interval } from "#input";
import { spreadOf } from "../integration/resolution.ts";
import type { Pulse } from "./pulses.ts";
import { type Datum, type Signal, twinShift } from "./signals.ts";
import type { Trace } from "./switches.ts";

/** A moving feature as one place sees it. */
interface Passage {
  readonly time: number;
  readonly duration: number;
  /** About how long it takes to cross an element. */
  readonly crossing: number;
  readonly height: number;
}

/** A few passages at each place tell enough. */
const mostPassages = 8;
/** A feature that is there for fewer steps than `brief` is followed however slowly it moves, with up to `wanted` steps. */
const stay = { brief: 8, wanted: 512 };
/** Below this share of its height, a feature is absent. */
const absent = 1e-6;
/** A feature is sought in boxes down to a sixteenth of the domain each way. */
const halvings = 8;

/** The passages of moving pulses, and of pairs of moving edges. */
export function passagesOf(signal: Signal, { edges, values }: Trace, pulses: readonly Pulse[], end: number): Passage[] {
  const spans = [
    ...pulses.filter(({ moves }) => moves).map(({ time, width }) => [time - width, time + width]),
    ...edges.slice(1).flatMap((to, k) => (k % 2 === 0 ? [[edges[k], to]] : [])),
  ];
  return spans.slice(0, mostPassages).map(([from, to]) => ({
    time: (from + to) / 2,
    duration: to - from,
    crossing: crossingTime(signal, from > 0 ? from : to, end),
    height: spreadOf(values).spread,
  }));
}

/** From the delay with which a flank reaches a place very near by. */
function crossingTime({ at, twin = at }: Signal, flank: number, end: number): number {
  const near = 1e-3;
  const within = (t: number) => Math.max(0, Math.min(end, t));
  let delay = 1e-13 * end;
  const level = (at(within(flank - delay)) + at(within(flank + delay))) / 2;
  const above = (t: number) => twin(within(t), near) > level;
  while (delay < near * end && above(flank - delay) === above(flank + delay)) delay *= 1.3;
  return delay / (near * twinShift);
}

/**
 * The steps that follow a datum's moving features: their size, and the starts of those of the run's steps that they
 * divide. There are none if the features stay in sight, and move by less than their width or an element in a step.
 */
export function stepsAlong(mesh: Mesh, datum: Datum, passages: readonly Passage[], end: number, step: number) {
  const median = (key: keyof Passage) => passages.map((seen) => seen[key]).sort((a, b) => a - b)[passages.length >> 1];
  const [duration, crossing, height] = [median("duration"), median("crossing"), median("height")];
  if (!(duration < 1.4 * step)) return { size: step, starts: [] };
  const [x, y] = [0, 1].map((axis) => {
    const along = Float64Array.from(datum.nodes, (node) => mesh.points[2 * node + axis]);
    return between(
      along.reduce((a, b) => Math.min(a, b)),
      along.reduce((a, b) => Math.max(a, b)),
    );
  });
  const isPresent = (from: number) =>
    datum.field.functions.some((f) => {
      const formula = formulas.get(f)?.();
      return !formula || mayVary(formula, [x, y, between(from, from + step)], absent * height);
    });
  const all = Array.from({ length: Math.ceil(end / step - 1e-6) }, (_, k) => k * step);
  const starts = all.filter(isPresent);
  const isBrief = starts.length < Math.min(stay.brief, all.length);
  if (!isBrief && crossing > step) return { size: step, starts: [] };
  return { size: Math.max(duration / 4, Math.min(crossing / 2, (starts.length * step) / stay.wanted)), starts };
}

/** Whether a formula may vary by more than `least` in a box. Bounds over a large box are too wide, so it is halved. */
function mayVary(formula: Enclosed, [x, y, t]: Interval[], least: number): boolean {
  let [low, high] = [Infinity, -Infinity];
  const visit = (box: Interval[], depth: number): boolean => {
    const bounds = formula.over(box[0], box[1], t);
    if (bounds.high - bounds.low <= least) {
      [low, high] = [Math.min(low, bounds.low), Math.max(high, bounds.high)];
      return high - low > least;
    }
    if (depth === halvings) return true;
    const { low: from, high: to } = box[depth % 2];
    const halves = [between(from, (from + to) / 2), between((from + to) / 2, to)];
    return halves.some((half) => visit(box.with(depth % 2, half), depth + 1));
  };
  return visit([x, y], 0);
}
