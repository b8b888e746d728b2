import { solve } from "trivol/fvm";
import { meshPolygon, rotate } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { block, eddy, forms, skewed } from "./cases.ts";
import { irregular, square } from "./meshes.ts";

const walls = { default: { value: 0 } };
const time = { end: 0.05, steps: 5 };

test("the diffusive flux is the same on both sides of a jump in the conductivity", () => {
  const problem = {
    form: "conservative",
    diffusion: (x) => (x < 0.5 ? 1e4 : 1),
    boundary: { left: { value: 1 }, right: { value: 0 } },
  };
  const flux = solve(square(10), problem).diagnostics().diffusiveFlux();
  for (const [k, part] of flux.entries()) expect(part).toBeCloseTo(k % 2 ? 0 : 1 / (0.5e-4 + 0.5), 4);
  const still = solve(square(10), { diffusion: 1, boundary: { left: { value: 0.3 } } });
  expect(still.diagnostics().diffusiveFlux().some(Boolean)).toBe(false);
});

test("diagnostics can be cloned, as posting them to a worker does", () => {
  const found = solve(square(4), { diffusion: 1, velocity: [1, 0], boundary: walls }).diagnostics();
  expect(structuredClone(found).peclet).toEqual(found.peclet);
});

describe.each(forms)("%s diagnostics", (form) => {
  const diagnose = (problem, mesh = square(10)) => solve(mesh, { form, boundary: walls, ...problem }).diagnostics();

  test("are those of the five-point stencil on a grid", () => {
    const found = diagnose({ diffusion: 2, time });
    const { rowStart, values } = found.eta;
    const row = Array.from(values.subarray(rowStart[60], rowStart[61]), (eta) => Math.abs(Number(eta.toFixed(9))));
    expect(row.sort()).toEqual([0, 0, 0, 2, 2, 2, 2]);
    expect(found.stableExplicitStep).toBeCloseTo(0.01 / 8, 12);
    expect(found.positiveStep).toBeCloseTo(0.01 / 4, 12);
    expect(found).toMatchObject({ negativeCount: 0, leastCoefficient: 0, maxPeclet: 0, limitedShare: 0 });
    expect(diagnose({ diffusion: 2, time: { ...time, scheme: "implicit" } }).positiveStep).toBe(Infinity);
  });

  test("count the diagonals that cross a tensor, and no rounding", () => {
    const found = diagnose({ diffusion: skewed });
    expect(found.negativeCount).toBe(100);
    expect(found.leastCoefficient).toBeCloseTo(-0.95, 12);
    expect(diagnose({ diffusion: skewed }, square(10, "down")).negativeCount).toBe(0);
    expect(diagnose({ diffusion: skewed }, rotate(square(10), { degrees: 45 })).negativeCount).toBe(0);
  });

  test("give the Péclet number and the share of limited faces", () => {
    expect(diagnose({ diffusion: 0.01, velocity: [3, 0] }).maxPeclet).toBeCloseTo(30, 9);
    const { limitedShare } = diagnose({ velocity: [1, 0.3], decay: 1 });
    expect(limitedShare).toBeGreaterThan(0.7);
    expect(limitedShare).toBeLessThanOrEqual(1);
  });

  test("find a broken maximum principle only where it is broken", () => {
    const problem = { diffusion: 0.001, velocity: [1, 0], boundary: { left: { value: 0 }, right: { value: 1 } } };
    expect(diagnose({ ...problem, scheme: { convection: "central" } }).maximumPrincipleViolation).toBeGreaterThan(0.01);
    expect(diagnose(problem).maximumPrincipleViolation).toBeLessThan(1e-8);
    expect(diagnose({ diffusion: 1, source: 1 }).maximumPrincipleViolation).toBe(0);
  });
});

describe.each(forms)("%s warnings", (form) => {
  test("name a natural boundary that the flow enters by, whenever it does", () => {
    const problem = { form, diffusion: 0.1, velocity: (_x, _y, t) => [0.03 - t, 0], initial: 1, time };
    const boundary = { left: { value: 1 }, right: "natural" };
    expect(solve(square(6), { ...problem, boundary }).warnings).toEqual([expect.stringMatching(/enters.*"right"/)]);
    expect(solve(square(6), problem).warnings).toEqual([expect.stringMatching(/enters.*default/)]);
  });

  test.each(
    Object.entries({
      "a source": { source: 1, boundary: walls },
      "a sink": { source: -1, time },
      "decay to zero": { decay: 5, initial: 1, time },
      growth: { decay: -5, initial: -1, time },
      "growth against a source": { decay: -5, source: -1, initial: 1, time },
      "a flux": { boundary: { left: { flux: 1 }, right: { flux: -1 } }, time },
      "a Robin wall": { boundary: { left: { robin: { coefficient: 1, ambient: 7 } } }, time },
      "a moving value": { boundary: { left: { value: (_x, _y, t) => Math.sin(30 * t) } }, time },
      "an eddy": { velocity: eddy, initial: block, time },
      "a flow that gathers": { velocity: (x) => [Math.sin(2 * Math.PI * x), 0], initial: 1, time },
      "a flow that spreads": { velocity: (x, y) => [x, y], initial: 1, time },
      "a bound": { constraints: { lower: (x) => x }, time },
      "an event": { time: { ...time, events: [{ time: 0.02, apply: (values) => values.fill(4) }] } },
      "a large constant": { initial: 1e9, velocity: eddy, time },
    }),
  )("are not raised by %s", (_, problem) => {
    expect(solve(square(8), { form, diffusion: 0.1, ...problem }).warnings).toEqual([]);
  });

  test("are not raised by a flow along a curved or turned wall", () => {
    const { mesh } = meshPolygon({ outer: { centre: [0, 0], radius: 1 }, maxArea: 0.03 });
    expect(solve(mesh, { form, velocity: (x, y) => [-y, x], initial: block, time }).warnings).toEqual([]);
    const channel = { form, velocity: [Math.sqrt(3), 1], boundary: { left: { value: 1 } } };
    expect(solve(rotate(irregular(0), { degrees: 30 }), channel).warnings).toEqual([]);
  });
});

test("the warning of an overshoot gives no rounding noise as the range", () => {
  const initial = (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.2 ? 1 : -1e-15);
  const steps = { end: 1, steps: 1, rannacher: 0 };
  const { warnings } = solve(square(8), { diffusion: 1, initial, boundary: walls, time: steps });
  expect(warnings.join()).toMatch(/can't pass 0\. /);
});
