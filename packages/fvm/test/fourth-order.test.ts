import { createStepper, solve } from "trivol/fvm";
import { describe, expect, test } from "vitest";
import { irregular, largest, order, sampled, square } from "./meshes.ts";

const scheme = "fourth-order";
const apart = (a, b) => largest(a.map((value, node) => value - b[node]));
const mesh = irregular(0, 4);

// Linear in space, so that all of the error comes from the steps.
const wave = (x, y, t) => Math.sin(3 * t + 1) * (x + 2 * y);
const waveRate = (x, y, t) => 3 * Math.cos(3 * t + 1) * (x + 2 * y);

describe.each(["linear", "quadratic"])("with the %s scheme", (reconstruction) => {
  const waving = (time) =>
    solve(mesh, {
      form: "conservative",
      capacity: (_x, _y, t) => 2 + t,
      diffusion: (_x, _y, t) => 0.02 * (1 + t),
      source: (x, y, t) => (2 + t) * waveRate(x, y, t),
      initial: wave,
      boundary: { default: { value: wave } },
      scheme: { reconstruction, convection: "central" },
      solver: { tolerance: 1e-13 },
      time: { end: 1, scheme, ...time },
    });

  test("u is of fourth order and its rate of third, while all the data vary", () => {
    const uneven = (steps) => Array.from({ length: steps }, (_, k) => (k % 2 ? 1.3 : 0.7) / steps);
    const runs = [12, 24].map((steps) => waving({ sizes: uneven(steps) }));
    const rate = sampled(mesh, (x, y) => waveRate(x, y, 1));
    expect(order((level) => runs[level].errorFrom(wave).max, 0)).toBeGreaterThan(3.8);
    expect(order((level) => apart(runs[level].rate, rate), 0)).toBeGreaterThan(2.8);
    for (const { balance } of runs) expect(Math.abs(balance.residual)).toBeLessThan(1e-11);
  });

  test("the error follows the tolerance, in steps that grow as its fourth root", () => {
    const [loose, tight] = [1e-3, 1e-7].map((tolerance) => {
      const solution = waving({ tolerance });
      expect(solution.errorFrom(wave).max).toBeLessThan(5 * tolerance);
      expect(Math.abs(solution.balance.residual)).toBeLessThan(1e-10);
      return solution.steps;
    });
    expect(tight).toBeLessThan(12 * loose);
  });

  test("a huge step leaves nothing of a checkerboard, or of a jump at the boundary", () => {
    const { min, max } = solve(square(8), {
      diffusion: 1,
      initial: (x, y) => Math.cos(8 * Math.PI * (x + y)),
      boundary: { default: { value: 3 } },
      scheme: { reconstruction, convection: "central" },
      time: { end: 1e6, steps: 1, scheme },
    });
    expect(Math.max(3 - min, max - 3)).toBeLessThan(1e-5);
  });

  test.each([{}, { penalty: 1e4 }])("it conserves through a front, bounds %j, an event and a switch", (penalty) => {
    const { balance, integral, max } = solve(square(8), {
      form: "conservative",
      diffusion: 1e-3,
      velocity: [1, 0.3],
      decay: 0.2,
      source: (_x, _y, t) => (t < 0.23 ? 3 : 0),
      boundary: { left: { value: (_x, _y, t) => 0.3 * Math.sin(4 * t) }, bottom: { flux: 0.1 } },
      constraints: { upper: 0.4, ...penalty },
      scheme: { reconstruction },
      time: { end: 0.5, steps: 8, scheme, events: [{ time: 0.3, apply: (u) => u.set(u.map((value) => 0.9 * value)) }] },
    });
    expect(balance.bounds).toBeLessThan(-0.01);
    expect(max).toBeLessThan(0.4 + 1e-4);
    expect(Math.abs(balance.residual)).toBeLessThan(1e-8);
    expect(balance.storage).toBeCloseTo(integral, 12);
  });
});

test("a nonlocal term is of fourth order", () => {
  // u_t = cos(t) · mean(u)
  const nonlocal = (u, t, out) => out.fill((Math.cos(t) * u.reduce((a, b) => a + b)) / u.length);
  const run = (steps) => solve(square(2), { initial: 1, nonlocal, time: { end: 2, steps, scheme } });
  expect(order((level) => run(2 ** level).errorFrom(() => Math.exp(Math.sin(2))).max, 4)).toBeGreaterThan(3.7);
});

test("a source that vanishes at the ends of a step is integrated, and not taken for an instability", () => {
  const source = (_x, _y, t) => 6 * t * (1 - t);
  const stepper = createStepper(square(2), { initial: 1e-9, source, time: { scheme } });
  stepper.step(1);
  expect(stepper.solution().max).toBeCloseTo(1 + 1e-9, 9);
});

test("a stepper takes the steps of solve, and forgets its rate when u or the equation changes", () => {
  const problem = { decay: 1, initial: 1, source: (_x, _y, t) => t };
  const stepper = createStepper(mesh, { ...problem, time: { scheme } });
  const advance = () => {
    for (let step = 0; step < 8; step++) stepper.step(1 / 16);
  };
  advance();
  expect(stepper.values).toEqual(solve(mesh, { ...problem, time: { end: 0.5, steps: 8, scheme } }).values);
  stepper.values.fill(5);
  advance();
  const reached = 5.5 * Math.exp(-0.5);
  expect(stepper.values[0]).toBeCloseTo(reached, 6);
  stepper.update({ decay: 2, source: 0 });
  advance();
  expect(stepper.values[0]).toBeCloseTo(reached * Math.exp(-1), 6);
  expect(Math.abs(stepper.solution().balance.residual)).toBeLessThan(1e-9);
});

test("with a tolerance, most steps keep the size of the one before", () => {
  const times = [0];
  const time = { end: 5, tolerance: 1e-7, scheme, rannacher: 1 };
  const { max } = solve(square(2), { decay: 1, initial: 1, time, onStep: (state) => times.push(state.time) });
  const sizes = new Set(times.slice(1).map((t, k) => (t - times[k]).toPrecision(9)));
  expect(sizes.size).toBeLessThan(times.length / 2);
  expect(max).toBeCloseTo(Math.exp(-5), 6);
});

test("options with no meaning beside it are refused by name", () => {
  const time = { end: 1, steps: 1, scheme };
  expect(() => solve(mesh, { time: { ...time, theta: 1 } })).toThrow(/time\.theta.*fourth-order/);
  expect(() => solve(mesh, { time, scheme: { bounded: true } })).toThrow(/scheme\.bounded.*fourth-order/);
});
