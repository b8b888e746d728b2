// Sparse matrices and their solvers. Not published: `trivol/fvm` re-exports what users need.
export { checkFinite, checkLength, checkPattern, type SparseMatrix, type SparsePattern } from "./matrix.ts";
export {
  createLinearSolver,
  type LinearResult,
  type LinearSolver,
  type MatrixOptions,
  type SolverOptions,
  solveLinear,
} from "./solver.ts";
