import { describe, expect, test } from "vitest";
import { problemOf } from "../src/contracts/problem.ts";
import { Correlation } from "../src/pde/jumps/fft.ts";
import { integralOnGrid } from "../src/pde/jumps/integral.ts";
import { price } from "../src/price.ts";
import { fourierPrice, poissonPrice } from "./jump-references.ts";
import { seededUniform } from "./random-contracts.ts";
import { randomJumpContracts } from "./random-jumps.ts";

const plain = { type: "black-scholes", rate: 0.05, spot: 100, volatility: 0.2 };
const merton = { ...plain, jumps: { type: "merton", intensity: 1, mean: -0.1, deviation: 0.2 } };
const kou = { ...plain, jumps: { type: "kou", intensity: 1, upProbability: 0.4, meanUp: 0.1, meanDown: 0.2 } };
const put = { type: "put", strike: 100, expiry: 1 };
const call = { ...put, type: "call" };

// The cases of Clift and Forsyth (2008).
const pair = { ...plain, spot: [100, 100], volatility: [0.12, 0.15], correlation: 0.3 };
const normal = {
  ...pair,
  jumps: { type: "normal", intensity: 0.6, mean: [-0.1, 0.1], deviation: [0.17, 0.13], correlation: -0.2 },
};
const exponential = {
  ...pair,
  jumps: {
    ...{ type: "marshall-olkin", intensity: 0.5, upProbability: [0.4, 0.6] },
    ...{ meanUp: [0.2, 0.15], meanDown: [0.18, 0.14] },
    meanJoint: { upUp: 0.15, upDown: 0.16, downUp: 0.12, downDown: 0.15 },
  },
};
const putOnMin = { ...put, underlying: "min" };
const callOnMax = { ...call, underlying: "max" };

const priceOf = (model, contract, tolerance = 1e-4) => price({ model, contract, tolerance }).price;
const expectWithin = (actual, expected, tolerance) => expect(Math.abs(actual - expected)).toBeLessThan(tolerance);

describe("the integral", () => {
  test.each([
    [
      [5, 4],
      [21, 13],
    ],
    [
      [7, 1],
      [32, 5],
    ],
    [
      [9, 1],
      [40, 1],
    ],
  ])("the FFT agrees with direct summation, for a kernel of %j on %j", (small, large) => {
    const uniform = seededUniform(1);
    const [kernel, data] = [small, large].map(([across, down]) =>
      new Float64Array(across * down).map(() => uniform(-1, 1)),
    );
    const correlation = new Correlation(kernel, small, large);
    const [across, down] = correlation.shape;
    const out = new Float64Array(across * down);
    for (let round = 0; round < 2; round++) correlation.apply(data, out);
    out.forEach((value, node) => {
      const [i, j] = [node % across, Math.floor(node / across)];
      const term = (k) => kernel[k] * data[(j + Math.floor(k / small[0])) * large[0] + i + (k % small[0])];
      expectWithin(
        value,
        kernel.reduce((sum, _, k) => sum + term(k), 0),
        1e-13,
      );
    });
  });

  test("keeps each forward a martingale on every node, though long jumps are cut short", () => {
    const problem = problemOf({ model: exponential, contract: callOnMax });
    const { jumps } = problem.dynamics;
    const lines = new Float64Array(30).map((_, k) => 100 * 1.1 ** (k - 15));
    const integral = integralOnGrid(jumps, problem, [lines, lines], { spacing: 0.5, points: 128, chance: 1e-3 });
    const plane = (first, second) =>
      new Float64Array(900).map((_, node) => 7 + first * lines[node % 30] + 2 * second * lines[Math.floor(node / 30)]);
    const expected = plane(1 + jumps.meanJump[0], 1 + jumps.meanJump[1]);
    for (const [node, mean] of integral(plane(1, 1), 0).entries()) expectWithin(mean / expected[node], 1, 1e-9);
  });
});

describe("one asset", () => {
  test("zero intensity gives the price without jumps, and a tiny one comes close", () => {
    const american = { ...put, exercise: "american" };
    const [none, tiny] = [0, 1e-9].map((intensity) =>
      priceOf({ ...kou, jumps: { ...kou.jumps, intensity } }, american),
    );
    expect(none).toBe(priceOf(plain, american));
    expectWithin(tiny, none, 2e-4);
  });

  test("random contracts lie within the tolerance of their independent prices", () => {
    for (const { request, exact } of randomJumpContracts(12, 1)) expectWithin(price(request).price, exact(), 1e-4);
  });

  test.each([
    ["a single size", { ...merton, jumps: { ...merton.jumps, mean: -0.2, deviation: 0 } }, poissonPrice],
    ["many tiny jumps", { ...plain, jumps: { type: "merton", intensity: 60, mean: 0, deviation: 0.01 } }, poissonPrice],
    ["no volatility", { ...merton, volatility: 0 }, poissonPrice],
    ["a heavy upper tail", { ...kou, jumps: { ...kou.jumps, meanUp: 0.8 } }, fourierPrice],
  ])("a call under %s", (_, model, reference) => expectWithin(priceOf(model, call), reference(model, call), 1e-4));

  test("a caller's law with an atom", () => {
    const custom = { ...plain, jumps: { type: "custom", intensity: 1, cdf: (x) => Number(x >= -0.2) } };
    const same = { ...merton, jumps: { ...merton.jumps, mean: -0.2, deviation: 0 } };
    expectWithin(priceOf(custom, put), poissonPrice(same, put), 1e-4);
  });

  test("the Greeks are the slopes of the Poisson sum", () => {
    const { delta, gamma, theta, vega, rho } = price({ model: merton, contract: put }, { sensitivities: true });
    const moved = (key, by) =>
      key === "expiry"
        ? poissonPrice(merton, { ...put, expiry: 1 + by })
        : poissonPrice({ ...merton, [key]: merton[key] + by }, put);
    const slope = (key) => (moved(key, 1e-4) - moved(key, -1e-4)) / 2e-4;
    expectWithin(delta[0], slope("spot"), 1e-5);
    expectWithin(gamma[0][0], (moved("spot", 0.1) - 2 * moved("spot", 0) + moved("spot", -0.1)) / 0.01, 1e-5);
    expectWithin(theta, -slope("expiry"), 1e-3);
    expectWithin(vega[0], slope("volatility"), 1e-3);
    expectWithin(rho, slope("rate"), 1e-3);
  });

  test("an American call with no dividend is European, and so is a convertible with no coupon or call", () => {
    const exact = fourierPrice(kou, call);
    expectWithin(priceOf(kou, { ...call, exercise: "american" }), exact, 1e-4);
    const bond = { type: "convertible", face: 100, expiry: 1, conversionRatio: 1 };
    expectWithin(priceOf(kou, bond), exact + 100 * Math.exp(-0.05), 1e-4);
  });

  test("a jump that always passes the barrier acts as a default", () => {
    const barred = { ...call, barrier: { lower: 85 } };
    const ruin = { ...plain, jumps: { type: "merton", intensity: 0.1, mean: -5, deviation: 0.1 } };
    const dividendYield = -0.1 * -Math.expm1(-5 + 0.1 ** 2 / 2);
    expectWithin(priceOf(ruin, barred), Math.exp(-0.1) * priceOf({ ...plain, dividendYield }, barred), 2e-4);
  });

  test("a barrier watched only at expiry, and a dividend paid at once, have European prices", () => {
    const digital = poissonPrice(merton, { ...call, type: "digital-call", strike: 130 });
    const capped = poissonPrice(merton, call) - poissonPrice(merton, { ...call, strike: 130 }) - 30 * digital;
    expectWithin(priceOf(merton, { ...call, barrier: { upper: 130, every: 1 } }), capped, 1e-4);
    const paying = { ...merton, dividends: [{ time: 1e-7, amount: 20 }] };
    expectWithin(priceOf(paying, call), poissonPrice({ ...merton, spot: 80 }, call), 1e-4);
  });

  test("a dividend at expiry raises a call's strike", () => {
    for (const amount of [2, 5, 20]) {
      const paying = { ...merton, dividends: [{ time: 1, amount }] };
      expectWithin(priceOf(paying, call), poissonPrice(merton, { ...call, strike: 100 + amount }), 1e-4);
    }
  });

  test("an Asian keeps put–call parity, and its two-factor grid agrees with its reduction", () => {
    const [asianCall, asianPut] = [call, put].map((contract) => ({ ...contract, underlying: "average" }));
    const reduced = priceOf(kou, asianPut, 1e-3);
    const forward = Math.exp(-0.05) * 100 * (Math.expm1(0.05) / 0.05 - 1);
    expectWithin(priceOf(kou, asianCall, 1e-3) - reduced, forward, 2e-3);
    expectWithin(priceOf({ ...kou, volatility: (_price) => 0.2 }, asianPut, 2e-2), reduced, 2e-2);
  });

  test("the surface follows the Poisson sum", () => {
    const { spots, price: values } = price({ model: merton, contract: put }).surface();
    for (const [node, spot] of spots.entries())
      expectWithin(values[node], poissonPrice({ ...merton, spot }, put), 5e-3);
  });
});

describe("two assets", () => {
  test("normal and Marshall–Olkin jumps match their independent prices", () => {
    expectWithin(priceOf(normal, putOnMin, 1e-3), poissonPrice(normal, putOnMin), 1e-3);
    expectWithin(priceOf(exponential, callOnMax, 1e-3), fourierPrice(exponential, callOnMax), 1e-3);
  });

  const manual = (method) => price({ model: normal, contract: putOnMin, method: { type: "finite-volume", ...method } });

  test("a graded mesh converges at second order", () => {
    const [coarse, fine] = [25, 49].map((nodes) => manual({ nodes }).price - poissonPrice(normal, putOnMin));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });

  test("an irregular mesh gives the price and theta", () => {
    const { price, theta } = manual({ mesh: "irregular", nodes: 41, steps: 12 });
    const at = (expiry) => poissonPrice(normal, { ...putOnMin, expiry });
    expectWithin(price, at(1), 0.02);
    expectWithin(theta, (at(0.999) - at(1.001)) / 0.002, 0.1);
  });

  test.each([
    ["normal", normal, putOnMin],
    ["normal, American", normal, { ...putOnMin, exercise: "american" }],
    ["Marshall–Olkin", exponential, callOnMax],
    ["Marshall–Olkin, American", exponential, { ...putOnMin, exercise: "american" }],
  ])("a step takes at most 4 iterations on average: %s", (_, model, contract) => {
    const method = { type: "finite-volume", nodes: 33, steps: 25, convection: "central" };
    const { newtonIterations, steps } = price({ model, contract, method });
    expect(newtonIterations / steps).toBeLessThanOrEqual(4);
  });
});
