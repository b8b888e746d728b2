import { grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { createLinearSolver, solve } from "../src/index.ts";
import { distance, eddy, forms, sum } from "./cases.ts";
import { irregular, square } from "./meshes.ts";

const form = "conservative";
const across = { left: { value: 0 }, right: { value: 1 } };

describe.each(["auto", "ilu", "multigrid", "lu"])("with %s", (preconditioner) => {
  const solver = { preconditioner };

  test("a lens that conducts 1e11 times better takes the level that symmetry gives it", () => {
    const diffusion = (x, y) => (Math.abs(x - 0.5) < 0.25 && Math.abs(y - 0.5) < 0.25 ? 1e11 : 1);
    const { at, fluxes } = solve(square(80), { form, diffusion, boundary: across, solver });
    expect(at(0.5, 0.5)).toBeCloseTo(0.5, 9);
    expect(fluxes.left / fluxes.right).toBeCloseTo(-1, 8);
  });

  test("a conductivity that rises smoothly through eleven decades hides nothing either", () => {
    const diffusion = (x) => 1e11 ** Math.sin(Math.PI * x);
    expect(solve(square(60), { form, diffusion, boundary: across, solver }).at(0.5, 0.3)).toBeCloseTo(0.5, 9);
  });

  test("the flow through a liner one cell thick is read on the gravel beside it", () => {
    const diffusion = (x) => (x > 0.5 && x < 0.525 ? 1e-11 : 1);
    const boundary = { left: { value: 1e7 }, right: { value: 1e7 + 1 } };
    const { fluxes } = solve(square(40), { form, diffusion, boundary, solver });
    expect(fluxes.right * (0.025e11 + 0.975)).toBeCloseTo(1, 7);
    expect(fluxes.left * (0.025e11 + 0.975)).toBeCloseTo(-1, 7);
  });

  test("an anisotropy of 1e10 across the flow changes nothing", () => {
    const diffusion = [
      [1, 0],
      [0, 1e10],
    ];
    const { errorFrom } = solve(square(40), {
      diffusion,
      source: 2,
      boundary: { left: { value: 0 }, right: { value: 0 } },
      solver,
    });
    expect(errorFrom((x) => x * (1 - x)).max).toBeLessThan(1e-9);
  });

  test("a block that a weak film holds at the ambient value is there, with no warning", () => {
    const mesh = grid({ x: [0, 1e-3], y: [0, 1e-3], cells: 40 });
    const boundary = { left: { robin: { coefficient: 5, ambient: 300 } } };
    const { errorFrom, warnings } = solve(mesh, { diffusion: 400, boundary, solver });
    expect([errorFrom(300).max < 1e-11, warnings]).toEqual([true, []]);
  });

  test.each([1e-3, 1e12])("a small flow on a background of 300 K leaves through a film of %d", (coefficient) => {
    const mesh = grid({ x: [0, 0.01], y: [0, 0.01], cells: 30 });
    const boundary = { left: { flux: 1 }, right: { robin: { coefficient, ambient: 300 } } };
    expect(solve(mesh, { diffusion: 400, initial: 300, boundary, solver }).fluxes.right).toBeCloseTo(-0.01, 9);
  });

  test.each([0, 30])("a far field of 1e39 leaves the near field its digits, with a velocity of %d", (speed) => {
    const time = { end: 0.1, steps: 20 };
    const near = (length) => {
      const mesh = grid({ x: [0, length], y: [0, 1], cells: [4 * length, 4] });
      const exact = (x, _y, t) => Math.exp(x + (1 - speed) * t);
      const boundary = { left: { value: exact }, right: { value: exact } };
      const found = solve(mesh, { diffusion: 1, velocity: [speed, 0], initial: exact, boundary, time, solver });
      return found.at(2, 0.5) / exact(2, 0.5, 0.1);
    };
    expect(near(90)).toBeCloseTo(1, 1);
    expect(near(90)).toBeCloseTo(near(10), 6);
  });
});

test("a caller's iterative solver is asked again until its corrections are small", () => {
  const diffusion = (x) => (Math.abs(x - 0.5) < 0.25 ? 1e9 : 1);
  const create = (pattern) => {
    const own = createLinearSolver(pattern, { preconditioner: "ilu" });
    return { setMatrix: (values) => own.setMatrix(values), solve: (b, x, options) => own.solve(b, x, options) };
  };
  expect(solve(square(24), { form, diffusion, boundary: across, solver: { create } }).at(0.5, 0.5)).toBeCloseTo(0.5, 8);
});

describe.each(forms)("in the %s form, a datum of 1e7 does not change", (form) => {
  const mesh = irregular(2);
  const change = (problemAt) => {
    const [plain, raised] = [0, 1e7].map((datum) => solve(mesh, { form, ...problemAt(datum) }));
    expect(raised.warnings.join()).not.toMatch(/balance/);
    return distance(
      plain.values,
      raised.values.map((u) => u - 1e7),
    );
  };
  const walls = (datum) => ({ left: { value: datum }, right: { value: datum + 1 } });

  test("a limited flow", () => {
    expect(
      change((datum) => ({
        diffusion: 0.005,
        velocity: [1, 0.3],
        source: 1,
        boundary: { ...walls(datum), bottom: { value: datum } },
      })),
    ).toBeLessThan(1e-7);
  });

  test("limited steps in an eddy", () => {
    const time = { end: 1, steps: 20 };
    expect(
      change((datum) => ({ diffusion: 0.005, velocity: eddy, initial: datum, boundary: walls(datum), time })),
    ).toBeLessThan(1e-6);
  });

  test("an obstacle", () => {
    const constraints = (datum) => ({ lower: datum - 0.1 });
    expect(
      change((datum) => ({ diffusion: 1, source: -10, boundary: walls(datum), constraints: constraints(datum) })),
    ).toBeLessThan(1e-7);
  });
});

test("an unstable run is no result", () => {
  const dipole = (x, y) => [
    (0.01 * (x * x - y * y)) / Math.hypot(x, y) ** 4 - y,
    (0.02 * x * y) / Math.hypot(x, y) ** 4 + x,
  ];
  const problem = {
    diffusion: 0.002,
    velocity: dipole,
    initial: (x, y) => 20 + 60 * Math.exp(-20 * ((x - 0.3) ** 2 + y * y)),
    boundary: { default: { value: 20 } },
    time: { end: 5, steps: 100 },
    scheme: { convection: "central" },
  };
  const mesh = grid({ x: [-1, 1], y: [-1, 1], cells: 41 });
  for (const source of [0, 1]) expect(() => solve(mesh, { ...problem, source })).toThrow(/unstable: u reaches/);
});

test("growth that the equation asks for is a result", () => {
  const { max, warnings } = solve(square(4), { decay: -20, initial: 1, time: { end: 1, steps: 2000 } });
  expect([max / Math.exp(20), warnings]).toEqual([expect.closeTo(1, 2), []]);
  expect(sum(Object.values(solve(square(4), { diffusion: 1, source: 1e9, boundary: across }).fluxes))).toBeCloseTo(
    -1e9,
    -1,
  );
});

test("error control follows a small wave on a large datum", () => {
  const wall = (datum) => {
    const boundary = { left: { value: (_x, _y, t) => datum + 0.1 * Math.sin(20 * t) } };
    const mesh = grid({ x: [0, 1], y: [0, 0.1], cells: [50, 1] });
    return (
      solve(mesh, { diffusion: 1, initial: datum, boundary, time: { end: 3, tolerance: 1e-4 } }).at(0.2, 0.05) - datum
    );
  };
  // The periodic solution on a half line, which the far wall changes by under 1%.
  const phase = 0.2 * Math.sqrt(10);
  expect(wall(350)).toBeCloseTo(0.1 * Math.exp(-phase) * Math.sin(60 - phase), 2.7);
});

test("a bound alone may set the level", () => {
  const constraints = { upper: (x) => (x === 1 ? 1 : Infinity) };
  expect(solve(square(10), { diffusion: 1, source: 1, constraints }).at(0, 0.5)).toBeCloseTo(1.5, 2);
});
