import { createLinearSolver } from "../dist/fvm.js";
import { findPython, rounded, skipped, verdict } from "./measure.mjs";
import { matrixBytes, stencilMatrix } from "./stencil.mjs";

export const title = "One BiCGStab iteration with ILU(0) beside PETSc's: the best of several solves, one thread";
const ITERATIONS = 20;
/** The two take turns, so that a busy machine slows both alike. */
const TURNS = 3;
const TARGET = 0.85;

/** The best time for an iteration, and the mean of the answer. */
function timeTrivol(matrix, repeats) {
  const b = new Float64Array(matrix.rowStart.length - 1).fill(1);
  const x = new Float64Array(b.length);
  const options = { tolerance: 0, maxIterations: ITERATIONS, preconditioner: "ilu", threads: 1 };
  const solver = createLinearSolver(matrix, options);
  solver.setMatrix(matrix.values);
  let milliseconds = Infinity;
  for (let k = 0; k < repeats; k++) {
    const start = performance.now();
    const { iterations } = solver.solve(b, x.fill(0));
    milliseconds = Math.min(milliseconds, (performance.now() - start) / iterations);
  }
  solver.release();
  return { milliseconds, mean: x.reduce((sum, value) => sum + value) / x.length };
}

function timePetsc(python, matrix, repeats) {
  return python("iteration.py", [matrix.rowStart.length - 1, ITERATIONS, repeats], { input: matrixBytes(matrix) });
}

export function run() {
  const python = findPython("petsc4py");
  return [
    [182, 20],
    [1000, 2],
  ].map(([side, repeats]) => {
    // With this much on the diagonal, as from a time step, the iterations just reach the answer, which can be compared.
    const matrix = stencilMatrix(side, 0.2);
    const turns = Array.from({ length: TURNS }, () => [
      timeTrivol(matrix, repeats),
      python && timePetsc(python, matrix, repeats),
    ]);
    const best = (k) => Math.min(...turns.map((turn) => turn[k].milliseconds));
    const row = { nodes: side * side, "Trivol, ms": rounded(best(0)) };
    if (!python) return { ...row, ...skipped("PETSc") };
    const [[ours, theirs]] = turns;
    if (!(Math.abs(ours.mean / theirs.mean - 1) < 1e-6)) {
      throw new Error(`The answers' means differ: ${ours.mean} and PETSc's ${theirs.mean}.`);
    }
    const ratio = best(0) / best(1);
    return { ...row, "PETSc, ms": rounded(best(1)), ratio: rounded(ratio), ...verdict(TARGET, ratio <= TARGET) };
  });
}
