// What is kept of the steps on one mesh: the probes' history, the snapshots and a page's frames.
import type { StepState } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import { mapValues } from "#input";
import { type Case, isQuadratic, unknownsOf } from "../schema/schema.ts";
import { type ProbeHistory, watchProbes } from "./probes.ts";
import { heldSnapshots, type Snapshot, type SnapshotListener, thinnedSnapshots, watchSnapshots } from "./snapshots.ts";
import type { Timeline } from "./timeline.ts";

/** With a tolerance, a recording that is dropped before `finish` has told the listener nothing. */
export function startRecording(
  keys: Case,
  mesh: Mesh,
  { options: { end }, snapshotTimes }: Timeline,
  wanted: { onSnapshot?: SnapshotListener; frames?: boolean },
) {
  const { probes = {}, tolerance } = keys;
  const unknowns = unknownsOf(keys);
  const probing = Object.keys(probes).length > 0 ? mapValues(unknowns, () => watchProbes(mesh, probes)) : undefined;
  const frames = thinnedSnapshots();
  const held = wanted.onSnapshot && tolerance !== undefined ? heldSnapshots(wanted.onSnapshot) : undefined;
  const listener = held?.add ?? wanted.onSnapshot;
  const take: SnapshotListener = (snapshot, most) => {
    if (wanted.frames) frames.add(snapshot);
    listener?.(snapshot, most);
  };
  const kind = {
    isQuadratic: Object.values(unknowns).some((own) => isQuadratic(own, keys)),
    areNamed: keys.unknowns !== undefined,
  };
  const snapshot = listener || wanted.frames ? watchSnapshots(end, snapshotTimes, take, kind) : undefined;
  return {
    record(states: Readonly<Record<string, StepState>>): void {
      for (const [name, { record }] of Object.entries(probing ?? {})) record(states[name]);
      snapshot?.(states);
    },
    finish(): { histories?: Record<string, ProbeHistory>; frames: Snapshot[] } {
      held?.release();
      return { histories: probing && mapValues(probing, ({ history }) => history), frames: frames.kept };
    },
  };
}
