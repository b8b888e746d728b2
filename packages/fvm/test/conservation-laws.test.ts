import { grid } from "trivol/mesh";
import { expect, test } from "vitest";
import { solve } from "../src/index.ts";
import { law } from "./laws.ts";

const { sqrt, tanh, log2, abs } = Math;
const strip = (cells) => grid({ x: [0, 1], y: [0, 2 / cells], cells: [cells, 2] });
const carried = (speed) => ({ form: "conservative", velocity: [law("u", speed), 0] });
const burgers = carried((u) => u / 2);
const expectWithin = ({ min, max }, low, high) => expect(Math.max(low - min, max - high)).toBeLessThan(1e-7);

test("Burgers's shock moves at the right speed, and stays in range", () => {
  const solution = solve(strip(40), {
    ...burgers,
    initial: (x) => Number(x < 0.21),
    boundary: { left: { value: 1 } },
    time: { end: 1, steps: 40, scheme: "implicit" },
  });
  expect(solution.integral / 0.05).toBeCloseTo(0.7125, 3);
  expect(solution.at(0.6, 0.025)).toBeGreaterThan(0.95);
  expect(solution.at(0.8, 0.025)).toBeLessThan(0.01);
  expectWithin(solution, 0, 1);
  expect(solution.steps).toBe(40);
});

test("a queue of traffic opens in a fan, though its waves run against V", () => {
  const [coarse, fine] = [20, 40].map((cells) => {
    const time = { end: 0.3, steps: 0.75 * cells };
    const solution = solve(strip(cells), { ...carried((u) => 1 - u), initial: (x) => Number(x < 0.501), time });
    const fan = (x) => 0.5 - (x - 0.5 - 0.5 / cells) / 0.6;
    expectWithin(solution, 0, 1);
    return Math.max(...[0.35, 0.5, 0.65].map((x) => abs(solution.at(x, 1 / cells) - fan(x))));
  });
  // A jump that stayed would be wrong by the same amount on both meshes.
  expect(log2(coarse / fine)).toBeGreaterThan(0.5);
});

test("Buckley and Leverett's front has Welge's height and speed", () => {
  // f = u² / (u² + (1 − u)²) has its tangent from 0 at u = 1/√2, of slope (1 + √2) / 2.
  const solution = solve(strip(50), {
    ...carried((u) => u / (u * u + (1 - u) ** 2)),
    boundary: { left: { value: 1 } },
    time: { end: 0.5, steps: 70 },
  });
  const front = (1 + sqrt(2)) / 4;
  expect(abs(solution.at(front - 0.05, 0.02) - sqrt(0.5))).toBeLessThan(0.04);
  expect(solution.at(front + 0.06, 0.02)).toBeLessThan(0.02);
  expectWithin(solution, 0, 1);
});

test("a viscous shock converges at second order", () => {
  const exact = (x, _y, t) => 0.5 - 0.5 * tanh((x - 0.3 - t / 2) / 0.12);
  const problem = { ...burgers, diffusion: 0.03, initial: exact, boundary: { default: { value: exact } } };
  const [coarse, fine] = [12, 24].map(
    (cells) =>
      solve(grid({ x: [0, 1], y: [0, 0.5], cells: [cells, cells / 2] }), {
        ...problem,
        time: { end: 0.4, steps: cells / 2 },
      }).errorFrom(exact).l2,
  );
  expect(log2(coarse / fine)).toBeGreaterThan(1.7);
});
