import type { Mesh } from "trivol/mesh";
import { formatNumber, readsTime, tabulated } from "#input";
import { bendsOf } from "./bends.ts";
import { passagesOf, stepsAlong } from "./passages.ts";
import { landingsOn, type Pulse, pulsesOf } from "./pulses.ts";
import { type Datum, type Signal, signalsOf } from "./signals.ts";
import { type Switch, type Trace, traceOf } from "./switches.ts";

/** What the data ask of the steps of a run. */
export interface Landings {
  /** In increasing order. */
  readonly switches: Switch[];
  /** More times to land on, which resolve short pulses and moving features. */
  readonly times: number[];
  /** The times after which the steps are damped though nothing jumps, in increasing order. */
  readonly bends: number[];
  /** Those pulses, if error control is to follow them. */
  readonly pulses: Pulse[];
  readonly warnings: string[];
}

/** Each pulse takes some fifty steps, so more than these would swamp the steps that were asked for. */
const mostPulses = 200;
/** As would more steps than these along a moving feature. */
const mostStepsAlong = 5000;
/** A stretch between jumps that is shorter than `steps` is cut at these shares, which keep its damped steps short. */
const shortStretch = { steps: 3, cuts: [1, 2, 3, 4, 5, 6, 7].map((k) => (k / 8) ** 2) };
/** A pulse is over after so many half widths. */
const pulseLength = 8;

interface Run {
  readonly end: number;
  /** The longest step. */
  readonly step: number;
  /** Error control chooses the steps. */
  readonly adapts: boolean;
}

/** Looks through the data that vary in time. */
export function landingsOf(mesh: Mesh, data: readonly Datum[], { end, step, adapts }: Run): Landings {
  const switches: Switch[][] = [];
  const times: number[][] = [];
  const bends: number[][] = [];
  const met: Pulse[][] = [];
  const warnings: string[] = [];
  for (const datum of data) {
    const name = datum.field.path.join(".");
    const series = datum.field.functions.filter((given) => readsTime(given, 2)).map((given) => tabulated.get(given));
    for (const rows of new Set(series)) if (rows) times.push([...rows.times]);
    // Steps that land on every row of a series miss none of its pulses.
    const isTabulated = series.every((rows) => rows?.isAllOfTime);
    const signals = signalsOf(mesh, datum, end);
    const traces = signals.map((signal) => traceOf(signal, end, step));
    if (traces.some(({ isComplete }) => !isComplete)) {
      warnings.push(`The steps can't land on every switch of ${name}: there are too many. Give its mean over time.`);
      continue;
    }
    for (const trace of traces) switches.push(trace.switches);
    const seen = signals.map((signal, k) => (isTabulated ? [] : pulsesOf(signal, traces[k], end, step)));
    const pulses = distinct(seen.flat().filter(({ moves }) => !moves));
    if (/\.(value|ambient)$/.test(name)) bends.push(bendsIn(signals, traces, pulses, { end, step, adapts }));

    if (isTabulated) continue;

    const passages = signals
      .flatMap((signal, k) => passagesOf(signal, traces[k], seen[k], end))
      .filter(({ duration }) => !adapts || duration < step / 10);
    const { size, starts } = stepsAlong(mesh, datum, passages, end, step);
    const parts = Math.ceil(step / size);
    if (starts.length * (parts - 1) <= mostStepsAlong)
      times.push(starts.flatMap((start) => Array.from({ length: parts + 1 }, (_, k) => start + (k * step) / parts)));
    else
      warnings.push(
        `The steps are too long for ${name}, which has a moving feature that passes between them, as near ` +
          `t = ${formatNumber(passages[0].time, 3)}. Take steps of ${formatNumber(size, 2)} or less.`,
      );

    if (adapts) {
      // Error control needs only to meet a pulse, and meets a wide one by itself.
      const narrow = pulses.filter(({ width }) => width < step / 20);
      times.push(narrow.flatMap(({ time, width }) => [-4, -1, 0, 1, 4].map((widths) => time + widths * width)));
      met.push(narrow);
    } else if (pulses.length <= mostPulses) times.push(landingsOn(pulses, step));
    else {
      const [{ time, width }] = pulses;
      warnings.push(
        `The steps are too long for ${name}, which rises and falls within ${formatNumber(2 * width, 2)} near ` +
          `t = ${formatNumber(time, 3)}, and many times more. Take shorter steps, or give its mean over time.`,
      );
    }
  }
  const ordered = switches.flat().sort((a, b) => a.time - b.time);
  if (!adapts) times.push(cutsBetween(ordered, end, step));
  return {
    switches: ordered,
    bends: bends.flat().sort((a, b) => a - b),
    times: times.flat().filter((time) => time > 0 && time < end),
    pulses: met.flat(),
    warnings,
  };
}

/** Without these, a short stretch between jumps would have only damped steps, which are of first order. */
function cutsBetween(switches: readonly Switch[], end: number, step: number): number[] {
  const jumps = switches.filter(({ jumps, time }) => jumps && time > 1e-9 * end && time < end).map(({ time }) => time);
  if (jumps.length === 0) return [];
  return [0, ...jumps].flatMap((from, k) => {
    const length = (jumps[k] ?? end) - from;
    const isShort = length > 1e-9 * end && length < (shortStretch.steps - 1e-6) * step;
    return isShort ? shortStretch.cuts.map((share) => from + share * length) : [];
  });
}

/** When a given value has just bent sharply, or a lone pulse of it is over. */
function bendsIn(signals: Signal[], traces: Trace[], pulses: Pulse[], { end, step, adapts }: Run): number[] {
  const bends = signals.flatMap((signal, k) => {
    const jumps = [...traces[k].edges, ...traces[k].switches.filter(({ jumps }) => jumps).map(({ time }) => time)];
    // The finer spacing shows a kink in a curve.
    const spacings = adapts ? [step / 16] : signal.isChief ? [step, step / 8] : [step];
    return spacings.flatMap((spacing) =>
      bendsOf(signal, end, spacing).filter((time) => !jumps.some((jump) => Math.abs(time - jump) <= 2 * spacing)),
    );
  });
  const lone = pulses.filter(({ time, width }, k) => !(pulses[k + 1]?.time < time + 2 * pulseLength * width));
  const isInPulse = (t: number) => pulses.some(({ time, width }) => Math.abs(t - time) < pulseLength * width);
  return [...bends.filter((time) => !isInPulse(time)), ...lone.map(({ time, width }) => time + pulseLength * width)];
}

/** Several places see the same pulse. */
function distinct(pulses: Pulse[]): Pulse[] {
  const kept: Pulse[] = [];
  for (const pulse of pulses.sort((a, b) => a.time - b.time)) {
    const last = kept.at(-1);
    if (!last || pulse.time - last.time > Math.min(last.width, pulse.width)) kept.push(pulse);
    else if (pulse.width < last.width) kept[kept.length - 1] = pulse;
  }
  return kept;
}
