// Sparse matrices and their solvers. Not published: `trivol/fvm` re-exports what users need.

export { checkFinite, checkLength, checkPattern, type SparseMatrix, type SparsePattern } from "./matrix.ts";
export type { LinearResult, LinearSolver, MatrixOptions, SolverOptions } from "./options.ts";
export { createLinearSolver, solveLinear } from "./solver.ts";
