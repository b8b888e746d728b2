import { expect, test } from "vitest";
import { markUsed, takeArena } from "../src/arena.ts";
import { DifferenceProducts } from "../src/differences.ts";
import { createLinearSolver } from "../src/solver.ts";
import { errorFrom, sparse } from "./matrices.ts";

const SIDE = 40;

/** Minus the Laplacian on a square by a cross of these weights, with identity rows near its boundary. u = 1 solves it. */
function cross(weights: number[]) {
  const rows = Array.from({ length: SIDE * SIDE }, (_, i) => {
    if ([i % SIDE, Math.floor(i / SIDE)].some((k) => k < 2 || k >= SIDE - 2)) return [[i, 1]];
    const arms = weights.flatMap((weight, k) => [1, -1, SIDE, -SIDE].map((step) => [i + (k + 1) * step, -weight]));
    return [[i, 4 * weights.reduce((sum, weight) => sum + weight)], ...arms];
  });
  return { ...sparse(rows), b: Float64Array.from(rows, (row) => (row.length === 1 ? 1 : 0)) };
}

const wide = cross([4 / 3, -1 / 12]);
const narrow = cross([1]);

function solveWith(approximation, options = {}) {
  const solver = createLinearSolver(wide, { tolerance: 1e-12, ...options });
  const x = new Float64Array(SIDE * SIDE);
  solver.setMatrix(wide.values, { approximation });
  const result = solver.solve(wide.b, x);
  solver.release?.();
  return { ...result, error: errorFrom(x, 1) };
}

test.each(["ilu", "multigrid"])("%s from a narrow approximation solves the wide system", (preconditioner) => {
  // Its rows have other sums, so u = 1 does not solve the approximation.
  const values = narrow.values.map((value) => (value === 4 ? 4.001 : value));
  const result = solveWith({ ...narrow, values }, { preconditioner });
  expect(result).toMatchObject({ status: "converged", preconditioner });
  expect(result.error).toBeLessThan(1e-8);
});

test("a useless approximation is given up", () => {
  for (const spoil of [() => 0, () => Number.NaN, (value: number, k: number) => value * Math.sin(k)]) {
    const result = solveWith({ ...narrow, values: narrow.values.map(spoil) });
    expect(result.status).toBe("converged");
    expect(result.error).toBeLessThan(1e-8);
  }
});

test("an approximation keeps to the limit on iterations, and must have the matrix's size", () => {
  expect(solveWith(narrow, { maxIterations: 2 })).toMatchObject({ status: "iteration-limit", iterations: 2 });
  expect(() => solveWith(sparse([[[0, 1]]]))).toThrow(/approximation\.rowStart/);
});

test("products in differences ignore a datum, and survive new values and the loss of their arena", () => {
  const products = new DifferenceProducts();
  const values = wide.values.slice();
  // The Laplacian of x² is 2.
  const u = Float64Array.from(wide.b, (_, i) => 2 ** 45 + (i % SIDE) ** 2);
  const check = (expected: number): void => {
    for (let use = 0; use < 8; use++) {
      const out = new Float64Array(u.length).fill(7);
      products.add(wide, values, u, -3, out);
      const errors = out.map((value, i) => value - 7 - (wide.b[i] ? 0 : expected));
      expect(errorFrom(errors, 0)).toBeLessThan(1e-11);
    }
  };
  check(6);
  for (let k = 0; k < values.length; k++) values[k] *= 2;
  products.release();
  check(12);
  for (let k = 0; k < 8; k++) {
    const arena = takeArena(Symbol());
    markUsed(arena);
    arena.reals.fill(0);
  }
  check(12);
});
