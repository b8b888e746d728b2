// The solves of one round: on a mesh, and on that mesh with every triangle split in four. The second is the answer.

import { type Mesh, type Point, transferField } from "trivol/mesh";
import { under } from "../coupled/member.ts";
import type { CoupledSolution, CoupledState } from "../coupled/problem.ts";
import { nodalValues } from "../problem/field.ts";
import type { Solution } from "../results/solution.ts";
import { guideOf } from "./guide.ts";
import { subdivideOnJumps } from "./jumps.ts";
import { initialOn } from "./portable.ts";
import type { Changes, Subject } from "./subject.ts";

export interface Snapshot {
  readonly time: number;
  readonly values: Float64Array;
}

/** One unknown in a round. */
export interface Trial {
  readonly coarse: Solution;
  readonly fine: Solution;
  /** In time: the coarse solve again, with every step halved. */
  readonly halved?: Solution;
  /** The fine solution through the run, in order. The last is the answer. */
  readonly snapshots: readonly Snapshot[];
}

export interface Outcome {
  readonly trials: readonly Trial[];
  /** The fine solutions together. */
  readonly answer: CoupledSolution;
  /** Where the fine mesh misses a feature of the data. */
  readonly unseen: readonly Point[];
}

interface Effort {
  /** The error allowed in a step, as a share of the range of u. */
  readonly stepTolerance: number;
  /** The relative error allowed in the integrals of rough data. */
  readonly dataTolerance: number;
  /** The last round's answer. */
  readonly guess: CoupledSolution | undefined;
}

/** Between half of this and all of it are kept, evenly spaced in steps, so that they crowd where u changes fast. */
const MOST_SNAPSHOTS = 40;

export function trialOn(mesh: Mesh, subject: Subject, { stepTolerance, dataTolerance, guess }: Effort): Outcome {
  const { problem, names, outlines } = subject;
  const { time, onStep } = problem;
  const finer = subdivideOnJumps(mesh, guideOf(subject));
  // The gap then shows what the integrals leave, too.
  const solveOn = (on: Mesh, changes: Omit<Changes, "dataTolerance">) =>
    subject.solve(on, { ...changes, dataTolerance: on === finer ? dataTolerance / 4 : dataTolerance });
  let kept: { time: number; values: Float64Array[] }[] = [];
  const outcome = (
    coarse: CoupledSolution,
    { solution, unseen }: ReturnType<typeof solveOn>,
    halved?: CoupledSolution,
  ) => ({
    answer: solution,
    unseen,
    trials: names.map((name, unknown) => ({
      coarse: coarse.unknowns[name],
      fine: solution.unknowns[name],
      halved: halved?.unknowns[name],
      snapshots: [...kept.map(({ time, values }) => ({ time, values: values[unknown] })), solution.unknowns[name]],
    })),
  });
  if (!time) {
    const coarse = solveOn(mesh, { initial: startFrom(guess, mesh, subject) }).solution;
    return outcome(coarse, solveOn(finer, { initial: startFrom(coarse, finer, subject) }));
  }

  const each = <Result>(work: (unknown: number) => Result) =>
    names.map((name, unknown) => under(subject.pathOf(name), () => work(unknown)));
  const sizes: number[] = [];
  const initial = each((unknown) => initialOn(mesh, outlines[unknown]));
  let before = 0;
  const { solution: coarse } = solveOn(mesh, {
    initial,
    steps: { tolerance: stepTolerance },
    onStep(state) {
      // Error control may take its steps in pairs.
      for (const count = state.steps - sizes.length; sizes.length < state.steps; )
        sizes.push((state.time - before) / count);
      before = state.time;
    },
  });
  const halved = solveOn(mesh, { initial, steps: { sizes: sizes.flatMap((size) => [size / 2, size / 2]) } }).solution;

  let stride = 1;
  const keep = (state: CoupledState): void => {
    const unknowns = Object.fromEntries(names.map((name) => [name, { ...state.unknowns[name], mesh: finer }]));
    onStep?.({ ...state, unknowns });
    if (state.steps % stride !== 0 || state.time === time.end) return;
    kept.push({ time: state.time, values: names.map((name) => unknowns[name].values.slice()) });
    if (kept.length > MOST_SNAPSHOTS) [kept, stride] = [kept.filter((_, k) => k % 2 === 0), 2 * stride];
  };
  const start = each((unknown) => initialOn(finer, outlines[unknown]));
  const first = each((unknown) => ({
    time: 0,
    steps: 0,
    values: nodalValues(start[unknown], finer, 0, ["initial"]),
  }));
  keep({ time: 0, steps: 0, unknowns: Object.fromEntries(names.map((name, unknown) => [name, first[unknown]])) });
  return outcome(coarse, solveOn(finer, { initial: start, steps: { sizes }, onStep: keep }), halved);
}

export type Level = "coarse" | "fine" | "halved";

export function solutionsOf(
  trials: readonly Trial[],
  names: readonly string[],
  level: Level,
): Record<string, Solution> {
  return Object.fromEntries(names.map((name, unknown) => [name, trials[unknown][level] as Solution]));
}

/** Newton's method gains from a near start, and stays on the same branch. Bounds and limiters make a problem nonlinear too. */
function startFrom(guess: CoupledSolution | undefined, mesh: Mesh, { linear }: Subject): Float64Array[] {
  const isNonlinear = !linear || linear.constraints || linear.scheme?.limiter || linear.scheme?.bounded;
  if (!guess || !isNonlinear) return [];
  return Object.values(guess.unknowns).map((own) => transferField(own.mesh, own.values, mesh));
}
