import fc from "fast-check";
import { grid, meshPolygon, triangulate } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { createStepper, discretise, solve } from "../src/index.ts";
import { block, distance, eddy, forms, halved, sampled, sum, times } from "./cases.ts";
import { exactSteady, layerings, restatements, solveLayered } from "./layered.ts";
import { square } from "./meshes.ts";

const { sin, cos, exp, PI, log2 } = Math;
const scheme = { reconstruction: "quadratic" };
const central = { ...scheme, convection: "central" };
const corners = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const unstructured = (size) =>
  meshPolygon({ outer: { points: corners, sides: ["bottom", "right", "top", "left"] }, minAngle: 28, size }).mesh;
const normals = { left: [-1, 0], right: [1, 0], bottom: [0, -1], top: [0, 1] };
const h = 2e-4;
const slope = (f, x, y) => [(f(x + h, y) - f(x - h, y)) / (2 * h), (f(x, y + h) - f(x, y - h)) / (2 * h)];

/** The problem that u solves, with its source by differences and a condition of each kind. */
function manufactured(u, form, { diffusion, velocity, decay }, kinds) {
  const flow = (x, y) => diffusion(x, y).map(([a, b]) => a * slope(u, x, y)[0] + b * slope(u, x, y)[1]);
  const total = (axis) => (x, y) => flow(x, y)[axis] - velocity(x, y)[axis] * u(x, y);
  const second = (i, x, y) => slope((a, b) => slope(u, a, b)[i], x, y);
  const transport = (x, y) =>
    form === "conservative"
      ? slope(total(0), x, y)[0] + slope(total(1), x, y)[1]
      : sum(
          [0, 1].map(
            (i) =>
              sum(second(i, x, y).map((part, j) => diffusion(x, y)[i][j] * part)) -
              velocity(x, y)[i] * slope(u, x, y)[i],
          ),
        );
  const condition = (side, kind) => {
    const flux = (x, y) => sum(flow(x, y).map((part, axis) => part * normals[side][axis]));
    const coefficient = (x, y) => 2 + x + y;
    const ambient = (x, y) => u(x, y) + flux(x, y) / coefficient(x, y);
    return { value: { value: u }, flux: { flux }, robin: { robin: { coefficient, ambient } }, tangential: kind }[kind];
  };
  const boundary = Object.fromEntries(Object.entries(kinds).map(([side, kind]) => [side, condition(side, kind)]));
  const source = (x, y) => decay(x, y) * u(x, y) - transport(x, y);
  return { form, diffusion, velocity, decay, source, boundary, scheme };
}

const varying = {
  diffusion: (x, y) => [
    [1 + x * x, (x * y) / 2],
    [(x * y) / 2, 1 + sin(y)],
  ],
  velocity: (x, y) => [3 + y, 2 - x * y],
  decay: (x) => 1 + x,
};
const mixed = { left: "value", bottom: "robin", right: "flux", top: "robin" };
const wave = (x, y) => sin(3 * x + 0.3) * cos(2 * y + 0.2);
const parabola = (x, y) => 1 + x * x + x * y - 2 * y * y;

describe.each(forms)("the %s form", (form) => {
  test("is of third order on unstructured meshes, at every node and in its flows", () => {
    const problem = manufactured(wave, form, varying, mixed);
    const [coarse, fine] = [0.2, 0.035].map((size) => solve(unstructured(size), problem));
    const levels = log2(fine.values.length / coarse.values.length) / 2;
    expect(log2(coarse.errorFrom(wave).max / fine.errorFrom(wave).max) / levels).toBeGreaterThan(2.8);
    expect(log2(coarse.errorFrom(wave).l2 / fine.errorFrom(wave).l2) / levels).toBeGreaterThan(3);
    // On the left, D_xy is 0, and the inflow is V_x u − u_x.
    const inflow = (y) => (3 + y) * wave(0, y) - slope(wave, 0, y)[0];
    const exact = sum(Array.from({ length: 2000 }, (_, k) => inflow((k + 0.5) / 2000))) / 2000;
    expect(Math.abs(fine.fluxes.left - exact)).toBeLessThan(2e-5);
    expect(Math.abs(fine.at(0.41, 0.73) - wave(0.41, 0.73))).toBeLessThan(1e-5);
  });

  test("is exact for a quadratic, however the mesh is stretched", () => {
    const linear = {
      diffusion: (x) => [
        [1 + x, 0.3],
        [0.3, 2],
      ],
      velocity: (_, y) => [y, 1],
      decay: () => 1,
    };
    const graded = grid({ x: [0, 1], y: [0, 1e-5, 3e-5, 1e-4, 1e-3, 0.01, 0.1, 0.4, 1], cells: [5, 8] });
    for (const mesh of [unstructured(0.2), grid({ x: [0, 1], y: [0, 1], cells: [3, 300] }), graded]) {
      const solution = solve(mesh, manufactured(parabola, form, linear, mixed));
      expect(solution.errorFrom(parabola).max).toBeLessThan(1e-7);
      expect(solution.integral).toBeCloseTo(11 / 12, 7);
      expect(solution.warnings).toEqual([]);
    }
  });

  test("keeps its order on tangential sides", () => {
    const along = {
      diffusion: (x) => [
        [1 + x * x, 0],
        [0, 1],
      ],
      velocity: (x) => [2 + x, 0],
      decay: () => 1,
    };
    // u_yy is 0 along the bottom and the top.
    const flat = (x, y) => sin(3 * x) + exp(x) * (sin(PI * y) + y);
    const problem = manufactured(flat, form, along, {
      left: "value",
      right: "value",
      bottom: "tangential",
      top: "tangential",
    });
    const [coarse, fine] = [12, 24].map((cells) => solve(square(cells), problem).errorFrom(flat).max);
    expect(log2(coarse / fine)).toBeGreaterThan(2.8);
  });

  test("leaves an outflow layer that is too thin in the last cell", () => {
    const problem = { form, diffusion: 1e-6, velocity: [1, 0.3], source: 1, scheme };
    const boundary = { default: { value: (x) => (x < 1 ? x : 0) } };
    const { values, mesh, fluxes, warnings } = solve(unstructured(0.06), {
      ...problem,
      boundary: { ...boundary, top: { value: 5 } },
    });
    const inside = values.map((u, node) => {
      const [x, y] = mesh.points.subarray(2 * node);
      return x > 0 && x < 1 && y > 0 && y < 0.9 ? Math.abs(u - x) : 0;
    });
    expect(Math.max(...inside)).toBeLessThan(1e-4);
    expect(sum(Object.keys(normals).map((side) => fluxes[side]))).toBeCloseTo(-1, 8);
    expect(warnings).toEqual([]);
  });
});

test("layers have the answer of resistances in series, however they are stated", () => {
  const property = fc.property(layerings, restatements, (layering, restatement) => {
    const { xs, values, left, right, warnings } = solveLayered({ ...layering, scheme }, restatement);
    const { at, flow } = exactSteady(layering);
    expect(distance(values, xs.map(at))).toBeLessThan(1e-7);
    expect(Math.abs(left / flow - 1) + Math.abs(right / flow + 1)).toBeLessThan(1e-6);
    expect(warnings.filter((text) => layering.cellsInLayer > 1 || !text.includes("too few"))).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 60, endOnFailure: true });
});

test("a jump in D and in the source leaves a piecewise quadratic exact", () => {
  const exact = (x) => (x < 0.5 ? x * (1 - x) + 10 * x : 5.25 + (x - 0.5) + 0.1 * (x - 0.5) ** 2);
  const problem = { form: "conservative", diffusion: 1, source: 2, regions: { east: { diffusion: 10, source: -2 } } };
  const error = solve(halved(square(8)), { ...problem, boundary: { default: { value: exact } }, scheme }).errorFrom(
    exact,
  );
  expect(error.max).toBeLessThan(1e-8);
});

describe("pure convection", () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const rim = Array.from({ length: 12 }, (_, k) => [
    [k / 12, 0],
    [1, k / 12],
    [1 - k / 12, 1],
    [0, 1 - k / 12],
  ]).flat(2);
  const scattered = triangulate(
    Float64Array.from([...rim, ...Array.from({ length: 300 }, () => 0.03 + 0.94 * random())]),
  ).mesh;
  const flows = { eddy, rotation: (x, y) => [0.5 - y, x - 0.5], slant: [1, 0.4] };
  const meshes = { grid: square(12), unstructured: unstructured(0.09), scattered };

  test.each(Object.keys(meshes).flatMap((mesh) => Object.keys(flows).map((flow) => [flow, mesh])))(
    "has no growing mode: %s on the %s mesh",
    (flow, name) => {
      const mesh = meshes[name];
      const initial = sampled(mesh, () => random() - 0.5);
      const problem = { velocity: flows[flow], initial, boundary: { default: { value: 0 } }, scheme };
      const stepper = createStepper(mesh, { ...problem, time: { rannacher: 0 } });
      // Having once held vast values switches the clipping off, and leaves the outlets.
      const inner = stepper.values.findIndex((value) => value !== 0);
      for (const value of [1e9, -1e9, stepper.values[inner]]) {
        stepper.values[inner] = value;
        stepper.restart();
      }
      for (let step = 0; step < 100; step++) stepper.step(0.5);
      const { min, max } = stepper.solution();
      expect(Math.max(-min, max)).toBeLessThan(0.5);
    },
  );

  test("keeps a block in range and whole", () => {
    const problem = { form: "conservative", velocity: eddy, initial: block, scheme };
    const [start, end] = [1e-12, 1].map((end) => solve(unstructured(0.05), { ...problem, time: { end, steps: 20 } }));
    expect(end.min).toBeGreaterThanOrEqual(0);
    expect(end.max).toBeLessThanOrEqual(1);
    expect(end.integral).toBeCloseTo(start.integral, 9);
    expect(Math.abs(end.balance.residual)).toBeLessThan(1e-9);
    expect(end.warnings).toEqual([]);
    const free = solve(unstructured(0.05), { ...problem, scheme: central, time: { end: 1, steps: 20 } });
    expect(free.warnings.join()).toMatch(/leaves its range.*convection: limited/);
  });

  test("leaves alone a smooth peak that starts between the nodes", () => {
    const exact = (x, y, t) => cos(PI * (x - t - 0.53)) * cos(2 * (y - 0.5));
    const problem = {
      velocity: [1, 0],
      initial: (x, y) => exact(x, y, 0),
      boundary: { left: { value: exact } },
      time: { end: 0.095, steps: 20, rannacher: 0 },
    };
    const [limited, free] = [scheme, central].map((scheme) => solve(square(16), { ...problem, scheme }));
    expect(limited.max).toBeGreaterThan(0.9999);
    expect(distance(limited.values, free.values)).toBeLessThan(1e-4);
  });
});

test("the balance closes with every kind of condition, a bound and an event", () => {
  const problem = {
    ...manufactured(wave, "conservative", varying, mixed),
    capacity: (x) => 1 + x,
    constraints: { upper: 0.5 },
    initial: 0,
  };
  const events = [{ time: 0.5, apply: (u) => u.set(u.map((value) => value / 2)) }];
  const { balance } = solve(unstructured(0.15), { ...problem, time: { end: 1, steps: 6, events } });
  expect(Math.min(-balance.bounds, Math.abs(balance.events), Math.abs(balance.decay))).toBeGreaterThan(1e-3);
  expect(Math.abs(balance.residual)).toBeLessThan(1e-8);
});

test("a wall that is switched on stays in range, and its heat is accounted for", () => {
  const problem = { diffusion: 1, boundary: { left: { value: 1 } }, scheme, time: { end: 1e-4, steps: 5 } };
  const { min, max, balance, warnings } = solve(square(10), problem);
  expect([min >= 0, max <= 1, warnings]).toEqual([true, true, []]);
  expect(Math.abs(balance.residual)).toBeLessThan(1e-10);
});

test("the operator and the stepper offer it", () => {
  const mesh = unstructured(0.2);
  const operator = discretise(mesh, { diffusion: 1, scheme });
  const u = sampled(mesh, parabola);
  expect(sum(times(operator.massMatrix, u))).toBeCloseTo(11 / 12, 12);
  const edge = mesh.boundaries.bottom[0];
  const length =
    mesh.points[2 * mesh.triangles[edge % 3 === 2 ? edge - 2 : edge + 1]] - mesh.points[2 * mesh.triangles[edge]];
  expect(operator.surplus(u)[edge]).toBeCloseTo((-length * length) / 4, 12);

  const stepper = createStepper(mesh, {
    diffusion: 1,
    initial: parabola,
    boundary: { default: { value: parabola } },
    source: 2,
    scheme,
  });
  stepper.step(0.1);
  stepper.update({ velocity: [100, 0], source: (x, y) => 2 + 100 * (2 * x + y) });
  stepper.step(0.1);
  expect(stepper.at(0.33, 0.77)).toBeCloseTo(parabola(0.33, 0.77), 8);
});

test("a mesh too small for a quadratic gets linear elements, and a warning", () => {
  const strip = grid({ x: [0, 1], y: [0, 0.1], cells: [4, 1] });
  const solution = solve(strip, { diffusion: 1, boundary: { left: { value: 0 }, right: { value: 1 } }, scheme });
  expect(solution.errorFrom((x) => x).max).toBeLessThan(1e-9);
  expect(solution.warnings.join()).toMatch(/too few nodes to fit a quadratic/);
});

test.each([
  [{ scheme: { ...scheme, limiter: "van-leer" } }, "scheme.limiter"],
  [{ scheme: { ...scheme, limitWhere: "outflow" } }, "scheme.limitWhere"],
  [{ scheme: { ...scheme, cells: "bisector" } }, "scheme.cells"],
  [{ scheme: { ...scheme, convection: "upwind" } }, "scheme.convection"],
  [{ scheme: { ...scheme, bounded: true } }, "scheme.bounded"],
  [{ scheme, time: { end: 1, steps: 1, scheme: "explicit" } }, "time.scheme"],
])("%j is refused by name", (options, name) => {
  expect(() => solve(square(4), { diffusion: 1, decay: 1, ...options })).toThrow(new RegExp(`${name}.*no meaning`));
});
