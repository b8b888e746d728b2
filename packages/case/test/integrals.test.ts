import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadCase, solveCase } from "../src/index.ts";

const slab = {
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: 7 } },
  equation: { diffusion: 1 },
  boundary: { left: { value: 0 }, right: { value: 1 } },
};

test("the cooling fin's integrals are within their estimates of the exact ones", () => {
  const text = readFileSync(new URL("../../../examples/cooling-fin.yaml", import.meta.url));
  const { report } = solveCase(loadCase(text, { name: "fin.yaml" }).data);
  const exact = { loss: 0.4 * Math.tanh(2), hot: 0.2 - 0.1 * Math.acosh(Math.cosh(2) / 2), tip: 1 / Math.cosh(2) };
  for (const [name, value] of Object.entries(exact)) {
    const estimate = report.errorEstimate?.integrals?.[name] as number;
    expect(estimate).toBeLessThanOrEqual(1e-5);
    expect(Math.abs((report.integrals?.[name] as number) - value)).toBeLessThanOrEqual(estimate);
  }
  expect(report.lines?.axis.values[5]).toBeCloseTo(Math.cosh(1) / Math.cosh(2), 4);
});

test("integrals of u = x, with jumps inside the triangles and the edges", () => {
  const integrals = { cube: "u^3*y", part: "u < 0.3", lid: { of: "x*(u > 0.4)", over: "top" } };
  const found = solveCase({ ...slab, integrals }).report.integrals;
  expect(found?.cube).toBeCloseTo(1 / 8, 9);
  expect(found?.part).toBeCloseTo(0.3, 3);
  expect(found?.lid).toBeCloseTo(0.42, 5);
});

test("the quadratic scheme integrates its own field", () => {
  const bent = { ...slab, equation: { diffusion: 1, source: -2 }, scheme: { reconstruction: "quadratic" } };
  expect(solveCase({ ...bent, integrals: { square: "u^2" } }).report.integrals?.square).toBeCloseTo(1 / 5, 8);
});

test("a parameter called u keeps its meaning", () => {
  const { report } = solveCase({ ...slab, parameters: { u: 3 }, integrals: { own: "u*x" } });
  expect(report.integrals?.own).toBeCloseTo(1.5, 12);
});

test("a line has no values outside the mesh", () => {
  const lines = { out: { from: [0.5, 0.3], to: [1.5, 0.3], points: 3 }, off: { from: [2, 2], to: [3, 3] } };
  const { report, warnings } = solveCase({ ...slab, lines });
  expect(report.lines?.out).toEqual({ distance: [0, 0.5, 1], values: [expect.closeTo(0.5), expect.closeTo(1), null] });
  expect(warnings).toEqual([expect.stringContaining("lines.off")]);
});

test.each([
  [{ integrals: { a: { of: "u", over: "tpo" } } }, /integrals\.a\.over.*"top"/],
  [{ integrals: { a: "log(u - 0.5)" } }, /integrals\.a.*NaN at/],
  [{ tolerance: { integrals: 1e-3 } }, /tolerance\.integrals.*no integrals/],
  [{ lines: { a: { from: [0, 0], to: [0, 0] } } }, /lines\.a\.to.*no length/],
])("refuses %j", (keys, message) => {
  expect(() => solveCase({ ...slab, ...keys })).toThrow(message);
});

test("integrals of several unknowns, a quotient among them, reach a tolerance", () => {
  const { equation, boundary, mesh } = slab;
  const unknowns = { a: { equation, boundary }, b: { equation: { diffusion: 1, decay: 1, source: 2 } } };
  const integrals = { product: "a*b", quotient: "b/(1 + a)" };
  const found = solveCase({ mesh, unknowns, integrals, tolerance: { integrals: 1e-6 } }).report.integrals;
  // a = x and b = 2.
  expect(Math.abs((found?.product as number) - 1)).toBeLessThan(1e-6);
  expect(Math.abs((found?.quotient as number) - 2 * Math.LN2)).toBeLessThan(1e-6);
});
