import { price, SolverError } from "trivol/pricing";
import { describe, expect, test } from "vitest";
import { refuseArbitrage } from "../src/results/arbitrage.ts";
import { arbitrageBounds } from "../src/results/bounds.ts";
import { pair, single } from "./fixtures.ts";
import { randomContracts } from "./random-contracts.ts";

const call = { type: "call", strike: 90, expiry: 2 };
const put = { type: "put", strike: 120, expiry: 2 };
const bond = { type: "convertible", face: 100, expiry: 2, conversionRatio: 0.5, coupon: { amount: 3, every: 1 } };
const discount = Math.exp(-0.1);
const average = (100 * (1 - discount)) / 0.1;
const randomRate = { ...single, type: "stock-and-rate", reversion: 1, longRate: 0.05, rateVolatility: 0.02 };
const paying = { ...single, dividends: [{ time: 1, amount: 4 }] };

test.each([
  ["a call", single, call, 100 - 90 * discount, 100],
  ["a call with a dividend", paying, call, 100 - 4 * Math.exp(-0.05) - 90 * discount, 100],
  ["a put", single, put, 120 * discount - 100, 120 * discount],
  ["an American put", single, { ...put, exercise: "american" }, 20, 120],
  ["a Bermudan put", single, { ...put, exercise: [1] }, 120 * Math.exp(-0.05) - 100, 120],
  ["a put at a negative rate", { ...single, rate: -0.05 }, put, 120 / discount - 100, 120 / discount],
  ["a digital", single, { ...call, type: "digital-call" }, 0, discount],
  ["an up-and-out call", single, { ...call, barrier: { upper: 130 } }, 0, 40 * discount],
  ["an Asian call", single, { ...call, underlying: "average" }, average - 90 * discount, average],
  [
    "an American Asian call",
    single,
    { ...call, underlying: "average", exercise: "american" },
    average - 90 * discount,
    Infinity,
  ],
  ["a call on the maximum", pair, { ...call, strike: 30, underlying: "max" }, 40 - 30 * discount, 80],
  ["a call on the minimum", pair, { ...call, strike: 30, underlying: "min" }, 0, 40],
  ["a spread", pair, { ...call, strike: -5, underlying: "spread" }, 5 * discount, 40 + 5 * discount],
  ["a put under a positive random rate", randomRate, put, 0, 120],
  ["a put under Vasicek's rate", { ...randomRate, ratePower: 0 }, put, 0, Infinity],
  ["a convertible", single, bond, 103 * discount + 3 * Math.exp(-0.05), 156],
  ["a callable convertible", single, { ...bond, callPrice: 110 }, 100 * discount, 110],
  ["a custom payoff", single, { type: "custom", payoff: (spot) => -spot, expiry: 1 }, -Infinity, Infinity],
])("the bounds of %s", (_, model, contract, lower, upper) => {
  const bounds = arbitrageBounds({ model, contract });
  expect(bounds.lower).toBeCloseTo(lower, 10);
  expect(bounds.upper).toBeCloseTo(upper, 10);
});

test("exact prices are inside their bounds, at any volatility", () => {
  for (const { model, contract } of randomContracts(120)) {
    const { lower, upper } = arbitrageBounds({ model, contract });
    for (const volatility of [0, model.volatility, 5]) {
      const exact = price({ model: { ...model, volatility }, contract, method: { type: "closed-form" } }).price;
      expect(exact).toBeGreaterThanOrEqual(lower - 1e-9);
      expect(exact).toBeLessThanOrEqual(upper + 1e-9);
    }
  }
});

describe("a price outside its bounds", () => {
  test("is refused if its claimed error does not reach them", () => {
    const bounds = { lower: 10, upper: 100, notional: 100 };
    expect(() => refuseArbitrage(9.9, bounds, 0.01)).toThrow(/9.9, is below its no-arbitrage bound of 10/);
    expect(() => refuseArbitrage(100.1, bounds, 0.01)).toThrow(SolverError);
    expect(() => refuseArbitrage(9.995, bounds, 0.01)).not.toThrow();
  });

  test("makes the automatic method refine further", () => {
    // With no strike, the lesser of two assets is best taken at once.
    const model = { ...pair, rate: 0.096, spot: [100, 100.5], volatility: [0.22, 0.24], correlation: -0.31 };
    const contract = { type: "call", underlying: "min", strike: 0, expiry: 3, exercise: "american" };
    expect(price({ model, contract, tolerance: 0.1 }).price).toBeCloseTo(100, 6);
  });

  test("is kept with a warning on a grid of the user's choice", () => {
    const method = { type: "finite-difference", scheme: "implicit", steps: 1 };
    const found = price({ model: { ...single, rate: 0.2 }, contract: { ...call, strike: 50, expiry: 5 }, method });
    expect(found.price).toBeLessThan(100 - 50 / Math.E);
    expect(found.warnings).toContainEqual(expect.stringMatching(/below its no-arbitrage bound of 81.606/));
  });

  test("is refused on any grid if it is absurd", () => {
    const model = { ...pair, volatility: [0.2, 0.002] };
    const contract = { type: "call", underlying: "max", strike: 40, expiry: 1 };
    const method = { type: "lattice", scheme: "hull-white", steps: 100 };
    expect(() => price({ model, contract, method })).toThrow(/no-arbitrage bound.*broken down/);
  });
});
