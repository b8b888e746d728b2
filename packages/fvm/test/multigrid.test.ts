import { expect, test } from "vitest";
import { createLinearSolver, discretise, solve, solveLinear } from "../src/index.ts";
import { irregular, square } from "./meshes.ts";

const mesh = irregular(4);
const boundary = { default: { value: 0 } };
const multigrid = { preconditioner: "multigrid" };

/** An equation's matrix, with the right side of an answer that has both smooth and rough parts. */
function posed(equation, on = mesh) {
  const { matrix } = discretise(on, { boundary, ...equation }).system();
  const exact = Float64Array.from({ length: on.points.length / 2 }, (_, i) => {
    return Math.sin(3 * on.points[2 * i]) + on.points[2 * i + 1] ** 2 + 1e-3 * Math.sin(i * i);
  });
  return { matrix, exact, b: times(matrix, exact) };
}

function times({ rowStart, columns, values }, x) {
  return x.map((_, i) => {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += values[k] * x[columns[k]];
    return sum;
  });
}

function withRowsTimes(matrix, factor) {
  const values = matrix.values.slice();
  for (let i = 0; i + 1 < matrix.rowStart.length; i++) {
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) values[k] *= factor(i);
  }
  return { ...matrix, values };
}

const distance = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0);

/** The iterations in which the given preconditioner finds the exact answer. */
function iterationsOf({ matrix, b, exact }, options, preconditioner = options.preconditioner) {
  const result = solveLinear(matrix, b, { tolerance: 1e-11, ...options });
  expect(result).toMatchObject({ status: "converged", preconditioner });
  expect(distance(result.x, exact)).toBeLessThan(1e-5);
  return result.iterations;
}

test("the iteration count stays level over 64 times the nodes", () => {
  const [coarse, fine] = [2, 5].map((level) => iterationsOf(posed({ diffusion: 1 }, irregular(level)), multigrid));
  expect(fine).toBeLessThanOrEqual(coarse + 6);
  expect(fine).toBeLessThan(20);
});

const islands = (x, y) => (Math.floor(5 * x) % 2 && Math.floor(5 * y) % 2 ? 1e4 : 1);
const swirl = (x, y) => [y - 0.5, 0.5 - x];
const tensor = (xx, xy, yy) => [
  [xx, xy],
  [xy, yy],
];

test.each([
  ["anisotropy along an axis", { diffusion: tensor(1, 0, 0.01) }],
  ["a tensor that makes positive entries", { diffusion: tensor(1, -0.9, 1) }],
  ["jumps in the conservative form", { diffusion: islands, form: "conservative" }],
  ["jumps in the nonconservative form", { diffusion: islands }],
  ["upwind convection in circles", { diffusion: 1e-4, velocity: swirl, scheme: { convection: "upwind" } }],
  ["central convection in circles", { diffusion: 2e-3, velocity: swirl, scheme: { convection: "central" } }],
  ["no fixed node", { diffusion: 1, decay: 1, boundary: {} }],
])("%s takes under a quarter of ILU's iterations", (_, equation) => {
  const system = posed(equation);
  const maxIterations = 4 * iterationsOf(system, multigrid);
  const options = { preconditioner: "ilu", tolerance: 1e-11, maxIterations };
  expect(solveLinear(system.matrix, system.b, options).status).toBe("iteration-limit");
});

test.each([
  ["a tiny negative number", () => -1e-60],
  ["numbers of any size and sign", (i) => (-10) ** (i % 13)],
])("rows may be multiplied by %s", (_, factor) => {
  const { matrix, exact } = posed({ diffusion: 1 });
  const scaled = withRowsTimes(matrix, factor);
  expect(iterationsOf({ matrix: scaled, exact, b: times(scaled, exact) }, multigrid)).toBeLessThan(25);
});

test("systems too small or too dominant to coarsen are solved", () => {
  for (const cells of [1, 2, 3, 4]) iterationsOf(posed({ diffusion: 1 }, square(cells)), multigrid);
  iterationsOf(posed({ diffusion: 1, decay: 1e9 }, square(20)), multigrid);
});

test("a random graph with long rows, and a hub that is linked to all, is solved", () => {
  const [size, length] = [2000, 60];
  const columns = [];
  const values = [];
  const rowStart = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    const links = Array.from({ length: i === 0 ? size : length }, (_, k) => (i * k * k * 7919 + k) % size);
    columns.push(i, ...links);
    values.push(1.001 * links.length, ...links.map(() => -1));
    rowStart[i + 1] = columns.length;
  }
  const matrix = { rowStart, columns: Int32Array.from(columns), values: Float64Array.from(values) };
  const exact = Float64Array.from({ length: size }, (_, i) => Math.sin(i));
  iterationsOf({ matrix, exact, b: times(matrix, exact) }, multigrid);
});

test("LU takes over where multigrid fails", () => {
  const equation = { diffusion: 1e-4, velocity: [1, 0.4], scheme: { convection: "central" } };
  iterationsOf(posed(equation, square(60)), multigrid, "lu");
});

test("a singular system fails by name, and the iteration limit covers both preconditioners", () => {
  const { matrix, b } = posed({ diffusion: 1, boundary: {} }, square(12));
  const { status, x } = solveLinear(matrix, b.fill(1), multigrid);
  expect(status).not.toBe("converged");
  expect(x.every(Number.isFinite)).toBe(true);
  const system = posed({ diffusion: 1 });
  const limited = solveLinear(system.matrix, system.b, { maxIterations: 2 });
  expect(limited).toMatchObject({ status: "iteration-limit", iterations: 2 });
});

test("multigrid is chosen for steady diffusion, but not for short steps, strong convection or a small mesh", () => {
  iterationsOf(posed({ diffusion: 1 }), {}, "multigrid");
  iterationsOf(posed({ diffusion: 1, decay: 1e4 }), {}, "ilu");
  iterationsOf(posed({ diffusion: 1e-5, velocity: [1, 0.5], scheme: { convection: "upwind" } }), {}, "ilu");
  iterationsOf(posed({ diffusion: 1 }, square(30)), {}, "ilu");
});

test("multigrid takes over where ILU proves slow", () => {
  const system = posed({ diffusion: 1e-5, velocity: swirl, scheme: { convection: "upwind" } }, square(150));
  expect(iterationsOf(system, {}, "multigrid")).toBeLessThan(iterationsOf(system, { preconditioner: "ilu" }));
});

test("kept and borrowed levels solve the matrix that is set", () => {
  const first = posed({ diffusion: 1 });
  const solver = createLinearSolver(first.matrix, multigrid);
  for (const [{ matrix, b, exact }, options] of [
    [first, {}],
    [posed({ diffusion: 1.1, velocity: [1, 0] }), { keepPreconditioner: true }],
    [posed({ diffusion: 1, velocity: [0, 2] }), { preconditionWith: first.matrix.values }],
    [posed({ diffusion: islands, form: "conservative" }), { keepPreconditioner: true }],
  ]) {
    const x = new Float64Array(b.length);
    solver.setMatrix(matrix.values, options);
    expect(solver.solve(b, x, { tolerance: 1e-12 }).status).toBe("converged");
    expect(distance(x, exact)).toBeLessThan(1e-5);
  }
});

test("Newton's method finds the limited scheme's answer with either preconditioner", () => {
  const problem = { diffusion: 0.01, velocity: swirl, source: 1, boundary };
  const [ilu, auto] = ["ilu", "auto"].map((preconditioner) => solve(mesh, { ...problem, solver: { preconditioner } }));
  expect(distance(auto.values, ilu.values)).toBeLessThan(1e-6);
});

test("an unknown preconditioner is named", () => {
  const { matrix, b } = posed({ diffusion: 1 }, square(2));
  expect(() => solveLinear(matrix, b, { preconditioner: "amg" })).toThrow("give auto, ilu, multigrid or lu");
});
