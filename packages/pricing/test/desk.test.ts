import { describe, expect, test } from "vitest";
import { price } from "../src/index.ts";
import { callOnMax, pair, single } from "./fixtures.ts";

const stock = { ...single, dividendYield: 0.02, volatility: 0.25 };
const call = { type: "call", strike: 100, expiry: 1 };
const exact = { type: "closed-form" };
const priced = (model, contract, rest = {}) => price({ model, contract, ...rest });
const worth = (model, contract, rest = {}) => priced(model, contract, rest).price;
const near = (value, expected, by) => expect(Math.abs(value - expected)).toBeLessThan(by);

describe("barriers", () => {
  // From QuantLib's AnalyticBarrierEngine.
  test.each([
    ["call", { lower: 90, knock: "in" }, 3.9128267],
    ["put", { upper: 120, knock: "in" }, 2.2280821],
    ["call", { lower: 90 }, 10.1354312],
    ["put", { upper: 120 }, 8.8911398],
  ])("a %s with %j and a rebate", (type, barrier, value) => {
    const contract = { ...call, type, barrier: { ...barrier, rebate: 3 } };
    const found = priced(stock, contract, { relativeTolerance: 1e-6 });
    near(found.price, value, 1e-4);
    expect(found.errorEstimate).toBeLessThan(1e-4);
    near(worth(stock, contract, { method: { type: "finite-difference" } }), value, 3e-3);
  });

  test("a look at expiry alone makes a sum of plain options, and an earlier one leaves the payoff whole", () => {
    const [plain, above, digital] = [
      call,
      { ...call, strike: 120 },
      { ...call, type: "digital-call", strike: 120 },
    ].map((contract) => worth(stock, contract, { method: exact }));
    near(
      worth(stock, { ...call, barrier: { upper: 120, dates: [1, 1], rebate: 3 } }),
      plain - above - 17 * digital,
      1e-4,
    );
    near(worth(stock, { ...call, barrier: { upper: 120, dates: [0.01] } }), plain, 1e-4);
  });

  test("a barrier that is passed today has paid its rebate, or begun the option", () => {
    expect(worth(stock, { ...call, barrier: { lower: 101, rebate: 3 } })).toBe(3);
    expect(worth(stock, { ...call, barrier: { lower: 101, rebate: 3, dates: [0, 1] } })).toBe(3);
    near(
      worth(stock, { ...call, barrier: { lower: 101, rebate: 3, knock: "in" } }),
      worth(stock, call, { method: exact }),
      1e-4,
    );
  });

  test("without interest, a digital whose rebate is 1 pays 1 for certain, with jumps and dividends too", () => {
    const jumps = { type: "merton", intensity: 1, mean: -0.2, deviation: 0.2 };
    const model = { ...stock, rate: 0, jumps, dividends: [{ time: 0.5, amount: 5 }] };
    const contract = { type: "digital-call", strike: 0, expiry: 1, barrier: { lower: 90, upper: 130, rebate: 1 } };
    near(worth(model, contract, { tolerance: 1e-3 }), 1, 1e-4);
  });
});

describe("curves", () => {
  const rate = { until: [0.5, 2], values: [0.08, 0.01] };
  const volatility = { until: [0.25, 1], values: [0.4, 0.2] };
  const curved = { ...single, rate, volatility };

  test("an American put agrees with QuantLib's finite differences, extrapolated from 2000 and 4000 steps", () => {
    near(worth(curved, { ...call, type: "put", exercise: "american" }, { tolerance: 1e-3 }), 8.7247, 1e-3);
  });

  test("stepping through the curves gives the closed form's price and Greeks", () => {
    const [known, ...others] = [exact, undefined, { type: "finite-difference" }].map((method) =>
      price({ model: curved, contract: call, method }, { sensitivities: true }),
    );
    near(known.price, worth({ ...single, rate: 0.045, volatility: Math.sqrt(0.07) }, call, { method: exact }), 1e-12);
    for (const found of others) {
      for (const key of ["price", "theta", "vega", "rho"]) near(Number(found[key]) / Number(known[key]), 1, 1e-3);
    }
  });

  test.each([
    ["a day's step", (_, t) => (t > 0.3 && t <= 0.3 + 1 / 365 ? 2 : 0.2), 0.04 + 3.96 / 365],
    [
      "a smooth spike",
      (_, t) => Math.sqrt(0.04 + 4 * Math.exp(-(((t - 0.3) / 0.002) ** 2))),
      0.04 + 0.008 * Math.sqrt(Math.PI),
    ],
  ])("a function with %s counts in full", (_, local, variance) => {
    const known = worth({ ...single, volatility: Math.sqrt(variance) }, call, { method: exact });
    near(worth({ ...single, volatility: { local } }, call, { tolerance: 1e-3 }), known, 1e-3);
  });
});

test("a digital put and call together pay 1", () => {
  for (const [model, contract] of [
    [stock, call],
    [pair, callOnMax],
  ]) {
    const [put, digital] = ["digital-put", "digital-call"].map((type) =>
      worth(model, { ...contract, type }, { method: exact }),
    );
    near(put + digital, Math.exp(-0.05 * contract.expiry), 1e-10);
    near(worth(model, { ...contract, type: "digital-put" }, { tolerance: 1e-3 }), put, 1e-3);
  }
});

test.each([
  [{ model: { ...single, rate: { until: [1], values: [0] } }, method: { type: "lattice" } }, /curve of rates/],
  [{ model: { ...single, rate: { until: [1, 0.5], values: [0] } } }, /one for each time.*increasing/s],
  [{ model: { ...single, volatility: { until: [1], values: [-1] } } }, /values.0.*at least 0/],
  [{ contract: { ...call, exercise: "american", barrier: { lower: 90, knock: "in" } } }, /knock-in with early/],
  [{ contract: { ...call, barrier: { lower: 90, dates: [2], every: 1 } } }, /place of every.*after the expiry/s],
  [{ relativeTolerance: 1e-6, tolerance: 1 }, /Remove one/],
  [{ relativeTolerance: 1e-6, method: { type: "lattice" } }, /can't price to a tolerance/],
])("%j is refused", (change, message) => {
  expect(() => price({ model: single, contract: call, ...change })).toThrow(message);
});

test("percentages are asked about, but not a day of news", () => {
  const warningsOf = (change) => priced({ ...single, ...change }, call, { method: exact }).warnings.join();
  expect(warningsOf({ rate: 5, volatility: 20 })).toMatch(/write 0.05.*write 0.2/);
  expect(warningsOf({ volatility: { until: [1 / 365, 1], values: [6, 0.2] } })).toBe("");
});
