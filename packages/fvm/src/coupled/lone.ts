import type { CoupledProblem, NonlinearProblem } from "./problem.ts";
import { unknownKeys } from "./split.ts";

/** A problem in one unknown, as a coupled one whose only unknown is `u`. */
export function asCoupled(problem: NonlinearProblem): CoupledProblem {
  const [own, shared] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(problem).filter(([key]) => key in unknownKeys === isOwn)),
  );
  const { time, onStep } = problem;
  return {
    ...shared,
    unknowns: { u: own },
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
