// Trial solves on a coarse line, which find where its grids must be fine and how far they must reach.
import type { Layout } from "../../pde/layout.ts";
import { Level, type Setup } from "../../pde/level.ts";
import { CLOSE_TO_EXERCISE, type ExerciseEdge, type LineOptions, lineLayout } from "../../pde/line-layout.ts";
import type { SolvedLevel } from "../../pde/solved-level.ts";
import { solveLevel } from "./solve-level.ts";

const TRIAL_LEVEL = 4;
/** The distances from the spot, in standard deviations, between which the grid closes in on an exercise boundary. */
const [NEAREST, FARTHEST] = [5e-4, 3];
/** A wider grid reaches this many times as far, and is tried at most so often. */
const WIDENING = 1.3;
const MOST_WIDENINGS = 5;

export interface FittedLayout {
  readonly layout: Layout;
  /** The error that comes from where the grids end, as far as it was measured. */
  readonly cutOff?: number;
  /** Whether the exercise boundary is so close that a small change of the model moves it past the spot. */
  readonly isBesideExercise?: boolean;
}

export function fitLine(setup: Setup, spots: number[], deviations: number, tolerance: number): FittedLayout {
  const solve = (layout: Layout) => solveLevel(new Level(setup, layout, TRIAL_LEVEL), tolerance);
  const priceOf = ({ jetAt }: SolvedLevel) => setup.read(jetAt, spots).value;
  let options: LineOptions = { deviations };
  let solved = solve(lineLayout(setup, options));
  for (let edge = exerciseEdge(solved); edge && edge.distance < (options.edge?.distance ?? Infinity) / 2; ) {
    options = { deviations, edge };
    solved = solve(lineLayout(setup, options));
    edge = exerciseEdge(solved);
  }
  const isBesideExercise = options.edge && options.edge.distance < CLOSE_TO_EXERCISE;
  // With jumps the reach comes from Chernoff's bound, and a longer lattice would change the integral's own error.
  if (setup.dynamics.jumps) return { layout: solved.level.layout, isBesideExercise };
  for (let widenings = 0; ; widenings++) {
    const { layout } = solved.level;
    options = { ...options, deviations: WIDENING * options.deviations };
    const wider = lineLayout(setup, options);
    // Twice the change, for what lies further out still.
    const cutOff = 2 * Math.abs(priceOf(solve(extended(layout, wider))) - priceOf(solved));
    if (cutOff <= tolerance / 20 || widenings === MOST_WIDENINGS) return { layout, cutOff, isBesideExercise };
    solved = solve(wider);
  }
}

/** The same lines and steps, and past their ends those of a wider layout: only the ends can change the price. */
function extended(layout: Layout, { axes: [wide] }: Layout): Layout {
  const lines = (level: number) => {
    const [inner, outer] = [layout.axes[0].lines(level), wide.lines(level)];
    const [low, high] = [inner[0], inner[inner.length - 1]];
    return Float64Array.from([...outer.filter((x) => x < low), ...inner, ...outer.filter((x) => x > high)]);
  };
  return { ...layout, axes: [{ ...wide, lines }] };
}

/** The end of today's exercise region that is nearest to the spot. Its distance is never given as less than a cell. */
function exerciseEdge({ level, values }: SolvedLevel): ExerciseEdge | undefined {
  const { dynamics, claim } = level.problem;
  if (!claim.floor || claim.criticalPrices.some(({ isKink }) => isKink)) return undefined;
  const [{ spot, scale, deviation }] = dynamics.factors;
  const [lines] = level.lines;
  const isExercised = level
    .sample(claim.floor, 0)
    .map((paid, k) => Number(paid > 0 && values[k] <= paid * (1 + 1e-12)));
  const between = (a: number, b: number) => Math.abs(scale.to(a) - scale.to(b)) / Math.min(1, deviation(claim.expiry));
  let nearest: ExerciseEdge | undefined;
  for (let k = 1; k + 2 < lines.length; k++) {
    if (isExercised[k] === isExercised[k + 1]) continue;
    const at = lines[isExercised[k] ? k : k + 1];
    const distance = Math.max(NEAREST, between(at, spot), between(lines[k], lines[k + 1]));
    if (distance < (nearest?.distance ?? FARTHEST)) nearest = { at, distance };
  }
  return nearest;
}
