import { describe, expect, test } from "vitest";
import { price } from "../src/index.ts";

const model = { type: "black-scholes", spot: 100, rate: 0.05, volatility: 0.2 };
const call = { type: "call", strike: 100, expiry: 1 };
const put = { ...call, type: "put" };
const grid = (scheme, nodes, steps, more) => ({ type: "finite-difference", scheme, nodes, steps, ...more });
const exactly = (request, options) => price({ ...request, method: { type: "closed-form" } }, options);

test.each([
  ["crank-nicolson", 2],
  ["keller-box", 2],
  ["hybrid", 2],
  ["fitted-box", 2],
  ["implicit", 1],
  ["fitted", 1],
])("%s converges at order %d", (scheme, order) => {
  const exact = exactly({ model, contract: call }).price;
  const [coarse, fine] = [400, 800].map(
    (cells) => price({ model, contract: call, method: grid(scheme, cells + 1, cells / 8) }).price - exact,
  );
  expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.1);
});

test("at a volatility of 0.001, Crank–Nicolson's gamma oscillates and the fitted scheme's does not", () => {
  const request = { model: { ...model, rate: 0.06, volatility: 0.001 }, contract: { ...call, strike: 106 } };
  const gamma = (scheme) => price({ ...request, method: grid(scheme, 101, 100) }).surface().greeks.gamma;
  const signChanges = (values) => values.filter((value, i) => value * values[i - 1] < -1e-8).length;
  expect(signChanges(gamma("crank-nicolson"))).toBeGreaterThan(3);
  expect(Math.min(...gamma("crank-nicolson"))).toBeLessThan(-0.1);
  expect(Math.min(...gamma("fitted"))).toBeGreaterThan(-1e-6);
});

test.each(["hybrid", "fitted-box"])("at a volatility of 0.001, %s keeps delta in range and does not warn", (scheme) => {
  const request = { model: { ...model, rate: 0.06, volatility: 0.001 }, contract: { ...call, strike: 106 } };
  const valuation = price({ ...request, method: grid(scheme, 101, 100) });
  const { delta } = valuation.surface().greeks;
  expect(Math.min(...delta)).toBeGreaterThan(0);
  expect(Math.max(...delta)).toBeCloseTo(1, 3);
  expect(valuation.warnings).toEqual([]);
});

test("smoothing leaves a payoff alone where it is straight, however wide the grid", () => {
  const request = { model: { ...model, volatility: 1 }, contract: { ...call, expiry: 10 } };
  expect(Math.abs(price({ ...request, method: grid() }).price - exactly(request).price)).toBeLessThan(0.01);
});

test("without smoothing, long Crank–Nicolson steps spoil gamma at the strike", () => {
  const error = (smoothing) =>
    price({ model, contract: call, method: grid("crank-nicolson", 401, 20, { smoothing }) }).gamma[0][0] -
    exactly({ model, contract: call }).gamma[0][0];
  expect(Math.abs(error(true))).toBeLessThan(1e-4);
  expect(Math.abs(error(false))).toBeGreaterThan(0.01);
});

describe.each(["crank-nicolson", "keller-box"])("%s", (scheme) => {
  test("gives the Greeks and sensitivities of the closed form", () => {
    const [found, exact] = [grid(scheme), { type: "closed-form" }].map((method) =>
      price({ model, contract: { ...call, strike: 105 }, method }, { sensitivities: true }),
    );
    for (const key of ["price", "delta", "gamma", "theta", "vega", "rho"])
      expect(Math.abs([found[key]].flat(2)[0] / [exact[key]].flat(2)[0] - 1), key).toBeLessThan(5e-4);
  });

  const jumps = { type: "merton", intensity: 0.5, mean: -0.1, deviation: 0.2 };
  const coupon = { amount: 2.5, every: 0.5 };
  test.each(
    Object.entries({
      "an American put": { contract: { ...put, exercise: "american" } },
      "a Bermudan put": { contract: { ...put, exercise: [0.1, 0.37, 0.8] } },
      "a continuous barrier": { contract: { ...call, barrier: { lower: 90, upper: 140 } } },
      "a discrete barrier": { contract: { ...call, barrier: { lower: 90, every: 0.25 } } },
      "a digital": { contract: { ...call, type: "digital-call", strike: 103 } },
      "a custom payoff": { contract: { type: "custom", expiry: 1, payoff: (spot) => Math.abs(spot - 97) } },
      "a cash dividend": { model: { ...model, dividends: [{ time: 0.3, amount: 4 }] } },
      "local volatility": { model: { ...model, volatility: (spot, time) => (2 + time) / Math.sqrt(spot) } },
      jumps: { model: { ...model, jumps } },
      "a convertible": {
        contract: { type: "convertible", face: 100, expiry: 2, conversionRatio: 1, callPrice: 130, coupon },
      },
    }),
  )("agrees with the automatic method on %s, with the nodes and steps asked for", (_, changes) => {
    const request = { model, contract: call, ...changes };
    const found = price({ ...request, method: grid(scheme, 400, 203) });
    expect(Math.abs(found.price - price({ ...request, tolerance: 2e-4 }).price)).toBeLessThan(2e-3);
    expect([found.nodes, found.steps]).toEqual([400, 203]);
  });
});

test("fewer steps than dates are refused, with a count that serves", () => {
  const contract = { ...call, barrier: { lower: 90, every: 0.1 } };
  expect(() => price({ model, contract, method: grid("implicit", 51, 4) })).toThrow(/Give 10 or more/);
});
