import type { Mesh } from "trivol/mesh";
import { stopsOf, type TimeOptions } from "#numerics";
import type { Data } from "../data.ts";
import type { Scrutiny } from "../integration/resolution.ts";
import { type Landings, landingsOf } from "./landings.ts";
import type { Pulse } from "./pulses.ts";
import type { Datum } from "./signals.ts";

/** With a tolerance, data that vary in time are looked at this often at least, to notice a pulse after a lull. */
const leastLooks = 16;
/** Data are taken this share of the run away from a switch: further than a stop can be from a time that it stands for. */
const besideSwitch = 4e-12;

/** What the data that vary in time ask of a run. */
interface Timetable {
  readonly variesInTime: boolean;
  /** The longest step that error control may take. */
  readonly longest: number;
  readonly landings: readonly { readonly time: number }[];
  readonly pulses: readonly Pulse[];
  /** On leaving a time: the times within which to take the data from now on, and whether they have just jumped. */
  leave(time: number): { window: { from: number; to: number }; jumps: boolean };
  /** Whether a given value has bent sharply since the last time that this was asked. */
  hasBent(time: number): boolean;
}

interface Setting {
  readonly data: Data;
  readonly scrutiny: Scrutiny;
  readonly warnings: Set<string>;
}

export function timetableOf(
  mesh: Mesh,
  { data, scrutiny, warnings }: Setting,
  options: TimeOptions,
  varying = varyingData(mesh, data),
): Timetable {
  // Mistakes in the options come first.
  stopsOf(options);
  const { end, steps, sizes, grading = 1 } = options;
  const step =
    sizes?.reduce((most, size) => Math.max(most, size), 0) ?? (Math.max(1, grading) * end) / (steps ?? leastLooks);
  const found: Landings =
    scrutiny.isOff || !(step > 0)
      ? { switches: [], times: [], bends: [], pulses: [], warnings: [] }
      : landingsOf(mesh, varying, { end, step, adapts: !steps && !sizes });
  for (const warning of found.warnings) warnings.add(warning);
  const { switches, times, bends, pulses } = found;
  const margin = besideSwitch * end;
  let [passed, bent, from] = [0, 0, -Infinity];
  return {
    variesInTime: varying.length > 0,
    longest: varying.length > 0 ? end / leastLooks : end,
    landings: [...switches, ...times.map((time) => ({ time }))],
    pulses,
    hasBent(time) {
      const before = bent;
      while (bends[bent] <= time + margin) bent++;
      return bent > before;
    },
    leave(time) {
      let jumps = false;
      for (; passed < switches.length && switches[passed].time <= time + margin / 2; passed++) {
        from = switches[passed].time + margin;
        jumps ||= switches[passed].jumps;
      }
      return { window: { from, to: Math.max(from, (switches[passed]?.time ?? Infinity) - margin) }, jumps };
    },
  };
}

/** Every datum that varies in time, with where it holds. */
export function varyingData(
  { triangles, regions }: Mesh,
  { coefficients, bounds, sides, pointSources }: Data,
): Datum[] {
  const fields = [
    ...Object.values(coefficients).flatMap((coefficient) => coefficient.fields),
    ...(bounds?.fields ?? []),
  ];
  const data = fields.map((field): Datum => {
    const listed = field.path[0] === "regions" && field.variesInTime ? regions[field.path[1]] : undefined;
    const nodes =
      listed && new Int32Array(3 * listed.length).map((_, k) => triangles[3 * listed[(k / 3) | 0] + (k % 3)]);
    return { field, nodes: nodes ?? triangles, corners: 3 };
  });
  for (const side of sides)
    for (const field of [side.data, side.transfer]) if (field) data.push({ field, nodes: side.ends, corners: 2 });
  for (const { rate, location } of pointSources)
    data.push({ field: rate, nodes: triangles.subarray(3 * location.triangle, 3 * location.triangle + 3), corners: 3 });
  return data.filter(({ field }) => field.variesInTime);
}
