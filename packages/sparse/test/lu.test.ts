import fc from "fast-check";
import { expect, test } from "vitest";
import { Arena } from "../src/arena.ts";
import { analyse } from "../src/lu/analysis.ts";
import { createLinearSolver, solveLinear } from "../src/solver.ts";
import { convection, denseSolve, errorFrom, sparse } from "./matrices.ts";

const LU = { preconditioner: "lu" };
const distance = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0);
const product = (rows, x) => rows.map((row) => row.reduce((sum, [j, a]) => sum + a * x[j], 0));

/** The rows of a square grid of triangles, from the entries `link(i, j)` between neighbours. */
function gridRows(side, link) {
  const steps = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
    [1, 1],
    [-1, -1],
  ];
  return Array.from({ length: side * side }, (_, i) =>
    steps
      .map(([dx, dy]) => [(i % side) + dx, Math.floor(i / side) + dy])
      .filter((point) => point.every((k) => k >= 0 && k < side))
      .map(([x, y]) => [x + side * y, link(i, x + side * y)]),
  );
}

test("LU agrees with dense elimination when the large entries lie anywhere, in rows of any scale", () => {
  const number = fc.integer({ min: -100, max: 100 }).map((k) => k / 100);
  const entries = fc.array(fc.tuple(fc.nat(), number), { maxLength: 4 });
  const row = fc.record({ entries, b: number, power: fc.integer({ min: -30, max: 30 }), rank: fc.nat() });
  const agrees = fc.property(
    fc.array(row, { minLength: 1, maxLength: 70, size: "max" }),
    fc.boolean(),
    (rows, withSums) => {
      const large = [...rows.keys()].sort((i, j) => rows[i].rank - rows[j].rank);
      const plain = rows.map((row, i) => [...row.entries.map(([j, a]) => [j % rows.length, a]), [large[i], 5]]);
      const scaled = plain.map((row, i) => row.map(([j, a]) => [j, a * 10 ** rows[i].power]));
      const matrix = sparse(scaled);
      const solver = createLinearSolver(matrix, LU);
      const x = new Float64Array(rows.length);
      solver.setMatrix(
        matrix.values,
        withSums
          ? {
              rowSums: Float64Array.from(
                product(
                  scaled,
                  rows.map(() => 1),
                ),
              ),
            }
          : {},
      );
      const result = solver.solve(
        Float64Array.from(rows, ({ b, power }) => b * 10 ** power),
        x,
      );
      expect(result).toMatchObject({ status: "converged", iterations: 1, preconditioner: "lu" });
      expect(
        distance(
          x,
          denseSolve(
            sparse(plain),
            rows.map(({ b }) => b),
          ),
        ),
      ).toBeLessThan(1e-11);
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 60 });
});

test.each([
  ["a skew matrix", gridRows(104, (i, j) => Math.sign(j - i) * (2 + Math.sin(i * j)))],
  ["a cyclic shift", Array.from({ length: 12_000 }, (_, i) => [[(i + 1) % 12_000, 1]])],
  ["a diagonal", Array.from({ length: 12_000 }, (_, i) => [[i, 1 + i]])],
  [
    "an arrow",
    Array.from({ length: 3000 }, (_, i) =>
      i
        ? [
            [0, 1],
            [i, 2],
          ]
        : Array.from({ length: 3000 }, (_, j) => [j, 1]),
    ),
  ],
  [
    "a full matrix",
    Array.from({ length: 75 }, (_, i) => Array.from({ length: 75 }, (_, j) => [j, Math.sin(1 + i * j * j + i * i)])),
  ],
])("%s is solved, whatever was asked for", (_, rows) => {
  const exact = rows.map((_, i) => Math.cos(i));
  for (const preconditioner of ["lu", "ilu"]) {
    const { x, status } = solveLinear(sparse(rows), product(rows, exact), { preconditioner, tolerance: 1e-12 });
    expect(status).toBe("converged");
    expect(distance(x, exact)).toBeLessThan(1e-7);
  }
});

test.each(["auto", "ilu", "multigrid"])(
  "LU takes over from %s at a cell Péclet number of a million",
  (preconditioner) => {
    const { matrix, b } = convection(60, 1e6);
    const result = solveLinear(matrix, b, { preconditioner });
    expect(result).toMatchObject({ status: "converged", preconditioner: "lu" });
    expect(errorFrom(result.x, 1)).toBeLessThan(1e-8);
  },
);

/** Solves, with its row sums, the matrix that has these entries off its diagonal. */
function solveWithSums(links, sums, b) {
  const matrix = sparse(links.map((row, i) => [...row, [i, row.reduce((sum, [, a]) => sum - a, sums[i])]]));
  const solver = createLinearSolver(matrix, { preconditioner: "multigrid" });
  solver.setMatrix(matrix.values, { rowSums: Float64Array.from(sums), isIllConditioned: true });
  const x = new Float64Array(b.length);
  return { x, ...solver.solve(Float64Array.from(b), x) };
}

test.each([1e11, 1e16, 1e30])(
  "with row sums, one solve finds the level of a layer that conducts %d times better",
  (contrast) => {
    const side = 41;
    // The conductance between columns k and k + 1. In series, u rises by the inverse of each.
    const conductance = (k) => (k >= 10 && k < 27 ? contrast / 3 : 0.7);
    const isFixed = (i) => i % side === 0 || i % side === side - 1;
    const links = gridRows(side, (i, j) => (Math.abs(i - j) > side ? 0 : -conductance(Math.min(i % side, j % side))));
    const levels = [1];
    for (let k = 1; k < side; k++) levels.push(levels[k - 1] + 1 / conductance(k - 1));
    const exact = links.map((_, i) => levels[i % side]);
    const { x, iterations, preconditioner } = solveWithSums(
      links.map((row, i) => (isFixed(i) ? [] : row)),
      links.map((_, i) => Number(isFixed(i))),
      exact.map((u, i) => (isFixed(i) ? u : 0)),
    );
    expect([iterations, preconditioner]).toEqual([1, "lu"]);
    expect(
      errorFrom(
        x.map((u, i) => u / exact[i]),
        1,
      ),
    ).toBeLessThan(1e-13);
  },
);

test("a leak below the rounding of the diagonal sets the level, and without it the matrix is singular", () => {
  const links = gridRows(30, (i, j) => -2 - Math.sin(i + j));
  const ones = links.map(() => 1);
  const leaking = solveWithSums(
    links,
    links.map(() => 1e-17),
    ones,
  );
  expect(["converged", "rounding-limit"]).toContain(leaking.status);
  expect(errorFrom(leaking.x, 1e17)).toBeLessThan(1e17 * 1e-13);
  const closed = solveWithSums(
    links,
    links.map(() => 0),
    ones,
  );
  expect(["breakdown", "stagnation"]).toContain(closed.status);
  expect(closed.x.every(Number.isFinite)).toBe(true);
});

test("the fill on a k × k grid is below that of George's dissection, 7.75 k² log₂ k in each factor", () => {
  const side = 128;
  const { factorEntries } = analyse(new Arena(), sparse(gridRows(side, () => 1)));
  expect(factorEntries / 2).toBeLessThan(0.7 * 7.75 * side ** 2 * Math.log2(side));
});

/** What `auto` uses for each of 24 solves, when the matrix is set again after every `reuse` of them. */
function choices(rows, reuse, options = {}) {
  const matrix = sparse(rows);
  const solver = createLinearSolver(matrix, options);
  return Array.from({ length: 24 }, (_, k) => {
    if (k % reuse === 0) solver.setMatrix(matrix.values);
    const exact = rows.map((_, i) => Math.cos(i * k));
    const x = new Float64Array(rows.length);
    const { preconditioner } = solver.solve(Float64Array.from(product(rows, exact)), x);
    expect(distance(x, exact)).toBeLessThan(1e-7);
    return preconditioner;
  });
}

test("auto turns to LU for a matrix that is used again and again, unless a limit asks for an iteration", () => {
  const step = gridRows(60, () => -1).map((row, i) => [...row, [i, 6.1]]);
  expect(choices(step, 24).join(" ")).toMatch(/^(ilu )+(lu )+lu$/);
  expect(choices(step, 1)).not.toContain("lu");
  expect(choices(step, 24, { maxIterations: 100 })).not.toContain("lu");
});

test("the factors of a time step nearly keep its row sums, which halves the iterations on a smooth answer", () => {
  const step = gridRows(120, () => -1).map((row, i) => [...row, [i, row.length + 0.05]]);
  const exact = step.map((_, i) => 2 + Math.sin(i / 4000));
  const options = { preconditioner: "ilu", tolerance: 1e-6 };
  const { x, iterations } = solveLinear(sparse(step), product(step, exact), options);
  expect(distance(x, exact)).toBeLessThan(1e-3);
  // Plain ILU takes 0.3 iterations for each digit and each cell over which a disturbance spreads.
  expect(iterations).toBeLessThan((0.3 * 6 * Math.sqrt(6 / 0.05)) / 2);
});

test("auto keeps iterating where the factors of a pattern that is no mesh would be nearly full", () => {
  const size = 5003;
  const links = (i) => [(i + 1) % size, (i * i * 31 + 7) % size, (i * 1013) % size].map((j) => [j, -1]);
  const rows = Array.from({ length: size }, (_, i) => [...links(i), [i, 3.1]]);
  expect(choices(rows, 24)).not.toContain("lu");
});

test("after a stall LU keeps the next few matrices, and then the iteration is tried again", () => {
  const [hard, easy] = [1e6, 1].map((peclet) => convection(30, peclet));
  const solver = createLinearSolver(hard.matrix, { preconditioner: "ilu" });
  const used = [hard, ...new Array(8).fill(easy)].map(({ matrix, b }) => {
    solver.setMatrix(matrix.values);
    return solver.solve(b, new Float64Array(b.length)).preconditioner;
  });
  expect(used.join(" ")).toMatch(/^lu (lu )+(ilu )+ilu$/);
});
