import { solveLine } from "trivol/fd";
import { expect, test } from "vitest";

// Linear in space, so that all of the error comes from the steps.
const wave = (x, t) => Math.sin(3 * t + 1) * (1 + x);

test.each(["three-point", "keller-box"])("steps are of fourth order with %s differences", (differences) => {
  const errorWith = (steps) => {
    const { nodes, values } = solveLine({
      nodes: [0, 0.2, 0.5, 0.7, 1],
      differences,
      diffusion: 0.02,
      velocity: (_x, t) => 0.1 * t,
      source: (x, t) => 3 * Math.cos(3 * t + 1) * (1 + x) + 0.1 * t * Math.sin(3 * t + 1),
      initial: wave,
      left: { value: wave },
      right: { value: wave },
      time: { end: 1, steps, scheme: "fourth-order" },
    });
    return Math.max(...values.map((value, i) => Math.abs(value - wave(nodes[i], 1))));
  };
  expect(Math.log2(errorWith(20) / errorWith(40))).toBeGreaterThan(3.8);
});
