import { formatNumber, InputError } from "#input";
import { type Stop, stepTimes, stopsOf } from "./schedule.ts";
import type { TimeOptions } from "./time-options.ts";
import { firstNotFinite } from "./vectors.ts";

/** Anything that can be stepped in time. */
export interface Marcher {
  readonly time: number;
  readonly values: Float64Array;
  stepTo(end: number): void;
  /** Forgets the history, and damps the next steps. */
  restart(): void;
}

interface Hooks {
  /** With a tolerance: takes a step of its own choosing towards a stop. */
  stepTowards?(stop: number): void;
  /** Called after each step and its events. */
  afterStep?(): void;
  /** Called before going on from the start, or from any other time that the steps had to land on. */
  onLeaving?(): void;
}

/** Steps from t = 0 to the end, through the events. */
export function march(marcher: Marcher, options: TimeOptions, { stepTowards, afterStep, onLeaving }: Hooks = {}): void {
  const [start, ...stops] = stopsOf(options);
  const finish = (stop: Stop): void => {
    const hasArrived = marcher.time === stop.time;
    if (hasArrived && stop.changes.length > 0) applyEvents(marcher, stop);
    if (stop !== start) afterStep?.();
    if (hasArrived && stop.time < options.end) onLeaving?.();
  };
  const planned = stepTowards ? [] : stepTimes([start, ...stops], options);
  finish(start);
  for (const [k, stop] of stops.entries()) {
    while (stepTowards && marcher.time < stop.time) {
      stepTowards(stop.time);
      finish(stop);
    }
    for (const time of planned[k] ?? []) {
      if (!(time > marcher.time)) continue;
      marcher.stepTo(time);
      finish(stop);
    }
  }
}

function applyEvents(marcher: Marcher, { time, changes }: Stop): void {
  for (const change of changes) change(marcher.values, time);
  const bad = firstNotFinite(marcher.values);
  if (bad >= 0) {
    throw new InputError(
      `the one at t = ${formatNumber(time)} left ${marcher.values[bad]} at node ${bad}. Keep the values finite.`,
      ["time", "events"],
    );
  }
  marcher.restart();
}
