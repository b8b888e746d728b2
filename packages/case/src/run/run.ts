// Solves a checked case from its mesh, taking snapshots and the probes' history on the way.
import {
  type CoupledProblem,
  type CoupledSolution,
  type NonlinearProblem,
  type Round,
  type Solution,
  type StepState,
  solve,
  solveCoupled,
} from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import { mapValues, type Path, within } from "#input";
import { underKeys } from "../schema/paths.ts";
import { type Case, unknownsOf } from "../schema/schema.ts";
import { startRecording } from "./recording.ts";
import type { RoundReport, SolveCaseOptions } from "./report.ts";
import { snapshotOf } from "./snapshots.ts";
import { planTime, type Timeline } from "./timeline.ts";
import { statedUnknown } from "./unknown.ts";

/** The figures that the unknowns share, and the solution of each. */
type Solved = CoupledSolution & Pick<Solution, "integrals">;

export const roundReport = ({ nodes, steps, estimate, seconds }: RoundReport) => ({ nodes, steps, estimate, seconds });

/** The paths of an InputError are keys of the case. */
export function runCase(keys: Case, mesh: Mesh, options: SolveCaseOptions) {
  const { onStep, onRound, signal } = options;
  const { coordinates, solver, time, tolerance, probes, integrals, lines } = keys;
  const stated = mapValues(unknownsOf(keys), (own, name) =>
    within(keys.unknowns ? ["unknowns", name] : [], () => statedUnknown(own, keys, mesh)),
  );
  const shared = {
    periodic: Array.isArray(keys.periodic) ? keys.periodic : undefined,
    ...{ coordinates, solver, signal, integrals, lines, probes },
    ...(tolerance !== undefined && { tolerance, onRound: (round: Round) => onRound?.(roundReport(round)) }),
  };
  const warnings = [...new Set(Object.values(stated).flatMap((own) => own.warnings))];

  function solveAll(timeline?: Timeline, afterStep?: (states: Record<string, StepState>) => void): Solved {
    if (keys.unknowns) {
      const unknowns = mapValues(stated, ({ unknown }) => unknown);
      const stepping: Partial<CoupledProblem> | undefined = timeline && {
        time: timeline.options,
        onStep: (state) => afterStep?.(state.unknowns),
      };
      return solveCoupled(mesh, { ...shared, ...stepping, unknowns } as CoupledProblem);
    }
    const stepping: Partial<NonlinearProblem> | undefined = timeline && {
      time: timeline.alone,
      onStep: (u) => afterStep?.({ u }),
    };
    const u = solve(mesh, { ...shared, ...stepping, ...stated.u.unknown } as NonlinearProblem);
    const { time, steps, newtonIterations, linearIterations, rounds, integrals, warnings } = u;
    return {
      mesh: u.mesh,
      time,
      steps,
      newtonIterations,
      linearIterations,
      rounds,
      integrals,
      warnings,
      unknowns: { u },
    };
  }

  if (!time) {
    const solved = underKeys(caseKeys, solveAll);
    options.onSnapshot?.(snapshotOf(0, mapValues(solved.unknowns, copyOf), keys.unknowns !== undefined), 1);
    return { solved, frames: [], histories: undefined, warnings };
  }

  const timeline = planTime(time, mesh);
  const recordOn = (meshInUse: Mesh) => startRecording(keys, meshInUse, timeline, options);
  let recording = recordOn(mesh);
  let starts =
    tolerance === undefined && mapValues(stated, ({ start }) => ({ time: 0, steps: 0, values: start as Float64Array }));
  function recordStart(): void {
    if (starts) recording.record(starts);
    starts = false;
  }
  // Otherwise the solver may give the start itself, once it has found the unknowns that have no time term.
  if (stated.u?.isPlain) recordStart();
  const solved = underKeys(caseKeys, () =>
    solveAll(timeline, (states) => {
      const [first] = Object.values(states);
      if (first.steps === 0) starts = false;
      recordStart();
      // With a tolerance, each round starts again on a mesh of its own.
      if (first.steps === 0 && first.mesh) recording = recordOn(first.mesh);
      recording.record(states);
      onStep?.(first, time.end);
    }),
  );
  return { solved, ...recording.finish(), warnings: [...warnings, ...timeline.warnings] };
}

const copyOf = ({ values, curvature }: Solution) => ({ values: values.slice(), ...(curvature && { curvature }) });

const EQUATION_KEYS: Path = ["form", "capacity", "storage", "diffusion", "velocity", "decay", "source"];

/** The solver has an unknown's coefficients beside its other keys; a case has them under `equation`. */
export function caseKeys(path: Path): Path {
  const depth = path[0] === "unknowns" ? 2 : 0;
  return EQUATION_KEYS.includes(path[depth]) ? path.toSpliced(depth, 0, "equation") : path;
}
