import fc from "fast-check";
import { expect, test } from "vitest";
import { takeArena } from "../src/arena.ts";
import { createLinearSolver, solveLinear } from "../src/solver.ts";
import { convection, denseSolve, errorFrom, fromDense, sparse } from "./matrices.ts";

test("agrees with a dense solve, whatever the column order, repeats, fill and row scales", () => {
  const number = fc.integer({ min: -100, max: 100 }).map((k) => k / 100);
  const row = fc.record({
    entries: fc.array(fc.tuple(fc.nat(), number), { maxLength: 11 }),
    b: number,
    power: fc.nat(12),
  });
  const agrees = fc.property(fc.array(row, { minLength: 1, maxLength: 30, size: "max" }), fc.nat(3), (rows, fill) => {
    const entries = rows.map((row, i) => [...row.entries.map(([j, a]) => [j % rows.length, a]), [i, 12]]);
    const exact = denseSolve(
      sparse(entries),
      rows.map(({ b }) => b),
    );
    const scaled = sparse(entries.map((row, i) => row.map(([j, a]) => [j, a * 10 ** rows[i].power])));
    const { x, status } = solveLinear(
      scaled,
      rows.map(({ b, power }) => b * 10 ** power),
      { fill },
    );
    expect(status).toBe("converged");
    expect(
      errorFrom(
        x.map((value, i) => value - exact[i]),
        0,
      ),
    ).toBeLessThan(1e-9);
  });
  fc.assert(agrees, { seed: 1 });
});

test("a zero right side, the identity and a zero pivot", () => {
  const identity = fromDense([
    [1, 0],
    [0, 1],
  ]);
  expect(solveLinear(identity, [0, 0])).toMatchObject({ status: "converged", x: Float64Array.of(0, 0) });
  expect(solveLinear(identity, [2, 5])).toMatchObject({ status: "converged", iterations: 1, x: Float64Array.of(2, 5) });
  const { x, status } = solveLinear(
    fromDense([
      [0, 1],
      [-1, 0],
    ]),
    [1, 0],
  );
  expect(status).toBe("converged");
  expect(Math.hypot(x[0], x[1] - 1)).toBeLessThan(1e-9);
});

test.each([
  [1e-20, 1e-20],
  [1e20, 1e20],
  [1, 1e-200],
  [1, 1e200],
])("A times %d and b times %d", (left, right) => {
  const { matrix, b } = convection(9, 1);
  const { x } = solveLinear(
    { ...matrix, values: matrix.values.map((a) => a * left) },
    b.map((value) => value * right),
  );
  expect(
    errorFrom(
      x.map((value) => (value * left) / right),
      1,
    ),
  ).toBeLessThan(1e-8);
});

test.each([10, 100, 1000])("central convection at a cell Péclet number of %d", (peclet) => {
  const { matrix, b } = convection(81, peclet);
  const { x, status } = solveLinear(matrix, b);
  expect(status).toBe("converged");
  expect(errorFrom(x, 1)).toBeLessThan(1e-6);
});

test("full fill is a direct solve, to the factors' single precision", () => {
  const { matrix, b } = convection(12, 1);
  expect(solveLinear(matrix, b, { fill: 144, tolerance: 1e-5 }).iterations).toBe(1);
});

test.each([2, 3, 50])("a singular system of %d rows fails by name, with finite numbers", (n) => {
  const ring = sparse(
    Array.from({ length: n }, (_, i) => [
      [i, 2],
      [(i + 1) % n, -1],
      [(i + n - 1) % n, -1],
    ]),
  );
  const { x, status, residual } = solveLinear(
    ring,
    Array.from({ length: n }, (_, i) => i + 1),
  );
  expect(status).not.toBe("converged");
  expect([...x, residual].every(Number.isFinite)).toBe(true);
});

test("limits and bad input are named", () => {
  const { matrix, b } = convection(20, 0);
  expect(solveLinear(matrix, b, { maxIterations: 2 })).toMatchObject({ status: "iteration-limit", iterations: 2 });
  expect(() => solveLinear(sparse([[[1, 1]]]), [1])).toThrow("columns.0: is 1");
  expect(() => solveLinear(sparse([[[0, NaN]]]), [1])).toThrow("values.0: is NaN");
  expect(() => solveLinear(matrix, [1])).toThrow("b: has 1 numbers; give 400");
});

test("more solvers than arenas interleave, with borrowed, kept and spoilt factors", () => {
  const cases = Array.from({ length: 12 }, (_, k) => {
    const { matrix, b } = convection(5 + k, 1);
    const solver = createLinearSolver(matrix);
    solver.setMatrix(matrix.values.map(() => NaN));
    expect(solver.solve(b, new Float64Array(b.length))).toMatchObject({ status: "breakdown", residual: Infinity });
    solver.setMatrix(matrix.values, {
      preconditionWith: convection(5 + k, 0).matrix.values,
      keepPreconditioner: k > 8,
    });
    return { solver, b };
  });
  for (const { solver, b } of [...cases.toReversed(), ...cases]) {
    const x = new Float64Array(b.length);
    expect(solver.solve(b, x).status).toBe("converged");
    expect(errorFrom(x, 1)).toBeLessThan(1e-8);
  }
});

test("10,000 solvers that are never released share a few memories of constant size", () => {
  const { matrix, b } = convection(5, 1);
  const bytesAfter = (count) => {
    for (let k = 0; k < count; k++) {
      const solver = createLinearSolver(matrix);
      solver.setMatrix(matrix.values);
      solver.solve(b, new Float64Array(b.length));
    }
    const arenas = Array.from({ length: 8 }, () => takeArena(Symbol()));
    return arenas.reduce((bytes, arena) => bytes + arena.reals.byteLength, 0);
  };
  expect(bytesAfter(16)).toBe(bytesAfter(10_000));
});
