import type { CoupledProblem, Nonlinear, TimeOptions, ValuesByName } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import { checkLimit, formatNumber, formatPoint, InputError, type Path } from "#input";
import type { Change } from "../expression/expression.ts";
import type { Schedule, TimeKeys } from "../schema/time-schema.ts";

/** Times that differ by less than this share of the run are the same time, as 0.3 and 3 × 0.1 are. */
export const SAME_TIME = 1e-12;

/** A case's `time`, with its schedules spelt out. */
export interface Timeline {
  options: NonNullable<CoupledProblem["time"]>;
  /** The same, for a lone unknown. */
  alone: TimeOptions;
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
  const ofU = changes.map(({ time, apply }) => ({
    time,
    apply: (u: Float64Array, t: number, meshInUse?: Mesh) => apply({ u }, t, meshInUse),
  }));
  return {
    options: { ...stepping, events: [...changes, ...landings] },
    alone: { ...stepping, events: [...ofU, ...landings] },
    snapshotTimes,
    warnings,
  };
}

function distinct(times: number[], end: number): number[] {
  return times.sort((a, b) => a - b).filter((time, k) => k === 0 || time - times[k - 1] > SAME_TIME * end);
}

/** Every new value is found from the old ones. */
function changeOf(given: Change | Record<string, Nonlinear>, first: Mesh, path: Path) {
  const isAlone = typeof given === "function";
  const laws: Record<string, Nonlinear> = isAlone
    ? { u: { uses: ["u"], value: (x, y, t, old) => given(x, y, t, old[0]) } }
    : given;
  return (unknowns: ValuesByName, time: number, { points }: Mesh = first): void => {
    const changed = Object.entries(laws).map(([name, { uses, value }]) => {
      const [read, old] = [uses.map((used) => unknowns[used]), new Float64Array(uses.length)];
      const values = unknowns[name].map((_, node) => {
        const x = points[2 * node];
        const y = points[2 * node + 1];
        for (let k = 0; k < old.length; k++) old[k] = read[k][node];
        const next = value(x, y, time, old);
        if (Number.isFinite(next)) return next;
        const state = uses.map((used, k) => `, ${used} = ${formatNumber(old[k])}`).join("");
        const place = `${formatPoint(x, y)}, t = ${formatNumber(time)}${state}`;
        throw new InputError(
          `the value is ${next} at ${place}. It must be a finite number there.`,
          isAlone ? path : [...path, name],
        );
      });
      return { name, values };
    });
    for (const { name, values } of changed) unknowns[name].set(values);
  };
}
