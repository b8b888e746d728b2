import { withOneUnknown } from "./keys.ts";
import type { CoupledProblem, NonlinearProblem } from "./problem.ts";

/** A problem in one unknown, as a coupled one whose only unknown is `u`. */
export function asCoupled(problem: NonlinearProblem): CoupledProblem {
  const { time, onStep } = problem;
  return {
    ...withOneUnknown(problem),
    time: time && {
      ...time,
      events: time.events?.map(({ time, apply }) => ({
        time,
        apply: apply && (({ u }, t, mesh) => apply(u, t, mesh)),
      })),
    },
    onStep: onStep && ((state) => onStep(state.unknowns.u)),
  };
}
