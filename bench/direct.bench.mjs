import { createLinearSolver, discretise } from "../dist/fvm.js";
import { grid, meshPolygon } from "../dist/mesh.js";
import { findPython, rounded, skipped, timeCalls } from "./measure.mjs";
import { matrixBytes } from "./stencil.mjs";

export const title = "Sparse LU beside SciPy's SuperLU with minimum degree on A + Aᵀ: one thread, medians";
const SOLVES = 5;

// biome-ignore format: a ring a line
const outer = [[0, 0], [1, 0], [1, 1], [0, 1]];
const meshes = [
  ["grid", () => grid({ x: [0, 1], y: [0, 1], cells: 70 })],
  ["unstructured", () => meshPolygon({ outer, minAngle: 30, maxArea: 1.25e-5 }).mesh],
  ["grid", () => grid({ x: [0, 1], y: [0, 1], cells: 500 })],
];
const problem = {
  // biome-ignore format: a matrix
  diffusion: [[2, 0.5], [0.5, 1]],
  velocity: [4, 3],
  scheme: { convection: "central" },
  boundary: { default: { value: 0 } },
};

/** The seconds for a first solve with its ordering and factors, for one with new factors, and for one with the old. */
function timeTrivol(matrix) {
  const b = new Float64Array(matrix.rowStart.length - 1).fill(1);
  const x = new Float64Array(b.length);
  let solver;
  const solve = () => solver.solve(b, x);
  function refactor() {
    solver.setMatrix(matrix.values);
    solve();
  }
  function start() {
    solver?.release();
    solver = createLinearSolver(matrix, { preconditioner: "lu", threads: 1 });
    refactor();
  }
  const [first, again] = [start, refactor].map((work) => timeCalls(work, { repeats: 3 }).seconds);
  const sweeps = timeCalls(solve, { repeats: SOLVES }).seconds;
  solver.release();
  return { first, again, sweeps, mean: x.reduce((sum, value) => sum + value) / x.length };
}

export function run() {
  const python = findPython("scipy");
  return meshes.map(([mesh, make]) => {
    const { matrix } = discretise(make(), problem).system();
    const nodes = matrix.rowStart.length - 1;
    const ours = timeTrivol(matrix);
    const ms = (seconds) => rounded(1000 * seconds);
    const row = { mesh, nodes, "first, ms": ms(ours.first), "new values": ms(ours.again), "new b": ms(ours.sweeps) };
    if (!python) return { ...row, ...skipped("SciPy") };
    const theirs = python("direct.py", [nodes, SOLVES], { input: matrixBytes(matrix) });
    if (!(Math.abs(ours.mean / theirs.mean - 1) < 1e-8)) {
      throw new Error(`The answers' means differ: ${ours.mean} and SuperLU's ${theirs.mean}.`);
    }
    return { ...row, "SuperLU first": ms(theirs.first), "SuperLU new b": ms(theirs.sweeps) };
  });
}
