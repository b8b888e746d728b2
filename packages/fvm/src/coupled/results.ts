// What a coupled run shows of itself: a solution or a state for each unknown.

import type { Integrator } from "#numerics";
import type { StepState } from "../problem/problem.ts";
import { liveCurvature, liveProbe } from "../results/probing.ts";
import { type Run, type Solution, solutionOf } from "../results/solution.ts";
import type { Watched } from "./monitor.ts";
import { frozenAt } from "./operator.ts";
import type { CoupledEquation, CoupledSolution } from "./problem.ts";
import { gather, type Roster } from "./roster.ts";
import type { CoupledSystem } from "./system.ts";

export type Part = Watched & Pick<Run, "limit" | "unseen">;

interface CoupledRun {
  readonly problem: CoupledEquation;
  readonly roster: Roster;
  readonly system: CoupledSystem;
  readonly integrator: Integrator;
  readonly parts: readonly Part[];
}

/** The solution as it stands. Unless the run `isOver`, whatever reads the unknowns is measured at once, or on a copy. */
export function coupledSolutionOf(run: CoupledRun, isOver: boolean): CoupledSolution {
  const { integrator, system, roster } = run;
  const { time, steps, newton, values, lastSize, rule } = integrator;
  const { iterations, linearIterations } = newton;
  system.moveTo(time);
  system.residual(values, time, values.slice());
  const frozen = frozenAt(system, run.problem, values.slice(), time);
  const solutions = run.parts.map((part, unknown): Solution => {
    const { member, monitor, limit, unseen } = part;
    const [own, rate] = [values, integrator.rate].map((all) => gather(all, unknown, member.values.slice()));
    const equations = part.equationsOf(values, newton.equations);
    const progress = {
      ...{ time, steps, lastSize, rule, values: own, rate },
      newton: { iterations, linearIterations, rule: newton.rule, equations },
    };
    member.system.storedRates = steps > 0 ? member.stored?.rates : undefined;
    const solution = solutionOf(
      { system: member.system, integrator: progress, monitor, limit, unseen, frozen: () => frozen(unknown) },
      { isOver },
    );
    return Object.defineProperties(solution, {
      fluxes: { value: solution.fluxes },
      ...(!isOver && { crossings: { value: solution.crossings } }),
    });
  });
  const { names, mesh } = roster.state;
  const shared = solutions[0].warnings.filter((text) => solutions.every(({ warnings }) => warnings.includes(text)));
  const own = solutions.flatMap(({ warnings }, unknown) =>
    warnings.filter((text) => !shared.includes(text)).map((text) => `${names[unknown]}: ${text}`),
  );
  return {
    ...{ mesh, time, steps, newtonIterations: iterations, linearIterations },
    unknowns: Object.fromEntries(names.map((name, unknown) => [name, solutions[unknown]])),
    warnings: [...shared, ...own],
  };
}

/** Each unknown as it stands. */
export function statesOf({ integrator, parts, roster }: CoupledRun): Record<string, StepState> {
  const { time, steps, values: all } = integrator;
  const { names, mesh } = roster.state;
  const isCut = parts.some(({ member }) => member.system.dual.seams.linked.size > 0);
  const entries = parts.map((part, unknown) => {
    const run = { system: part.member.system, monitor: part.monitor, integrator };
    const solved = part.of(all);
    const values = run.system.shown(solved, time);
    const at = liveProbe(run, solved, () => values);
    const field = at && { at, ...liveCurvature(run, solved) };
    return [names[unknown], { time, steps, values, ...field, ...(isCut && { mesh }) }];
  });
  return Object.fromEntries(entries);
}
