import { checkLimit, formatNumber, InputError } from "#input";
import type { TimeEvent, TimeOptions } from "./time-options.ts";

/** Times this close, relative to the end, are one time. */
const sameTime = 1e-12;

/** A time that the steps land on, and the changes that happen there. */
export interface Stop {
  readonly time: number;
  readonly changes: NonNullable<TimeEvent["apply"]>[];
}

/** The start, the times of the events in order, and the end. */
export function stopsOf({ end, events = [], steps, sizes, tolerance, grading = 1 }: TimeOptions): Stop[] {
  if (!(end > 0 && end < Infinity)) throw new InputError("give a positive time.", ["time", "end"]);
  if ([steps, sizes, tolerance].filter((given) => given !== undefined).length !== 1) {
    throw new InputError("give one of steps, sizes and tolerance.", ["time"]);
  }
  if (grading !== 1 && steps === undefined)
    throw new InputError("it grades a count of steps. Give steps, or leave it out.", ["time", "grading"]);
  events.forEach(({ time }, k) => {
    if (time >= 0 && time <= end * (1 + sameTime)) return;
    throw new InputError(`${time} is outside the run. Give a time from 0 to ${end}.`, ["time", "events", k, "time"]);
  });
  const stops: Stop[] = [{ time: 0, changes: [] }];
  for (const { time, apply } of [...events, { time: end }].sort((a, b) => a.time - b.time) as TimeEvent[]) {
    if (time - stops[stops.length - 1].time > sameTime * end)
      stops.push({ time: end - time <= 2 * sameTime * end ? end : time, changes: [] });
    if (apply) stops[stops.length - 1].changes.push(apply);
  }
  return stops.filter(({ time }, k) => k === 0 || stops[k - 1].time < time);
}

/** For each stop after the start, the ends of the steps that lead to it. */
export function stepTimes(stops: Stop[], options: TimeOptions): number[][] {
  return options.sizes ? givenTimes(stops, options.sizes, options.end) : gradedTimes(stops, options);
}

function gradedTimes(stops: Stop[], { end, steps = 1, grading = 1 }: TimeOptions): number[][] {
  if (!(Number.isInteger(steps) && steps >= 1))
    throw new InputError("give a whole number, 1 or more.", ["time", "steps"]);
  if (!(grading >= 0.1 && grading <= 10))
    throw new InputError("give a power from 0.1 to 10; 1 gives equal steps.", ["time", "grading"]);
  checkLimit("time steps", steps, "Take fewer.", ["time", "steps"]);
  let [from, to] = [0, 0];
  return stops.slice(1).map(({ time }, before) => {
    if (time > to) {
      let next = before + 1;
      while (next < stops.length - 1 && stops[next].changes.length === 0) next++;
      [from, to] = [to, stops[next].time];
    }
    // The steps are equal in s, where t = from + (to − from) s^grading.
    const [first, last] = [stops[before].time, time].map((t) => ((t - from) / (to - from)) ** (1 / grading));
    const count = Math.max(1, Math.ceil((steps * (to - from) * (last - first)) / end - 1e-6));
    const timeAt = (k: number) => from + (to - from) * (first + ((last - first) * k) / count) ** grading;
    return Array.from({ length: count }, (_, k) => (k + 1 < count ? timeAt(k + 1) : time));
  });
}

function givenTimes(stops: Stop[], sizes: readonly number[], end: number): number[][] {
  let total = 0;
  const times = sizes.map((size, k) => {
    if (!(size > 0)) throw new InputError("give a positive size.", ["time", "sizes", k]);
    total += size;
    return total;
  });
  if (!(Math.abs(total - end) <= 1e-9 * end)) {
    throw new InputError(`they sum to ${formatNumber(total, 10)}, and the end is ${end}. Make the two equal.`, [
      "time",
      "sizes",
    ]);
  }
  // A step that ends on a stop but for rounding leaves no sliver. The last one ends the run.
  const slack = (k: number) => Math.min(1e-9 * end, 1e-3 * sizes[k], 1e-3 * sizes[k + 1]);
  times.pop();
  return stops
    .slice(1)
    .map(({ time }, before) => [
      ...times.filter((t, k) => t > stops[before].time + slack(k) && t < time - slack(k)),
      time,
    ]);
}
