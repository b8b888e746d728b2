// Sparse matrices and their solvers. Not published: `trivol/fvm` re-exports what users need.

export { DifferenceProducts } from "./differences.ts";
export type { LimitedStencils } from "./limited-differences.ts";
export { checkFinite, checkLength, checkPattern, type SparseMatrix } from "./matrix.ts";
export type { SolverOptions } from "./options.ts";
export { createLinearSolver, SparseSolver, solveLinear } from "./solver.ts";
