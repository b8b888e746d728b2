import type { Mesh } from "trivol/mesh";
import { withOneUnknown } from "./coupled/keys.ts";
import type { NonlinearEvolution, UnknownData } from "./coupled/problem.ts";
import { CoupledRun } from "./coupled/run.ts";
import { dependsOnUnknown } from "./coupled/split.ts";
import { stepperOf } from "./coupled/stepper.ts";
import { FreeSteps } from "./free-steps.ts";
import { cutAtResistances } from "./problem/cut.ts";
import type { EquationData, Evolution, StepState } from "./problem/problem.ts";
import { varyingData } from "./problem/switching/timetable.ts";
import { markLayersInTime } from "./results/layering.ts";
import { liveCurvature, liveProbe } from "./results/probing.ts";
import { type Solution, solutionOf } from "./results/solution.ts";
import { startRun } from "./run.ts";

/** A problem that its caller advances. `values` is live, and may be changed in place between steps. */
export interface Stepper extends StepState {
  /** Takes one step of this size. */
  step(size: number): void;
  /** Replaces the entries given, on the same mesh and without a new set-up. Call it also after refilling an array. */
  update(changes: EquationData | UnknownData): void;
  /** Starts afresh from the present values, with damped steps. Call it after a change that leaves them rough. */
  restart(): void;
  /** The solution as it stands, with its own copy of the values. Read its `crossings` before refilling an array. */
  solution(): Solution;
}

/** Sets a problem up at t = 0, to be advanced one step at a time. */
export function createStepper(mesh: Mesh, problem: Evolution | NonlinearEvolution): Stepper {
  return dependsOnUnknown(problem) ? nonlinearStepper(mesh, problem) : linearStepper(mesh, problem as Evolution);
}

function nonlinearStepper(mesh: Mesh, problem: NonlinearEvolution): Stepper {
  const coupled = stepperOf(new CoupledRun(mesh, withOneUnknown({ ...problem, time: problem.time ?? {} }), () => []));
  return Object.assign(coupled.unknowns.u, {
    step: coupled.step,
    restart: coupled.restart,
    update: (changes: UnknownData) => coupled.update({ u: changes }),
    solution: () => coupled.solution().unknowns.u,
  });
}

function linearStepper(given: Mesh, problem: Evolution): Stepper {
  const { mesh, carry } = cutAtResistances(given, problem);
  const run = startRun(mesh, { ...carry(problem), time: problem.time ?? {} });
  const { system, integrator } = run;
  // The quadratic scheme may solve for other values at an outlet than it shows, so its caller works on a copy.
  const solved = integrator.values;
  const [values, shown] = [0, 1].map(() => (system.wide ? system.shown(solved, 0).slice() : solved));
  const takeChanges = (): void => {
    for (let node = 0; system.wide && node < solved.length; node++)
      if (values[node] !== shown[node]) solved[node] = shown[node] = values[node];
    system.join(solved);
  };
  const show = (): void => {
    for (const copy of system.wide ? [values, shown] : []) copy.set(system.shown(solved, integrator.time));
  };
  const steps = new FreeSteps({
    mesh,
    integrator,
    varying: () => varyingData(mesh, system.data),
    prepare() {
      takeChanges();
      integrator.touch();
      markLayersInTime(run);
    },
    afterJump() {
      system.scrutiny.renew();
      integrator.restartAfterJump();
    },
  });
  return {
    mesh,
    values,
    ...(system.wide && { at: liveProbe(run, solved, () => values) }),
    ...liveCurvature(run, solved),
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
      system.update(carry(changes as EquationData));
      steps.touchEquation();
    },
    restart() {
      takeChanges();
      integrator.restart();
    },
    solution() {
      takeChanges();
      const solution = solutionOf(run);
      // The fluxes are measured now, before the caller can refill an array of coefficients.
      return Object.defineProperty(solution, "fluxes", { value: solution.fluxes });
    },
  };
}
