import { price } from "trivol/pricing";
import { expect, test } from "vitest";
import { callOnMax, heston, pair, single } from "./fixtures.ts";
import { hestonValue } from "./heston-reference.ts";

const digital = { type: "digital-call", strike: 100, expiry: 1 };
const onMax = { ...callOnMax, type: "digital-call" };
const jumps = { type: "merton", intensity: 1, mean: -0.2, deviation: 0.1 };
const sensitivities = true;
const exact = (model, contract) => price({ model, contract, method: { type: "closed-form" } }, { sensitivities });

function expectNear({ rho, vega }, reference, share) {
  expect(Math.abs(rho / reference.rho - 1)).toBeLessThan(share);
  const size = Math.hypot(...reference.vega);
  for (const [k, own] of vega.entries()) expect(Math.abs(own - reference.vega[k]) / size).toBeLessThan(share);
}

test("a digital's rho is that of the closed form", () => {
  expect(price({ model: single, contract: digital }, { sensitivities }).rho).toBeCloseTo(1.343877, 3);
});

test.each([
  ["a digital", single, digital],
  ["a digital with hardly any volatility", { ...single, volatility: 0.001 }, { ...digital, strike: 105.1 }],
  ["a digital whose grid follows the drift between jumps", { ...single, volatility: 0.05, jumps }, digital],
  ["a digital on two assets", pair, onMax],
  ["a call on two assets with a correlation of 1", { ...pair, correlation: 1 }, callOnMax],
  ["a call on two assets with a correlation of −1", { ...pair, correlation: -1 }, callOnMax],
])("the automatic vega and rho of %s", (_, model, contract) => {
  expectNear(price({ model, contract, tolerance: 1e-3 }, { sensitivities }), exact(model, contract), 0.01);
});

// A digital on a lattice converges as √Δt, and so do its derivatives.
test.each([
  ["binomial", single, digital, 1000],
  ["trinomial", single, digital, 1000],
  ["finite-element", pair, onMax, 60],
  ["gao", pair, onMax, 60],
])("a digital's vega and rho on the %s lattice", (scheme, model, contract, steps) => {
  // Out of the money, rho is not the small difference of two terms, and vega is far from zero.
  const off = { ...contract, strike: 1.2 * contract.strike };
  const found = price({ model, contract: off, method: { type: "lattice", scheme, steps } }, { sensitivities });
  expectNear(found, exact(model, off), 0.1);
});

test.each([undefined, { type: "finite-difference" }])("a down-and-out call's vega and rho, by %j", (method) => {
  const call = { ...digital, type: "call" };
  // The method of images, for a barrier at 90.
  const value = ({ rate = 0.05, volatility = 0.2 }) => {
    const at = (spot) => exact({ ...single, rate, volatility, spot }, call).price;
    return at(100) - 0.9 ** ((2 * rate) / volatility ** 2 - 1) * at(81);
  };
  const slope = (key) => (value({ [key]: single[key] + 1e-5 }) - value({ [key]: single[key] - 1e-5 })) / 2e-5;
  const found = price({ model: single, contract: { ...call, barrier: { lower: 90 } }, method }, { sensitivities });
  expectNear(found, { rho: slope("rate"), vega: [slope("volatility")] }, 1e-3);
});

test("a digital's vega and rho under Heston's model", () => {
  const contract = { ...digital, strike: 9 };
  const slope = (moved) => (hestonValue(moved(1e-4), contract) - hestonValue(moved(-1e-4), contract)) / 2e-4;
  const rho = slope((by) => ({ ...heston, rate: heston.rate + by }));
  const vega = [slope((by) => ({ ...heston, variance: (0.25 + by) ** 2 }))];
  expectNear(price({ model: heston, contract, tolerance: 1e-3 }, { sensitivities }), { rho, vega }, 0.01);
});
