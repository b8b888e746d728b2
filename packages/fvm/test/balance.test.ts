import { grid, meshPolygon, nameBoundaries } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { createStepper, solve } from "../src/index.ts";
import { FiniteVolumes } from "../src/operator/system.ts";
import { Ledger } from "../src/results/balance.ts";
import { block, eddy, halved, skewed, sum } from "./cases.ts";
import { irregular, square } from "./meshes.ts";

const form = "conservative";
const closeTo = (entries, digits = 8) =>
  Object.fromEntries(Object.entries(entries).map(([key, value]) => [key, expect.closeTo(value, digits)]));

describe("the balance", () => {
  test("of a steady problem shows what leaves through a bound", () => {
    const mesh = grid({ x: [0, 1], y: [0, 1], cells: [40, 2] });
    const constraints = { upper: (x) => (x === 1 ? 0.1 : Infinity) };
    const { balance } = solve(mesh, { form, diffusion: 1, source: 1, boundary: { left: { value: 0 } }, constraints });
    // u = 0.6 x − x² / 2
    expect(balance).toEqual(
      closeTo({ sources: 1, decay: 0, boundaries: -0.6, bounds: -0.4, events: 0, storage: 0, residual: 0 }),
    );
  });

  test.each([
    { steps: 10, rannacher: 0 },
    { tolerance: 1e-4, rannacher: 0 },
  ])("of a run has the totals of its data, with %o", (steps) => {
    const events = [{ time: 1, apply: (u) => u.set(u.map((value) => value + 0.5)) }];
    const problem = {
      form,
      capacity: 2,
      diffusion: 1,
      source: (_x, _y, t) => 2 * t,
      initial: 5,
      boundary: { left: { flux: 3 } },
    };
    const { balance } = solve(square(8), { ...problem, time: { end: 2, events, ...steps } });
    expect(balance).toEqual(
      closeTo({ sources: 4, decay: 0, boundaries: 6, bounds: 0, events: 1, storage: 11, residual: 0 }, 7),
    );
  });

  test("counts what decays", () => {
    const { balance } = solve(square(4), { decay: 2, initial: 3, time: { end: 1, steps: 400 } });
    expect(balance.decay).toBeCloseTo(3 * Math.expm1(-2), 4);
  });

  const everything = {
    form,
    capacity: (x) => 1 + x,
    diffusion: (x, _y, t) => 0.01 * (1 + x + t),
    velocity: (x, y) => [1 + eddy(x, y)[0], y * y],
    decay: (_x, y) => y,
    source: (x, _y, t) => x + t,
    nonlocal: (u, _t, out) => out.fill((0.1 * sum(u)) / u.length),
    initial: block,
    boundary: {
      left: { value: (_x, y, t) => 0.5 + y * t },
      bottom: { flux: 0.1 },
      top: { robin: { coefficient: 2, ambient: 0.3 } },
    },
    constraints: { upper: 0.8 },
  };

  test.each([
    { scheme: "crank-nicolson", steps: 12, grading: 2 },
    { scheme: "bdf2", steps: 12, grading: 2 },
    { scheme: "implicit", steps: 5 },
    { scheme: "explicit", steps: 100 },
    { theta: 0.3, steps: 100 },
    { tolerance: 1e-2 },
  ])("closes with every term, and its storage is the gain, with %o", (steps) => {
    const mesh = irregular(1);
    const events = [0, 0.2, 0.4].map((time) => ({ time, apply: (u) => u.set(u.map((value) => 0.9 * value)) }));
    const { balance, values, operator, warnings } = solve(mesh, {
      ...everything,
      time: { end: 0.4, events, ...steps },
    });
    const gained = values.map((u, i) => operator.mass[i] * (u - block(mesh.points[2 * i], mesh.points[2 * i + 1])));
    expect(balance.storage).toBeCloseTo(sum(gained), 12);
    expect(Math.abs(balance.residual)).toBeLessThan(1e-9);
    for (const [key, amount] of Object.entries(balance))
      if (key !== "residual") expect(Math.abs(amount), key).toBeGreaterThan(1e-4);
    expect(warnings.join()).not.toMatch(/balance/);
  });

  test("of a steady problem has the sum of the fluxes, inner lines too", () => {
    const boundary = { left: { value: 1 }, middle: { value: 2 }, top: { robin: { coefficient: 3, ambient: 0 } } };
    const { balance, fluxes } = solve(halved(square(10)), {
      form,
      diffusion: skewed,
      velocity: [3, 1],
      source: 1,
      boundary,
      scheme: { bounded: true },
    });
    expect(balance).toMatchObject(closeTo({ boundaries: sum(Object.values(fluxes)), residual: 0 }, 7));
  });

  test("counts a caller's changes between steps as events", () => {
    const stepper = createStepper(square(6), { form, diffusion: 1, initial: 1 });
    for (let k = 0; k < 3; k++) {
      stepper.values.set(stepper.values.map((u) => u + 1));
      stepper.step(0.1);
    }
    expect(stepper.solution().balance).toMatchObject(closeTo({ events: 3, storage: 3, residual: 0 }));
  });

  test("says why it stays open in the nonconservative form, and only then", () => {
    const problem = { velocity: [1, 0.5], source: 1, boundary: { left: { value: 0 }, bottom: { value: 1 } } };
    const uniform = solve(irregular(1), { ...problem, diffusion: 1, scheme: { convection: "central" } });
    expect([uniform.balance.residual, uniform.whyUnbalanced]).toEqual([expect.closeTo(0, 8), undefined]);
    const varying = solve(irregular(1), { ...problem, diffusion: (x) => 1 + x });
    expect([varying.whyUnbalanced, varying.warnings]).toEqual([expect.stringMatching(/D or V varies/), []]);
  });

  test("is warned of if the limiter makes a large part of the heat", () => {
    const { mesh } = meshPolygon({
      outer: {
        points: [
          [0, 0],
          [100, 0],
          [100, 20],
          [0, 20],
        ],
        sides: [null, null, null, "inlet"],
      },
      minAngle: 28,
      size: 2,
    });
    const source = (x, y) => (Math.hypot(x - 20.3, y - 10.2) < 0.6 ? 1 : 0);
    const { balance, warnings } = solve(mesh, {
      diffusion: 2,
      velocity: [40, 0],
      source,
      boundary: { inlet: { value: 283 } },
    });
    expect(-balance.boundaries / balance.sources).toBeGreaterThan(1.1);
    expect(warnings).toContainEqual(expect.stringMatching(/limiter has made/));
  });

  test("is warned of if it should close and does not", () => {
    const system = new FiniteVolumes(square(4), { form, source: 1 });
    system.moveTo(0);
    const [before, after] = [0, 0.999].map((value) => new Float64Array(25).fill(value));
    const ledger = new Ledger(system, before);
    ledger.open(before);
    ledger.addTerms({ values: after, remainder: before, t: 1 }, 1);
    ledger.close(after);
    expect(ledger.warnings(1e-10)).toEqual([expect.stringMatching(/does not close: 0.001 is unaccounted/)]);
  });
});

describe("the limiter's own diffusion", () => {
  const { mesh: disc } = meshPolygon({ outer: { centre: [0, 0], radius: 1 }, minAngle: 28, size: 0.1 });
  // The flow follows the contours of 1 − r², so that is the solution whatever the diffusion.
  const vortex = (diffusion) => ({
    diffusion,
    velocity: (x, y) => [-y, x],
    source: 4 * diffusion,
    boundary: { default: { value: 0 } },
  });
  const run = { initial: (x, y) => 1 - x * x - y * y, time: { end: 150, steps: 30 } };

  test.each([{}, run])("is owned up to where it halves the answer, and not where that is right", (time) => {
    const [coarse, resolved] = [2e-4, 0.03].map((diffusion) => solve(disc, { ...vortex(diffusion), ...time }));
    expect(coarse.max).toBeLessThan(0.5);
    expect(coarse.warnings).toEqual([expect.stringMatching(/limiter's own numerical diffusion/)]);
    expect([resolved.max, resolved.warnings]).toEqual([expect.closeTo(1, 1), []]);
  });

  test("is no cause for alarm in thin layers", () => {
    const boundary = { left: { value: 1 }, default: { value: 0 } };
    expect(solve(square(24), { diffusion: 1e-6, velocity: [1, 0.4], boundary }).warnings).toEqual([]);
  });
});

describe("two conditions on one edge", () => {
  const { mesh: floored } = meshPolygon({
    outer: {
      points: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      sides: ["floor", null, null, null],
    },
    maxArea: 0.02,
  });

  test.each([{ robin: { coefficient: 10, ambient: 20 } }, { value: 20 }])(
    "a side's own holds over its ring's, %o, in either order",
    (outer) => {
      const floor = { flux: 100 };
      for (const boundary of [
        { floor, outer },
        { outer, floor },
      ]) {
        const { fluxes, warnings } = solve(floored, { diffusion: 1, boundary });
        expect([fluxes.floor, warnings]).toEqual([expect.closeTo(100, 8), []]);
      }
    },
  );

  test("otherwise the later holds, with a warning that names both", () => {
    const mesh = nameBoundaries(square(4), { all: () => true });
    const { fluxes, warnings } = solve(mesh, {
      diffusion: 1,
      decay: 1,
      boundary: { left: { flux: 1 }, all: { flux: 2 } },
    });
    expect([fluxes.left, warnings]).toEqual([
      expect.closeTo(2, 8),
      [expect.stringMatching(/"all" and "left" share edges/)],
    ]);
    expect(solve(mesh, { diffusion: 1, boundary: { left: { value: 1 }, all: { value: 1 } } }).warnings).toEqual([]);
  });
});

test.each(["natural", { flux: 0 }])("%o on an inner line is said to stop nothing", (middle) => {
  const { warnings } = solve(halved(square(4)), { diffusion: 1, boundary: { left: { value: 1 }, middle } });
  expect(warnings).toEqual([expect.stringMatching(/"middle" is an inner line.*resistance/)]);
});
