import { describe, expect, test } from "vitest";
import { solveSteadyLine } from "../src/index.ts";
import { even, jagged, order, worstError } from "./wave.ts";

const schemes = ["three-point", "keller-box"];
const epsilons = [1, 0.1, 0.03, 1e-2, 3e-3, 1e-3, 1e-4, 1e-6, 1e-12];

describe("Duffy's problem (25), σ u_xx + 2 u_x = 0 from 1 to 0", () => {
  const exact = (sigma) => (x) => (Math.exp((-2 * x) / sigma) - Math.exp(-2 / sigma)) / -Math.expm1(-2 / sigma);
  const solved = (diffusion, options) =>
    solveSteadyLine({ nodes: even(20), diffusion, velocity: -2, left: { value: 1 }, right: { value: 0 }, ...options });
  const powers = (ratio) => (x) => (ratio ** Math.round(20 * x) - ratio ** 20) / (1 - ratio ** 20);

  test("oscillates as (28) says if central", () => {
    expect(worstError(solved(0.01), powers((1 - 5) / (1 + 5)))).toBeLessThan(1e-12);
  });

  test("misses by his 0.197998 at the first node if upwind, with σ = h", () => {
    expect(solved(0.05, { convection: "upwind" }).values[1] - exact(0.05)(0.05)).toBeCloseTo(0.197998, 6);
  });

  test("switches from central to upwind at σ = h if hybrid", () => {
    const hybrid = (sigma) => solved(sigma, { convection: "hybrid" });
    expect(worstError(hybrid(0.051), powers((0.051 - 0.05) / (0.051 + 0.05)))).toBeLessThan(1e-12);
    expect(worstError(hybrid(0.049), powers(1 / (1 + 0.1 / 0.049)))).toBeLessThan(1e-12);
  });

  test("is exact at the nodes of any grid if fitted, with Robin ends too", () => {
    for (const sigma of epsilons) {
      const flow = (x) => (2 * Math.exp((-2 * x) / sigma)) / -Math.expm1(-2 / sigma);
      const robin = {
        left: { robin: { coefficient: 3, ambient: 1 + flow(0) / 3 } },
        right: { robin: { coefficient: 3, ambient: -flow(1) / 3 } },
      };
      for (const ends of [{}, robin]) {
        const solution = solved(sigma, { nodes: jagged(20), convection: "fitted", ...ends });
        expect(worstError(solution, exact(sigma))).toBeLessThan(1e-12);
      }
    }
  });
});

describe("fitted differences with varying coefficients", () => {
  // The layer solves ε u_xx + (1 + x) u_x = −u exactly: the flow ε u_x + (1 + x) u of it is zero.
  const error = (epsilon, cells, hasRobinEnds, grid = even) => {
    const layer = (x) => Math.exp(-(x + (x * x) / 2) / epsilon);
    const exact = (x) => layer(x) + Math.cos(2 * x);
    const flow = (x) => -(1 + x) * layer(x) - 2 * epsilon * Math.sin(2 * x);
    const end = (x, outward) =>
      hasRobinEnds ? { robin: { coefficient: 2, ambient: exact(x) + (outward * flow(x)) / 2 } } : { value: exact };
    const solution = solveSteadyLine({
      ...{ nodes: grid(cells), convection: "fitted", left: end(0, -1), right: end(1, 1) },
      ...{ diffusion: epsilon, velocity: (x) => -1 - x, decay: -1 },
      source: (x) => (4 * epsilon - 1) * Math.cos(2 * x) + 2 * (1 + x) * Math.sin(2 * x),
    });
    return worstError(solution, exact);
  };

  test.each([false, true])("converge at first order uniformly in ε (Robin ends: %s)", (robin) => {
    const worst = (cells) => Math.max(...epsilons.map((epsilon) => error(epsilon, cells, robin)));
    for (const cells of [32, 128, 512]) expect(order(worst, cells)).toBeGreaterThan(0.9);
  });

  test.each([false, true])("converge at second order once the layer is resolved (Robin ends: %s)", (robin) => {
    expect(order((cells) => error(0.2, cells, robin, jagged), 128)).toBeGreaterThan(1.9);
  });

  test("are upwind with no diffusion at all", () => {
    const problem = { convection: "fitted", velocity: 1, decay: 1, left: { value: 1 } };
    const error = (cells) => worstError(solveSteadyLine({ ...problem, nodes: even(cells) }), (x) => Math.exp(-x));
    expect(order(error, 64)).toBeCloseTo(1, 1);
  });
});

describe("a steady problem", () => {
  test("holds a bound: the perpetual American put", () => {
    const [rate, diffusion] = [0.05, 0.02];
    const power = rate / diffusion;
    const boundary = power / (1 + power);
    const exact = (x) =>
      Math.exp(x) < boundary ? -Math.expm1(x) : (1 - boundary) * (Math.exp(x) / boundary) ** -power;
    const solution = solveSteadyLine({
      ...{ nodes: even(400).map((x) => 2 * x - 1), diffusion, velocity: diffusion - rate, decay: rate },
      ...{ left: "exponential", right: { value: exact }, constraints: { lower: (x) => -Math.expm1(x) } },
    });
    expect(worstError(solution, exact)).toBeLessThan(0.005 ** 2);
    expect(Math.abs(solution.nodes[solution.active.lastIndexOf(-1)] - Math.log(boundary))).toBeLessThan(0.005);
  });

  test.each(schemes)("has second order with a flux and a Robin end (%s)", (differences) => {
    const problem = { differences, diffusion: 1, velocity: 1, decay: 2, left: { flux: -2 } };
    const right = { robin: { coefficient: 2, ambient: 2 * Math.exp(2) } };
    const error = (cells) =>
      worstError(solveSteadyLine({ ...problem, right, nodes: jagged(cells) }), (x) => Math.exp(2 * x));
    expect(order(error, 64)).toBeGreaterThan(1.9);
  });

  test("keeps its digits on a very fine grid", () => {
    const problem = { nodes: even(100_000), diffusion: 1, source: 2, left: { flux: 0 }, right: { value: 0 } };
    expect(worstError(solveSteadyLine(problem), (x) => 1 - x * x)).toBeLessThan(1e-10);
  });

  test.each([
    ["two fluxes", { left: { flux: 1 }, right: { flux: -1 } }],
    ["linear ends", {}],
    ["no value where a strong flow enters", { velocity: 100, left: { flux: 0 }, right: { value: 0 } }],
  ])("is refused with %s", (_, rest) => {
    for (const differences of schemes)
      expect(() => solveSteadyLine({ nodes: jagged(200), diffusion: 1, differences, ...rest })).toThrow(/singular/);
  });

  test("refuses steps in time", () => {
    expect(() => solveSteadyLine({ nodes: even(4), decay: 1, time: { end: 1, steps: 1 } })).toThrow(/time/);
  });
});
