import { solveLine } from "trivol/fd";
import { solve } from "trivol/fvm";
import { grid } from "trivol/mesh";
import { smoothData } from "#input";
import type { Nonlocal } from "#numerics";
import { assetsIn, Generator } from "../../models/dynamics.ts";
import { roundingOf } from "../../models/jumps/tails.ts";
import { meshCoefficients } from "../../pde/equation.ts";
import { bySide } from "../../pde/far-field.ts";
import { withJumps } from "../../pde/jumps/on-level.ts";
import type { Level } from "../../pde/level.ts";
import { lineProblem } from "../../pde/line.ts";
import { smoothedPayoff } from "../../pde/smoothing.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";
import { stepByDirections } from "./alternating.ts";
import { stepOnEvenGrid } from "./even-grid.ts";

/** Finds today's values. The linear solver's errors add up to well under `tolerance`. */
export function solveLevel(level: Level, tolerance: number): SolvedLevel {
  if (level.layout.alternates) return stepByDirections(level);
  const { values, afterJump } = withJumps(level, (nonlocal) => {
    if (level.lines.length === 1) return solveOnLine(level, tolerance, nonlocal);
    return level.layout.isExplicit ? solveOnEvenGrid(level) : solveOnMesh(level, tolerance, nonlocal);
  });
  return solvedLevel(level, values, { afterJump });
}

/** The share of the largest value that an iterative solver may leave in any other, over all the steps. */
const solverRounding = 1e-13;

/**
 * The error that rounding in the far field may leave at the spot. It can be the same on every level, so that comparing
 * them misses it. Only a mesh for two assets is at risk, since Doob's bound can't shorten it.
 */
export function farFieldRounding({ level, values }: SolvedLevel): number {
  if (level.layout.isExplicit || assetsIn(level.problem.dynamics).length < 2) return 0;
  return solverRounding * values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function solveOnLine(level: Level, tolerance: number, nonlocal: Nonlocal | undefined): Float64Array {
  const problem = lineProblem(level, nonlocal);
  const { jumps } = level.problem.dynamics;
  if (!jumps) return solveLine(problem).values;
  // The iteration on the jumps stops at a share of all the values, and a call's far field dwarfs its price.
  const size = level.sample(level.problem.claim.payoff, 0).reduce((sum, value) => Math.hypot(sum, value), 0);
  const share = Math.min(1e-10, (0.1 * tolerance) / (level.sizes.length * size));
  return solveLine({ ...problem, solver: { tolerance: Math.max(1e-15, share) } }).values;
}

function solveOnEvenGrid(level: Level): Float64Array {
  const { floor } = level.problem.claim;
  const { end, sizes, events } = level.time();
  const equation = new Generator();
  level.coordinates.generator(0, 0, 0, equation);
  const still = floor && !level.coordinates.moves ? level.sample(floor, 0) : undefined;
  return stepOnEvenGrid({
    lines: level.lines,
    equation,
    initial: smoothedPayoff(level),
    floorAt: floor && ((t) => still ?? level.sample(floor, end - t)),
    time: { end, sizes, events },
  });
}

function solveOnMesh(level: Level, tolerance: number, nonlocal: Nonlocal | undefined): Float64Array {
  const { dynamics } = level.problem;
  const { layout } = level;
  const initial = smoothedPayoff(level);
  const size = Math.sqrt(initial.reduce((sum, value) => sum + value * value, 0));
  const rounding = dynamics.jumps ? roundingOf(dynamics.jumps, layout.chance) : 1e-14;
  return solve(grid({ x: level.lines[0], y: level.lines[1], diagonal: layout.diagonal }), {
    ...smoothData,
    initial,
    constraints: level.constraints((bound) => bound),
    // On a grid, bisector cells are rectangles, and convection along one axis leaves the other alone.
    scheme: { convection: dynamics.factors[1].isAverage ? "limited" : "central", cells: "bisector" },
    time: level.time(),
    ...meshCoefficients(level.equation()),
    nonlocal,
    boundary: bySide(level.ends("natural")),
    solver: { tolerance: Math.max(rounding, Math.min(1e-7, (0.1 * tolerance) / (level.sizes.length * size))) },
  }).values;
}
