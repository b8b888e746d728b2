import { expect, test } from "vitest";
import { solve, solveCoupled } from "../src/index.ts";
import { square } from "./meshes.ts";

const law = (uses, f) => ({ uses: uses.split(" "), value: (x, y, t, values) => f(...values, x, y, t) });
const scheme = { reconstruction: "quadratic" };
const a = { scheme, diffusion: 1, source: -2, boundary: { default: { value: (x) => x * x } } };
const b = { scheme, diffusion: 1, boundary: { default: { value: (_, y) => 3 * y } } };

test("integrals read any unknowns and their gradients, and each unknown has its probes and lines", () => {
  const { integrals, unknowns } = solveCoupled(square(6), {
    unknowns: { a, b },
    integrals: {
      product: law("a b", (a, b) => a * b),
      slopes: law("dx(a) dy(b)", (ax, by) => ax * ax * by),
      rim: { of: law("dx(a) b", (ax, b) => ax * b), over: "right" },
      plain: (x) => x,
    },
    probes: { inside: [0.3, 0.4] },
    lines: { diagonal: { from: [0, 0], to: [1, 1], points: 3 } },
  });
  for (const [name, value] of Object.entries({ product: 0.5, slopes: 4, rim: 3, plain: 0.5 }))
    expect(integrals[name]).toBeCloseTo(value, 7);
  expect(unknowns.a.probes.inside).toBeCloseTo(0.09, 8);
  expect(unknowns.b.lines.diagonal.values[1]).toBeCloseTo(1.5, 8);
});

test("an integral of a linear problem may use the gradient", () => {
  const { integrals } = solve(square(3), { ...b, scheme: {}, integrals: { energy: law("dy(u)", (uy) => uy * uy) } });
  expect(integrals.energy).toBeCloseTo(9, 7);
});

test("an integrand must say which unknown it reads", () => {
  const run = (integrand) => () => solveCoupled(square(3), { unknowns: { a, b }, integrals: { total: integrand } });
  expect(run(law("c", (c) => c))).toThrow(/integrals.total: it uses "c", which is no unknown/);
  expect(run((_x, _y, _t, u) => u)).toThrow(/integrals.total: there are several unknowns/);
});
