import { grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { Roster } from "../src/coupled/roster.ts";
import { CoupledSystem } from "../src/coupled/system.ts";
import { SolverError, solve, solveCoupled } from "../src/index.ts";
import { distance, forms, halved, times } from "./cases.ts";
import { law } from "./laws.ts";
import { irregular, square } from "./meshes.ts";

const { exp, sin, cos, sqrt, log, log2, PI } = Math;
const schemes = ["linear", "quadratic"];
const zero = { default: { value: 0 } };

const closed = { totalFlux: law("a b", (a, b) => b - a * a) };
/** What the problem gains, and what the first unknown does. */
const settings = {
  "in the plane": [{}, {}],
  "about an axis": [{ coordinates: "axisymmetric" }, { right: closed }],
  "between periodic sides": [{ periodic: [["left", "right"]] }, { bottom: closed }],
  "across a resistance": [{}, { middle: { resistance: 0.3 } }],
};

describe.each(schemes.flatMap((reconstruction) => forms.map((form) => [reconstruction, form])))(
  "the Jacobian of the %s scheme in the %s form",
  (reconstruction, form) => {
    const scheme = { reconstruction, convection: "central" };
    // In the linear scheme's nonconservative form, D and V read a node's mean gradient, whose derivative is lagged.
    const steep = reconstruction === "linear" && form === "nonconservative" ? 0 : 0.1;
    test.each(Object.keys(settings))("is that of differences %s", (name) => {
      const [setting, conditions] = settings[name];
      const a = {
        form,
        scheme,
        initial: (x, y) => 1 + sin(2 * x + y),
        storage: law("a b", (a, b) => a * a * b),
        diffusion: [law("a dx(b)", (a, bx) => 2 + a * a + steep * bx), law("b", (b) => b / 9), law("b", (b) => 1 + b)],
        velocity: [law("a b", (a, b) => a * b), 1],
        source: law("a b dy(a)", (a, b, ay, x) => a * b * x + ay * ay),
        ...(form === "conservative" ? { regions: { east: { decay: law("b", exp) } } } : { decay: law("b", exp) }),
        pointSources: [{ at: [0.3, 0.62], rate: law("a b", (a, b) => -a * b) }],
        boundary: {
          ...(!setting.periodic && { left: { flux: law("a", (a) => -(a ** 4)) } }),
          top: { robin: { coefficient: law("b", (b) => b), ambient: 2 } },
          ...conditions,
        },
      };
      const b = {
        form,
        scheme,
        initial: (x, y) => 2 + x * cos(y),
        capacity: law("a b", (a, b) => a + b),
        diffusion: 1,
      };
      const system = new CoupledSystem(new Roster(halved(square(6)), { ...setting, unknowns: { a, b } }, () => []));
      const u = system.settled.slice();
      system.storage.base.set(u.map((value) => 0.9 * value));
      system.storage.share = 0.5;
      const equations = (v) => {
        const out = v.slice();
        system.residual(v, 0, out);
        system.storage.addGain(v, 0, -3, out);
        return out;
      };
      const direction = u.map((_, k) => sin(7.1 * k * k));
      system.join(direction);
      const [above, below] = [1e-6, -1e-6].map((step) => equations(u.map((value, k) => value + step * direction[k])));
      equations(u);
      const values = new Float64Array(system.pattern.columns.length);
      system.jacobian(u, 3, "newton", values);
      const expected = above.map((value, k) => (below[k] - value) / 2e-6);
      expect(distance(times({ ...system.pattern, values }, direction), expected)).toBeLessThan(1e-6);
    });
  },
);

test("Bratu's problem takes a few Newton steps, and has no solution past its fold", () => {
  const bratu = (strength, cells) =>
    solve(square(cells), {
      diffusion: 1,
      source: law("u", (u) => strength * exp(u)),
      boundary: zero,
      scheme: { reconstruction: "quadratic" },
    });
  const solution = bratu(6, 16);
  expect(solution.at(0.5, 0.5)).toBeCloseTo(0.7971090628, 3);
  expect(solution.newtonIterations).toBeLessThan(10);
  expect(Math.abs(solution.balance.residual)).toBeLessThan(1e-8);
  const failure = { constructor: SolverError, message: expect.stringMatching(/got as far as u from 0 to/) };
  expect(() => bratu(7.5, 4)).toThrow(expect.objectContaining(failure));
});

test("a body that only radiates finds its level from a guess of 0", () => {
  const solution = solve(square(4), {
    diffusion: 50,
    source: 4e3,
    boundary: { default: { flux: law("u", (u) => -5.67e-8 * u ** 4) } },
  });
  expect(solution.integral / (1e3 / 5.67e-8) ** 0.25).toBeCloseTo(1, 1);
  expect(solution.fluxes.left).toBeCloseTo(-1e3, 4);
});

test("Scherk's minimal surface converges at second order", () => {
  const exact = (x, y) => log(cos(y) / cos(x));
  const problem = {
    form: "conservative",
    diffusion: law("dx(u) dy(u)", (p, q) => 1 / sqrt(1 + p * p + q * q)),
    boundary: { default: { value: exact } },
  };
  const [coarse, fine] = [12, 24].map(
    (cells) => solve(grid({ x: [-1.2, 1.2], y: [-1.2, 1.2], cells }), problem).errorFrom(exact).l2,
  );
  expect(log2(coarse / fine)).toBeGreaterThan(1.8);
});

describe.each([
  ["implicit", 0.9],
  ["crank-nicolson", 1.9],
  ["bdf2", 1.8],
  ["fourth-order", 3.6],
])("%s steps", (scheme, order) => {
  // (u + u³)_t = 1 + t, so u + u³ = 2 + t + t²/2, which is 10 at this end.
  const end = sqrt(17) - 1;
  test.each([
    ["storage", law("u", (u) => u + u ** 3)],
    ["capacity", law("u", (u) => 1 + 3 * u * u)],
  ])("keep their order with a nonlinear %s", (key, given) => {
    const problem = { [key]: given, initial: 1, source: (_x, _y, t) => 1 + t };
    const [coarse, fine] = [40, 80].map((steps) => solve(square(1), { ...problem, time: { end, steps, scheme } }));
    const [before, after] = [coarse, fine].map(({ max }) => Math.abs(max - 2));
    expect(after).toBeLessThan(Math.max(1e-9, before / 2 ** order));
    expect(Math.abs(fine.balance.residual)).toBeLessThan(1e-7);
  });

  test.each(schemes)("conserve a storage in the %s scheme, however long they are", (reconstruction) => {
    const problem = {
      form: "conservative",
      storage: law("u", (u) => u + u * u),
      diffusion: 1,
      initial: (x) => x,
      scheme: { reconstruction },
    };
    const { balance } = solve(irregular(0), {
      ...problem,
      boundary: { left: { flux: 0.1 } },
      time: { end: 10, steps: 3, scheme },
    });
    expect(balance.storage).toBeCloseTo(1, 8);
  });
});

test("an exchange a million times faster than the step keeps the total", () => {
  const one = (own, other, initial) => ({
    diffusion: 1,
    initial,
    source: law(`${own} ${other}`, (a, b) => 1e8 * (b - a)),
  });
  const { unknowns } = solveCoupled(square(16), {
    unknowns: { a: one("a", "b", (x) => 1 + cos(PI * x)), b: one("b", "a", 0) },
    time: { end: 0.2, steps: 20, scheme: "bdf2" },
  });
  expect(unknowns.b.errorFrom((x, _, t) => (1 + exp(-PI * PI * t) * cos(PI * x)) / 2).max).toBeLessThan(2e-3);
  expect(unknowns.a.integral + unknowns.b.integral).toBeCloseTo(1, 3);
});

test.each(schemes)("a uniform tracer stays uniform in a computed flow, in the %s scheme", (reconstruction) => {
  const shared = { form: "conservative", scheme: { reconstruction } };
  const head = {
    ...shared,
    capacity: 0,
    diffusion: (x, y) => exp(sin(5 * x) * cos(4 * y)),
    boundary: { left: { value: 1 }, right: { value: 0 } },
  };
  const salt = { ...shared, velocity: { fluxOf: "head" }, initial: 1, boundary: { left: { value: 1 } } };
  const { unknowns, warnings } = solveCoupled(irregular(1), { unknowns: { head, salt }, time: { end: 1, steps: 4 } });
  expect(unknowns.salt.errorFrom(1).max).toBeLessThan(1e-7);
  expect(unknowns.salt.fluxes.right).toBeCloseTo(unknowns.head.fluxes.right, 7);
  expect(unknowns.salt.fluxes.top).toBeCloseTo(0, 7);
  expect(warnings).toEqual([]);
});

test("a bound holds, and a step that Newton's method can't take is split", () => {
  const problem = { diffusion: 1, source: law("u", (u) => 30 * exp(u)), boundary: zero, constraints: { upper: 2 } };
  const { max, balance } = solve(square(8), { ...problem, time: { end: 1, steps: 1, scheme: "implicit" } });
  expect(max).toBe(2);
  expect(Math.abs(balance.residual)).toBeLessThan(1e-7);
});

test("a solution that blows up says when", () => {
  const run = () => solve(square(1), { source: law("u", (u) => u * u), initial: 1, time: { end: 2, steps: 50 } });
  expect(run).toThrow(/at t = (0\.9|1\.0).*blow up/);
});

test("a coefficient that has no meaning is named, with the values of the unknowns", () => {
  const problem = { diffusion: law("u", (u) => 1 - u), boundary: { default: { value: 3 } } };
  expect(() => solve(square(2), problem)).toThrow(/diffusion: .*negative.* at \(.*where u = 3/);
  const unknowns = { a: { diffusion: 1, decay: 1, source: law("b", log) }, b: { decay: 1, initial: -1 } };
  expect(() => solveCoupled(square(2), { unknowns })).toThrow(/unknowns.a.source: the value is NaN at .*a = 0, b = -1/);
});
