import { grid } from "trivol/mesh";
import { expect, test } from "vitest";
import { solve, solveCoupled } from "../src/index.ts";
import { distance } from "./cases.ts";
import { law } from "./laws.ts";
import { square } from "./meshes.ts";

const { sqrt, tanh, exp, abs, max } = Math;
const form = "conservative";

test("Barenblatt's front keeps its mass, and never dips", () => {
  const exact = (x, y, t) => max(0, 0.2 - (x * x + y * y) / (16 * sqrt(t + 0.01))) / sqrt(t + 0.01);
  const mesh = grid({ x: [-1.5, 1.5], y: [-1.5, 1.5], cells: 12 });
  const solution = solve(mesh, {
    form,
    diffusion: law("u", (u) => 2 * u),
    initial: exact,
    time: { end: 0.2, steps: 10 },
  });
  expect(solution.min).toBeGreaterThan(-1e-9);
  expect(abs(solution.balance.storage)).toBeLessThan(1e-7 * solution.integral);
  expect(solution.errorFrom(exact).max).toBeLessThan(0.15 * exact(0, 0, 0.2));
});

test("a melting front is where Neumann's solution puts it", () => {
  // With the latent heat 10, λ exp(λ²) erf λ = 0.1 / √π gives λ = 0.2200, and the front is at 2λ√t.
  const solution = solve(grid({ x: [0, 1], y: [0, 0.05], cells: [40, 1] }), {
    form,
    storage: law("u", (u) => u + 5 * (1 + tanh(u / 0.002))),
    diffusion: 1,
    initial: -0.01,
    boundary: { left: { value: 1 } },
    time: { end: 1, steps: 8 },
  });
  const melted = solution.values.reduce(
    (area, u, node) => area + (solution.areas[node] * (1 + tanh(u / 0.002))) / 2,
    0,
  );
  expect(abs(melted / 0.05 - 0.44)).toBeLessThan(0.0125);
});

test.each(["implicit", "crank-nicolson", "fourth-order"])(
  "stiff radiation keeps to the positive root, in %s steps",
  (scheme) => {
    const run = (initial, ambient) =>
      solve(square(3), {
        diffusion: 0.01,
        initial,
        boundary: { default: { flux: law("u", (u) => 5.67e-8 * (ambient ** 4 - u ** 4)) } },
        time: { end: 100, steps: 10, scheme },
      });
    expect(run(300, 3000).errorFrom(3000).max).toBeLessThan(1);
    expect(run(3000, 3).min).toBeGreaterThan(3);
  },
);

test("pseudo-time carries a reaction through its ignition", () => {
  const source = law("u", (u) => 0.5 * (20 - u) * exp(u / (1 + 0.05 * u)));
  expect(solve(square(6), { diffusion: 1, source, boundary: { default: { value: 0 } } }).max).toBeCloseTo(20, 3);
});

test("neither the size of an unknown nor its datum changes the answer", () => {
  const run = (size, datum) => {
    const a = {
      diffusion: 1,
      source: law("a b", (a, b) => (-10 * (a - datum) * b) / size),
      boundary: { left: { value: datum + 1 } },
    };
    const b = {
      diffusion: 1,
      source: law("a b", (a, b) => 5 * size * (a - datum) ** 2 - b),
      boundary: { right: { value: 0 } },
    };
    return solveCoupled(square(5), { unknowns: { a, b } }).unknowns.b.values.map((value) => value / size);
  };
  for (const other of [run(1e-12, 0), run(1e12, 0), run(1, 1e5)]) expect(distance(other, run(1, 0))).toBeLessThan(1e-8);
});
