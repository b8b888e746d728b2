import type { TimeEvent, TimeOptions } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import { checkLimit, formatNumber, formatPoint, InputError, type Path } from "#input";
import type { Change } from "../expression/expression.ts";
import type { Schedule, TimeKeys } from "../schema/time-schema.ts";

/** Times that differ by less than this share of the run are the same time, as 0.3 and 3 × 0.1 are. */
export const SAME_TIME = 1e-12;

/** A case's `time`, with its schedules spelt out. */
export interface Timeline {
  options: TimeOptions;
  /** In increasing order, if the case names any. Steps land on them. */
  snapshotTimes?: number[];
  warnings: string[];
}

export function planTime({ events = [], snapshots, ...stepping }: TimeKeys, mesh: Mesh): Timeline {
  const { end } = stepping;
  const warnings: string[] = [];
  let scheduled = 0;

  function timesOf({ at = [], every }: Schedule, path: Path): number[] {
    const listed = [at].flat();
    const periods = every ? Math.floor((end / every) * (1 + SAME_TIME)) : 0;
    scheduled += listed.length + periods;
    checkLimit("scheduled times", scheduled, "Give fewer, or a longer period.", [...path, every ? "every" : "at"]);
    // Fifteen digits take the rounding out of a multiple.
    const multiples = Array.from({ length: periods }, (_, k) => Number(((k + 1) * Number(every)).toPrecision(15)));
    const times = [...listed, ...multiples].map((time) => (Math.abs(time - end) <= SAME_TIME * end ? end : time));
    const late = times.find((time) => time > end) ?? (periods === 0 ? every : undefined);
    if (late !== undefined) {
      warnings.push(`${path.join(".")} names t = ${formatNumber(late)}, but the run ends at ${formatNumber(end)}.`);
    }
    return distinct(
      times.filter((time) => time <= end),
      end,
    );
  }

  const changes = events.flatMap((event, k) => {
    const apply = changeOf(event.value, mesh, ["time", "events", k, "value"]);
    return timesOf(event, ["time", "events", k]).map((time) => ({ time, apply }));
  });
  // A series with a period shows the start and the end too.
  const ends = snapshots?.every ? [0, end] : [];
  const snapshotTimes = snapshots && distinct([...ends, ...timesOf(snapshots, ["time", "snapshots"])], end);
  const landings = (snapshotTimes ?? []).filter((time) => time > 0 && time < end).map((time) => ({ time }));
  return { options: { ...stepping, events: [...changes, ...landings] }, snapshotTimes, warnings };
}

function distinct(times: number[], end: number): number[] {
  return times.sort((a, b) => a - b).filter((time, k) => k === 0 || time - times[k - 1] > SAME_TIME * end);
}

function changeOf(change: Change, first: Mesh, path: Path): TimeEvent["apply"] {
  return (values, time, { points }: Mesh = first) => {
    for (let node = 0; node < values.length; node++) {
      const x = points[2 * node];
      const y = points[2 * node + 1];
      const value = change(x, y, time, values[node]);
      if (!Number.isFinite(value)) {
        const place = `${formatPoint(x, y)}, t = ${formatNumber(time)}, u = ${formatNumber(values[node])}`;
        throw new InputError(`the value is ${value} at ${place}. It must be a finite number there.`, path);
      }
      values[node] = value;
    }
  };
}
