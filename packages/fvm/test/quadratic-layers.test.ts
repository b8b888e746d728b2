import { grid, meshPolygon } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { createStepper, solve } from "../src/index.ts";
import { forms, sum } from "./cases.ts";
import { square } from "./meshes.ts";

const { sin, cos, exp, log2 } = Math;
const scheme = { reconstruction: "quadratic" };
const SIZE = 0.08;
const outer = {
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  sides: ["bottom", "right", "top", "left"],
};
const parted = (size) =>
  meshPolygon({
    outer,
    lines: [
      {
        points: [
          [0.5, 0],
          [0.5, 1],
        ],
        name: "line",
      },
    ],
    regions: [{ at: [0.7, 0.5], name: "east" }],
    minAngle: 28,
    size,
  }).mesh;
const mesh = parted(SIZE);
const stream = { form: "conservative", diffusion: 1e-4, velocity: [1, 0], scheme };
const isWest = (x) => x < 0.4999;
const cooler = { robin: { coefficient: 100, ambient: 0 } };

describe.each(forms)("in the %s form, a thin layer costs less than a cell's rise", (form) => {
  test.each([
    ["an inner line", { line: { value: 0 } }, (x) => (isWest(x) ? x : x - 0.5)],
    ["a Robin outlet", { right: cooler }, (x) => (x < 1 ? x : 1 / 101)],
    ["a flux outlet", { right: { flux: -0.9 } }, (x) => (x < 1 ? x : 0.1)],
  ])("at %s", (_, sides, exact) => {
    const solution = solve(mesh, { ...stream, form, source: 1, boundary: { left: { value: 0 }, ...sides } });
    const errors = solution.values.map((u, node) => {
      const x = mesh.points[2 * node];
      return x < 1 ? Math.abs(u - exact(x)) : 0;
    });
    expect(Math.max(...errors)).toBeLessThan(SIZE);
    expect(Math.abs(solution.at(1, 0.5) - exact(1))).toBeLessThan(SIZE);
    expect(Math.abs(solution.at(0.2, 0.5) - 0.2)).toBeLessThan(1e-3);
    expect(Math.abs(solution.balance.residual)).toBeLessThan(1e-8);
    expect(solution.warnings).toEqual([]);
  });
});

test("a layer before a good conductor does not ring", () => {
  const regions = { east: { diffusion: 1, source: 0 } };
  const solution = solve(mesh, {
    ...stream,
    source: 1,
    regions,
    boundary: { left: { value: 0 }, right: { value: 0 } },
  });
  expect(solution.errorFrom((x) => (isWest(x) ? x : 0.5 * (1 - exp(x - 1)))).max).toBeLessThan(SIZE / 2);
});

test.each([
  ["a region", { regions: { east: { velocity: [0.25, 0] } } }],
  ["a formula", { velocity: (x) => [x < 0.5 ? 1 : 0.25, 0] }],
])("u jumps cleanly where %s slows the flow", (_, slower) => {
  const solution = solve(mesh, { ...stream, ...slower, boundary: { left: { value: 1 } } });
  expect(solution.errorFrom((x) => (isWest(x) ? 1 : 4)).max).toBeLessThan(1e-3);
});

test("wiggles at a jump inside the triangles bring a warning", () => {
  const velocity = (x) => [x < 0.43 ? 1 : 0.25, 0];
  const whole = meshPolygon({ outer, minAngle: 28, size: SIZE }).mesh;
  const { warnings } = solve(whole, { ...stream, velocity, boundary: { left: { value: 1 } } });
  expect(warnings.join()).toMatch(/has wiggles/);
});

test("a strip that appears during a run keeps the total", () => {
  const initial = (x) => exp(-(((x - 0.2) / 0.1) ** 2));
  const regions = { east: { velocity: [0, 0] } };
  const closed = { ...stream, velocity: (x) => [4 * x, 0], regions, initial };
  const stepper = createStepper(mesh, closed);
  stepper.step(1e-9);
  const { integral } = stepper.solution();
  for (let step = 0; step < 10; step++) stepper.step(0.04);
  expect(stepper.solution().integral).toBeCloseTo(integral, 8);
});

test("an inner line takes all the heat that reaches it", () => {
  const boundary = { left: { value: 350 }, line: { value: 300 } };
  const solution = solve(mesh, {
    ...stream,
    initial: 300,
    boundary,
    time: { end: 2, steps: 20, scheme: "fourth-order" },
  });
  expect(solution.errorFrom((x) => (isWest(x) ? 350 : 300)).max).toBeLessThan(0.1);
  expect(solution.fluxes.line).toBeCloseTo(-50, 1);
  expect(Math.abs(solution.balance.residual)).toBeLessThan(1e-6);
});

test("the mean error at an outlet falls steadily as its layer is resolved", () => {
  const exact = (x) => x - exp((x - 1) / 0.01);
  const problem = {
    diffusion: 0.01,
    velocity: [1, 0],
    source: 1,
    boundary: { left: { value: 0 }, right: { value: 0 } },
    scheme,
  };
  const errors = [20, 30, 45, 60, 120].map((cells) => {
    const { at } = solve(grid({ x: [0, 1], y: [0, 4 / cells], cells: [cells, 4] }), problem);
    const places = Array.from({ length: 500 }, (_, k) => (k + 0.5) / 500);
    return sum(places.map((x) => Math.abs(at(x, 2 / cells) - exact(x)))) / places.length;
  });
  // The layer's own area is 0.01.
  expect(errors[1]).toBeLessThan(0.01);
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
});

test("without a layer, a strong flow into a line and a Robin outlet keeps third order", () => {
  const exact = (x, y) => sin(3 * x + 0.3) * cos(2 * y + 0.2);
  const slope = (x, y) => 3 * cos(3 * x + 0.3) * cos(2 * y + 0.2);
  const robin = { coefficient: 1, ambient: (x, y) => exact(x, y) + 1e-4 * slope(x, y) };
  const boundary = { default: { value: exact }, line: { value: exact }, right: { robin } };
  const problem = { ...stream, source: (x, y) => slope(x, y) + 13e-4 * exact(x, y), boundary };
  const [coarse, fine] = [parted(0.16), parted(0.04)].map((mesh) => solve(mesh, problem));
  const levels = log2(fine.values.length / coarse.values.length) / 2;
  expect(log2(coarse.errorFrom(exact).l2 / fine.errorFrom(exact).l2) / levels).toBeGreaterThan(2.8);
});

test("next to nothing of a narrow source leaves upstream", () => {
  const source = (x, y) => (Math.hypot(x - 0.4, y - 0.5) < 0.04 ? 100 : 0);
  const { fluxes } = solve(mesh, { ...stream, source, boundary: { left: { value: 0 } } });
  expect(Math.abs(fluxes.left / fluxes.right)).toBeLessThan(2e-3);
});

test("a source moves the range by no more than the time times f / c", () => {
  const time = { end: 100, steps: 5, scheme: "fourth-order" };
  const slab = { diffusion: 1, capacity: 2e6, source: 1e5, initial: 300, boundary: { default: { value: 300 } } };
  expect(solve(square(10), { ...slab, time, scheme }).max).toBeCloseTo(305, 8);
  const { min, max, integral } = solve(mesh, { source: (x) => (x < 0.4 ? 0.01 : -0.01), time, scheme });
  expect(Math.max(-min, max)).toBeLessThan(1.002);
  expect(integral).toBeCloseTo(-0.2, 3);
});

test("a smooth source's peak is not clipped", () => {
  const problem = {
    source: (x, y, t) => exp(t) * cos(3 * x - 1.4) * cos(2 * y),
    time: { end: 1, steps: 4, scheme: "fourth-order" },
  };
  const [limited, free] = [scheme, { ...scheme, convection: "central" }].map((scheme) =>
    solve(square(8), { ...problem, scheme }),
  );
  expect(limited.max).toBeCloseTo(free.max, 10);
});

test("the field keeps a bound between the nodes", () => {
  const problem = { diffusion: 1, source: -8, boundary: { left: { value: 1 } }, constraints: { lower: 0 }, scheme };
  const solution = solve(square(11), problem);
  for (let x = 0.4; x < 0.7; x += 0.01) expect(solution.at(x, 0.47)).toBeGreaterThanOrEqual(0);
  expect(solution.curvature.min).toBe(0);
});

test("smooth data that turn near the end get the steps that were asked for", () => {
  const problem = {
    diffusion: 1,
    boundary: { left: { value: (_x, _y, t) => sin(5 * t) } },
    time: { end: 1, steps: 10 },
  };
  expect(solve(square(3), problem).steps).toBe(10);
});
