import type { StepState } from "trivol/fvm";
import type { Curvature } from "trivol/mesh";
import { checkLimit } from "#input";
import { SAME_TIME } from "./timeline.ts";

/** The solution at one time. */
export interface Snapshot {
  /** 0 for a steady case. */
  readonly time: number;
  /** u at each node: a copy, which the receiver may keep. */
  readonly values: Float64Array;
  /** With the quadratic scheme: the rest of its field. */
  readonly curvature?: Curvature;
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
  isQuadratic = false,
) {
  const times = snapshotTimes ?? Array.from({ length: DEFAULT_INTERVALS + 1 }, (_, k) => (k / DEFAULT_INTERVALS) * end);
  let next = 0;
  let start: Snapshot | undefined;
  return ({ time, values, curvature }: StepState): void => {
    const pass = (snapshot: Snapshot) =>
      listener({ ...snapshot, ...(curvature && { curvature: curvature(snapshot.values) }) }, times.length);
    if (start) pass(start);
    start = undefined;
    const first = next;
    while (next < times.length && times[next] <= time + SAME_TIME * end) next++;
    if (next === first) return;
    if (isQuadratic && time === 0) start = { time, values: values.slice() };
    else pass({ time, values: values.slice() });
  };
}

/** Refuses a series of `most` snapshots like this one if it is too large to wait in memory. */
export function checkSnapshotRoom({ values, curvature }: Snapshot, most: number): void {
  checkLimit("snapshots", most, "Ask for fewer.", ["time", "snapshots"]);
  const size = values.length + (curvature?.surplus.length ?? 0);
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

/** The most values that the frames of a view hold: 12 MB, or 16 MB in a page. */
const FRAME_VALUES = 1_500_000;

/** A quadratic frame takes four times the bytes in a page. It counts double, so that enough are left to play. */
const sizeOf = ({ values, curvature }: Snapshot) => values.length * (curvature ? 2 : 1);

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
