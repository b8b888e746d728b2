import { grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { solve, solveCoupled } from "../src/index.ts";
import { halved } from "./cases.ts";
import { law } from "./laws.ts";
import { irregular, square } from "./meshes.ts";

const { exp, sin, cos, sqrt, log2, abs, PI } = Math;
const torus = [
  ["left", "right"],
  ["bottom", "top"],
];
/** D = u, so that u² / 2 solves the linear problem. */
const kirchhoff = law("u", (u) => u);
const orderOf = (error) => log2(error(6) / error(12));

describe.each([
  ["linear", 1.6],
  ["quadratic", 2.7],
])("laws in the %s scheme", (reconstruction, order) => {
  const base = { form: "conservative", scheme: { reconstruction } };

  test("converge about an axis, and radiate what is made", () => {
    // u² = 5 − x², so ∇·(u∇u) = −2, and the flux at x = 1, where u = 2, is −1.
    const boundary = { right: { flux: law("u", (u) => -(u ** 4) / 16) } };
    const problem = { ...base, coordinates: "axisymmetric", diffusion: kirchhoff, source: 2, initial: 1, boundary };
    expect(orderOf((cells) => solve(square(cells), problem).errorFrom((x) => sqrt(5 - x * x)).l2)).toBeGreaterThan(
      order,
    );
    expect(solve(square(4), problem).fluxes.right).toBeCloseTo(-2 * PI, 7);
  });

  test("take a mean on a torus", () => {
    // u = 2 + sin 2πx, and f = −(u²/2)″.
    const source = (x) => 4 * PI * PI * (2 * sin(2 * PI * x) - cos(4 * PI * x));
    const problem = { ...base, periodic: torus, diffusion: kirchhoff, source, constraints: { mean: 2 } };
    const [coarse, fine] = [10, 20].map((cells) => solve(square(cells), problem));
    const [before, after] = [coarse, fine].map((solution) => solution.errorFrom((x) => 2 + sin(2 * PI * x)).l2);
    expect(log2(before / after)).toBeGreaterThan(order);
    expect(fine.integral).toBeCloseTo(2, 9);
    expect(fine.warnings).toEqual([]);
    expect(() => solve(square(10), { ...problem, source: 1 })).toThrow(/constraints.mean: .*do not balance/);
    expect(() => solve(square(4), { ...problem, constraints: {}, initial: 1 })).toThrow(/singular/);
  });

  test("keep a storage on a torus, with or without diffusion", () => {
    for (const diffusion of [0, 0.1]) {
      const { balance, values } = solve(square(6), {
        ...base,
        periodic: torus,
        storage: law("u", (u) => u + u ** 3),
        diffusion,
        source: (x) => 1 + sin(2 * PI * x + 1),
        time: { end: 1, steps: 4 },
      });
      expect(balance.storage).toBeCloseTo(1, 5);
      expect(abs(balance.residual)).toBeLessThan(1e-8);
      expect(values[6]).toBe(values[0]);
    }
  });

  test("jump at a resistance that only one unknown has", () => {
    // a = 1 − x/2 up to the line, and 1/2 less beyond it. b″ = −1.
    const ends = (left) => ({ left: { value: left }, right: { value: 0 } });
    const a = { ...base, diffusion: 1, boundary: { ...ends(1), middle: { resistance: 1 } } };
    const b = { ...base, diffusion: 1, source: law("dx(a) b", (ax) => 4 * ax * ax), boundary: ends(0) };
    const { unknowns, warnings } = solveCoupled(halved(square(8)), { unknowns: { a, b } });
    expect(unknowns.a.at(0.75, 0.5)).toBeCloseTo(0.125, 8);
    expect(unknowns.a.crossings.middle ** 2).toBeCloseTo(0.25, 8);
    expect(unknowns.b.errorFrom((x) => (x * (1 - x)) / 2).max).toBeLessThan(2e-3);
    expect(unknowns.b.crossings.middle).toBeCloseTo(0, 3);
    expect(unknowns.b.fluxes.middle).toBe(0);
    expect(warnings).toEqual([]);
    const held = { ...b, boundary: { middle: { value: 0 } } };
    expect(() => solveCoupled(halved(square(8)), { unknowns: { a, b: held } })).toThrow(/b.boundary.middle: another/);
  });

  test.each([
    ["a source", { source: law("u", (u) => 5 - u) }],
    ["a flow", { velocity: [law("u", (u) => u), 0] }],
  ])("count %s in what crosses a line", (_, entries) => {
    const boundary = { left: { value: 1 }, right: { value: 2 } };
    const problem = { ...base, diffusion: kirchhoff, ...entries, boundary };
    const integrals = { east: { of: (_x, _y, _t, u) => (entries.source ? 5 - u : 0), over: "east" } };
    const solution = solve(halved(square(12)), { ...problem, integrals });
    expect(abs(solution.crossings.middle)).toBeCloseTo(abs(solution.fluxes.right + solution.integrals.east), 2);
  });

  test.each(["planar", "axisymmetric"])("keep a tracer uniform between two wells, in %s coordinates", (coordinates) => {
    const wells = (inflow, outflow) => [
      { at: [0.2, 0.3], rate: inflow },
      { at: [0.85, 0.7], rate: outflow },
    ];
    const head = {
      ...base,
      capacity: 0,
      diffusion: (x) => 1 + x,
      pointSources: wells(1, -1),
      constraints: { mean: 3 },
    };
    const salt = {
      ...base,
      velocity: { fluxOf: "head" },
      initial: 1,
      boundary: { default: { totalFlux: 0 } },
      pointSources: wells(
        1,
        law("salt", (salt) => -salt),
      ),
    };
    const { unknowns } = solveCoupled(irregular(0), {
      coordinates,
      unknowns: { head, salt },
      time: { end: 1, steps: 4 },
    });
    expect(unknowns.salt.errorFrom(1).max).toBeLessThan(1e-7);
    expect(unknowns.head.integral / (coordinates === "planar" ? 1 : PI)).toBeCloseTo(3, 8);
  });

  test("drain a tracer where a named point drains its carrier", () => {
    const mesh = { ...square(6), namedPoints: { well: [[0.5, 0.5]] } };
    const head = { ...base, capacity: 0, diffusion: 1, boundary: { default: { value: 1 }, well: { value: 0 } } };
    const salt = { ...base, velocity: { fluxOf: "head" }, initial: 1, boundary: { default: { value: 1 } } };
    const { unknowns } = solveCoupled(mesh, { unknowns: { head, salt }, time: { end: 1, steps: 4 } });
    expect(unknowns.salt.errorFrom(1).max).toBeLessThan(1e-7);
    expect(unknowns.salt.balance.sources).toBeCloseTo(unknowns.head.fluxes.well, 7);
  });

  test("give a total flux", () => {
    // u = 1 + eˣ has the total flux −u′ + u = 1 in at the left.
    const boundary = { left: { totalFlux: law("u", (u) => 3 - (u * u) / 2) }, right: { value: 1 + exp(1) } };
    const problem = { ...base, diffusion: 1, velocity: [1, 0], boundary };
    expect(orderOf((cells) => solve(square(cells), problem).errorFrom((x) => 1 + exp(x)).l2)).toBeGreaterThan(order);
  });
});

test("a Turing pattern on a torus grows at the rate of its linear theory", () => {
  // Schnakenberg's kinetics about (1, 0.9), with γ = 100.
  const [gamma, k2] = [100, 4 * PI * PI];
  const [a, b, c, d] = [0.8 * gamma - k2, gamma, -1.8 * gamma, -gamma - 20 * k2];
  const growth = (a + d) / 2 + sqrt(((a - d) / 2) ** 2 + b * c);
  const wave = (x) => 1e-5 * sin(2 * PI * x + 0.4);
  const scheme = { reconstruction: "quadratic" };
  const u = {
    scheme,
    diffusion: 1,
    initial: (x) => 1 + wave(x),
    source: law("u v", (u, v) => gamma * (0.1 - u + u * u * v)),
  };
  const v = {
    scheme,
    diffusion: 20,
    initial: (x) => 0.9 + ((growth - a) / b) * wave(x),
    source: law("u v", (u, v) => gamma * (0.9 - u * u * v)),
  };
  const { unknowns } = solveCoupled(square(14), {
    periodic: torus,
    unknowns: { u, v },
    time: { end: 0.1, steps: 6, scheme: "fourth-order" },
  });
  expect(unknowns.u.errorFrom((x, _, t) => 1 + exp(growth * t) * wave(x)).max).toBeLessThan(
    0.02 * 1e-5 * exp(0.1 * growth),
  );
});

test.each([
  ["steady", {}],
  ["in time", { storage: law("u", (u) => u + (u * u) / 4), time: { end: 6, steps: 12, scheme: "implicit" } }],
])("the quadratic scheme keeps an outlet's layer from ringing, with a law for D: %s", (_, entries) => {
  const solution = solve(grid({ x: [0, 1], y: [0, 0.3], cells: [14, 4] }), {
    form: "conservative",
    scheme: { reconstruction: "quadratic" },
    diffusion: law("u", (u) => 1e-3 * (1 + u * u)),
    velocity: [1, 0],
    source: 1,
    boundary: { left: { value: 0 }, right: { value: 0 } },
    ...entries,
  });
  for (const x of [0.3, 0.5, 0.64, 0.72]) expect(abs(solution.at(x, 0.15) - x)).toBeLessThan(0.01);
  expect(abs(solution.balance.residual)).toBeLessThan(1e-7);
});
