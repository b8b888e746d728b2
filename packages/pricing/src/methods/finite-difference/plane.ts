import { type GridScalar, solveGrid } from "trivol/fd";
import type { Generator } from "../../models/dynamics.ts";
import type { Level } from "../../pde/level.ts";
import { smoothedPayoff } from "../../pde/smoothing.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";

export type PlaneScheme = "craig-sneyd" | "douglas" | "peaceman-rachford";

/** Solves a level with two factors by alternating directions (ADI). */
export function alternate(level: Level, scheme: PlaneScheme, smoothing: boolean): SolvedLevel {
  const { dynamics, claim } = level.problem;
  const field = level.equation({ linearSides: false });
  const coefficient = (pick: (all: Generator) => number): GridScalar => {
    const at = field(pick);
    return dynamics.variesInTime ? (point, t) => at(point[0], point[1], t) : (point) => at(point[0], point[1], 0);
  };
  const isMixed = dynamics.correlation !== 0 && scheme !== "peaceman-rachford";
  const mixed = isMixed ? coefficient(({ xy }) => xy) : 0;
  const { values } = solveGrid({
    axes: level.ends("linear").map(([left, right], k) => ({ nodes: level.lines[k], left, right })),
    diffusion: [
      [coefficient(({ xx }) => xx), mixed],
      [mixed, coefficient(({ yy }) => yy)],
    ],
    velocity: [coefficient(({ driftX }) => -driftX), coefficient(({ driftY }) => -driftY)],
    decay: coefficient(({ rate }) => rate),
    initial: smoothing ? smoothedPayoff(level) : level.sample(claim.payoff, claim.expiry),
    // Nothing diffuses along an average, so central differences would ring at the exercise boundary.
    convection: dynamics.factors[1].isAverage && claim.floor ? "fitted" : "central",
    constraints: level.constraints(
      (bound): GridScalar =>
        (point, t) =>
          bound(point[0], point[1], t),
    ),
    time: { ...level.time(), scheme, rannacher: smoothing ? undefined : 0 },
  });
  return solvedLevel(level, values);
}
