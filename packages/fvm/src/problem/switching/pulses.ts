// Finds the smooth pulses of a signal that are too short for the steps.
import { spreadOf } from "../integration/resolution.ts";
import type { Signal } from "./signals.ts";
import type { Trace } from "./switches.ts";

/** A peak or a dip, with its half width at half height. */
export interface Pulse {
  readonly time: number;
  readonly width: number;
  /** It reaches other places at other times. */
  readonly moves?: boolean;
}

/**
 * A pulse is short if its half width is below this share of a step. A parabola's, measured as here, is 1.06, and
 * steps lose 0.1% of a Gaussian at 0.7. One that begins at its height, as a decay does, must be shorter, or √t is one.
 */
const short = { twoSided: 0.7, oneSided: 0.2 };
/** A pulse's height is taken over the signal this many steps to either side. */
const reach = 1.5;
/** Lower pulses, as a share of the signal's range, are left alone. */
const lowest = 1e-3;
/** A fall is resolved if a cubic through every half step follows it to this share of its height. */
const cubicError = 0.05;
/** Times that differ by less than this share of a width are the same. */
const alike = 1e-4;

export function pulsesOf(signal: Signal, { times, values, switches }: Trace, end: number, step: number): Pulse[] {
  const least = lowest * spreadOf(values).spread;
  const margin = 1e-12 * end;
  const edges = [0, ...switches.filter(({ jumps }) => jumps).map(({ time }) => time), end];
  const pulses: Pulse[] = [];
  let k = 0;
  for (let piece = 1; piece < edges.length; piece++) {
    const [from, to] = [edges[piece - 1] + margin, edges[piece] - margin];
    if (!(from < to)) continue;
    const [at, seen] = [[from], [signal.at(from)]];
    for (; k < times.length && times[k] < to; k++) {
      if (times[k] <= from) continue;
      at.push(times[k]);
      seen.push(values[k]);
    }
    at.push(to);
    seen.push(signal.at(to));
    const last = at.length - 1;
    for (let n = 0; n <= last; n++) {
      const [before, after] = [Math.max(0, n - 1), Math.min(last, n + 1)];
      const sign = Math.sign(seen[n] - seen[n > 0 ? before : after]);
      if (!(sign !== 0 && sign * (seen[n] - seen[after]) >= 0)) continue;
      const measure = (f: Signal["at"]): Pulse => {
        const time = summit((t) => sign * f(t), at[before], at[after]);
        return { time, width: halfWidth((t) => sign * f(t), time, [from, to], step, least) };
      };
      const { time, width } = measure(signal.at);
      if (!(width > 1e3 * margin)) continue;
      const twin = signal.twin ? measure(signal.twin) : { time, width };
      const edge = [edges[piece - 1], edges[piece]].find((near) => Math.abs(near - time) < alike * width);
      // A pulse that moves reaches the twin at another time, or is cut off there at another stage.
      const lag = edge === undefined ? twin.time - time : twin.width - width;
      const moves = !(Math.abs(lag) < alike * width);
      if (!moves || edge === undefined) pulses.push({ time: edge ?? time, width, moves });
    }
  }
  return pulses;
}

/** The ends of steps that resolve pulses: equal ones over each, and then ever longer ones until they reach `step`. */
export function landingsOn(pulses: readonly Pulse[], step: number): number[] {
  const wanted: [time: number, size: number][] = [];
  for (const { time, width } of pulses) {
    wanted.push([time, width / 4]);
    for (let [size, offset] = [width / 4, width / 4]; size < step && offset < 40 * step; offset += size) {
      wanted.push([time - offset, size], [time + offset, size]);
      if (offset > 4 * width) size *= 1.3;
    }
  }
  // Neighbouring pulses share their steps.
  const landings: number[] = [];
  for (const [time, size] of wanted.sort((a, b) => a[0] - b[0]))
    if (time - (landings.at(-1) ?? -Infinity) > 0.7 * size) landings.push(time);
  return landings;
}

/** Where f is greatest, by the golden section. */
function summit(f: (t: number) => number, from: number, to: number): number {
  for (let round = 0; round < 32; round++) {
    const part = 0.382 * (to - from);
    if (f(from + part) < f(to - part)) from += part;
    else to -= part;
  }
  return (from + to) / 2;
}

/** The half width of the peak at `time`, within a span that has no jump; 0 if it is low or not short. */
function halfWidth(f: (t: number) => number, time: number, span: number[], step: number, least: number): number {
  const top = f(time);
  const sides = [Math.max(span[0], time - reach * step), Math.min(span[1], time + reach * step)].map((far) => {
    // The foot is the lowest of a few samples, since another pulse may stand at the far end.
    const samples = [1, 0.73, 0.41, 0.17].map((share) => time + share * (far - time));
    const foot = samples.reduce((lower, t) => (f(t) < f(lower) ? t : lower));
    const height = top - f(foot);
    // Outwards, so as to find the nearest fall of a signal that oscillates.
    let share = 2 ** -30;
    while (share < 1 && height > least && f(time + share * (foot - time)) > top - height / 2) share *= 2;
    let [inner, outer] = [time, time + share * (foot - time)];
    for (let round = 0; round < 24 && height > least; round++) {
      const middle = (inner + outer) / 2;
      if (f(middle) > top - height / 2) inner = middle;
      else outer = middle;
    }
    const isTurn = f(far) > top - height / 2 && offCubic(f, time, far, outer) < Math.max(least, cubicError * height);
    return { height, width: Math.abs(outer - time), isCut: span.includes(far), room: Math.abs(far - time), isTurn };
  });
  const falling = sides.filter(({ height }) => height > least);
  if (falling.length === 0 || sides.some(({ height, isCut }) => !(height > least || isCut))) return 0;
  // A smooth curve that turns just before the end of the span rises to it, but is no pulse.
  if (falling.length === 1 && falling[0].isTurn) return 0;
  // Against the end of the span, a fall counts only if it is over well before it.
  const limit = ({ room }: { room: number }) =>
    falling.length === 2 ? short.twoSided * step : (short.oneSided * room) / reach;
  const isShort =
    falling.every((side) => side.width < limit(side)) && falling.some(({ width, room }) => width < room / 2);
  return isShort ? Math.min(...falling.map(({ width }) => width)) : 0;
}

/** How far f(t) is from the cubic through four equally spaced times. */
function offCubic(f: (t: number) => number, from: number, to: number, t: number): number {
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => f(from + (k * (to - from)) / 3));
  const s = (3 * (t - from)) / (to - from);
  return Math.abs(a + s * (b - a + ((s - 1) / 2) * (c - 2 * b + a + ((s - 2) / 3) * (d - 3 * c + 3 * b - a))) - f(t));
}
