export { InputError, SolverError } from "#input";
export type { Nonlocal } from "#numerics";
export { type Orthogonalisation, orthogonalise } from "./adi/orthogonalise.ts";
export type { GridProblem, GridScalar, GridSolution, SideCondition } from "./adi/problem.ts";
export { solveGrid } from "./adi/solve-grid.ts";
export { amplificationFactor, type UniformScheme } from "./amplification.ts";
export { type AnalyticStep, analyticStep } from "./analytic-step.ts";
export type {
  EndCondition,
  LineEvent,
  LineProblem,
  LineScalar,
  LineSolution,
  SteadyLineProblem,
  SteadyLineSolution,
} from "./problem.ts";
export { cellAverages, shiftGrid } from "./rough-data.ts";
export { solveLine } from "./solve-line.ts";
export { solveSteadyLine } from "./steady-line.ts";
