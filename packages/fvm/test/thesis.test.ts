import { grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { createStepper, discretise, solve, solveLinear } from "../src/index.ts";
import { distance, forms, sum } from "./cases.ts";
import { irregular, square } from "./meshes.ts";

describe("the penalty", () => {
  const sinking = { diffusion: 1, source: -1, constraints: { lower: 0, penalty: 9 } };

  // (u' − u) / Δt = −1 − L u' / Δt, whatever θ is.
  test.each(["implicit", "crank-nicolson", "explicit"])("acts at the end of a %s step", (scheme) => {
    const time = { end: 2e-3, steps: 2, scheme, rannacher: 0 };
    const { min, max, balance, active } = solve(square(4), { ...sinking, time });
    expect([min, max]).toEqual([expect.closeTo(-1.1e-4, 13), expect.closeTo(-1.1e-4, 13)]);
    expect([balance.bounds, balance.residual, sum(active)]).toEqual([
      expect.closeTo(1.89e-3, 12),
      expect.closeTo(0, 12),
      -25,
    ]);
  });

  test("is over the step in bdf2 too, and in a stepper", () => {
    const stepper = createStepper(square(4), { ...sinking, time: { scheme: "bdf2" } });
    for (let k = 0; k < 30; k++) stepper.step(0.5);
    expect(stepper.values[7]).toBeCloseTo(-0.5 / 9, 9);
  });

  test("has Δt = 1 when steady, from above as from below", () => {
    expect(solve(square(4), { ...sinking, decay: 1 }).min).toBeCloseTo(-0.1, 11);
    const constraints = { upper: 2, penalty: 4 };
    expect(solve(square(4), { diffusion: 1, source: 1, constraints }).max).toBeCloseTo(2.25, 11);
  });

  test("tends to the active set as 1 / L, however large L is", () => {
    const obstacle = { diffusion: 1, source: -10, boundary: { default: { value: 0 } } };
    const held = solve(irregular(2), { ...obstacle, constraints: { lower: -0.2 } });
    const gap = (penalty) =>
      distance(held.values, solve(irregular(2), { ...obstacle, constraints: { lower: -0.2, penalty } }).values);
    expect(gap(1e6) / gap(1e8)).toBeCloseTo(100, -1);
    expect(gap(1e20)).toBeLessThan(1e-9);
  });

  test("is in an operator's residual, Jacobian and system", () => {
    const operator = discretise(square(4), { ...sinking, decay: 1, constraints: { lower: 1, penalty: 9 } });
    const u = new Float64Array(25).fill(-2);
    const { matrix, rightSide } = operator.system(u);
    expect(operator.isLinear).toBe(false);
    expect([sum(operator.residual(u)), sum(operator.jacobian(u).values)]).toEqual([
      expect.closeTo(28, 11),
      expect.closeTo(-10, 11),
    ]);
    expect(solveLinear(matrix, rightSide).x[3]).toBeCloseTo(0.8, 9);
  });

  test.each([{ lower: 0, penalty: 0 }, { lower: 0, penalty: -1 }, { penalty: 1 }])("%o is refused", (constraints) => {
    expect(() => solve(square(2), { decay: 1, constraints })).toThrow(/constraints.penalty: .*(positive|no bound)/);
  });
});

describe("the rules for limiting a face", () => {
  // Zvan's table 6.11, regular meshes: the call on the maximum in log prices.
  test.each([
    [0.5, 2.811],
    [0.7, 2.693],
  ])("(4.20) gives the thesis's price for a correlation of %d", (correlation, published) => {
    const centre = Math.log(40);
    const range = [-21, 20].map((k) => centre + (6 * k) / 81);
    const far = (x, y, t) => Math.max(Math.exp(Math.max(x, y)) - 40 * Math.exp(-0.05 * t), 0);
    const { at } = solve(grid({ x: range, y: range, cells: 41 }), {
      diffusion: [0.005, 0.015 * correlation, 0.045],
      velocity: [-0.045, -0.005],
      decay: 0.05,
      initial: far,
      boundary: { default: { value: far } },
      scheme: { limiter: "van-leer", limitWhere: "negative" },
      time: { end: 0.25, steps: 50, scheme: "implicit" },
    });
    expect(Math.abs(at(centre, centre) - published)).toBeLessThan(3e-3);
  });

  test.each(forms)("take exactly the faces that they name, in the %s form", (form) => {
    const mesh = irregular(1);
    const rules = {
      outflow: (_, q) => q < 0,
      negative: (eta, q) => q < 0 && eta + q / 2 < 0,
      dominant: (eta, q) => Math.abs(eta) + q / 2 < 0,
    };
    const isInner = (node) => [0, 1].every((axis) => mesh.points[2 * node + axis] % 1 !== 0);
    for (const [limitWhere, rule] of Object.entries(rules)) {
      const operator = discretise(mesh, {
        form,
        diffusion: [0.1, 0.08, 0.1],
        velocity: [1, 0.4],
        scheme: { limitWhere },
      });
      const { eta, inflow, limitedFaces } = operator.diagnostics(new Float64Array(mesh.points.length / 2));
      const rowOf = (entry) => eta.rowStart.findLastIndex((start) => start <= entry);
      const expected = [...eta.columns.entries()].filter(
        ([k]) => isInner(rowOf(k)) && rule(eta.values[k], inflow.values[k]),
      );
      const found = [...limitedFaces].flatMap((i, k) =>
        k % 2 === 0 && isInner(i) ? [`${i} ${limitedFaces[k + 1]}`] : [],
      );
      expect(found).toEqual(expected.map(([k, j]) => `${rowOf(k)} ${j}`));
    }
  });
});

test("negative coefficients on a wall count where its rows are solved, and leave no positive step", () => {
  // On the "down" diagonal, the links along x have η = xx + xy: negative inside, and half that on the walls.
  const problem = { diffusion: [0.3, -0.5, 1], decay: 1 };
  const [free, held] = [{}, { default: { value: 0 } }].map((boundary) =>
    solve(square(4, "down"), { ...problem, boundary }),
  );
  expect([free.negativeCoefficients, free.diagnostics().negativeCount, held.diagnostics().negativeCount]).toEqual([
    12, 20, 12,
  ]);
  expect(free.diagnostics().positiveStep).toBe(0);
  expect(
    solve(square(4, "down"), { ...problem, scheme: { bounded: true } }).diagnostics().positiveStep,
  ).toBeGreaterThan(0);
});

test("a tensor is the same in each way of writing it", () => {
  const ways = [
    [
      [2, -0.9],
      [-0.9, 1],
    ],
    [2, -0.9, 1],
    [() => 2, -0.9, 1],
    () => [2, -0.9, 1],
  ];
  const [first, ...others] = ways.map(
    (diffusion) => solve(square(6), { diffusion, source: 1, boundary: { default: { value: 0 } } }).values,
  );
  for (const values of others) expect(distance(values, first)).toBeLessThan(1e-12);
});
