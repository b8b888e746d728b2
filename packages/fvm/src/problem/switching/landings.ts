import type { Mesh } from "trivol/mesh";
import { formatNumber } from "#input";
import { landingsOn, type Pulse, pulsesOf } from "./pulses.ts";
import { type Datum, signalsOf } from "./signals.ts";
import { type Switch, traceOf } from "./switches.ts";

/** What the data ask of the steps of a run. */
export interface Landings {
  /** In increasing order. */
  readonly switches: Switch[];
  /** More times to land on, which resolve short pulses. */
  readonly times: number[];
  /** Those pulses, if error control is to follow them. */
  readonly pulses: Pulse[];
  readonly warnings: string[];
}

/** Each pulse takes some fifty steps, so more than these would swamp the steps that were asked for. */
const mostPulses = 200;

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
  const met: Pulse[][] = [];
  const warnings: string[] = [];
  for (const datum of data) {
    const name = datum.field.path.join(".");
    const signals = signalsOf(mesh, datum, end);
    const traces = signals.map((signal) => traceOf(signal, end, step));
    if (traces.some(({ isComplete }) => !isComplete)) {
      warnings.push(`The steps can't land on every switch of ${name}: there are too many. Give its mean over time.`);
      continue;
    }
    for (const trace of traces) switches.push(trace.switches);
    const pulses = distinct(signals.flatMap((signal, k) => pulsesOf(signal, traces[k], end, step)));
    if (adapts) {
      // Error control needs only to meet a pulse, and meets a wide one by itself.
      const narrow = pulses.filter(({ width }) => width < step / 20);
      times.push(narrow.flatMap(({ time, width }) => [-4, -1, 0, 1, 4].map((widths) => time + widths * width)));
      met.push(narrow);
    } else if (pulses.length <= mostPulses) times.push(pulses.flatMap((pulse) => landingsOn(pulse, step)));
    else {
      const [{ time, width }] = pulses;
      warnings.push(
        `The steps are too long for ${name}, which rises and falls within ${formatNumber(2 * width, 2)} near ` +
          `t = ${formatNumber(time, 3)}, and many times more. Take shorter steps, or give its mean over time.`,
      );
    }
  }
  return {
    switches: switches.flat().sort((a, b) => a.time - b.time),
    times: times.flat().filter((time) => time > 0 && time < end),
    pulses: met.flat(),
    warnings,
  };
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
