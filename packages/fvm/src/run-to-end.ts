import type { Mesh } from "trivol/mesh";
import { type Bounds, sum } from "#numerics";
import { marchToEnd } from "./marching.ts";
import { solveToMean } from "./mean.ts";
import { isAdrift, refuseSingular } from "./operator/singular.ts";
import type { Problem, TimeOptions } from "./problem/problem.ts";
import { MARKING_ROUNDS, markLayers, markLayersInTime, warnOfRinging } from "./results/layering.ts";
import { liveCurvature, liveProbe } from "./results/probing.ts";
import type { Run } from "./results/solution.ts";
import { startRun } from "./run.ts";

/** Solves a steady problem on one mesh, or steps one in time to its end. */
export function runToEnd(mesh: Mesh, problem: Problem): Run {
  const run = startRun(mesh, problem);
  try {
    if (problem.time) solveInTime(run, problem.time, problem.onStep);
    else solveSteady(run, problem);
  } finally {
    run.integrator.newton.release();
  }
  return run;
}

function solveSteady(run: Run, { initial, constraints }: Problem): void {
  const { system, integrator, monitor } = run;
  const { values, newton } = integrator;
  const { activeSet } = newton.equations;
  const { bounds } = system.data;
  if (initial === undefined) startAtDatum(values, system.fixed);
  system.moveTo(0);
  activeSet.moveTo(0, 1);
  if (constraints?.mean !== undefined) {
    solveToMean(run, constraints.mean);
    monitor.afterSteady(values, newton);
    return;
  }
  refuseSingular(system, (node) => bounds?.appliesAt(node) ?? false);
  if (bounds && system.fixed.length === 0 && isAdrift(system)) startOnBounds(values, bounds, sum(system.load) > 0);
  newton.solve(0, new Float64Array(values.length), values, 0);
  for (let round = 0; round < MARKING_ROUNDS && markLayers(system, values, { isSteady: true }); round++) {
    system.moveTo(0);
    newton.solve(0, new Float64Array(values.length), values, 0);
  }
  warnOfRinging(system, values);
  // Only now is it known where the bounds hold.
  if (bounds) refuseSingular(system, (node) => activeSet.held[node] !== 0);
  monitor.afterSteady(values, newton);
}

/** Guesses the number nearest to zero in the range of the given values, so that their datum changes nothing. */
export function startAtDatum(u: Float64Array, fixed: Int32Array): void {
  const given = Float64Array.from(fixed, (node) => u[node]);
  const [low, high] = [Math.min, Math.max].map((pick) => given.reduce((a, b) => pick(a, b), given[0] ?? 0));
  if (low <= 0 && high >= 0) return;
  u.fill(low > 0 ? low : high);
  for (const [k, node] of fixed.entries()) u[node] = given[k];
}

/** Where only a bound sets the level, the first matrix is regular only if the guess touches it. */
function startOnBounds(u: Float64Array, { lower, upper }: Bounds, rises: boolean): void {
  const finite = (rises ? upper : lower).filter(Number.isFinite);
  if (finite.length > 0) u.fill(finite.reduce((a, b) => (rises ? Math.max(a, b) : Math.min(a, b))));
}

function solveInTime(run: Run, options: TimeOptions, onStep: Problem["onStep"]): void {
  const { system, integrator } = run;
  let { values } = integrator;
  const at = liveProbe(run, integrator.values, () => values);
  const field = at && { at, ...liveCurvature(run, integrator.values) };
  const { mesh } = system.dual;
  const events = (options.events ?? []).map(({ time, apply }) => ({
    time,
    apply:
      apply &&
      ((u: Float64Array, t: number) => {
        apply(u, t, mesh);
        system.join(u);
      }),
  }));
  marchToEnd(
    integrator,
    { ...options, events },
    {
      systems: [system],
      markLayers: () => markLayersInTime(run),
      report() {
        if (!onStep) return;
        const { time, steps } = integrator;
        values = system.shown(integrator.values, time);
        onStep({ time, steps, values, ...field, ...(system.dual.seams.linked.size > 0 && { mesh }) });
      },
    },
  );
}
