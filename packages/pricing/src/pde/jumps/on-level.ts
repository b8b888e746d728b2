import type { Nonlocal } from "#numerics";
import type { Level } from "../level.ts";
import { integralOnGrid, type JumpIntegral, nonlocalTerm } from "./integral.ts";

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
