import { price, SolverError } from "trivol/pricing";
import { describe, expect, test } from "vitest";
import { callOnMax, heston, pair, single } from "./fixtures.ts";
import { randomContracts } from "./random-contracts.ts";

const call = { type: "call", strike: 100, expiry: 1 };
const put = { ...call, type: "put" };

const exact = (model, contract, options = {}) => price({ model, contract, method: { type: "closed-form" } }, options);

function expectPrice(model, contract, reference, tolerance) {
  const found = price({ model, contract, tolerance });
  expect(Math.abs(found.price - reference)).toBeLessThan(tolerance);
  expect(found.errorEstimate).toBeLessThanOrEqual(tolerance);
}

/** E[f(S)] after a time under `single`, by the midpoint rule in the normal variable. */
function expectation(f, time) {
  let sum = 0;
  for (let z = -8 + 0.01; z < 8; z += 0.02)
    sum += 0.02 * Math.exp((-z * z) / 2) * f(100 * Math.exp(0.03 * time + 0.2 * Math.sqrt(time) * z));
  return (Math.exp(-0.05 * time) * sum) / Math.sqrt(2 * Math.PI);
}

describe("against closed forms", () => {
  test.each(randomContracts(24).map((request, k) => [k, request]))("random European %d", (_, { model, contract }) => {
    expectPrice(model, contract, exact(model, contract).price, 1e-3);
  });

  test("the Greeks", () => {
    const found = price({ model: pair, contract: callOnMax, tolerance: 1e-4 }, { sensitivities: true });
    const wanted = exact(pair, callOnMax, { sensitivities: true });
    for (const key of ["delta", "gamma", "theta", "vega", "rho"]) {
      expect([found[key]].flat(2)).toEqual([wanted[key]].flat(2).map((value) => expect.closeTo(value, 3)));
    }
  });

  test.each([
    [{ correlation: 1 }, 1e-3],
    [{ correlation: -1 }, 1e-3],
    [{ volatility: [0, 0.3] }, 1e-3],
    [{ volatility: [0, 0] }, 1e-6],
  ])("the limit %j", (change, tolerance) => {
    const model = { ...pair, ...change };
    expectPrice(model, callOnMax, exact(model, callOnMax).price, tolerance);
  });

  test("a vega that differences can't find is a warning", () => {
    const model = { ...pair, volatility: [0, 0.3] };
    const warningsOf = (options) => price({ model, contract: callOnMax, tolerance: 0.01 }, options).warnings;
    expect(exact(model, callOnMax, { sensitivities: true }).vega[0]).toBeLessThan(-1);
    expect(warningsOf({ sensitivities: true })).toEqual([expect.stringContaining("vega of a volatility of 0")]);
    expect(warningsOf({})).toEqual([]);
  });

  test("a continuous barrier, by reflection", () => {
    const image = 0.9 ** (0.1 / 0.04 - 1) * exact({ ...single, spot: 81 }, call).price;
    expectPrice(single, { ...call, barrier: { lower: 90 } }, exact(single, call).price - image, 1e-5);
  });

  test("a volatility that varies in time acts as its root mean square", () => {
    const model = { ...single, volatility: (_, t) => 0.1 + 0.3 * t };
    expectPrice(model, call, exact({ ...single, volatility: Math.sqrt(0.07) }, call).price, 1e-4);
  });

  test("a volatility of 20 / S, without drift, is Bachelier's", () => {
    const model = { ...single, rate: 0, volatility: (spot) => Math.min(20 / spot, 2) };
    expectPrice(model, call, 20 / Math.sqrt(2 * Math.PI), 1e-4);
  });

  test("a caller's payoff", () => {
    const straddle = exact(single, call).price + exact(single, put).price;
    expectPrice(single, { type: "custom", payoff: (x) => Math.abs(x - 100), expiry: 1 }, straddle, 1e-4);
    expectPrice(pair, { type: "custom", payoff: (x, y) => x * y, expiry: 1 }, 1600 * Math.exp(0.05 + 0.021), 1e-2);
  });
});

describe("against quadrature", () => {
  const later = (spot, contract) => exact({ ...single, spot }, { ...contract, expiry: 0.5 }).price;

  test("a Bermudan", () => {
    expectPrice(
      single,
      { ...put, exercise: [0.5] },
      expectation((spot) => Math.max(100 - spot, later(spot, put)), 0.5),
      5e-4,
    );
  });

  test("a cash dividend, and exercise just before it", () => {
    const model = { ...single, dividends: [{ time: 0.5, amount: 7 }] };
    expectPrice(
      model,
      call,
      expectation((spot) => later(spot - 7, call), 0.5),
      1e-4,
    );
    expectPrice(
      model,
      { ...call, exercise: "american" },
      expectation((spot) => Math.max(spot - 100, later(spot - 7, call)), 0.5),
      5e-4,
    );
  });
});

describe("against published values", () => {
  test("Zvan's discrete double barrier", () => {
    expectPrice(pair, { ...callOnMax, barrier: { lower: 30, upper: 50, every: 0.025 } }, 1.74386, 2e-3);
  });

  test("the American put on the minimum", () => {
    const model = { ...pair, volatility: [0.3, 0.3], correlation: 0.5 };
    expectPrice(model, { type: "put", underlying: "min", strike: 40, expiry: 0.5, exercise: "american" }, 4.3474, 2e-3);
  });

  test("Clarke and Parrott's Heston puts", () => {
    expectPrice(heston, { type: "put", strike: 10, expiry: 0.25 }, 0.5014657, 1e-4);
    expectPrice(heston, { type: "put", strike: 10, expiry: 0.25, exercise: "american" }, 0.52003, 5e-4);
  });

  test("a long Heston call whose variance clings to zero, against Lewis's integral", () => {
    const variance = { variance: 0.084, reversion: 0.3, longVariance: 0.023, volOfVariance: 1, correlation: -0.81 };
    const model = { type: "heston", spot: 100, rate: 0.017, ...variance };
    expectPrice(model, { type: "call", strike: 120, expiry: 5 }, 3.223034, 0.01);
  });

  test("an Asian, in one factor and in two", () => {
    const [model, asian] = [
      { ...single, rate: 0.1, volatility: 0.1 },
      { ...call, underlying: "average", expiry: 0.25 },
    ];
    expectPrice(model, asian, 1.851592, 1e-4);
    expectPrice({ ...model, volatility: () => 0.1 }, asian, 1.851592, 5e-2);
  });

  test("Zvan's convertible", () => {
    const model = {
      type: "stock-and-rate",
      spot: 50,
      rate: 0.04,
      volatility: 0.25,
      reversion: 0.58,
      longRate: 0.0345,
      rateVolatility: 0.03,
      correlation: -0.5,
    };
    const bond = {
      type: "convertible",
      face: 100,
      expiry: 10,
      conversionRatio: 2,
      callPrice: 105,
      coupon: { amount: 2.5, every: 0.5 },
    };
    expectPrice(model, bond, 104.231, 0.02);
  });
});

describe("invariants", () => {
  test("an Asian call less its put is a forward on the average, in delta too", () => {
    const [bought, sold] = [call, put].map((contract) =>
      price({ model: single, contract: { ...contract, underlying: "average" }, tolerance: 1e-5 }),
    );
    const share = (1 - Math.exp(-0.05)) / 0.05;
    expect(bought.price - sold.price).toBeCloseTo(100 * (share - Math.exp(-0.05)), 4);
    expect(bought.delta[0] - sold.delta[0]).toBeCloseTo(share, 5);
  });

  test("a put just above the perpetual boundary keeps its small premium", () => {
    // The perpetual put is (K − B) (S / B)^−γ, with γ = 2r / σ² and B = γK / (1 + γ). Twelve years are as good.
    const [power, boundary] = [10, 1000 / 11];
    const reference = (100 - boundary) * (91.2 / boundary) ** -power;
    expectPrice({ ...single, rate: 0.2, spot: 91.2 }, { ...put, expiry: 12, exercise: "american" }, reference, 1e-3);
  });

  test("the surface shows one exercise region, and a gamma that never turns negative", () => {
    const { spots, exercise, greeks } = price({
      model: single,
      contract: { ...put, exercise: "american" },
      tolerance: 1e-3,
    }).surface();
    const last = exercise.lastIndexOf(1);
    expect(exercise.indexOf(0)).toBe(last + 1);
    expect(Math.abs(spots[last] - 81)).toBeLessThan(1);
    expect(Math.min(...greeks.gamma)).toBeGreaterThan(-1e-9);
  });

  test("a contract that has ended is worth its payoff, or nothing", () => {
    expect(price({ model: { ...single, spot: 110 }, contract: { ...call, expiry: 0 } })).toMatchObject({
      price: 10,
      delta: [1],
    });
    expect(price({ model: single, contract: { ...call, barrier: { upper: 95 } } }).price).toBe(0);
  });

  test("a tolerance out of reach fails, with the best price", () => {
    const attempt = () => price({ model: single, contract: call, tolerance: 1e-15 });
    expect(attempt).toThrow(SolverError);
    expect(attempt).toThrow(/10\.450583.*estimate/);
  });
});

test("a far call under a skewed Heston model, whose grid has two sharp foci, has the value of Lewis's integral", () => {
  const model = {
    ...{ type: "heston", spot: 4500, rate: -0.0093, dividendYield: 0.005, variance: 0.01 },
    ...{ reversion: 0.44, longVariance: 0.013, volOfVariance: 0.69, correlation: -0.9 },
  };
  const found = price({ model, contract: { type: "call", strike: 5125.7, expiry: 0.25 }, tolerance: 0.005 });
  expect(Math.abs(found.price - 0.00168)).toBeLessThan(found.errorEstimate);
});
