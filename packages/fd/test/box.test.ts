import { describe, expect, test } from "vitest";
import { amplificationFactor, solveLine } from "../src/index.ts";
import { decay, diffusion, even, jagged, order, slope, source, velocity, wave } from "./wave.ts";

const worst = (nodes, values, exact) => Math.max(...values.map((u, i) => Math.abs(u - exact(nodes[i], 1))));

const robin = (outward) => ({
  robin: { coefficient: 2, ambient: (x, t) => wave(x, t) + (outward * diffusion(x, t) * slope(x, t)) / 2 },
});
const box = { diffusion, velocity, decay, source, initial: wave, differences: "keller-box" };

describe("Keller's box scheme", () => {
  const ends = {
    value: { left: { value: wave }, right: { value: wave } },
    Robin: { left: robin(-1), right: robin(1) },
  };

  test.each(["value", "Robin"])("gives u and its slope at second order on a jagged grid, with %s ends", (kind) => {
    const solved = (cells) =>
      solveLine({ ...box, ...ends[kind], nodes: jagged(cells), time: { end: 1, steps: cells } });
    expect(order((cells) => worst(jagged(cells), solved(cells).values, wave), 64)).toBeGreaterThan(1.9);
    expect(order((cells) => worst(jagged(cells), solved(cells).slopes(), slope), 64)).toBeGreaterThan(1.9);
  });

  test("keeps its order with BDF2 and a nonlocal term", () => {
    const error = (cells) => {
      const { nodes, values } = solveLine({
        ...box,
        ...ends.Robin,
        nodes: jagged(cells),
        source: (x, t) => source(x, t) - wave(0, t),
        nonlocal: (u, _, out) => out.fill(u[0]),
        time: { end: 1, steps: cells, scheme: "bdf2" },
      });
      return worst(nodes, values, wave);
    };
    expect(order(error, 64)).toBeGreaterThan(1.9);
  });

  test("moves a wave one cell a step, exactly, at a Courant number of 1", () => {
    for (const phase of [0.3, 1, 2.5]) {
      const factor = amplificationFactor({ velocity: 1, spacing: 0.1, step: 0.1, differences: "keller-box" }, phase);
      expect(factor.modulus).toBeCloseTo(1, 12);
      expect(factor.argument).toBeCloseTo(-phase, 12);
    }
  });

  test("refuses explicit steps", () => {
    const problem = { ...box, nodes: jagged(8), time: { end: 1, steps: 1000 } };
    expect(() => solveLine({ ...problem, time: { ...problem.time, scheme: "explicit" } })).toThrow(/θ below ½/);
  });
});

describe("Duffy's fitted box scheme", () => {
  const fitted = { differences: "keller-box", convection: "fitted" };

  test("gives u and its slope at second order, with Robin ends on a jagged grid", () => {
    const solved = (cells) =>
      solveLine({
        ...box,
        ...fitted,
        left: robin(-1),
        right: robin(1),
        nodes: jagged(cells),
        time: { end: 1, steps: cells },
      });
    expect(order((cells) => worst(jagged(cells), solved(cells).values, wave), 64)).toBeGreaterThan(1.9);
    expect(order((cells) => worst(jagged(cells), solved(cells).slopes(), slope), 64)).toBeGreaterThan(1.9);
  });

  test("converges uniformly in ε beside a layer, where the plain box does not", () => {
    const error = (scheme, epsilon, cells) => {
      const exact = (x, t) => wave(x, t) + Math.exp((x - 1) / epsilon);
      const { nodes, values } = solveLine({
        ...{ ...scheme, nodes: even(cells), diffusion: epsilon, velocity: 1, time: { end: 1, steps: cells } },
        ...{ initial: exact, left: { value: exact }, right: { value: exact } },
        source: (x, t) => (4 * epsilon - 1) * wave(x, t) + slope(x, t),
      });
      return worst(nodes, values, exact);
    };
    const overEpsilon = (cells) => Math.max(...[1, 0.1, 1e-2, 1e-3, 1e-5, 1e-9].map((e) => error(fitted, e, cells)));
    expect(order(overEpsilon, 64)).toBeGreaterThan(0.9);
    expect(error({ differences: "keller-box" }, 1e-5, 128)).toBeGreaterThan(0.5);
  });

  test("keeps a straight line on a graded grid, where the flow enters a linear end", () => {
    const { nodes, values } = solveLine({
      ...{ ...fitted, nodes: even(40).map(Math.exp), diffusion: 1e-7, velocity: (x) => -0.5 * x, decay: 0.5 },
      ...{ initial: (x) => x, time: { end: 1, steps: 20 } },
    });
    expect(worst(nodes, values, (x) => x)).toBeLessThan(1e-12);
  });

  test("has the mass (1, 2, 1) / 4 of (63), with the fitted diffusion, and is stable at any step", () => {
    for (const step of [1e-3, 0.1, 100]) {
      for (const phase of [0.3, 1.5, 3]) {
        const gamma = 0.05 / Math.tanh(0.05 / 0.01);
        const mass = Math.cos(phase / 2) ** 2;
        const [damping, turning] = [400 * gamma * Math.sin(phase / 2) ** 2, 10 * Math.sin(phase)].map(
          (z) => (z * step) / 2,
        );
        const { modulus } = amplificationFactor({ ...fitted, diffusion: 0.01, velocity: 1, spacing: 0.1, step }, phase);
        expect(modulus).toBeCloseTo(Math.hypot(mass - damping, turning) / Math.hypot(mass + damping, turning), 12);
        expect(modulus).toBeLessThan(1);
      }
    }
  });
});

describe("the amplification factor", () => {
  test.each([0, 0.5, 1])("is the textbook's for diffusion with θ = %d", (theta) => {
    const damping = 4 * 0.4 * Math.sin(0.6) ** 2;
    const { modulus } = amplificationFactor({ diffusion: 1, spacing: 0.1, step: 0.004, theta }, 1.2);
    expect(modulus).toBeCloseTo((1 - (1 - theta) * damping) / (1 + theta * damping), 12);
  });

  test("shows that explicit convection is unstable if central, and stable if upwind", () => {
    const scheme = { velocity: 1, spacing: 0.1, step: 0.05, theta: 0 };
    expect(amplificationFactor(scheme, Math.PI / 2).modulus).toBeCloseTo(Math.hypot(1, 0.5), 12);
    expect(amplificationFactor({ ...scheme, convection: "upwind" }, Math.PI / 2).modulus).toBeCloseTo(Math.SQRT1_2, 12);
  });

  test("refuses a spacing of zero", () => {
    expect(() => amplificationFactor({ spacing: 0, step: 1 }, 1)).toThrow(/positive/);
  });
});
