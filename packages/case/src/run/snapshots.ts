import type { StepState } from "trivol/fvm";
import type { Curvature } from "trivol/mesh";
import { checkLimit, mapValues } from "#input";
import { SAME_TIME } from "./timeline.ts";

/** The solution at one time. */
export interface Snapshot {
  /** 0 for a steady case. */
  readonly time: number;
  /** u at each node, or the first of several unknowns: a copy, which the receiver may keep. */
  readonly values: Float64Array;
  /** With the quadratic scheme: the rest of its field. */
  readonly curvature?: Curvature;
  /** Present when the case has `unknowns`: the same for each. */
  readonly unknowns?: Readonly<Record<string, { readonly values: Float64Array; readonly curvature?: Curvature }>>;
}

type UnknownFields = NonNullable<Snapshot["unknowns"]>;

export function snapshotOf(time: number, unknowns: UnknownFields, areNamed: boolean): Snapshot {
  return { time, ...Object.values(unknowns)[0], ...(areNamed && { unknowns }) };
}

/** The unknowns of a snapshot by name. A lone one is u. */
export const unknownsAt = (snapshot: Snapshot): UnknownFields => snapshot.unknowns ?? { u: snapshot };

/** Unknowns as the fields of a file or a view. */
export function asFields(unknowns: UnknownFields) {
  const curved = Object.entries(unknowns).flatMap(([name, { curvature }]) =>
    curvature ? [[name, curvature] as const] : [],
  );
  return {
    fields: mapValues(unknowns, ({ values }) => values),
    ...(curved.length > 0 && { curvatures: Object.fromEntries(curved) }),
  };
}

/** Takes each snapshot in order of time, with the most that the run will give. */
export type SnapshotListener = (snapshot: Snapshot, most: number) => void;

const DEFAULT_INTERVALS = 50;

/**
 * Watches the steps, and passes on the first at or after each snapshot time. If the case names none they are evenly
 * spaced, and no step is moved to land on them: looking at a run does not change it. A quadratic field is known only once
 * the run is set up, so its start waits for the first step.
 */
export function watchSnapshots(
  end: number,
  snapshotTimes: readonly number[] | undefined,
  listener: SnapshotListener,
  { isQuadratic = false, areNamed = false } = {},
) {
  const times = snapshotTimes ?? Array.from({ length: DEFAULT_INTERVALS + 1 }, (_, k) => (k / DEFAULT_INTERVALS) * end);
  let next = 0;
  let start: Record<string, Float64Array> | undefined;
  return (states: Readonly<Record<string, StepState>>): void => {
    function pass(time: number, copies: Record<string, Float64Array>): void {
      const unknowns = mapValues(copies, (values, name) => {
        const { curvature } = states[name];
        return { values, ...(curvature && { curvature: curvature(values) }) };
      });
      listener(snapshotOf(time, unknowns, areNamed), times.length);
    }
    if (start) pass(0, start);
    start = undefined;
    const [{ time }] = Object.values(states);
    const first = next;
    while (next < times.length && times[next] <= time + SAME_TIME * end) next++;
    if (next === first) return;
    const copies = mapValues(states, ({ values }) => values.slice());
    if (isQuadratic && time === 0) start = copies;
    else pass(time, copies);
  };
}

/** Refuses a series of `most` snapshots like this one if it is too large to wait in memory. */
export function checkSnapshotRoom(snapshot: Snapshot, most: number): void {
  checkLimit("snapshots", most, "Ask for fewer.", ["time", "snapshots"]);
  const size = Object.values(unknownsAt(snapshot)).reduce(
    (sum, { values, curvature }) => sum + values.length + (curvature?.surplus.length ?? 0),
    0,
  );
  checkLimit("values in snapshots", most * size, "Ask for fewer snapshots.", ["time", "snapshots"]);
}

/** Keeps snapshots from a listener until `release`, since only then is it known that their round is the last. */
export function heldSnapshots(listener: SnapshotListener) {
  const held: Parameters<SnapshotListener>[] = [];
  const add: SnapshotListener = (snapshot, most) => {
    if (held.length === 0) checkSnapshotRoom(snapshot, most);
    held.push([snapshot, most]);
  };
  function release(): void {
    for (const [snapshot, most] of held.splice(0)) listener(snapshot, most);
  }
  return { add, release };
}

/** The most values that the frames of a view hold: 12 MB. */
export const FRAME_VALUES = 1_500_000;

/** A quadratic frame takes four times the bytes in a page. It counts double, so that enough are left to play. */
const sizeOf = (snapshot: Snapshot) =>
  Object.values(unknownsAt(snapshot)).reduce(
    (sum, { values, curvature }) => sum + values.length * (curvature ? 2 : 1),
    0,
  );

/** Keeps evenly spaced snapshots: whenever they outgrow their room, every other one goes. */
export function thinnedSnapshots(room = FRAME_VALUES) {
  const kept: Snapshot[] = [];
  let [seen, stride] = [0, 1];
  function add(snapshot: Snapshot): void {
    if (seen++ % stride !== 0) return;
    kept.push(snapshot);
    // One place is left for the final state.
    if (kept.length === 1 || (kept.length + 1) * sizeOf(snapshot) <= room) return;
    kept.splice(0, kept.length, ...kept.filter((_, k) => k % 2 === 0));
    stride *= 2;
  }
  return { kept, add };
}
