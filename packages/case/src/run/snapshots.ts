import type { StepState } from "trivol/fvm";
import { SAME_TIME } from "./timeline.ts";

/** The solution at one time. */
export interface Snapshot {
  /** 0 for a steady case. */
  readonly time: number;
  /** u at each node: a copy, which the receiver may keep. */
  readonly values: Float64Array;
}

/** Takes each snapshot in order of time, with the most that the run will give. */
export type SnapshotListener = (snapshot: Snapshot, most: number) => void;

const DEFAULT_INTERVALS = 50;

/**
 * Watches the steps, and passes on the first at or after each snapshot time. If the case names none they are evenly
 * spaced, and no step is moved to land on them: looking at a run does not change it.
 */
export function watchSnapshots(end: number, snapshotTimes: readonly number[] | undefined, listener: SnapshotListener) {
  const times = snapshotTimes ?? Array.from({ length: DEFAULT_INTERVALS + 1 }, (_, k) => (k / DEFAULT_INTERVALS) * end);
  let next = 0;
  return ({ time, values }: StepState): void => {
    const first = next;
    while (next < times.length && times[next] <= time + SAME_TIME * end) next++;
    if (next > first) listener({ time, values: values.slice() }, times.length);
  };
}

/** The most values that the frames of a view hold: 12 MB, or 16 MB in a page. */
const FRAME_VALUES = 1_500_000;

/** Keeps evenly spaced snapshots: whenever they outgrow their room, every other one goes. */
export function thinnedSnapshots(room = FRAME_VALUES) {
  const kept: Snapshot[] = [];
  let [seen, stride] = [0, 1];
  function add(snapshot: Snapshot): void {
    if (seen++ % stride !== 0) return;
    kept.push(snapshot);
    // One place is left for the final state.
    if (kept.length === 1 || (kept.length + 1) * snapshot.values.length <= room) return;
    kept.splice(0, kept.length, ...kept.filter((_, k) => k % 2 === 0));
    stride *= 2;
  }
  return { kept, add };
}
