import { expect, test } from "vitest";
import { solveCase } from "../src/index.ts";

const ramp = {
  mesh: { grid: { x: [0, 2], y: [0, 1], cells: [4, 3] }, refine: 1 },
  equation: { diffusion: 3 },
  boundary: { left: { value: 0 }, right: { value: "x" } },
  exact: "x",
  probes: { inside: [0.7, 0.3] },
};

test("the report of u = x has its exact figures", () => {
  const { report, equation } = solveCase(ramp);
  expect(equation).toBe("0 = (D∇)·∇u");
  expect(report.mesh.nodes).toBe(9 * 7);
  expect(report.error.max).toBeLessThan(1e-6);
  expect(report.probes.inside).toBeCloseTo(0.7, 6);
  expect(report.fluxes.right).toBeCloseTo(3, 5);
});

test.each([
  [{ boundary: { lfet: { value: 0 } } }, /^boundary.lfet: /],
  [{ equation: { diffusion: 1, source: "log(x - 1)" } }, /^equation.source: /],
  [{ mesh: { ...ramp.mesh, refine: 20 } }, /^mesh.refine: /],
  [{ probes: { lost: [5, 5] } }, /^probes.lost: /],
  [{ exact: "sqrt(x - 1)" }, /^exact: /],
])("a mistake found while running gets the case's key: %j", (change, message) => {
  expect(() => solveCase({ ...ramp, ...change })).toThrow(message);
});

test.each([
  [{ boundary: { left: { value: 0, flux: 1 } } }, /^boundary.left: give exactly one/],
  [{ boundary: { left: { robin: { coefficient: 1 } } } }, /^boundary.left.robin.ambient: missing/],
  [{ regions: { steel: { diffusion: 2 } } }, /^regions.steel: /],
  [{ constraints: { lower: "0/0" } }, /^constraints.lower: .*NaN/],
  [{ constraints: { lower: 1, upper: 0 } }, /^constraints/],
  [{ initial: "1/x" }, /^initial: the value is Infinity/],
  [{ initial: "u" }, /^initial: "u" is an unknown/],
  [{ time: { end: 1 } }, /^time.steps: missing/],
  [{ time: { end: 1, steps: 2, tolerance: 0.1 } }, /^time.tolerance: time.steps already/],
  [{ time: { end: 1, sizes: [0.5, 0.2] } }, /^time.sizes/],
  [{ time: { end: 1, steps: 2, events: [{ value: 0 }] } }, /^time.events.0: say when/],
  [{ time: { end: 1, steps: 2, events: [{ every: 1e-12, value: 0 }] } }, /^time.events.0.every: .*limit/],
])("%j is refused", (change, message) => {
  expect(() => solveCase({ ...ramp, ...change })).toThrow(message);
});

test.each([
  [{ diffusion: "1 + x" }, true],
  [{ diffusion: "1 + t" }, false],
  [{ diffusion: "1 + x", form: "nonconservative" }, false],
])("the warning about the form, for %j: %s", (equation, warns) => {
  expect(/two forms/.test(solveCase({ ...ramp, equation }).warnings.join())).toBe(warns);
});

test("a region's diffusion calls for a form, and its terms are in the equation", () => {
  const polygon = {
    outer: [
      [0, 0],
      [2, 0],
      [2, 1],
      [0, 1],
    ],
    regions: [{ at: [1, 0.5], name: "core" }],
    maxArea: 0.2,
  };
  const regions = { core: { diffusion: 5, decay: 1 } };
  const { warnings, equation } = solveCase({ mesh: { polygon }, equation: { diffusion: 1 }, regions });
  expect(warnings.join()).toMatch(/two forms/);
  expect(equation).toBe("0 = (D∇)·∇u − r u");
});

test("infinite bounds hold nothing", () => {
  const { report, equation } = solveCase({ ...ramp, constraints: { lower: -Infinity, upper: "if(x > 5, 0, inf)" } });
  expect(report.active).toEqual({ lower: 0, upper: 0 });
  expect(report.error.max).toBeLessThan(1e-6);
  expect(equation).toBe("0 = (D∇)·∇u, with u ≤ upper");
});

const still = { mesh: ramp.mesh, equation: { form: "conservative", diffusion: 1 }, initial: 1 };

function snapshotsOf(time) {
  const snapshots = [];
  const solved = solveCase({ ...still, time }, { onSnapshot: ({ time, values }) => snapshots.push([time, values[0]]) });
  return { ...solved, snapshots };
}

test("events apply in order, before a snapshot, and at the end despite rounding", () => {
  const events = [
    { every: 0.1, value: "2*u" },
    { at: [0.2, 9], value: "u + 5*t" },
  ];
  const { snapshots, warnings } = snapshotsOf({ end: 0.3, steps: 2, events, snapshots: { at: [0.3, 0.2] } });
  expect(snapshots).toEqual([
    [0.2, expect.closeTo(5, 8)],
    [0.3, expect.closeTo(10, 8)],
  ]);
  expect(warnings.join()).toMatch(/time.events.1 names t = 9/);
});

test.each([
  [7, 8],
  [130, 51],
])("without times, %i steps stay as they are and give %i snapshots", (steps, count) => {
  const { snapshots, report } = snapshotsOf({ end: 3, steps });
  expect([report.steps, snapshots.length, snapshots[0][0], snapshots.at(-1)[0]]).toEqual([steps, count, 0, 3]);
});

test.each(["l2", "lumped"])("the %s projection keeps the integral of a step that sampling misses", (projection) => {
  const rough = { ...still, initial: "x < 0.51", time: { end: 1, steps: 1 } };
  const miss = (scheme) => Math.abs(solveCase({ ...rough, scheme }).report.integral - 0.51);
  expect(miss({})).toBeGreaterThan(0.1);
  expect(miss({ projection })).toBeLessThan(0.01);
});
