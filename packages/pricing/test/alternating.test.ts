import { expect, test } from "vitest";
import { price } from "../src/index.ts";
import { hestonValue } from "./heston-reference.ts";

const model = { type: "heston", spot: 100, rate: 0.03, variance: 0.05, longVariance: 0.07 };

test.each([
  [
    "slow reversion",
    { reversion: 0.3, volOfVariance: 0.8, correlation: -0.85 },
    { type: "call", strike: 100, expiry: 7 },
  ],
  ["a long life", { reversion: 2, volOfVariance: 0.4, correlation: -0.5 }, { type: "put", strike: 150, expiry: 15 }],
  [
    "a positive correlation",
    { reversion: 1, volOfVariance: 0.6, correlation: 0.4 },
    { type: "call", strike: 130, expiry: 2 },
  ],
])("Heston's model with %s is within its estimate of Lewis's integral", (_, terms, contract) => {
  const found = price({ model: { ...model, ...terms }, contract, tolerance: 0.01 });
  expect(found.solver).toBe("adi");
  expect(Math.abs(found.price - hestonValue({ ...model, ...terms }, contract))).toBeLessThan(found.errorEstimate);
});

test("Heston's theta is the slope of Lewis's integral in time", () => {
  const own = { ...model, reversion: 2, volOfVariance: 0.9, correlation: -0.7 };
  const contract = { type: "put", strike: 103, expiry: 0.25 };
  const [sooner, later] = [0.249, 0.251].map((expiry) => hestonValue(own, { ...contract, expiry }));
  const { theta } = price({ model: own, contract, tolerance: 1e-3 });
  expect(theta / ((sooner - later) / 0.002)).toBeCloseTo(1, 2);
});

test("a barrier that pays the whole of a sure amount changes nothing", () => {
  const own = { ...model, rate: 0, reversion: 1, volOfVariance: 0.5, correlation: -0.6 };
  const contract = { type: "digital-call", strike: 1, expiry: 1, barrier: { lower: 90, rebate: 1 } };
  expect(price({ model: own, contract, tolerance: 1e-4 }).price).toBeCloseTo(1, 8);
});
