import { describe, expect, test } from "vitest";
import { closedForm } from "../src/methods/closed-form/closed-form.ts";
import { bivariateNormal, normal, normalDensity } from "../src/models/normal-distribution.ts";
import { callOnMax, pair, single } from "./fixtures.ts";
import { randomContracts } from "./random-contracts.ts";

const call = { type: "call", strike: 100, expiry: 1 };
const value = (model, contract) => closedForm({ model, contract }).price;

/** The tanh–sinh rule on each piece between the cuts, so that f may be rough at them. */
function quadrature(f, cuts) {
  const step = 1 / 64;
  return cuts.slice(1).reduce((total, high, k) => {
    const half = (high - cuts[k]) / 2;
    let sum = 0;
    for (let t = -3.25; t <= 3.25; t += step) {
      const u = (Math.PI / 2) * Math.sinh(t);
      sum += (f(cuts[k] + half * (1 + Math.tanh(u))) * Math.cosh(t)) / Math.cosh(u) ** 2;
    }
    return total + (sum * half * step * Math.PI) / 2;
  }, 0);
}

describe("the bivariate normal distribution", () => {
  test("is within 1e-14 of the integral of the conditional distribution", () => {
    const limits = [-6, -2.5, -1, -0.1, 0, 0.001, 0.13, 0.4, 1.02, 3, 8];
    for (const rho of [0.3, 0.8, 0.92, 0.926, 0.98, 0.9999, 1 - 1e-9].flatMap((size) => [size, -size])) {
      for (const [h, k] of limits.flatMap((h) => limits.map((k) => [h, k]))) {
        const conditional = (x) => normalDensity(x) * normal((k - rho * x) / Math.sqrt((1 - rho) * (1 + rho)));
        const exact = quadrature(conditional, [-10, Math.max(-10, Math.min(h, k / rho)), h]);
        expect(Math.abs(bivariateNormal(h, k, rho) - exact), `${h}, ${k}, ${rho}`).toBeLessThan(1e-14);
      }
    }
  });

  test("has its limits", () => {
    expect(bivariateNormal(0.3, 0.5, 1)).toBe(normal(0.3));
    expect(bivariateNormal(0.3, 0.5, -1)).toBeCloseTo(normal(0.3) - normal(-0.5), 15);
    expect(bivariateNormal(Infinity, 0.5, 0.99)).toBe(normal(0.5));
    expect(bivariateNormal(-Infinity, Infinity, 0.2)).toBe(0);
    expect(bivariateNormal(36, -36, 0.93)).toBe(normal(-36));
  });
});

test("prices agree with published values and with quadrature", () => {
  expect(value(single, call)).toBeCloseTo(10.4505836, 7);
  expect(value(pair, callOnMax)).toBeCloseTo(2.8905495877, 9);
  expect(value(pair, { ...callOnMax, type: "digital-call", underlying: "min" })).toBeCloseTo(0.4109291968, 9);
  expect(value({ ...pair, spot: [37.3, 44.1], correlation: -0.6, dividendYield: [0.03, 0.01] }, callOnMax)).toBeCloseTo(
    5.4240326,
    6,
  );
  const twins = { ...pair, volatility: [0.3, 0.3], correlation: 0.5 };
  expect(value(twins, { type: "put", underlying: "min", strike: 40, expiry: 0.5 })).toBeCloseTo(4.2677931, 6);
  const exchange = { ...call, underlying: "spread", strike: 0 };
  expect(value({ ...single, spot: [100, 100], volatility: [0.2, 0.2], correlation: 0.999 }, exchange)).toBeCloseTo(
    0.3568,
    4,
  );
});

test("options on the maximum and the minimum sum to those on the two assets", () => {
  for (const { model, contract } of randomContracts(60).filter(({ contract }) => contract.underlying === "max")) {
    const alone = (i) => ({
      ...model,
      spot: model.spot[i],
      volatility: model.volatility[i],
      dividendYield: model.dividendYield[i],
    });
    const plain = { ...contract, underlying: undefined };
    const both = value(model, contract) + value(model, { ...contract, underlying: "min" });
    expect(both).toBeCloseTo(value(alone(0), plain) + value(alone(1), plain), 11);
  }
});

test("every Greek is the derivative of the price", () => {
  for (const { model, contract } of randomContracts(48)) {
    const { delta, gamma, theta, vega, rho } = closedForm({ model, contract }, { sensitivities: true });
    const check = (greek, at) =>
      expect(Math.abs(greek - (at(1e-6) - at(-1e-6)) / 2e-6)).toBeLessThan(1e-6 * (1 + Math.abs(greek)));
    const moved = (key, i, by) => ({
      ...model,
      [key]: [model[key]].flat().map((entry, k) => entry + (k === i ? by : 0)),
    });
    delta.forEach((_, i) => {
      check(delta[i], (by) => value(moved("spot", i, by), contract));
      check(vega[i], (by) => value(moved("volatility", i, by), contract));
      for (const j of delta.keys())
        check(gamma[i][j], (by) => closedForm({ model: moved("spot", j, by), contract }).delta[i]);
    });
    check(theta, (by) => value(model, { ...contract, expiry: contract.expiry - by }));
    check(rho, (by) => value({ ...model, rate: model.rate + by }, contract));
  }
});

test.each([
  ["correlation 1", (e) => [{ correlation: 1 - e }]],
  ["correlation −1", (e) => [{ correlation: e - 1 }]],
  ["assets that move as one", (e) => [{ correlation: 1 - e, volatility: [0.3, 0.3] }]],
  ["a first volatility of 0", (e) => [{ volatility: [e, 0.3] }]],
  ["a second volatility of 0", (e) => [{ volatility: [0.3, e] }]],
  ["no volatility", (e) => [{ volatility: [e, e] }]],
  ["no time", (e) => [{}, { expiry: e }]],
  ["a strike of 0", (e) => [{}, { strike: e }]],
])("%s gives the limit of the price and the Greeks", (_, approach) => {
  for (const { model, contract } of randomContracts(36).filter(({ contract }) => contract.underlying)) {
    const [limit, near] = [0, 1e-11].map((e) => {
      const [inModel, inContract] = approach(e);
      const terms = { ...contract, ...inContract, ...(contract.underlying === "spread" && { strike: 0 }) };
      const { price, delta, gamma, theta } = closedForm({ model: { ...model, ...inModel }, contract: terms });
      return [price, delta, gamma, theta].flat(2);
    });
    for (const [k, entry] of limit.entries()) expect(entry).toBeCloseTo(near[k], 6);
  }
});

test("on a kink that nothing smooths, the price is right and the Greeks come with a warning", () => {
  expect(value(pair, { ...callOnMax, type: "digital-call", expiry: 0 })).toBe(1);
  expect(value(pair, { ...callOnMax, strike: 30, expiry: 0 })).toBe(10);
  const asOne = { ...single, spot: [100, 100], volatility: [0.2, 0.2], correlation: 1 };
  expect(value(asOne, { ...call, underlying: "min" })).toBeCloseTo(10.4505836, 7);
  expect(closedForm({ model: single, contract: { ...call, expiry: 0 } })).toMatchObject({
    price: 0,
    delta: [0.5],
    warnings: [expect.stringContaining("kink")],
  });
});
