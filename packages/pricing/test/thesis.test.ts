import { checkMesh, grid, meshPolygon } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { price } from "../src/price.ts";
import { callOnMax, heston, pair, putOnMin, single } from "./fixtures.ts";

const run = (contract, method, model: object = pair) => price({ model, contract, method });
const exact = (contract, model: object = pair) => run(contract, { type: "closed-form" }, model);
const square = (low, high, cells) => grid({ x: [low, high], y: [low, high], cells });
const inPrices = (mesh, more = {}) => ({ mesh, coordinates: "prices", ...more });
const nodesOf = ({ points }) => Array.from({ length: points.length / 2 }, (_, k) => [points[2 * k], points[2 * k + 1]]);

describe("the caller's own mesh", () => {
  test("converges at second order when it is subdivided, though it is a disc", () => {
    const centre = Math.log(40);
    const { mesh } = meshPolygon({ outer: { centre: [centre, centre], radius: 0.7 }, size: 0.12, minAngle: 25 });
    const model = { ...pair, volatility: [0.3, 0.3] };
    const [coarse, fine] = [0, 1].map(
      (refine) => run(callOnMax, { mesh, refine }, model).price - exact(callOnMax, model).price,
    );
    expect(Math.log2(Math.abs(coarse / fine))).toBeGreaterThan(1.7);
  });

  test("may start at prices of zero, with jumps too", () => {
    const model = {
      ...pair,
      volatility: [0.3, 0.3],
      jumps: { type: "normal", intensity: 1, mean: -0.1, deviation: 0.1 },
    };
    const [coarse, fine] = [0, 1].map(
      (refine) =>
        run(putOnMin, inPrices(square(0, 100, 15), { refine, convection: "central" }), model).price -
        exact(putOnMin, model).price,
    );
    expect(Math.log2(Math.abs(coarse / fine))).toBeGreaterThan(1.7);
  });

  test("has a variance as it is", () => {
    const put = { type: "put", strike: heston.spot, expiry: 0.5 };
    const mesh = grid({ x: [Math.log(heston.spot) - 1, Math.log(heston.spot) + 1], y: [0, 0.4], cells: 30 });
    expect(
      run(put, { mesh }, heston).price / price({ model: heston, contract: put, tolerance: 1e-2 }).price,
    ).toBeCloseTo(1, 1.5);
  });

  test("may not reach a negative variance", () => {
    const mesh = grid({ x: [0, 6], y: [-0.1, 0.4], cells: 4 });
    expect(() => run({ type: "put", strike: 1, expiry: 1 }, { mesh }, heston)).toThrow(
      /method.mesh: .*negative variances/,
    );
  });

  test("gives the same price whether it ends on a barrier or goes on past it", () => {
    const contract = { ...callOnMax, barrier: { lower: 36 } };
    const [ending, passing] = [square(36, 60, 12), square(30, 60, 15)].map((mesh) =>
      run(contract, inPrices(mesh, { steps: 8, projection: "none", convection: "central" })),
    );
    expect(passing.price).toBeCloseTo(ending.price, 6);
    expect([ending.warnings, passing.warnings]).toEqual([[], [expect.stringMatching(/past a continuous barrier/)]]);
  });

  test.each([
    [{ mesh: square(20, 60, 4) }, /method.mesh: the mesh does not hold the spot.* method.coordinates/],
    [inPrices(square(-10, 60, 4)), /negative prices/],
    [{ mesh: square(0, 500, 4) }, /overflow.* method.coordinates: prices/],
    [{ mesh: { file: "a.msh" } }, /method.mesh: expected .* or a mesh/],
    [{ penalty: 0 }, /method.penalty: must be positive/],
    [{ refine: 20 }, /method.refine: .*fewer/],
    [{ refineNearStrike: 20 }, /method.refineNearStrike: .*fewer/],
    [{ reach: 31 }, /at most 30/],
  ])("is checked, as the other keys are: %#", (method, message) => {
    expect(() => run(callOnMax, method)).toThrow(message);
  });
});

test("refinement near the strike adds nodes only there, and cuts the error", () => {
  const [coarse, fine] = [0, 1].map((refineNearStrike) =>
    run(callOnMax, { mesh: "regular", nodes: 21, refineNearStrike }),
  );
  const old = new Set(nodesOf(coarse.solution().mesh).map(String));
  const added = nodesOf(fine.solution().mesh).filter((node) => !old.has(String(node)));
  expect(fine.nodes - added.length).toBe(coarse.nodes);
  expect(Math.max(...added.flat().map((z) => Math.abs(z - Math.log(40))))).toBeLessThan(0.5);
  const error = (found) => Math.abs(found.price - exact(callOnMax).price);
  expect(error(fine)).toBeLessThan(error(coarse) / 2);
});

test("asymptotic far values are S − K e^(−rt) on the high sides, and the low sides are solved", () => {
  const solution = run(callOnMax, inPrices(square(20, 80, 12), { far: "asymptotic" })).solution();
  const far = 80 - 40 * Math.exp(-0.05 * 0.25);
  for (const [x, y] of [
    [80, 30],
    [45, 80],
    [80, 80],
  ])
    expect(solution.at(x, y)).toBeCloseTo(far, 10);
  expect(solution.at(20, 40)).toBeGreaterThan(1.5);
});

test("what a penalty loses against the active set falls as its inverse", () => {
  const american = { ...putOnMin, exercise: "american" };
  const [held, weak, strong] = [undefined, 1e2, 1e4].map(
    (penalty) => run(american, { nodes: 15, penalty, fill: 1 }).price,
  );
  expect((held - weak) / (held - strong)).toBeGreaterThan(50);
});

test("a bond without its final coupon loses that coupon's present value", () => {
  const bond = { type: "convertible", face: 100, expiry: 2, conversionRatio: 0, coupon: { amount: 3, every: 1 } };
  const value = (terms) => price({ model: single, contract: { ...bond, finalCoupon: false, ...terms } }).price;
  expect(value({})).toBeCloseTo(100 * Math.exp(-0.1) + 3 * Math.exp(-0.05), 4);
  expect(value({ expiry: 0 })).toBe(100);
});

describe("a lattice's surface", () => {
  test.each(["hull-white", "finite-difference", "finite-element", "gao"])("follows Stulz's formula: %s", (scheme) => {
    const { mesh, price: values, greeks } = run(callOnMax, { type: "lattice", scheme, steps: 40 }).surface();
    checkMesh(mesh);
    nodesOf(mesh).forEach((spot, node) => {
      if (node % 37) return;
      const expected = exact(callOnMax, { ...pair, spot });
      expect(Math.abs(values[node] - expected.price)).toBeLessThan(0.03);
      expect(Math.abs(greeks.delta_2[node] - expected.delta[1])).toBeLessThan(0.05);
    });
  });

  test("has at each node the lattice's own price from that spot", () => {
    const [put, method] = [
      { type: "put", strike: 100, expiry: 1, exercise: "american" },
      { type: "lattice", steps: 30 },
    ];
    const { spots, price: values, exercise } = run(put, method, single).surface();
    spots.forEach((spot, node) => {
      expect(values[node]).toBeCloseTo(run(put, method, { ...single, spot }).price, 9);
    });
    expect([exercise[0], exercise.at(-1)]).toEqual([1, 0]);
  });
});
