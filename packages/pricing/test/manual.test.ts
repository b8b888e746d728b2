import { checkMesh } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { closedForm } from "../src/methods/closed-form/closed-form.ts";
import { priceManually } from "../src/methods/manual/manual.ts";
import { callOnMax, heston, pair, putOnMin } from "./fixtures.ts";

const twins = { ...pair, volatility: [0.3, 0.3], correlation: 0.5 };
const digital = { ...callOnMax, type: "digital-call", underlying: "min" };

const run = (model, contract, method, options?) =>
  priceManually({ model, contract, method: { type: "finite-volume", ...method } }, options);

function order(model, contract, method, exact = closedForm({ model, contract }).price) {
  const [coarse, fine] = [21, 41].map((nodes) => Math.abs(run(model, contract, { ...method, nodes }).price - exact));
  return Math.log2(coarse / fine);
}

describe("the order of convergence", () => {
  test.each([
    { mesh: "regular", coordinates: "prices", projection: "none" },
    { mesh: "graded" },
    { mesh: "graded", cells: "bisector", convection: "central", scheme: "bdf2", projection: "lumped" },
    { mesh: "irregular" },
    { mesh: "swapped" },
  ])("is two for a call with %o", (method) => {
    expect(order(pair, callOnMax, method)).toBeGreaterThan(1.75);
  });

  test("is two for a digital that is projected, and one if it is not", () => {
    expect(order(pair, digital, {})).toBeGreaterThan(1.8);
    expect(Math.abs(order(pair, digital, { projection: "none" }) - 1)).toBeLessThan(0.2);
  });

  test("is two for a Bermudan put, against Fourier stepping", () => {
    expect(order(twins, { ...putOnMin, exercise: [0.1, 0.2, 0.3, 0.4] }, {}, 4.319594)).toBeGreaterThan(1.8);
  });

  test("is two for a discrete barrier, against Fourier stepping", () => {
    expect(order(pair, { ...callOnMax, barrier: { lower: 30, upper: 50, every: 0.025 } }, {}, 1.74386)).toBeGreaterThan(
      1.8,
    );
  });
});

test("swapping and rotating leave no negative coefficient", () => {
  const [regular, swapped, rotated] = ["regular", "swapped", "rotated"].map((mesh) =>
    run(pair, callOnMax, { mesh, nodes: 41 }),
  );
  expect(regular.negativeCoefficients).toBeGreaterThan(1000);
  expect([swapped.negativeCoefficients, rotated.negativeCoefficients]).toEqual([0, 0]);
  expect(rotated.price).toBeCloseTo(2.89055, 1);
  for (const { surface } of [swapped, rotated]) checkMesh(surface().mesh);
});

test("a bounded digital stays in range in spite of negative coefficients", () => {
  const method = { mesh: "regular", diagonal: "down", nodes: 15, scheme: "implicit", projection: "none" };
  const least = (bounded) =>
    Math.min(...run(pair, { ...digital, underlying: "spread", strike: 0 }, { ...method, bounded }).surface().price);
  expect(least(false)).toBeLessThan(-1e-4);
  expect(least(true)).toBeGreaterThan(-1e-9);
});

test.each(["graded", "irregular"])("the Greeks with mesh %s are within a twentieth of the closed form's", (mesh) => {
  const found = run(pair, callOnMax, { mesh, nodes: 41 }, { sensitivities: mesh === "graded" });
  const exact = closedForm({ model: pair, contract: callOnMax }, { sensitivities: mesh === "graded" });
  const listed = ({ delta, gamma, theta, vega = [], rho = [] }) => [delta, gamma, theta, vega, rho].flat(2);
  for (const [k, greek] of listed(exact).entries()) expect(Math.abs(listed(found)[k] / greek - 1)).toBeLessThan(0.05);
});

test("an American put has its published price, and is exercised only where it is worth its payoff", () => {
  const { price, surface } = run(twins, { ...putOnMin, exercise: "american" }, { nodes: 41 });
  expect(Math.abs(price - 4.3474)).toBeLessThan(0.02);
  const { mesh, exercise, price: values } = surface();
  expect(exercise).toContain(1);
  values.forEach((value, node) => {
    const premium = value - Math.max(40 - Math.min(mesh.points[2 * node], mesh.points[2 * node + 1]), 0);
    expect(exercise[node] ? -Math.abs(premium) : premium).toBeGreaterThan(-1e-5);
  });
});

const single = { type: "black-scholes", rate: 0.1, spot: 100, volatility: 0.1 };
const stockAndRate = {
  type: "stock-and-rate",
  spot: 40,
  rate: 0.08,
  volatility: 0.25,
  reversion: 0.58,
  longRate: 0.0345,
  rateVolatility: 0.03,
  correlation: -0.5,
};
const convertible = {
  type: "convertible",
  face: 100,
  expiry: 10,
  conversionRatio: 2,
  callPrice: 105,
  coupon: { amount: 2.5, every: 0.5 },
};

test.each([
  ["a Heston put", heston, { type: "put", strike: 10, expiry: 0.25 }, 0.5014657, 0.002],
  ["an Asian call", single, { type: "call", underlying: "average", strike: 100, expiry: 0.25 }, 1.851592, 0.02],
  ["a convertible", stockAndRate, convertible, 100.492, 0.2],
])("%s on 41 nodes is near its reference", (_, model, contract, reference, within) => {
  expect(Math.abs(run(model, contract, { nodes: 41 }).price - reference)).toBeLessThan(within);
});

test("a cash dividend just after today is a lower spot", () => {
  const paying = { ...twins, spot: [42, 41], dividends: [{ time: 1e-6, amount: [2, 1] }] };
  expect(Math.abs(run(paying, putOnMin, { nodes: 41 }).price - 4.2677931)).toBeLessThan(0.02);
});

test("a continuous barrier on one of two independent assets gives Merton's price", () => {
  const model = { type: "black-scholes", rate: 0.05, spot: [100, 1000], volatility: [0.2, 0.1] };
  const contract = { type: "call", underlying: "min", strike: 100, expiry: 1, barrier: { lower: 90 } };
  expect(Math.abs(run(model, contract, { nodes: 41 }).price - 8.6654717)).toBeLessThan(0.01);
});

test("a mesh too coarse for the volatility is a warning", () => {
  expect(run(pair, callOnMax, { mesh: "regular", nodes: 11 }).warnings.join()).toContain(
    "standard deviation of asset 1",
  );
});

test("what a mesh can't do is refused at the method's keys", () => {
  expect(() => run(pair, callOnMax, { nodes: 10_000 })).toThrow(/^method.nodes: /);
  expect(() => run(pair, callOnMax, { mesh: "swapped", cells: "bisector", nodes: 11 })).toThrow(/^method.cells: /);
});
