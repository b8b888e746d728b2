// What the finite volumes and the finite differences share: time steps, Newton's method and the active set, on any
// `System`. Not published: other packages re-export what users need.
export { errorControl } from "./error-control.ts";
export { Integrator } from "./integrator.ts";
export type {
  AddToEntry,
  LinearResult,
  LinearSolver,
  LinearStatus,
  MatrixOptions,
  MatrixWriter,
  SparsePattern,
  WritingSolver,
  WrittenMatrix,
} from "./linear.ts";
export { sampledRow } from "./linear.ts";
export { type Marcher, march } from "./march.ts";
export type { Monitor, SolvedEquations } from "./monitor.ts";
export type { NewtonSettings, StepSolver } from "./newton.ts";
export { Newton } from "./newton.ts";
export { blockPattern, NodeBlocks } from "./node-blocks.ts";
export type { NonlinearStorage } from "./nonlinear-storage.ts";
export { type Nonlocal, NonlocalTerm } from "./nonlocal.ts";
export { stepTimes, stopsOf } from "./schedule.ts";
export type { StepEquations } from "./step-equations.ts";
export {
  addDifferences,
  type Bounds,
  entryOf,
  type GivenMean,
  type Linearisation,
  linearJacobian,
  linearResidual,
  type NodePattern,
  rowTimes,
  type System,
  setIdentityRow,
} from "./system.ts";
export { type StepOptions, stepRule, type TimeEvent, type TimeOptions } from "./time-options.ts";
export { addScaled, dot, firstNotFinite, sum } from "./vectors.ts";
