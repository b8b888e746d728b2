import { solveCase } from "trivol/case";
import { expect, test } from "vitest";

const grid = (cells) => ({ grid: { x: [0, 1], y: [0, 1], cells } });

test("a probe inside a layer that the first meshes miss gets its tolerance", () => {
  const { probes, errorEstimate } = solveCase({
    mesh: grid(5),
    equation: { diffusion: 1e-4, velocity: [1, 0] },
    boundary: { left: { value: 1 }, right: { value: 0 } },
    probes: { inside: [1 - 1e-4, 0.5] },
    tolerance: { probes: 2e-2 },
  }).report;
  expect(Math.abs(probes.inside - (1 - Math.exp(-1)))).toBeLessThan(errorEstimate.probes.inside);
});

test("a strip of capacity between the nodes leaves the quadratic scheme stable", () => {
  const { probes } = solveCase({
    mesh: grid(4),
    equation: { form: "conservative", diffusion: 1, capacity: "if(x > 0.413 && x < 0.417, 251, 1)", source: 1 },
    scheme: { reconstruction: "quadratic" },
    time: { end: 100, steps: 10, scheme: "fourth-order" },
    probes: { beside: [0.5, 0.5] },
  }).report;
  expect(probes.beside).toBeCloseTo(50, 0);
});

test("saturating uptake does not pass the pole of its rate", () => {
  const equation = { diffusion: 1, source: "-10*u/(0.01 + u)" };
  const { min, fluxes } = solveCase({ mesh: grid([32, 1]), equation, boundary: { left: { value: 1 } } }).report;
  expect(min).toBeGreaterThanOrEqual(0);
  // The first integral gives u′² = 20 (u − 0.01 log(1 + 100 u)).
  expect(fluxes.left).toBeCloseTo(Math.sqrt(20 * (1 - 0.01 * Math.log(101))), 1);
});

test("an unknown that starts at zero may be driven by another that does", () => {
  const unknowns = { a: { equation: { source: 1 } }, b: { equation: { source: "a^2" } } };
  const { report } = solveCase({ mesh: grid(1), unknowns, time: { end: 1, steps: 4, scheme: "fourth-order" } });
  expect(report.unknowns.b.max).toBeCloseTo(1 / 3, 8);
});
