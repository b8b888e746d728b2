import { cellAverages, solveLine } from "trivol/fd";
import { withJumps } from "../../pde/jumps/on-level.ts";
import type { Level } from "../../pde/level.ts";
import { lineProblem } from "../../pde/line.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";

/** What each scheme does in space and in time. Duffy's fitted scheme is fully implicit, which keeps it monotone. */
const schemes = {
  "crank-nicolson": { space: {}, scheme: "crank-nicolson" },
  implicit: { space: {}, scheme: "implicit" },
  fitted: { space: { convection: "fitted" }, scheme: "implicit" },
  hybrid: { space: { convection: "hybrid" }, scheme: "crank-nicolson" },
  "keller-box": { space: { differences: "keller-box" }, scheme: "crank-nicolson" },
  "fitted-box": { space: { differences: "keller-box", convection: "fitted" }, scheme: "crank-nicolson" },
} as const;

export type LineScheme = keyof typeof schemes;

/** Whether a scheme's convection is central at any Péclet number, as that of all those for two factors is. */
export function isCentral(name: string): boolean {
  return !(name in schemes && "convection" in schemes[name as LineScheme].space);
}

/** Solves a level with one factor by a classical scheme. */
export function solveByScheme(level: Level, name: LineScheme, smoothing: boolean): SolvedLevel {
  const { space, scheme } = schemes[name];
  const { payoff, kinks, criticalPrices, floor, cap } = level.problem.claim;
  // The centred cell of a coarse grid may reach below zero.
  const paid = (price: number) => payoff(Math.max(0, price), 0);
  const breaks = kinks && criticalPrices.map(({ price }) => price);
  const { values, afterJump } = withJumps(level, (nonlocal) => {
    const line = lineProblem(level, nonlocal);
    // With θ = ½ the box scheme never damps a sawtooth, and a moving exercise boundary feeds one at every step.
    const ringsForEver = "differences" in space && Boolean(floor ?? cap);
    return solveLine({
      ...line,
      ...space,
      initial: smoothing ? cellAverages(line.nodes, paid, { breaks, centred: true }) : paid,
      time: { ...line.time, scheme: ringsForEver ? "bdf2" : scheme, rannacher: smoothing ? undefined : 0 },
    }).values;
  });
  // A wider stencil would add wiggles of its own to those of the scheme.
  return solvedLevel(level, values, { afterJump, halfWidth: 1 });
}
