import { Generator } from "../models/dynamics.ts";
import { thetaOf } from "../results/greeks.ts";
import type { Jet } from "../results/valuation.ts";
import type { Level } from "./level.ts";
import { jetOf, schemeStencilAt, stencilAt } from "./stencil.ts";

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
  /** The scheme's own ∂V/∂(time to expiry) on the nodes of two factors. */
  rates?: Float64Array;
  /** How many lines either side of a state it is read from. */
  halfWidth?: number;
}

export function solvedLevel(level: Level, values: Float64Array, reading: Reading = {}): SolvedLevel {
  const { problem, layout, lines, coordinates } = level;
  // Gamma jumps at an exercise boundary, which a wide stencil would turn into wiggles.
  const { afterJump, halfWidth = problem.claim.floor ? 1 : 2 } = reading;
  const stencilOf = lines.length === 1 && halfWidth > 1 ? schemeStencilAt : stencilAt;
  function jetAt(state: readonly number[]): Jet {
    const stencils = coordinates
      .point(state)
      .map((x, k) => stencilOf(lines[k], x, halfWidth, layout.axes[k].kinkLines));
    const read = (nodal: Float64Array) => jetOf(nodal, lines[0].length, stencils, state.length);
    const jet = coordinates.byFactors(read(values), state);
    if (reading.rates) {
      const at = new Generator();
      coordinates.generator(state[0], state[1], 0, at);
      return { ...jet, thetaDefect: -thetaOf(at, jet) - read(reading.rates).value };
    }
    return afterJump ? { ...jet, afterJump: read(afterJump).value } : jet;
  }
  return { level, values, jetAt };
}
