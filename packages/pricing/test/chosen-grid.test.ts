import { grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { price } from "../src/price.ts";
import { callOnMax, heston, pair, putOnMin } from "./fixtures.ts";

const model = { ...pair, spot: [40, 42], volatility: [0.22, 0.35], correlation: -0.45 };
const run = (contract, method, changes = {}) => price({ model: { ...model, ...changes }, contract, method });
const square = (low, high, cells) => grid({ x: [low, high], y: [low, high], cells });

test.each([{}, { penalty: 1e6 }, { mesh: "irregular" }, { mesh: "rotated" }, { coordinates: "prices" }])(
  "a put that is exercised today has its payoff's Greeks: %j",
  (method) => {
    for (const spot of [9, 16]) {
      const found = run(
        { ...putOnMin, exercise: "american" },
        { nodes: 21, steps: 4, ...method },
        { spot: [spot, 42] },
      );
      expect([found.price, found.delta, found.gamma.flat(), found.theta]).toEqual([
        40 - spot,
        [-1, 0],
        [0, 0, 0, 0],
        0,
      ]);
    }
  },
);

test.each(["keller-box", "fitted-box"])("%s gives an American put's gamma and theta", (scheme) => {
  for (const nodes of [401, 801]) {
    const { gamma, theta } = price({
      model: { type: "black-scholes", rate: 0.06, spot: 1850, volatility: 0.28, dividendYield: 0.02 },
      contract: { type: "put", strike: 2000, expiry: 1, exercise: "american" },
      method: { type: "finite-difference", scheme, nodes, steps: (nodes - 1) / 2 },
    });
    // From differences of QuantLib's QdFpAmericanEngine.
    expect(gamma[0][0] / 8.98e-4).toBeCloseTo(1, 2);
    expect(theta / -65.5).toBeCloseTo(1, 2);
  }
});

describe("a mesh of the caller's own", () => {
  test.each([putOnMin, callOnMax])("is refused if it is in prices and does not say so: $type", (contract) => {
    expect(() => run(contract, { mesh: square(0, 160, 10) })).toThrow(/read as logarithms.*coordinates: prices/);
  });

  test("gets that hint where the prices are too small to be sure", () => {
    const { warnings } = run({ ...putOnMin, strike: 2 }, { mesh: square(0, 8, 10) }, { spot: [2, 2] });
    expect(warnings[0]).toMatch(/cell at the spot.*coordinates: prices/);
  });

  test.each([
    [square(35, 45, 6), /ends 0.\d+ standard deviations/],
    [square(0, 160, 8), /cell at the spot is [\d.]+ standard deviations/],
  ])("is warned of if it is too small or too coarse: %#", (mesh, message) => {
    expect(run(callOnMax, { mesh, coordinates: "prices" }).warnings).toContainEqual(expect.stringMatching(message));
  });

  test("may end near the spot at a variance of zero", () => {
    const mesh = grid({ x: [Math.log(10) - 1, Math.log(10) + 1], y: [0, 0.6], cells: 16 });
    const { warnings } = price({ model: heston, contract: { type: "put", strike: 10, expiry: 0.5 }, method: { mesh } });
    expect(warnings.join()).not.toMatch(/standard deviations/);
  });
});

test("a penalty with nothing to hold is warned of", () => {
  const warned = (exercise) => run({ ...putOnMin, exercise }, { nodes: 11, penalty: 1e6 }).warnings.join();
  expect(warned("european")).toMatch(/method.penalty does nothing/);
  expect(warned("american")).not.toMatch(/penalty/);
});

test("an overshoot is set against the projected payoff, and not a true price", () => {
  const digital = { ...callOnMax, type: "digital-call" };
  const { warnings } = run(digital, { nodes: 15, diagonal: "up", projection: "none" }, { correlation: -0.95 });
  expect(warnings.join()).toMatch(/leaves its range.*as projected on this mesh/);
});
