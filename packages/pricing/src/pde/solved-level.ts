import type { Jet } from "../results/valuation.ts";
import type { Level } from "./level.ts";
import { jetOf, stencilAt } from "./stencil.ts";

/** Today's values on the nodes of a level. */
export interface SolvedLevel {
  readonly level: Level;
  readonly values: Float64Array;
  /** The solution and its derivatives at a state today. */
  jetAt(state: readonly number[]): Jet;
}

interface Reading {
  /** The mean values just after a jump today. */
  afterJump?: Float64Array;
  /** How many lines either side of a state it is read from. */
  reach?: number;
}

export function solvedLevel(level: Level, values: Float64Array, reading: Reading = {}): SolvedLevel {
  const { problem, layout, lines, chart } = level;
  // Gamma jumps at an exercise boundary, which a wide stencil would turn into wiggles.
  const { afterJump, reach = problem.claim.floor ? 1 : 2 } = reading;
  function jetAt(state: readonly number[]): Jet {
    const stencils = chart.point(state).map((x, k) => stencilAt(lines[k], x, reach, layout.axes[k].creases));
    const read = (nodal: Float64Array) => jetOf(nodal, lines[0].length, stencils, state.length);
    const jet = chart.byFactors(read(values), state);
    return afterJump ? { ...jet, afterJump: read(afterJump).value } : jet;
  }
  return { level, values, jetAt };
}
