import { grid } from "trivol/mesh";
import { expect, test } from "vitest";
import { SolverError, solve, solveCoupled } from "../src/index.ts";
import { square } from "./meshes.ts";

const { abs, exp, sqrt } = Math;
const law = (uses, f) => ({ uses: uses.split(" "), value: (x, y, t, values) => f(...values, x, y, t) });
const zero = { default: { value: 0 } };
const bratu = (strength) => ({
  diffusion: 1,
  source: law("u", (u) => strength * exp(u)),
  boundary: zero,
  probes: { centre: [0.5, 0.5] },
});

function expectKept(error, estimate, tolerance) {
  expect(abs(error)).toBeLessThanOrEqual(estimate);
  expect(estimate).toBeLessThanOrEqual(tolerance);
}

test("Bratu's problem near its fold, from a mesh on which it has no solution", () => {
  const problem = { ...bratu(6.8), scheme: { reconstruction: "linear" } };
  expect(() => solve(square(6), problem)).toThrow(SolverError);
  // The centre's value is from Chebyshev collocation.
  const { probes, errorEstimate } = solve(square(6), { ...problem, tolerance: { probes: 0.1 } });
  expectKept(probes.centre - 1.323452021, errorEstimate.probes.centre, 0.1);
});

test("past the fold, finer meshes find no solution either", () => {
  expect(() =>
    solve(square(5), { ...bratu(8), scheme: { reconstruction: "linear" }, tolerance: { probes: 1e-3, maxNodes: 600 } }),
  ).toThrow(/no steady solution/);
});

test("the mean speed and the Nusselt number of a square duct", () => {
  const w = { diffusion: 1, source: 1, boundary: zero };
  const { integrals, errorEstimate, rounds, mesh } = solveCoupled(square(5), {
    unknowns: { w, T: { ...w, source: law("w", (w) => w) } },
    integrals: { flow: law("w", (w) => w), heat: law("w T", (w, T) => w * T) },
    tolerance: { integrals: 1e-5 },
  });
  // Shah and London's values.
  expectKept(integrals.flow - 0.03514425374, errorEstimate.integrals.flow, 1e-5);
  expect(integrals.flow ** 2 / (4 * integrals.heat)).toBeCloseTo(3.607951, 3);
  expect(rounds.at(-1).mesh).toBe(mesh);
});

test("a figure of one unknown draws the mesh to the layer of another that feeds it", () => {
  // a = e^(−40x), and b″ = −1600 a with b(0) = 0 and no flow at x = 1, where b = 1 but for e^(−40).
  const a = { diffusion: 1, decay: 1600, boundary: { left: { value: 1 } } };
  const b = { diffusion: 1, source: law("a", (a) => 1600 * a), boundary: { left: { value: 0 } } };
  const { integrals, errorEstimate, mesh } = solveCoupled(square(6), {
    unknowns: { a, b },
    integrals: { far: { of: law("a b", (a, b) => b + a), over: "right" }, square: law("b", (b) => b * b) },
    tolerance: { integrals: 1e-5 },
  });
  expectKept(integrals.square - (1 - 2 / 40 + 1 / 80), errorEstimate.integrals.square, 1e-5);
  const xs = mesh.points.filter((_, k) => k % 2 === 0);
  expect(xs.filter((x) => x < 0.2).length).toBeGreaterThan(xs.length / 2);
});

test("each species of the Brusselator has its own estimates", () => {
  const exact = { a: (x, y, t) => exp(-x - y - t / 2), b: (x, y, t) => exp(x + y + t / 2) };
  const species = (value, source) => ({ diffusion: 0.25, source, initial: value, boundary: { default: { value } } });
  const seen = new Set();
  const { unknowns, mesh } = solveCoupled(square(5), {
    unknowns: {
      a: species(
        exact.a,
        law("a b", (a, b) => a * a * b - 2 * a),
      ),
      b: species(
        exact.b,
        law("a b", (a, b) => a - a * a * b),
      ),
    },
    time: { end: 0.1, scheme: "crank-nicolson" },
    probes: { inside: [0.3, 0.6] },
    tolerance: 1e-3,
    onStep: (state) => seen.add(state.unknowns.b.mesh),
  });
  for (const [name, { errorFrom, errorEstimate, probes }] of Object.entries(unknowns)) {
    expectKept(errorFrom(exact[name]).rms, errorEstimate.field, 1e-3);
    expectKept(probes.inside - exact[name](0.3, 0.6, 0.1), errorEstimate.probes.inside, 1e-3);
  }
  expect(seen.has(mesh)).toBe(true);
});

test("a diffusion that depends on u and jumps in space, and the flows that it gives", () => {
  // With K = u + u²/2, k K′ is one flow q along the strip, and K rises from 0 to 4.
  const k = (x) => (x < 0.37 ? 1 : 5);
  const q = 4 / (0.37 + 0.63 / 5);
  const exact = (x) => sqrt(1 + 2 * q * (x < 0.37 ? x : 0.37 + (x - 0.37) / 5)) - 1;
  const { fluxes, errorEstimate, errorFrom } = solve(square(6), {
    form: "conservative",
    diffusion: law("u", (u, x) => k(x) * (1 + u)),
    boundary: { left: { value: 0 }, right: { value: 2 } },
    tolerance: { field: 1e-4, fluxes: 1e-3 },
  });
  expectKept(errorFrom(exact).rms, errorEstimate.field, 1e-4);
  expectKept(fluxes.right - q, errorEstimate.fluxes.right, 1e-3);
});

test("nonlinear storage, carried by the flux of an unknown with no time term", () => {
  // S = 2c, so a wave moves at half the unit speed of the water.
  const exact = (x, _, t) => exp(-x + 0.55 * t);
  const head = {
    form: "conservative",
    capacity: 0,
    diffusion: 1,
    boundary: { left: { value: 1 }, right: { value: 0 } },
  };
  const salt = {
    storage: law("salt", (c) => 2 * c),
    diffusion: 0.1,
    velocity: { fluxOf: "head" },
    initial: exact,
    boundary: { left: { value: exact }, right: { value: exact } },
  };
  const mesh = grid({ x: [0, 1], y: [0, 0.5], cells: [6, 4] });
  const { unknowns } = solveCoupled(mesh, {
    unknowns: { head, salt },
    time: { end: 0.2, scheme: "crank-nicolson" },
    tolerance: 1e-3,
  });
  expectKept(unknowns.salt.errorFrom(exact).rms, unknowns.salt.errorEstimate.field, 1e-3);
});

test("a tolerance out of reach names the unknown", () => {
  const w = { diffusion: 1, source: 1, boundary: zero };
  const run = () => solveCoupled(square(5), { unknowns: { w }, tolerance: { field: 1e-9, maxNodes: 300 } });
  expect(run).toThrow(/out of reach[\s\S]*the field of w/);
});
