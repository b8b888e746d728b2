import { readFileSync } from "node:fs";
import erfc from "@stdlib/math-base-special-erfc";
import { expect, test } from "vitest";
import { loadCase, solveCase } from "../src/index.ts";

function solved(name: string, settings: Record<string, unknown>) {
  const set = Object.entries(settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const text = readFileSync(new URL(`../../../examples/${name}.yaml`, import.meta.url));
  const { unknowns = {}, warnings } = loadCase(text, { set }).withPlaces(solveCase);
  expect(warnings).toEqual([]);
  return unknowns;
}

test("a small wave in the Turing example grows as its linearised equations say", () => {
  // The matrix for cos(k x) about the uniform state (1, 0.9), and its growing mode.
  const k = 3 * Math.PI;
  const [a, b, c, d] = [300 * 0.8 - k * k, 300, -300 * 1.8, -300 - 20 * k * k];
  const growth = (a + d) / 2 + Math.sqrt(((a - d) / 2) ** 2 + b * c);
  const [coarse, fine] = [12, 24].map((cells) => {
    const { activator } = solved("turing-pattern", {
      "mesh.grid": { x: [0, 1 / 3], y: [0, 0.01], cells: [cells, 2] },
      "unknowns.activator.initial": `1 + 1e-5*cos(${k}*x)`,
      "unknowns.substrate.initial": `0.9 + ${(1e-5 * (growth - a)) / b}*cos(${k}*x)`,
      time: { end: 0.02, steps: cells },
    });
    return Math.abs(Math.log((activator.max - activator.min) / 2e-5) / 0.02 / growth - 1);
  });
  expect(growth).toBeGreaterThan(0);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.7);
  expect(fine).toBeLessThan(0.01);
});

test("without its lens, the salt converges to Ogata and Banks's front", () => {
  const [v, D, t] = [0.5 / 0.25, 0.02 / 0.25, 0.3];
  const spread = 2 * Math.sqrt(D * t);
  const exact = (x: number) => (erfc((x - v * t) / spread) + Math.exp((v * x) / D) * erfc((x + v * t) / spread)) / 2;
  const [coarse, fine] = [32, 64].map((cells) => {
    const { salt } = solved("salt-past-a-lens", {
      "parameters.clay": 1,
      "parameters.dispersion": 0.02,
      "mesh.grid": { x: [0, 2], y: [0, 2 / cells], cells: [cells, 2] },
      time: { end: t, steps: cells / 2 },
      probes: null,
    });
    return salt.errorFrom(exact).max;
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.7);
  expect(fine).toBeLessThan(0.01);
});

test("Joule heating converges to Kohlrausch's relation, with no first guess", () => {
  const [coarse, fine] = [0.008, 0.002].map((maxArea) => {
    const { T, V } = solved("joule-heating", { "mesh.maxArea": maxArea });
    expect(T.diagnostics().maxPeclet).toBe(0);
    const misses = V.values.map((v, node) => T.values[node] - Math.sqrt(1 + v * (Math.sqrt(12) - v)));
    return Math.hypot(...misses) / Math.sqrt(misses.length);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.5);
  expect(fine).toBeLessThan(2e-3);
});
