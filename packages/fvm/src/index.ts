export { type Recovered, recover } from "trivol/mesh";
export { InputError, SolverError } from "#input";
export {
  createLinearSolver,
  type LinearResult,
  type LinearSolver,
  type SolverOptions,
  type SparseMatrix,
  type SparsePattern,
  solveLinear,
} from "#sparse";
export { writeMatrixMarket } from "./matrix-market.ts";
export { discretise, type Operator } from "./operator.ts";
export type * from "./problem.ts";
export { type ProjectOptions, project } from "./projection/project.ts";
export type { Balance } from "./results/balance.ts";
export type { Diagnostics } from "./results/diagnostics.ts";
export type { Solution } from "./results/solution.ts";
export { solve } from "./solve.ts";
export { createStepper, type Stepper } from "./time/stepper.ts";
