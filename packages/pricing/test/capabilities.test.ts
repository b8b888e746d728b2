import { expect, test } from "vitest";
import { price } from "../src/index.ts";
import { single } from "./fixtures.ts";

const pair = { ...single, spot: [100, 100], correlation: 0.5 };
const variance = { variance: 0.04, reversion: 2, longVariance: 0.04, volOfVariance: 0.3 };
const heston = { type: "heston", rate: 0.05, spot: 100, correlation: -0.5, ...variance };
const merton = { type: "normal", intensity: 0.5, mean: -0.1, deviation: 0.1 };
const kou = { type: "kou", intensity: 0.5, upProbability: 0.4, meanUp: 0.1, meanDown: 0.1 };
const call = { type: "call", strike: 100, expiry: 1 };
const callOnMax = { ...call, underlying: "max" };

const cases = {
  "one asset": [single, call],
  "two assets": [pair, callOnMax],
  heston: [heston, call],
  "local volatility": [{ ...single, volatility: (_price) => 0.2 }, call],
  "cash dividends": [{ ...single, dividends: [{ time: 0.5, amount: 5 }] }, call],
  "normal jumps": [{ ...single, jumps: merton }, call],
  "Kou's jumps": [{ ...single, jumps: kou }, call],
  "jumps on two assets": [{ ...pair, jumps: merton }, callOnMax],
  "a convertible": [single, { type: "convertible", face: 100, expiry: 1, conversionRatio: 1 }],
  "early exercise": [single, { ...call, type: "put", exercise: "american" }],
  "a continuous barrier": [single, { ...call, barrier: { lower: 90 } }],
  "an Asian": [single, { ...call, underlying: "average" }],
  "an Asian with jumps": [
    { ...single, jumps: merton },
    { ...call, underlying: "average" },
  ],
  "a barrier on two assets": [pair, { ...callOnMax, barrier: { lower: 70 } }],
  "a spread": [pair, { ...call, underlying: "spread", strike: 5 }],
};

const run = (name, method) => price({ model: cases[name][0], contract: cases[name][1], method, tolerance: 0.01 });

test.each([
  ["closed-form", "heston", "model.type"],
  ["closed-form", "local volatility", "model.volatility"],
  ["closed-form", "cash dividends", "model.dividends"],
  ["closed-form", "Kou's jumps", "model.jumps.type"],
  ["closed-form", "a convertible", "contract.type"],
  ["closed-form", "early exercise", "contract.exercise"],
  ["closed-form", "a continuous barrier", "contract.barrier"],
  ["closed-form", "a spread", "contract.underlying"],
  ["lattice", "heston", "model.type"],
  ["lattice", "local volatility", "model.volatility"],
  ["lattice", "cash dividends", "model.dividends"],
  ["lattice", "normal jumps", "model.jumps"],
  ["lattice", "a continuous barrier", "contract.barrier"],
  ["lattice", "an Asian", "contract.underlying"],
  ["finite-difference", "an Asian with jumps", "model.jumps"],
  ["finite-difference", "jumps on two assets", "model.jumps"],
])("the %s method refuses %s at %s", (type, name, path) => {
  expect(() => run(name, { type })).toThrow(new RegExp(`^${path}: the ${type} method can't price .*finite-volume`));
});

test("a refusal names just the schemes that can", () => {
  expect(() => run("heston", { type: "finite-difference", scheme: "peaceman-rachford" })).toThrow(
    /peaceman-rachford scheme can't .* or finite-difference \(scheme craig-sneyd or douglas\)\.$/,
  );
  expect(() => run("one asset", { nodes: 21 })).toThrow(/^method: .*finite-difference.*automatic/);
  expect(() => run("one asset", { type: "lattice", scheme: "gao" })).toThrow(
    /^method.scheme: .*one factor.*lattice \(scheme binomial or trinomial\), or closed-form\.$/,
  );
});

test.each(Object.keys(cases).filter((name) => !["jumps on two assets", "an Asian with jumps"].includes(name)))(
  "with %s, every scheme that a refusal names gives about the price of the finite volumes",
  (name) => {
    const wanted = run(name, { type: "finite-volume" }).price;
    const [refusal] = ["binomial", "gao"].flatMap((scheme) => {
      try {
        run(name, { type: "lattice", scheme, steps: 1 });
        return [];
      } catch (error) {
        return [error.message];
      }
    });
    const isPlane = refusal.includes("douglas");
    const named = [...refusal.matchAll(/([\w-]+) \(scheme (.*?)\)/g)].flatMap(([, type, schemes]) =>
      schemes.split(/, | or /).map((scheme) => ({
        type,
        scheme,
        ...(type === "lattice" ? { steps: 40 } : { nodes: isPlane ? 41 : 201, steps: 20 }),
      })),
    );
    expect(named.length).toBeGreaterThan(0);
    for (const method of named)
      expect(Math.abs(run(name, method).price / wanted - 1), method.scheme).toBeLessThan(0.02);
  },
);

test("central differences warn where drift outruns diffusion, and the fitted scheme does not", () => {
  const warningsOf = (volatility, scheme, underlying?) =>
    price({
      model: { type: "black-scholes", rate: 0.06, spot: underlying ? [100, 100] : 100, volatility },
      contract: { type: "call", underlying, strike: 100, expiry: 1 },
      method: { type: "finite-difference", scheme, nodes: 31, steps: 10 },
    }).warnings;
  expect(warningsOf(0.001, "crank-nicolson")).toEqual([expect.stringMatching(/Péclet.*fitted/)]);
  expect(warningsOf([0.2, 0], "craig-sneyd", "max")).toEqual([expect.stringMatching(/asset 2 .* is infinite/)]);
  expect([...warningsOf(0.001, "fitted"), ...warningsOf(0.2, "crank-nicolson")]).toEqual([]);
});
