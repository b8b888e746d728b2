import { describe, expect, test } from "vitest";
import { shiftGrid, solveGrid, solveLine } from "../src/index.ts";
import { even, jagged, order, worstError } from "./wave.ts";

describe("an exponential end, u_xx = u_x", () => {
  // A forward contract in the logarithm of the price, with a rate of 0.05 and a yield of 0.02.
  const equation = { diffusion: 0.08, velocity: 0.08 - 0.03, decay: 0.05 };
  const forward = (x, t) => Math.exp(x - 0.02 * t) - Math.exp(-0.05 * t);
  const ends = { left: "exponential", right: "exponential" };
  const grid = (cells) => jagged(cells).map((x) => 2 * x - 1);

  test.each(["three-point", "keller-box"])("keeps second order up to the ends (%s)", (differences) => {
    const error = (cells, given = ends) => {
      const time = { end: 1, steps: cells };
      const solution = solveLine({ ...equation, ...given, differences, nodes: grid(cells), initial: forward, time });
      return worstError(solution, (x) => forward(x, 1));
    };
    expect(order(error, 64)).toBeGreaterThan(1.9);
    expect(error(128, {})).toBeGreaterThan(1000 * error(128));
  });

  test("does so on the sides of a grid", () => {
    const error = (cells) => {
      const nodes = grid(cells);
      const { values } = solveGrid({
        axes: [0, 1].map(() => ({ nodes, ...ends })),
        diffusion: [
          [0.08, 0],
          [0, 0.02],
        ],
        velocity: [0.05, 0.03],
        initial: ([x, y]) => Math.exp(x + y),
        time: { end: 1, steps: cells },
      });
      const exact = (k) => Math.exp(nodes[k % (cells + 1)] + nodes[Math.floor(k / (cells + 1))] + 0.03 - 0.01);
      return Math.max(...values.map((u, k) => Math.abs(u - exact(k))));
    };
    expect(order(error, 24)).toBeGreaterThan(1.9);
  });

  test("gives the published 0.4312451 for a three-year digital, on 4.5 standard deviations", () => {
    const nodes = shiftGrid(
      even(400).map((x) => (2 * x - 1) * 4.5 * 0.2 * Math.sqrt(3)),
      0,
    );
    const digital = { nodes, diffusion: 0.02, velocity: 0.02, initial: (x) => Number(x > 0) };
    expect(solveLine({ ...digital, ...ends, time: { end: 3, steps: 200 } }).at(0)).toBeCloseTo(0.4312451, 5);
  });
});

describe("hybrid convection", () => {
  const front = {
    ...{ nodes: jagged(40), velocity: (x) => 4 * x - 2, initial: (x) => Number(Math.abs(x - 0.5) < 0.2) },
    ...{ left: { value: 0 }, right: { value: 0 }, time: { end: 0.2, steps: 40, scheme: "implicit" } },
  };
  const values = (convection, diffusion) => solveLine({ ...front, convection, diffusion }).values;

  test("is central where diffusion allows", () => {
    expect(values("hybrid", 0.04)).toEqual(values("central", 0.04));
  });

  test("keeps the range of the data on an uneven grid, whichever way the flow goes", () => {
    for (const diffusion of [0, 1e-3, 5e-3, 0.01, 0.02]) {
      expect(Math.min(...values("hybrid", diffusion))).toBeGreaterThan(-1e-14);
      expect(Math.max(...values("hybrid", diffusion))).toBeLessThan(1 + 1e-14);
    }
    expect(Math.max(...values("central", 1e-3))).toBeGreaterThan(1.01);
  });
});
