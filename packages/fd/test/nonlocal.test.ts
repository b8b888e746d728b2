import { describe, expect, test } from "vitest";
import { SolverError, solveLine } from "../src/index.ts";

const line = (cells) => Float64Array.from({ length: cells + 1 }, (_, i) => i / cells);
const mean = (u) => (u.reduce((sum, value) => sum + value) - (u[0] + u.at(-1)) / 2) / (u.length - 1);
const closed = { left: { flux: 0 }, right: { flux: 0 } };

describe("a nonlocal term on a line", () => {
  // u_t = u_xx / 10 − u + 2 t ∫u: the mean grows as exp(t² − t), and the cosine decays by itself.
  const exact = (x, t) => Math.exp(t * t - t) + Math.cos(Math.PI * x) * Math.exp(-(1 + Math.PI ** 2 / 10) * t);

  test.each([
    ["crank-nicolson", 2, 1],
    ["bdf2", 2, 1],
    ["implicit", 1, 1],
    ["explicit", 1, 20],
  ])("%s keeps its order, %i", (scheme, order, stepsPerCell) => {
    const [coarse, fine] = [32, 64].map((cells) => {
      const { nodes, values } = solveLine({
        ...{ nodes: line(cells), diffusion: 0.1, decay: 1, initial: exact, ...closed },
        nonlocal: (u, t, out) => out.fill(2 * t * mean(u)),
        time: { end: 1, steps: stepsPerCell * cells, scheme },
      });
      return Math.max(...values.map((value, i) => Math.abs(value - exact(nodes[i], 1))));
    });
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
  });

  test("under a bound, a step takes few iterations, and one evaluation for each and one for the guess", () => {
    const floor = (x) => Math.max(0.5 - x, 0);
    let evaluations = 0;
    const { iterations, steps, active } = solveLine({
      ...{ nodes: line(100), diffusion: 0.01, decay: 0.65, initial: floor, constraints: { lower: floor }, ...closed },
      nonlocal(u, _t, out) {
        evaluations++;
        out.fill(0.6 * mean(u));
      },
      time: { end: 1, steps: 50, rannacher: 0 },
    });
    expect(active).toContain(-1);
    expect(iterations).toBeLessThanOrEqual(4 * steps);
    expect(evaluations).toBe(iterations + steps + 1);
  });

  test("a term too strong for plain iteration is solved by acceleration", () => {
    const nonlocal = (u, _t, out) => out.fill(-5 * mean(u));
    const { values } = solveLine({
      nodes: line(4),
      initial: 1,
      nonlocal,
      time: { end: 1, steps: 1, scheme: "implicit" },
    });
    expect(values[2]).toBeCloseTo(1 / 6, 9);
  });

  test("a value that is not finite, and divergence, are errors with a cure", () => {
    const time = { end: 1, steps: 1, scheme: "implicit" };
    const run = (nonlocal) => () => solveLine({ nodes: line(4), initial: 1, nonlocal, time });
    expect(run((_u, _t, out) => out.fill(Infinity))).toThrow(/nonlocal term is Infinity at node 0/);
    // u = 1 + u² has no root.
    const diverging = run((u, _t, out) => out.fill(mean(u) ** 2));
    expect(diverging).toThrow(SolverError);
    expect(diverging).toThrow(/(did not converge|diverged).*Take shorter steps/);
  });
});
