import { createMesh, grid } from "trivol/mesh";
import { expect, test } from "vitest";
import { createLinearSolver, createStepper, discretise, solve } from "../src/index.ts";

const mesh = grid({ x: [0, 1], y: [0, 1], cells: 130 });
const mode = (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);

test("a smooth evolution takes fewer and fewer iterations, and keeps the scheme's exact answer", () => {
  const [size, steps] = [1e-3, 24];
  const second = (x, y) => mode(2 * x, 3 * y);
  const stepper = createStepper(mesh, {
    diffusion: 1,
    initial: (x, y) => mode(x, y) + second(x, y),
    boundary: { default: { value: 0 } },
    time: { rannacher: 0 },
  });
  const counts = [];
  for (let step = 1; step <= steps; step++) {
    stepper.step(size);
    if (step === 3 || step >= steps - 3) counts.push(stepper.solution().linearIterations);
  }
  expect(counts.at(-1) - counts[1]).toBeLessThan(counts[0] / 3);

  // Each mode is an eigenvector of the five-point stencil, which Crank–Nicolson multiplies by (2 − λΔt) / (2 + λΔt).
  const eigenvalue = (...waves) => waves.reduce((sum, k) => sum + (260 * Math.sin((k * Math.PI) / 260)) ** 2, 0);
  const [slow, fast] = [eigenvalue(1, 1), eigenvalue(2, 3)].map(
    (rate) => ((2 - rate * size) / (2 + rate * size)) ** steps,
  );
  expect(stepper.solution().errorFrom((x, y) => slow * mode(x, y) + fast * second(x, y)).max).toBeLessThan(1e-8);
});

test("uneven steps, moving data and a source on one node leave the heat balanced", () => {
  const stepper = createStepper(mesh, {
    diffusion: 0.01,
    initial: mode,
    source: (x, y, t) => (Math.hypot(x - 0.5, y - 0.5) < 1e-3 && t > 0.1 ? 130 ** 2 : 0),
    solver: { create: createLinearSolver },
  });
  const before = stepper.solution().integral;
  for (let step = 0; step < 16; step++) stepper.step(step % 2 ? 0.015 : 0.01);
  const { integral, balance } = stepper.solution();
  expect(integral - before).toBeCloseTo(balance.sources, 8);
  expect(balance.sources).toBeCloseTo(0.1 * Math.PI * 0.13 ** 2, 5);
});

test.each([
  ["nonconservative", "smooth"],
  ["conservative", "van-leer"],
])("limited steps solve their equations, in the %s form with the limiter %s", (form, limiter) => {
  const size = 4e-3;
  const problem = {
    diffusion: 1e-4,
    velocity: (x, y) => [0.5 - y, x - 0.3],
    form,
    scheme: { limiter },
    boundary: { default: { value: 0 } },
  };
  const initial = (x, y) => Math.exp(-200 * ((x - 0.5) ** 2 + (y - 0.7) ** 2));
  const stepper = createStepper(mesh, { ...problem, initial, time: { scheme: "implicit" } });
  for (let step = 0; step < 5; step++) stepper.step(size);
  const before = stepper.solution();
  const past = before.values.slice();
  stepper.step(size);
  const after = stepper.solution();
  expect(after.newtonIterations - before.newtonIterations).toBeLessThan(8);

  // A new operator's first residual is summed face by face, and not by the kernels that the stepper has earned.
  const operator = discretise(mesh, problem);
  const rates = operator.residual(after.values);
  const misses = rates.map((rate, node) =>
    Math.abs(after.values[node] - past[node] - (size * rate) / operator.mass[node]),
  );
  for (const node of operator.fixed) misses[node] = 0;
  expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-8);
});

test("a node with hundreds of neighbours keeps a linear solution exact", () => {
  const rim = Array.from({ length: 300 }, (_, k) => (k * Math.PI) / 150);
  const fan = createMesh({
    points: [...rim.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]), 0, 0],
    triangles: rim.flatMap((_, k) => [k, (k + 1) % 300, 300]),
  });
  const exact = (x, y) => 1 + 2 * x + y;
  const problem = { diffusion: 1e-3, velocity: [1, 1], source: 3, boundary: { default: { value: exact } } };
  expect(solve(fan, { ...problem, solver: { tolerance: 1e-14 } }).errorFrom(exact).max).toBeLessThan(1e-9);
});

test("a mesh so large that the solver borrows the matrix still gives exact values and fluxes", () => {
  const large = grid({ x: [0, 1], y: [0, 1], cells: 708 });
  const exact = (x, _y, t) => x * x + 2 * t;
  const solution = solve(large, {
    diffusion: 1,
    initial: exact,
    boundary: { default: { value: exact } },
    time: { end: 2e-7, steps: 2, rannacher: 0 },
  });
  expect(solution.errorFrom(exact).max).toBeLessThan(1e-9);
  expect(solution.fluxes.right - solution.fluxes.left).toBeCloseTo(2, 4);
  expect(solution.negativeCoefficients).toBe(0);
}, 30_000);
