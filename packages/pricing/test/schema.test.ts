import { expect, test } from "vitest";
import { InputError, withEntry } from "#input";
import { checkRequest } from "../src/request/schema.ts";

const call = { type: "call", strike: 100, expiry: 1 };
const bond = { type: "convertible", face: 100, expiry: 10, conversionRatio: 2 };
const one = { model: { type: "black-scholes", rate: 0.05, spot: 100, volatility: 0.2 }, contract: call };
const two = { model: { ...one.model, spot: [100, 90] }, contract: { ...call, underlying: "max" } };
const heston = {
  model: { type: "heston", rate: 0, spot: 100, variance: 0.04, reversion: 2, longVariance: 0.04, volOfVariance: 0.3 },
  contract: call,
};
const convertible = {
  model: { ...one.model, type: "stock-and-rate", reversion: 0.5, longRate: 0.03, rateVolatility: 0.03 },
  contract: bond,
};
const cases = { one, two, heston, convertible };

const changed = (name, changes) =>
  Object.entries(changes).reduce((data, [key, value]) => withEntry(data, key.split("."), value), cases[name]);

function mistakesIn(data) {
  try {
    checkRequest(data);
    return {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return Object.fromEntries(error.mistakes.map(({ path, message }) => [path.join("."), message]));
  }
}

test.each([
  ["one", { "contract.expiry": 0, "model.volatility": 0, "contract.strike": 0, "model.rate": -0.02 }],
  ["one", { "model.spot": [100], "model.volatility": [0.2], "contract.underlying": "average" }],
  ["one", { "contract.exercise": [0, 0.1 + 0.2], "contract.expiry": 0.3 }],
  ["one", { contract: bond }],
  ["two", { "model.correlation": 1, "model.dividendYield": 0.01, "model.dividends": [{ time: 0.5, amount: 1 }] }],
  ["two", { "model.correlation": -1, "model.volatility": [0.1, (price) => 2 / Math.sqrt(price)] }],
  ["two", { "contract.underlying": "spread", "contract.strike": -5 }],
  ["two", { "contract.underlying": "basket", "contract.weights": [1, -2], "contract.strike": -5 }],
  ["two", { contract: { type: "custom", payoff: Math.hypot, expiry: 1, barrier: { upper: 200, every: 1 / 365 } } }],
  ["heston", { contract: bond }],
  ["convertible", { "model.ratePower": 0, "model.rate": -0.01 }],
])("%s with %o is taken as it is", (name, changes) => {
  const request = changed(name, changes);
  expect(checkRequest(request)).toEqual(request);
});

test.each([
  ["one", { "model.spot": 0 }, "model.spot", /more than 0/],
  ["one", { "model.spot": [1, 2, 3] }, "model.spot", /one asset or two/],
  ["one", { "model.rate": Infinity }, "model.rate", /found Infinity/],
  ["one", { "model.rate": () => 0.05 }, "model.rate", /expected a number/],
  ["one", { "model.volatility": NaN }, "model.volatility", /found NaN/],
  ["one", { "model.volatility": "20%" }, "model.volatility", /expected a number/],
  ["one", { "model.volatility": -0.2 }, "model.volatility", /at least 0/],
  ["one", { "model.volatility": [0.1, 0.2] }, "model.volatility", /2 assets, but model.spot has 1/],
  ["one", { "model.dividends": [{ time: 0.5, amount: [1, 2] }] }, "model.dividends.0.amount", /2 assets/],
  ["one", { "model.correlation": 0.5 }, "model.correlation", /two assets/],
  ["one", { "model.type": "blackscholes" }, "model.type", /Did you mean "black-scholes"/],
  ["one", { model: undefined }, "model", /missing/],
  ["one", { "contract.underlying": "max" }, "contract.underlying", /needs two assets/],
  ["one", { "contract.strike": -1 }, "contract.strike", /at least 0/],
  ["one", { "contract.exercise": "bermudan" }, "contract.exercise", /a list of times/],
  ["one", { "contract.exercise": [0.5, 1.5] }, "contract.exercise.1", /after the expiry/],
  ["one", { "contract.barrier": { every: 0.1 } }, "contract.barrier", /no level/],
  ["one", { "contract.barrier": { lower: 90, upper: 90 } }, "contract.barrier.lower", /less than upper/],
  ["one", { "contract.barrier": { lower: 90, every: 1e-9 } }, "contract.barrier.every", /limit of 20,000 dates/],
  ["one", { contract: { type: "custom", payoff: "x", expiry: 1 } }, "contract.payoff", /only the library/],
  ["one", { tolerance: 0 }, "tolerance", /more than 0/],
  ["one", { method: { type: "closed-form", steps: 10 } }, "method.steps", /unknown key/],
  ["two", { "model.correlation": 1.2 }, "model.correlation", /at most 1/],
  ["two", { "model.dividendYield": [0.01] }, "model.dividendYield", /1 asset, but model.spot has 2/],
  ["two", { "model.volatility": [0.1, -0.1] }, "model.volatility.1", /at least 0/],
  ["two", { "contract.underlying": undefined }, "contract.underlying", /missing/],
  ["two", { "contract.underlying": "average" }, "contract.underlying", /one asset/],
  ["two", { "contract.underlying": "basket" }, "contract.weights", /missing/],
  ["two", { "contract.underlying": "baskets", "contract.weights": [1, 1] }, "contract.underlying", /Did you mean/],
  ["two", { "contract.weights": [1, 1] }, "contract.weights", /only a basket/],
  ["two", { contract: bond }, "contract.type", /one asset/],
  ["heston", { "contract.underlying": "average" }, "contract.underlying", /black-scholes/],
  ["convertible", { "model.rate": -0.01 }, "model.rate", /ratePower: 0/],
  ["convertible", { "model.volatility": () => 0.2 }, "model.volatility", /expected a number/],
  ["convertible", { "contract.coupon": { amount: 1, every: 1e-6 } }, "contract.coupon.every", /limit/],
])("%s with %o has one mistake, at %s", (name, changes, key, message) => {
  expect(mistakesIn(changed(name, changes))).toEqual({ [key]: expect.stringMatching(message) });
});

test("mistakes in single keys and between keys come together, whatever the letter case", () => {
  const changes = {
    "model.correlation": 2,
    "contract.strik": 1,
    "contract.underlying": "Basket",
    "contract.exercise": [2],
  };
  const keys = ["contract.exercise.0", "contract.strik", "contract.weights", "model.correlation"];
  expect(Object.keys(mistakesIn(changed("two", changes))).sort()).toEqual(keys);
});

test("any wrong kind of value at any key is an InputError", () => {
  const full = changed("two", {
    "model.dividends": [{ time: 0.5, amount: [1, 2] }],
    "contract.barrier": { lower: 50, every: 0.1 },
    "contract.exercise": [0.5],
    method: { type: "finite-volume", nodes: 33 },
  });
  const pathsIn = (data) =>
    typeof data === "object"
      ? [[], ...Object.entries(data).flatMap(([key, entry]) => pathsIn(entry).map((path) => [key, ...path]))]
      : [[]];
  for (const path of pathsIn(full)) {
    for (const value of [null, true, "text", NaN, [null], { key: 1 }]) {
      expect(() => checkRequest(withEntry(full, path, value)), `${path} = ${value}`).toThrow(InputError);
    }
  }
});

test("a method with no type is finite volumes", () => {
  expect(checkRequest(changed("two", { "method.nodes": 33 })).method).toEqual({ type: "finite-volume", nodes: 33 });
});
