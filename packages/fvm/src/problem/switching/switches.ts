// Finds the times at which a signal switches.
import { Regularity } from "#input";
import { hiddenHeight, spreadOf } from "../integration/resolution.ts";
import type { Signal } from "./signals.ts";

export interface Switch {
  readonly time: number;
  /** False if the datum changes its formula and not its value. */
  readonly jumps: boolean;
}

/** A signal over the run. */
export interface Trace {
  readonly switches: Switch[];
  /** The times of the jumps that are no switches: an edge that moves is passing. */
  readonly edges: number[];
  /** In increasing order, and close enough to show each peak. */
  readonly times: number[];
  readonly values: number[];
  /** False if there was too much to find. */
  isComplete: boolean;
}

/** A switch is located to this share of the run. */
const sharp = 1e-15;
/** A change below this share of a signal's range is no jump worth a restart. */
const slight = 1e-6;
const most = { switches: 100_000, peakSplits: 20_000 };
/** A plain function is sampled at least so often, and twice in each step. */
const samples = { chief: 4096, other: 256, most: 1 << 20 };

export function traceOf(signal: Signal, end: number, step: number): Trace {
  const trace: Trace = { switches: [], edges: [], times: [0], values: [signal.at(0)], isComplete: true };
  if (signal.over) enclose(signal, signal.over, end, step, trace);
  else sample(signal, end, step, trace);
  return trace;
}

/** Bisects every interval in which the bounds allow a switch or a peak. */
function enclose(signal: Signal, over: NonNullable<Signal["over"]>, end: number, step: number, trace: Trace): void {
  const { times, values } = trace;
  const brackets: [number, number][] = [];
  let peakSplits = 0;
  const visit = (from: number, to: number, atFrom: number, atTo: number): void => {
    const middle = (from + to) / 2;
    const atMiddle = signal.at(middle);
    const bounds = over(from, to);
    const seen = Math.max(atFrom, atMiddle, atTo) - Math.min(atFrom, atMiddle, atTo);
    const switches = bounds.regularity === Regularity.jumps && trace.isComplete;
    // Samples of a wave can alias it, but over more than half a period it could change by over twice its range.
    const width = bounds.high - bounds.low;
    const oscillates = bounds.change > (to - from > step / 4 ? 2 : 8) * width;
    const hides =
      (oscillates ? width : hiddenHeight(bounds, seen)) > slight * Math.max(Math.abs(atFrom), Math.abs(atTo), 1e-200);
    if (to - from > sharp * end && (switches || to - from > end / 8 || (hides && peakSplits++ < most.peakSplits))) {
      visit(from, middle, atFrom, atMiddle);
      visit(middle, to, atMiddle, atTo);
      return;
    }
    if (switches && to - from <= sharp * end) brackets.push([from, to]);
    if (brackets.length > most.switches) trace.isComplete = false;
    times.push(middle, to);
    values.push(atMiddle, atTo);
  };
  visit(0, end, values[0], signal.at(end));
  const { spread } = spreadOf(values);
  for (const [from, to] of brackets) {
    const jumps = leaps(signal.at, from, to, [0, end], slight * spread);
    if (!signal.twin || (jumps && leaps(signal.twin, from, to, [0, end], slight * spread))) add(trace, from, to, jumps);
    else if (jumps) trace.edges.push(to);
  }
}

/** Bisects wherever a difference between samples stands out from those beside it. */
function sample(signal: Signal, end: number, step: number, trace: Trace): void {
  const { times, values } = trace;
  const count = Math.min(
    samples.most,
    Math.ceil(Math.max((2 * end) / step, signal.isChief ? samples.chief : samples.other)),
  );
  for (let k = 1; k <= count; k++) {
    times.push((k * end) / count);
    values.push(signal.at(times[k]));
  }
  const least = slight * spreadOf(values).spread;
  const rise = (k: number) => values[k + 1] - values[k];
  for (let k = 0; k < count; k++) {
    const [before, after] = [rise(k > 0 ? k - 1 : 2), rise(k + 1 < count ? k + 1 : k - 2)];
    // The smaller rise beside it is the trend, since the other may be the far side of a short pulse.
    const trend = Math.abs(before) < Math.abs(after) ? before : after;
    const excess = rise(k) - trend;
    if (
      !(
        Math.abs(excess) > least &&
        (Math.abs(excess) > Math.abs(after - before) || Math.abs(excess) > 4 * Math.abs(trend))
      )
    )
      continue;
    const bracket = bisect(signal, [times[k], times[k + 1]], [0, end], trend, least);
    if (!bracket) continue;
    if (!signal.twin || leaps(signal.twin, ...bracket, [0, end], least)) add(trace, ...bracket, true);
    else trace.edges.push(bracket[1]);
  }
}

/** Whether a signal jumps within a step, judged from that step alone. */
export function jumpsWithin(signal: Signal, from: number, to: number): boolean {
  const [first, middle, last] = [signal.at(from), signal.at((from + to) / 2), signal.at(to)];
  const least = slight * Math.max(Math.abs(first), Math.abs(last));
  const [early, late] = [middle - first, last - middle];
  const trend = Math.abs(early) < Math.abs(late) ? early : late;
  if (!(Math.abs(late - early) > least + Math.abs(trend))) return false;
  const bracket = bisect(signal, [from, to], [from, to], 2 * trend, least);
  return !!bracket && (!signal.twin || leaps(signal.twin, ...bracket, [from, to], least));
}

type Span = [from: number, to: number];

/** Closes in on a jump above `least` that stands out from a `trend` over the span, looking only `within` some times. */
function bisect(signal: Signal, [from, to]: Span, within: Span, trend: number, least: number): Span | undefined {
  let [atFrom, atTo] = [signal.at(from), signal.at(to)];
  for (let drift = trend / 2; to - from > sharp * within[1]; drift /= 2) {
    if (!(Math.abs(atTo - atFrom - 2 * drift) > least)) return undefined;
    const middle = (from + to) / 2;
    const atMiddle = signal.at(middle);
    if (Math.abs(atMiddle - atFrom - drift) > Math.abs(atTo - atMiddle - drift)) [to, atTo] = [middle, atMiddle];
    else [from, atFrom] = [middle, atMiddle];
  }
  return leaps(signal.at, from, to, within, least) ? [from, to] : undefined;
}

/** Whether f changes across a tiny bracket by more than `least`, and by far more than beside it, unlike noise or a pole. */
function leaps(f: (t: number) => number, from: number, to: number, [start, end]: Span, least: number): boolean {
  const margin = 100 * sharp * end;
  const at = (t: number) => f(Math.max(start, Math.min(end, t)));
  const [before, after] = [at(from - margin), at(to + margin)];
  const beside = Math.abs(before - at(from - 2 * margin)) + Math.abs(after - at(to + 2 * margin));
  return Math.abs(after - before) > least + 100 * beside;
}

/** The time is the shortest decimal near the bracket, which is the one that the user wrote. */
function add({ switches }: Trace, from: number, to: number, jumps: boolean): void {
  const short = Number(to.toPrecision(12));
  switches.push({ time: from === 0 ? 0 : Math.abs(short - to) <= 4 * (to - from) ? short : to, jumps });
}
