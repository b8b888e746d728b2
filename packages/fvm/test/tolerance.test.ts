import { meshPolygon, subdivide } from "trivol/mesh";
import { expect, test } from "vitest";
import { SolverError, solve } from "../src/index.ts";
import { sampled } from "./cases.ts";
import { square } from "./meshes.ts";

const { sin, cos, exp, atan2, hypot, tanh, PI } = Math;

/** The true error is within the estimate, which is within the tolerance and not absurdly cautious. */
function expectHonest(error, estimate, tolerance, caution = 30) {
  expect(estimate).toBeLessThanOrEqual(tolerance);
  expect(Math.abs(error)).toBeLessThanOrEqual(estimate);
  expect(Math.abs(error) * caution).toBeGreaterThan(estimate);
}

test.each(["quadratic", "linear"])("the %s scheme meets a tolerance at a re-entrant corner", (reconstruction) => {
  const outer = [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ];
  const exact = (x, y) => hypot(x, y) ** (2 / 3) * sin((2 / 3) * (atan2(-x - y, y - x) + 0.75 * PI));
  const tolerance = reconstruction === "linear" ? 1e-3 : 5e-5;
  const problem = { diffusion: 1, boundary: { default: { value: exact } }, scheme: { reconstruction }, tolerance };
  const solution = solve(meshPolygon({ outer, size: 0.5 }).mesh, problem);
  expectHonest(solution.errorFrom(exact).rms, solution.errorEstimate.field, tolerance);
  expect(solution.values.length).toBeLessThan(5000);
  expect(solution.rounds.at(-1).mesh).toBe(solution.mesh);
});

test("a thin layer gets stretched triangles", () => {
  const exact = (x) => x - exp((x - 1) / 1e-3);
  const boundary = { left: { value: 0 }, right: { value: 0 } };
  const solution = solve(square(4), { diffusion: 1e-3, velocity: [1, 0], source: 1, boundary, tolerance: 1e-3 });
  expectHonest(solution.errorFrom(exact).rms, solution.errorEstimate.field, 1e-3);
  // Round triangles would need 1,000 nodes in each row along the layer.
  expect(solution.values.length).toBeLessThan(2500);
});

test("the flow from a pipe is that of the circle, and a probe on it is read there", () => {
  const { mesh } = meshPolygon({
    outer: { centre: [0, 0], radius: 2 },
    holes: [{ centre: [0, 0], radius: 1, name: "pipe" }],
    minAngle: 28,
  });
  const { fluxes, probes, errorEstimate } = solve(mesh, {
    diffusion: 1,
    boundary: { pipe: { flux: 1 }, outer: { value: 0 } },
    probes: { rim: [2 * cos(0.05), 2 * sin(0.05)], wall: [cos(0.05), sin(0.05)] },
    tolerance: { fluxes: 2e-3, probes: 5e-4 },
  });
  expectHonest(fluxes.outer + 2 * PI, errorEstimate.fluxes.outer, 2e-3);
  expectHonest(probes.wall - Math.LN2, errorEstimate.probes.wall, 5e-4);
  expect(Math.abs(probes.rim)).toBeLessThan(5e-4);
  expect(errorEstimate.field).toBeUndefined();
});

test("a probe alone does not pay for a front that can't reach it", () => {
  const exact = (x, y) => sin(2 * x) * cos(y) + tanh(30 * (y - 0.8));
  const problem = {
    velocity: [1, 0],
    source: (x, y) => 2 * cos(2 * x) * cos(y),
    boundary: { left: { value: exact } },
    probes: { low: [0.7, 0.2] },
  };
  const [aimed, whole] = [{ probes: 1e-3 }, 1e-3].map((tolerance) => solve(square(6), { ...problem, tolerance }));
  expectHonest(aimed.probes.low - exact(0.7, 0.2), aimed.errorEstimate.probes.low, 1e-3, Infinity);
  expect(aimed.values.length).toBeLessThan(whole.values.length);
});

test("a run in time chooses its steps, and applies its events on each mesh", () => {
  const exact = (x, y, t) => exp(-2 * PI * PI * t) * sin(PI * x) * sin(PI * y) * (t < 0.02 ? 1 : 3);
  const triple = (u, _, mesh) =>
    u.set(
      u.map(
        (value, node) => value + 2 * exact(mesh.points[2 * node], mesh.points[2 * node + 1], 0) * exp(-0.04 * PI * PI),
      ),
    );
  const solution = solve(square(4), {
    diffusion: 1,
    initial: (x, y) => exact(x, y, 0),
    boundary: { default: { value: 0 } },
    time: { end: 0.05, events: [{ time: 0.02, apply: triple }] },
    tolerance: 1e-4,
  });
  expectHonest(solution.errorFrom(exact).rms, solution.errorEstimate.field, 1e-4);
});

test("a barrier between the first mesh's samples is found", () => {
  const diffusion = (x) => (Math.abs(x - 0.4321) < 0.004 ? 0.008 : 1);
  const boundary = { left: { value: 1 }, right: { value: 0 } };
  const { fluxes, errorEstimate } = solve(square(5), {
    form: "conservative",
    diffusion,
    boundary,
    tolerance: { fluxes: 1e-2 },
  });
  expectHonest(fluxes.left - 1 / 1.992, errorEstimate.fluxes.left, 1e-2, Infinity);
});

test("the mesh follows a round jump in D", () => {
  const squared = (x, y) => (x - 0.47) ** 2 + (y - 0.52) ** 2;
  const diffusion = (x, y) => (squared(x, y) < 0.09 ? 9 : 1);
  const exact = (x, y) => (x - 0.47) * (squared(x, y) < 0.09 ? 0.2 : 1 - 0.072 / squared(x, y));
  const problem = { form: "conservative", diffusion, boundary: { default: { value: exact } }, tolerance: 2e-4 };
  const solution = solve(square(6), problem);
  expectHonest(solution.errorFrom(exact).rms, solution.errorEstimate.field, 2e-4);
  expect(solution.values.length).toBeLessThan(3000);
});

test("square inclusions conduct as Obnosov's formula says", () => {
  const diffusion = (x, y) => (Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.25 ? 10 : 1);
  const boundary = { left: { value: 1 }, right: { value: 0 } };
  const problem = { form: "conservative", diffusion, boundary, tolerance: { fluxes: 5e-3 } };
  const { fluxes, errorEstimate } = solve(square(7), problem);
  expectHonest(fluxes.left - Math.sqrt(31 / 13), errorEstimate.fluxes.left, 5e-3);
});

test("a first mesh of slivers is made anew", () => {
  const exact = (x, y) => 2 - x * x - y * y;
  const solution = solve(meshPolygon({ outer: { centre: [0, 0], radius: 1 } }).mesh, {
    diffusion: 1,
    source: 4,
    initial: exact,
    boundary: { outer: { robin: { coefficient: 2, ambient: 0 } } },
    time: { end: 0.01 },
    tolerance: 3e-3,
  });
  expectHonest(solution.errorFrom(exact).rms, solution.errorEstimate.field, 3e-3);
});

test("without a tolerance, slivers give a warning and no growing mode", () => {
  const exact = (x, y) => 2 - x * x - y * y;
  const solution = solve(subdivide(meshPolygon({ outer: { centre: [0, 0], radius: 1 } }).mesh), {
    diffusion: 1,
    source: 4,
    initial: exact,
    boundary: { outer: { robin: { coefficient: 2, ambient: 0 } } },
    time: { end: 0.01, steps: 40, scheme: "fourth-order" },
    scheme: { reconstruction: "quadratic" },
  });
  expect(solution.errorFrom(exact).rms).toBeLessThan(0.5);
  expect(solution.warnings.join()).toMatch(/to fit a quadratic/);
});

test("nodal arrays stand for their interpolants", () => {
  const mesh = square(4);
  const problem = {
    form: "conservative",
    diffusion: sampled(mesh, (x) => 1 + x),
    boundary: { left: { value: 0 }, right: { value: 1 } },
  };
  const solution = solve(mesh, { ...problem, tolerance: 1e-6 });
  expectHonest(solution.errorFrom((x) => Math.log2(1 + x)).rms, solution.errorEstimate.field, 1e-6);
});

test("a tolerance out of reach gives the best values", () => {
  const problem = { diffusion: 1, source: 1, boundary: { default: { value: 0 } }, probes: { centre: [0.5, 0.5] } };
  const run = () => solve(square(4), { ...problem, tolerance: { probes: 1e-9, maxNodes: 600 } });
  expect(run).toThrow(SolverError);
  expect(run).toThrow(/more than 600 nodes.*\n.*"centre": 0\.0736\d+ ± /);
});

test("the flow at a jump in a given value is refused, with its place", () => {
  const boundary = { top: { value: 1 }, left: { value: 0 } };
  expect(() => solve(square(4), { diffusion: 1, boundary, tolerance: { fluxes: 1e-3 } })).toThrow(
    /no finite value.*jumps at \(0, 1\)/,
  );
});

test.each([
  [{ tolerance: -1 }, /tolerance: is -1/],
  [{ tolerance: { probes: 1e-3 } }, /tolerance.probes: there are no probes/],
  [{ tolerance: {} }, /name at least one/],
  [{ tolerance: { feild: 1 } }, /feild/],
  [{ tolerance: 1e-3, probes: { far: [2, 0] } }, /probes.far.*outside/],
])("%j is refused", (options, message) => {
  expect(() => solve(square(4), { diffusion: 1, decay: 1, ...options })).toThrow(message);
});
