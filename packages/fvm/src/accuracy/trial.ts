// The solves of one round: on a mesh, and on that mesh with every triangle split in four. The second is the answer.

import { type Mesh, type Point, transferField } from "trivol/mesh";
import { nodalValues } from "../problem/field.ts";
import { integralTolerance } from "../problem/integration/resolution.ts";
import type { Problem, StepState } from "../problem/problem.ts";
import { type Solution, solutionOf } from "../results/solution.ts";
import { runToEnd } from "../run-to-end.ts";
import { subdivideOnJumps } from "./jumps.ts";
import { initialOn } from "./portable.ts";

export interface Snapshot {
  readonly time: number;
  readonly values: Float64Array;
}

export interface Trial {
  readonly coarse: Solution;
  readonly fine: Solution;
  /** In time: the coarse solve again, with every step halved. */
  readonly halved?: Solution;
  /** The fine solution through the run, in order. The last is the answer. */
  readonly snapshots: readonly Snapshot[];
  /** Where the fine mesh misses a feature of the data. */
  readonly unseen: readonly Point[];
}

interface Effort {
  /** The error allowed in a step, as a share of the range of u. */
  readonly stepTolerance: number;
  /** The relative error allowed in the integrals of rough data. */
  readonly dataTolerance: number;
  /** The last round's answer. */
  readonly guess: Solution | undefined;
  readonly onStep: Problem["onStep"];
}

/** Between half of this and all of it are kept, evenly spaced in steps, so that they crowd where u changes fast. */
const MOST_SNAPSHOTS = 40;

export function trialOn(mesh: Mesh, problem: Problem, { stepTolerance, dataTolerance, guess, onStep }: Effort): Trial {
  const finer = subdivideOnJumps(mesh, problem);
  const answer = (on: Mesh, changes: Partial<Problem>) => {
    // The gap then shows what the integrals leave, too.
    const integrals = { [integralTolerance]: on === finer ? dataTolerance / 4 : dataTolerance };
    const run = runToEnd(on, { ...problem, ...changes, ...integrals });
    return { solution: solutionOf(run, { isOver: true }), unseen: run.unseen };
  };
  if (!problem.time) {
    const coarse = answer(mesh, startFrom(guess, mesh, problem)).solution;
    const { solution: fine, unseen } = answer(finer, startFrom(coarse, finer, problem));
    return { coarse, fine, unseen, snapshots: [fine] };
  }

  const { steps, grading, sizes: _, tolerance, ...time } = problem.time;
  const sizes: number[] = [];
  const initial = initialOn(mesh, problem);
  let before = 0;
  const { solution: coarse } = answer(mesh, {
    initial,
    time: { ...time, tolerance: stepTolerance },
    onStep(state) {
      // Error control may take its steps in pairs.
      for (const count = state.steps - sizes.length; sizes.length < state.steps; )
        sizes.push((state.time - before) / count);
      before = state.time;
    },
  });
  const halved = answer(mesh, {
    initial,
    time: { ...time, sizes: sizes.flatMap((size) => [size / 2, size / 2]) },
  }).solution;

  let [snapshots, stride] = [[] as Snapshot[], 1];
  const keep = (state: StepState): void => {
    onStep?.({ ...state, mesh: finer });
    if (state.steps % stride !== 0 || state.time === time.end) return;
    snapshots.push({ time: state.time, values: state.values.slice() });
    if (snapshots.length > MOST_SNAPSHOTS) [snapshots, stride] = [snapshots.filter((_, k) => k % 2 === 0), 2 * stride];
  };
  const start = initialOn(finer, problem);
  keep({ time: 0, steps: 0, values: nodalValues(start, finer.points, 0, ["initial"]) });
  const { solution: fine, unseen } = answer(finer, { initial: start, time: { ...time, sizes }, onStep: keep });
  return { coarse, fine, halved, unseen, snapshots: [...snapshots, fine] };
}

/** Bounds and limiters make a steady problem nonlinear, and Newton's method then gains from a near start. */
function startFrom(guess: Solution | undefined, mesh: Mesh, { constraints, scheme }: Problem): Partial<Problem> {
  const isNonlinear = constraints || scheme?.limiter || scheme?.bounded;
  return guess && isNonlinear ? { initial: transferField(guess.mesh, guess.values, mesh) } : {};
}
