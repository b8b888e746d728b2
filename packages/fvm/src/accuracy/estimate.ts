// The error of a round's answer. The coarse solution's error is about its gap d to the fine one, and the fine one's is a
// share of d that depends on the order. No order is assumed where the rounds show a lower one: if d has fallen by the
// factor ρ since the last round, and the answer has moved by Δ, then Δ ρ / (1 − ρ) is still to come.
import { createLocator, type Point } from "trivol/mesh";
import { integralOf, type Quantity, quantitiesOf } from "../results/integrals.ts";
import type { Solution } from "../results/solution.ts";
import { gapAcrossMeshes, gapAround, gapAtMiddles, gapBetweenLevels, gapOnMesh, pointAt } from "./differences.ts";
import type { Goal } from "./goals.ts";
import type { Subject } from "./subject.ts";
import { type Level, solutionsOf, type Trial } from "./trial.ts";

export interface Estimate {
  readonly goal: Goal;
  /** The figure itself. The field has none. */
  readonly value: number;
  /** d */
  readonly gap: number;
  /** The errors from the mesh and its geometry, from the steps, and from the solver and rounding. */
  readonly space: number;
  readonly time: number;
  readonly floor: number;
  readonly total: number;
  /** The error in space if the scheme has its order. */
  readonly asymptotic: number;
  /** The variation of such figures. */
  readonly scale: number;
}

/** What the last round left. `reduction` is the factor by which this round's mesh was meant to cut its errors. */
export interface Earlier {
  /** For each unknown. */
  readonly answers: readonly Solution[];
  readonly estimates: readonly Estimate[];
  readonly reduction: number;
  readonly hasSameMesh: boolean;
}

/** The fine error over d: what second order gives for the quadratic scheme, and order 1.5 for the linear one. */
const SHARE = { quadratic: 0.36, linear: 0.55 };
/** With no earlier round, the share of a singularity as strong as r^0.1. */
const UNCHECKED = 7;
const STRAIGHT_SHARE = 0.25;
const SAFETY = 1.3;
/** A slower fall than this is not extrapolated further. */
const SLOWEST = 0.8;
/** The error of a run over its gap to one with halved steps, 1 / (1 − 2^−order) and a margin. */
const STEP_FACTORS = { first: 2.4, higher: 1.5 };
/** The solver's error is taken as this many times its tolerance. */
const SOLVER_MARGIN = 10;

export function estimate(
  trials: readonly Trial[],
  goals: readonly Goal[],
  subject: Subject,
  earlier?: Earlier,
): Estimate[] {
  const { problem, names, outlines } = subject;
  const share = trials.every(({ fine }) => fine.surplus) ? SHARE.quadratic : SHARE.linear;
  const isFirstOrder =
    problem.time?.scheme === "implicit" ||
    (problem.time?.theta ?? 0.5) !== 0.5 ||
    outlines.some(({ scheme }) => scheme?.bounded);
  const quantities = quantitiesOf(trials[0].fine.mesh, problem, names);
  const measure = measurer(trials, names, problem.probes ?? {}, quantities);
  const solver = SOLVER_MARGIN * (problem.solver?.tolerance ?? 1e-10);
  return goals.map((goal, k) => {
    const { value, gap, stepGap, scale, size } = measure(goal);
    const time = (isFirstOrder ? STEP_FACTORS.first : STEP_FACTORS.higher) * stepGap;
    const floor = solver * scale + 16 * Number.EPSILON * size;
    let space = UNCHECKED * gap;
    let asymptotic = share * gap;
    if (earlier) {
      const before = earlier.estimates[k];
      const isField = goal.kind === "field";
      const moved = isField
        ? gapAcrossMeshes(earlier.answers[goal.unknown], trials[goal.unknown].fine)
        : Math.abs(value - before.value);
      // One figure's gap can be small by chance, so it is not believed to have fallen faster than was planned.
      const fall = Math.min(SLOWEST, Math.max(gap / before.gap || 0, isField ? 0 : earlier.reduction));
      asymptotic = share * Math.max(gap, fall * before.gap);
      const toCome = (SAFETY * Math.max(0, moved - before.time - time) * fall) / (1 - fall);
      space = Math.max(
        asymptotic,
        earlier.hasSameMesh ? before.space : Math.min(toCome, 2 * UNCHECKED * (asymptotic / share)),
      );
    }
    return { goal, value, gap, space, time, floor, asymptotic, scale, total: space + time + floor };
  });
}

/** For a goal: its value, its gaps to the coarse mesh and to halved steps, and the variation and size of such figures. */
function measurer(
  trials: readonly Trial[],
  names: readonly string[],
  probes: Readonly<Record<string, Point>>,
  quantities: Map<string, Quantity>,
) {
  const [below, above] = [trials[0].coarse, trials[0].fine].map(({ mesh }) => createLocator(mesh));
  return ({ kind, name, unknown }: Goal) => {
    const trial = trials[unknown];
    const { coarse, fine, halved } = trial;
    const ofValues = { scale: fine.max - fine.min, size: Math.max(-fine.min, fine.max) };
    if (kind === "field")
      return {
        value: Number.NaN,
        gap: gapBetweenLevels(trial),
        stepGap: halved ? gapOnMesh(coarse, halved) : 0,
        ...ofValues,
      };
    if (kind === "integrals") {
      const on = (level: Level) => integralOf(solutionsOf(trials, names, level), quantities.get(name) as Quantity);
      const [{ value, size, doubt }, rough] = [on("fine"), on("coarse").value];
      const stepGap = halved ? Math.abs(on("halved").value - rough) : 0;
      return { value, gap: Math.abs(value - rough) + doubt, stepGap, scale: size, size };
    }
    if (kind === "fluxes") {
      const flowIn = (solution: Solution) => solution.fluxes[name] || (solution.crossings[name] ?? 0);
      const [value, rough] = [flowIn(fine), flowIn(coarse)];
      const scale = Math.max(Math.abs(value), ...Object.values(fine.fluxes).map(Math.abs));
      return {
        value,
        gap: Math.abs(value - rough),
        stepGap: halved ? Math.abs(flowIn(halved) - rough) : 0,
        scale,
        size: scale,
      };
    }
    // A point on a curve may lie just outside a mesh of its chords.
    const location = below.nearest(...probes[name]);
    const value = fine.at(...pointAt(fine, above.nearest(...probes[name])));
    const rough = coarse.at(...pointAt(coarse, location));
    // Between its nodes the linear scheme's probe is read from a fit, which is better than its straight edges.
    const between = gapAtMiddles(trial, location) * (coarse.surplus ? 1 : STRAIGHT_SHARE);
    const gap = Math.max(Math.abs(value - rough), gapAround(coarse, fine, location), between);
    return { value, gap, stepGap: halved ? gapAround(coarse, halved, location) : 0, ...ofValues };
  };
}
