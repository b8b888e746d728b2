import type { Mesh } from "trivol/mesh";
import { FreeSteps } from "../free-steps.ts";
import type { StepState } from "../problem/problem.ts";
import { liveCurvature, liveProbe } from "../results/probing.ts";
import { pathsIn } from "./keys.ts";
import type { CoupledEvolution, CoupledSolution, CoupledState, UnknownData } from "./problem.ts";
import { scatter } from "./roster.ts";
import { CoupledRun } from "./run.ts";
import { varyingIn } from "./varying.ts";

/** Several unknowns that their caller advances. The `values` of each are live, and may be changed in place between steps. */
export interface CoupledStepper extends CoupledState {
  /** The mesh that the values lie on: the given one, cut along any resistance. */
  readonly mesh: Mesh;
  /** Advances by this much: in one step, or in several where Newton's method needs them. If it fails, nothing has changed. */
  step(size: number): void;
  /** Replaces the entries given of the unknowns named. Call it also after refilling an array. */
  update(changes: Readonly<Record<string, UnknownData>>): void;
  /** Starts afresh from the present values, with damped steps. Call it after a change that leaves them rough. */
  restart(): void;
  /** The solution as it stands, with its own copy of the values. */
  solution(): CoupledSolution;
}

/** Sets several unknowns up at t = 0, to be advanced one step at a time. */
export function createCoupledStepper(mesh: Mesh, problem: CoupledEvolution): CoupledStepper {
  return stepperOf(new CoupledRun(mesh, { ...problem, time: problem.time ?? {} }, pathsIn(problem)));
}

export function stepperOf(run: CoupledRun): CoupledStepper {
  const { integrator, system, roster, parts } = run;
  const { mesh, names } = roster.state;
  // For each unknown: what is solved for, what its caller was last shown of that, and the caller's own array.
  const [solved, shown, live] = [0, 1, 2].map(() => roster.members.map(({ values }) => values.slice()));
  const show = (): void => {
    for (const [unknown, part] of parts.entries()) {
      const values = part.member.system.shown(part.of(integrator.values, solved[unknown]), integrator.time);
      for (const copy of [shown, live]) copy[unknown].set(values);
    }
  };
  const settle = (): void => {
    run.settleAlgebraic();
    show();
  };
  const takeChanges = (): void => {
    if (live.every((values, unknown) => values.every((value, node) => value === shown[unknown][node]))) return;
    for (const [unknown, values] of live.entries()) {
      const changed = values.map((value, node) => (value === shown[unknown][node] ? solved[unknown][node] : value));
      scatter(changed, unknown, integrator.values);
    }
    system.join(integrator.values);
    integrator.touch();
    settle();
  };
  const stateOf = (unknown: number): StepState => {
    const own = { system: parts[unknown].member.system, monitor: parts[unknown].monitor, integrator };
    return {
      mesh,
      values: live[unknown],
      ...(own.system.wide && { at: liveProbe(own, solved[unknown], () => live[unknown]) }),
      ...liveCurvature(own, solved[unknown]),
      get time() {
        return integrator.time;
      },
      get steps() {
        return integrator.steps;
      },
    };
  };
  const steps = new FreeSteps({
    mesh,
    integrator,
    varying: () => varyingIn(roster),
    prepare() {
      takeChanges();
      run.markLayers();
    },
    judge() {
      for (const member of roster.members) member.judgeMean();
    },
    afterJump() {
      for (const member of roster.members) member.system.scrutiny.renew();
      integrator.restartAfterJump();
      run.settleAlgebraic();
    },
  });
  settle();
  return {
    mesh,
    unknowns: Object.fromEntries(names.map((name, unknown) => [name, stateOf(unknown)])),
    get time() {
      return integrator.time;
    },
    get steps() {
      return integrator.steps;
    },
    step(size) {
      steps.take(size);
      show();
    },
    update(changes) {
      takeChanges();
      system.update(changes);
      steps.touchEquation();
      settle();
    },
    restart() {
      takeChanges();
      integrator.restart();
    },
    solution() {
      takeChanges();
      return run.solution({ isOver: false });
    },
  };
}
