import type { Mesh, Point } from "trivol/mesh";
import { InputError, mistakesOf } from "#input";
import { Integrator, type NewtonSettings, type StepOptions } from "#numerics";
import { SparseSolver } from "#sparse";
import { FiniteVolumes } from "./operator/system.ts";
import { nodalValues } from "./problem/field.ts";
import { integralTolerance } from "./problem/integration/resolution.ts";
import { smallFeatures, unseenData, unseenInitial } from "./problem/integration/unseen.ts";
import type { Evolution, Problem } from "./problem/problem.ts";
import { limitingOf } from "./results/limiting.ts";
import { RunMonitor } from "./results/monitor.ts";
import { pointLimits } from "./results/point-limits.ts";
import type { Run } from "./results/solution.ts";

/** Sets a problem up at t = 0. */
export function startRun(mesh: Mesh, problem: Evolution): Run {
  const { solver = {}, time } = problem;
  if (time && problem.constraints?.mean !== undefined)
    throw new InputError("a mean is for a steady problem; in time the initial values set the level. Leave it out.", [
      "constraints",
      "mean",
    ]);
  const system = new FiniteVolumes(mesh, problem);
  system.products.threads = solver.threads;
  for (const warning of pointLimits(system, problem)) system.warnings.add(warning);
  const values = nodalValues(problem.initial ?? 0, mesh, 0, ["initial"]);
  system.join(values);
  const unseen = lookForUnseen(system, problem, values);
  // Which outlets are free is known only from the coefficients. If those are singular at the start, the first step tells.
  if (system.wide) mistakesOf(() => system.moveTo(0));
  const { initial } = problem;
  const monitor = new RunMonitor(
    system,
    time && values,
    typeof initial === "function" ? (x, y) => initial(x, y, 0) : undefined,
  );
  const limit = limitingOf(system, monitor);
  const integrator = new Integrator(system, {
    ...newtonSettings(problem),
    values,
    steps: time ?? {},
    monitor: time && monitor,
    limit,
  });
  checkStepping(system, integrator.rule, time, system.wide && "the quadratic scheme, whose storage is not lumped");
  return { system, integrator, monitor, limit, unseen };
}

/** Warns of the features of the data that the mesh misses, and returns where it does, but for those of `initial`. */
export function lookForUnseen(
  system: FiniteVolumes,
  { time, initial }: Pick<Problem, "initial"> & { time?: object },
  values: Float64Array,
): Point[] {
  if (system.scrutiny.isOff) return [];
  const { mesh } = system.dual;
  const { warnings, places } = unseenData(
    mesh,
    system.data,
    system.scheme.conservative,
    time && "end" in time ? Number(time.end) : 0,
  );
  if (time && typeof initial === "function") warnings.push(...unseenInitial(mesh, initial, values));
  for (const warning of warnings) system.warnings.add(warning);
  if (integralTolerance in system.data.equation)
    places.push(...smallFeatures(mesh, system.data, time && "end" in time ? Number(time.end) / 2 : 0));
  return places.map(({ x, y }) => [x, y]);
}

export function newtonSettings({ solver = {}, signal }: Pick<Evolution, "solver" | "signal">): NewtonSettings {
  return {
    linear: solver.create
      ? { create: solver.create, accuracy: "unknown" }
      : { create: (pattern) => new SparseSolver(pattern, solver), accuracy: "measured" },
    tolerance: solver.tolerance,
    maxIterations: solver.maxNewtonIterations,
    signal,
  };
}

/** Refuses steps that the equation can't take. `implicitOnly` names it, if explicit ones are among them. */
export function checkStepping(
  system: FiniteVolumes,
  rule: Integrator["rule"],
  time: StepOptions | undefined,
  implicitOnly: string | undefined,
): void {
  if (implicitOnly && rule.theta < 0.5) {
    throw new InputError(
      `explicit steps, and any θ below 0.5, have no meaning in ${implicitOnly}. Use fourth-order or crank-nicolson.`,
      ["time", time?.theta === undefined ? "scheme" : "theta"],
    );
  }
  if (system.keepsPositive && rule.hasStages) {
    throw new InputError(
      "has no meaning with time.scheme: fourth-order, since it raises the θ of a step. Leave one of them out.",
      ["scheme", "bounded"],
    );
  }
}
