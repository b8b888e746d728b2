import { type LineProblem, solveLine } from "trivol/fd";
import { type BoundaryCondition, solve } from "trivol/fvm";
import { grid } from "trivol/mesh";
import { smoothData } from "#input";
import type { Nonlocal } from "#numerics";
import { assetsIn, Generator } from "../../models/dynamics.ts";
import { roundingOf } from "../../models/jumps/tails.ts";
import { integralOnGrid, type JumpIntegral, nonlocalTerm } from "../../pde/jumps/integral.ts";
import type { Level } from "../../pde/level.ts";
import { smoothedPayoff } from "../../pde/smoothed-payoff.ts";
import { smoothedOnLine } from "../../pde/smoothing.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";
import { stepOnEvenGrid } from "./even-grid.ts";

/** Finds today's values. The linear solver's errors add up to well under `tolerance`. */
export function solveLevel(level: Level, tolerance: number): SolvedLevel {
  const { values, afterJump } = withJumps(level, (nonlocal) => {
    if (level.lines.length === 1) return solveLine(lineProblem(level, nonlocal)).values;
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

/** Gives a solver the term of any jumps, and takes the mean of its values just after one. */
export function withJumps(level: Level, solver: (nonlocal: Nonlocal | undefined) => Float64Array) {
  const { dynamics, claim } = level.problem;
  const integral = jumpIntegral(level);
  const values = solver(dynamics.jumps && integral && nonlocalTerm(dynamics.jumps, integral));
  return { values, afterJump: integral?.(values, claim.expiry) };
}

/** Its error falls as the sixth power of the spacing, so in two dimensions the lattice need not keep up with the grid. */
function jumpIntegral(level: Level): JumpIntegral | undefined {
  const { problem, lines, fineness } = level;
  const { jumps } = problem.dynamics;
  const points = lines.length === 1 ? 256 * fineness : 64 * Math.sqrt(Math.max(4, fineness));
  const resolution = { spacing: 1 / fineness, points, chance: level.layout.chance };
  return jumps && (problem.jumpIntegral?.(lines, resolution) ?? integralOnGrid(jumps, problem, lines, resolution));
}

/** The problem of a level with one factor. */
export function lineProblem(level: Level, nonlocal: Nonlocal | undefined): LineProblem {
  const { dynamics, claim } = level.problem;
  const [nodes] = level.lines;
  const at = level.coefficients();
  const entry = (pick: (all: Generator) => number) =>
    dynamics.variesInTime ? (x: number, t: number) => pick(at(x, 0, t)) : (x: number) => pick(at(x, 0, 0));
  const [lower, upper] = [claim.floor, claim.cap].map((f) => {
    const bound = level.bound(f);
    return typeof bound === "function" ? (x: number, t: number) => bound(x, 0, t) : bound;
  });
  const [left, right] = level.layout.axes[0].walls.map((isWall, end) =>
    isWall ? { value: claim.floor?.(nodes[end * (nodes.length - 1)], 0) ?? 0 } : ("linear" as const),
  );
  const payoff = level.inChart(claim.payoff, claim.expiry);
  return {
    nodes,
    diffusion: entry(({ xx }) => xx),
    velocity: entry(({ driftX }) => -driftX),
    decay: entry(({ rate }) => rate),
    initial: smoothedOnLine(nodes, (x) => payoff(x, 0), claim.kinks ? 1 : 256),
    left,
    right,
    nonlocal,
    constraints: { lower, upper },
    time: level.time(),
  };
}

function solveOnEvenGrid(level: Level): Float64Array {
  const { floor } = level.problem.claim;
  const { end, sizes, events } = level.time();
  const equation = new Generator();
  level.chart.generator(0, 0, 0, equation);
  const still = floor && !level.chart.moves ? level.sample(floor, 0) : undefined;
  return stepOnEvenGrid({
    lines: level.lines,
    equation,
    initial: smoothedPayoff(level),
    floorAt: floor && ((t) => still ?? level.sample(floor, end - t)),
    time: { end, sizes, events },
  });
}

function solveOnMesh(level: Level, tolerance: number, nonlocal: Nonlocal | undefined): Float64Array {
  const { dynamics, claim } = level.problem;
  const { layout } = level;
  const initial = smoothedPayoff(level);
  const at = level.coefficients();
  const entry = <T>(pick: (all: Generator) => T) =>
    dynamics.variesInTime
      ? (x: number, y: number, t: number) => pick(at(x, y, t))
      : (x: number, y: number) => pick(at(x, y, 0));
  const wall: BoundaryCondition = { value: claim.floor ? level.sample(claim.floor, 0) : 0 };
  const sides = ["left", "right", "bottom", "top"].filter((_, side) => layout.axes[side >> 1].walls[side % 2]);
  const size = Math.sqrt(initial.reduce((sum, value) => sum + value * value, 0));
  const rounding = dynamics.jumps ? roundingOf(dynamics.jumps, layout.chance) : 1e-14;
  return solve(grid({ x: level.lines[0], y: level.lines[1], diagonal: layout.diagonal }), {
    ...smoothData,
    initial,
    constraints: { lower: level.bound(claim.floor), upper: level.bound(claim.cap) },
    // On a grid, bisector cells are rectangles, and convection along one axis leaves the other alone.
    scheme: { convection: dynamics.factors[1].isAverage ? "limited" : "central", cells: "bisector" },
    time: level.time(),
    diffusion: entry(({ xx, xy, yy }) => [
      [xx, xy],
      [xy, yy],
    ]),
    velocity: entry(({ driftX, driftY }) => [-driftX, -driftY]),
    decay: entry(({ rate }) => rate),
    nonlocal,
    boundary: Object.fromEntries(sides.map((side) => [side, wall])),
    solver: { tolerance: Math.max(rounding, Math.min(1e-7, (0.1 * tolerance) / (level.sizes.length * size))) },
  }).values;
}
