import { price, SolverError } from "trivol/pricing";
import { expect, test } from "vitest";
import { hestonValue } from "./heston-reference.ts";
import { seededUniform } from "./random-contracts.ts";

/** Case I of Andersen, "Simple and efficient simulation of the Heston stochastic volatility model" (2008). */
const model = {
  type: "heston",
  spot: 100,
  rate: 0,
  variance: 0.04,
  reversion: 0.5,
  longVariance: 0.04,
  volOfVariance: 1,
  correlation: -0.9,
};
const call = { type: "call", strike: 100, expiry: 10 };
const worth = 13.0846701;

test("a ten-year Heston call has the value of Heston's integral", () => {
  expect(hestonValue(model, call)).toBeCloseTo(worth, 6);
  const found = price({ model, contract: call, tolerance: 0.01 });
  expect(Math.abs(found.price - worth)).toBeLessThan(0.01);
  expect(found.warnings).toEqual([]);
});

test("long options under a volatile variance are within their tolerance", () => {
  const uniform = seededUniform(4242);
  // With no dividend, an American call is never exercised early.
  const kinds = [{ type: "call" }, { type: "put" }, { type: "digital-call" }, { type: "call", exercise: "american" }];
  for (const kind of [...kinds, ...kinds]) {
    const market = {
      ...model,
      rate: uniform(0, 0.06),
      variance: uniform(0.01, 0.3),
      reversion: uniform(0.1, 2),
      longVariance: uniform(0.01, 0.3),
      volOfVariance: uniform(1, 2.5),
      correlation: uniform(-0.9, 0.7),
    };
    const contract = { ...kind, strike: uniform(60, 160), expiry: uniform(10, 30) };
    const tolerance = kind.type === "digital-call" ? 2e-3 : 0.1;
    const found = price({ model: market, contract, tolerance }).price;
    expect(Math.abs(found - hestonValue(market, contract))).toBeLessThan(tolerance);
  }
});

test.each(["finite-difference", "finite-volume"])("a %s grid that is too coarse for it says so", (type) => {
  const found = price({ model, contract: call, method: { type, nodes: 41 } });
  expect(Math.abs(found.price / worth - 1)).toBeLessThan(0.1);
  expect(found.warnings).toContainEqual(expect.stringMatching(/spread too widely.*21 nodes/));
});

test("two assets whose far field drowns the price are refused", () => {
  const wild = { type: "black-scholes", spot: [100, 95], rate: 0, volatility: [3, 0.1] };
  const contract = { ...call, underlying: "max", expiry: 30, barrier: { lower: 50 } };
  expect(() => price({ model: wild, contract, tolerance: 0.5 })).toThrow(SolverError);
});
