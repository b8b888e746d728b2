import { describe, expect, test } from "vitest";
import {
  createCoupledStepper,
  createStepper,
  discretise,
  discretiseCoupled,
  solve,
  solveCoupled,
  solveLinear,
} from "../src/index.ts";
import { distance, sampled, sum, times } from "./cases.ts";
import { law } from "./laws.ts";
import { irregular, square } from "./meshes.ts";

const { exp, sin, cos, abs } = Math;

describe.each(["linear", "quadratic"])("in the %s scheme", (reconstruction) => {
  const heat = {
    form: "conservative",
    scheme: { reconstruction },
    storage: law("u", (u) => u + u * u),
    diffusion: law("u", (u) => 1 + u * u),
    source: law("u", (u) => 1 - u ** 3),
    initial: (x) => x,
    boundary: { left: { value: 0 } },
  };
  const mesh = square(5);

  test("a stepper takes the steps of a solve, and its solutions stay as they were", () => {
    const stepper = createStepper(mesh, heat);
    for (let step = 0; step < 4; step++) stepper.step(0.05);
    const [taken, solved] = [stepper.solution(), solve(mesh, { ...heat, time: { end: 0.2, steps: 4 } })];
    stepper.update({ diffusion: law("u", (u) => 5 + u), source: undefined });
    stepper.values[14] += 0.1;
    stepper.step(0.1);
    expect(distance(taken.values, solved.values)).toBeLessThan(1e-9);
    expect(distance(taken.diagnostics().eta.values, solved.diagnostics().eta.values)).toBeLessThan(1e-8);
    const { balance } = stepper.solution();
    expect(balance.sources).toBe(taken.balance.sources);
    expect(balance.events).toBeGreaterThan(0.1 / 25);
    expect(() => stepper.update({ storage: undefined })).toThrow(/can't change the kind/);
  });

  test("an operator's linear systems lead to the steady solution", () => {
    const operator = discretise(mesh, heat);
    let u = new Float64Array(36);
    for (let count = 0; count < 6; count++) {
      const { matrix, rightSide } = operator.system(u);
      u = solveLinear(matrix, rightSide).x;
    }
    const solution = solve(mesh, heat);
    expect(distance(u, solution.values)).toBeLessThan(1e-8);
    expect(Math.max(...solution.operator.residual(u).map(abs))).toBeLessThan(1e-8);
    expect(operator.isLinear).toBe(false);
    expect(sum(operator.storage(u.fill(2)))).toBeCloseTo(6, 12);
  });

  test("a coupled operator has the derivatives of its differences", () => {
    const v = { scheme: { reconstruction }, diffusion: 1, decay: law("u", exp), initial: (_, y) => 1 + y };
    const operator = discretiseCoupled(mesh, { unknowns: { u: { ...heat, storage: law("u v", (u, v) => u * v) }, v } });
    const direction = operator.initial.map((_, k) => sin(7.1 * k * k));
    for (const [value, derivative] of [
      [operator.residual, operator.jacobian],
      [operator.storage, operator.storageJacobian],
    ]) {
      const [above, below] = [1e-6, -1e-6].map((step) =>
        value(operator.initial.map((u, k) => u + step * direction[k])),
      );
      const expected = above.map((entry, k) => (entry - below[k]) / 2e-6);
      expect(distance(times(derivative(operator.initial), direction), expected)).toBeLessThan(1e-6);
    }
  });

  test("the balance has what an event adds to a nonlinear storage", () => {
    const events = [{ time: 0.5, apply: (u) => u.fill(2) }];
    const { balance } = solve(mesh, {
      ...heat,
      source: 0,
      initial: 1,
      boundary: {},
      time: { end: 1, steps: 4, events },
    });
    expect(
      [balance.events, balance.storage, balance.residual].map((amount) => amount.toFixed(8).replace("-0", "0")),
    ).toEqual(["4.00000000", "4.00000000", "0.00000000"]);
  });
});

test("one unknown's operator holds the others as they stand", () => {
  const a = { diffusion: 1, decay: 1, source: (x) => x };
  const b = { diffusion: law("a", (a) => 1 + a), source: law("a b", (a, b) => a - b * b), initial: 1 };
  const { values, operator } = solveCoupled(square(4), { unknowns: { a, b } }).unknowns.b;
  const [direction, before] = [sampled(square(4), (x, y) => sin(5 * x + y)), operator.residual(values)];
  const after = operator.residual(values.map((value, k) => value + 1e-7 * direction[k]));
  expect(Math.max(...before.map(abs))).toBeLessThan(1e-9);
  expect(
    distance(
      times(operator.jacobian(values), direction),
      after.map((entry, k) => (entry - before[k]) / 1e-7),
    ),
  ).toBeLessThan(1e-6);
});

test("a coupled stepper settles an unknown with no time term after each change", () => {
  const a = { capacity: 0, diffusion: 1, boundary: { default: { value: 1 } } };
  const stepper = createCoupledStepper(square(3), { unknowns: { a, b: { source: law("a", (a) => a) } } });
  stepper.step(1);
  stepper.update({ a: { boundary: { default: { value: 3 } } } });
  expect(stepper.unknowns.a.values[5]).toBeCloseTo(3, 9);
  for (let step = 0; step < 3; step++) stepper.step(1);
  expect(stepper.unknowns.b.values[5]).toBeCloseTo(10, 8);
});

describe.each(["crank-nicolson", "fourth-order"])("the tolerance of %s steps", (scheme) => {
  test("holds for an unknown 1e12 times smaller than another", () => {
    const large = { initial: 1e6, source: 1e6 };
    const small = { initial: 1e-6, source: law("small", (u) => -3e7 * u * u) };
    const { unknowns } = solveCoupled(square(1), {
      unknowns: { large, small },
      time: { end: 1, tolerance: 1e-6, scheme },
    });
    expect(abs(unknowns.small.max / 1e-6 - 1 / 31)).toBeLessThan(3e-5);
  });

  test("costs no more steps for a storage than for the same capacity, nor for a tracer that stays uniform", () => {
    const time = { end: 0.3, tolerance: 1e-4, scheme };
    const problem = {
      form: "conservative",
      diffusion: 1,
      initial: (x) => Number(x < 0.4),
      boundary: { left: { value: (_x, _y, t) => cos(9 * t) } },
    };
    const { steps } = solve(irregular(0), { ...problem, capacity: 2, time });
    expect(solve(irregular(0), { ...problem, storage: law("u", (u) => 2 * u), time }).steps).toBeLessThan(steps + 3);
    const salt = { initial: 1, diffusion: 1, velocity: { fluxOf: "head" } };
    expect(
      solveCoupled(irregular(0), { unknowns: { head: { ...problem, capacity: 2 }, salt }, time }).steps,
    ).toBeLessThan(steps + 3);
  });
});
