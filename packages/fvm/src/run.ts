import type { Mesh } from "trivol/mesh";
import { InputError, mistakesOf } from "#input";
import { Integrator } from "#numerics";
import { createLinearSolver } from "#sparse";
import { FiniteVolumes } from "./operator/system.ts";
import { nodalValues } from "./problem/field.ts";
import { unseenData, unseenInitial } from "./problem/integration/unseen.ts";
import type { Evolution } from "./problem/problem.ts";
import { limitingOf } from "./results/limiting.ts";
import { RunMonitor } from "./results/monitor.ts";
import { pointLimits } from "./results/point-limits.ts";
import type { Run } from "./results/solution.ts";

/** Sets a problem up at t = 0. */
export function startRun(mesh: Mesh, problem: Evolution): Run {
  const { solver = {}, signal, time } = problem;
  if (time && problem.constraints?.mean !== undefined)
    throw new InputError("a mean is for a steady problem; in time the initial values set the level. Leave it out.", [
      "constraints",
      "mean",
    ]);
  const system = new FiniteVolumes(mesh, problem);
  system.products.threads = solver.threads;
  for (const warning of pointLimits(system, problem)) system.warnings.add(warning);
  const values = nodalValues(problem.initial ?? 0, mesh.points, 0, ["initial"]);
  system.join(values);
  const end = time && "end" in time ? Number(time.end) : 0;
  const unseen = system.scrutiny.isOff ? undefined : unseenData(mesh, system.data, system.scheme.conservative, end);
  if (unseen && time && typeof problem.initial === "function")
    unseen.warnings.push(...unseenInitial(mesh, problem.initial, values));
  for (const warning of unseen?.warnings ?? []) system.warnings.add(warning);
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
    values,
    steps: time ?? {},
    monitor: time && monitor,
    limit,
    linear: solver.create
      ? { create: solver.create, accuracy: "unknown" }
      : { create: (pattern) => createLinearSolver(pattern, solver), accuracy: "measured" },
    tolerance: solver.tolerance,
    maxIterations: solver.maxNewtonIterations,
    signal,
  });
  if (system.wide && integrator.rule.theta < 0.5) {
    throw new InputError(
      "explicit steps, and any θ below 0.5, have no meaning in the quadratic scheme, whose storage is not lumped. Use fourth-order or crank-nicolson.",
      ["time", time?.theta === undefined ? "scheme" : "theta"],
    );
  }
  if (system.keepsPositive && integrator.rule.hasStages) {
    throw new InputError(
      "has no meaning with time.scheme: fourth-order, since it raises the θ of a step. Leave one of them out.",
      ["scheme", "bounded"],
    );
  }
  return { system, integrator, monitor, limit, unseen: unseen?.places.map(({ x, y }) => [x, y] as const) ?? [] };
}
