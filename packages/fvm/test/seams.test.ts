import { createStepper, discretise, type Problem, type SchemeOptions, solve } from "trivol/fvm";
import {
  checkMesh,
  cutAlong,
  grid,
  type Mesh,
  matchSides,
  meshPolygon,
  type Polyline,
  readMesh,
  subdivide,
  writeGmsh,
} from "trivol/mesh";
import { describe, expect, test } from "vitest";

const { PI, sin, cos, exp, log2 } = Math;
const square = (cells: number) => grid({ x: [0, 1], y: [0, 1], cells });
const torus = [
  ["left", "right"],
  ["bottom", "top"],
] as const;
const slab = (lines: Polyline[], maxArea = 0.02) =>
  meshPolygon({
    outer: {
      points: [
        [0, 0],
        [2, 0],
        [2, 1],
        [0, 1],
      ],
      sides: ["floor", "east", "lid", "west"],
    },
    lines,
    maxArea,
    minAngle: 28,
  }).mesh;
const joint: Polyline = {
  points: [
    [1, 0],
    [1, 1],
  ],
  name: "joint",
};
const ends = { west: { value: 1 }, east: { value: 0 } };
const orderOf = (mesh: Mesh, error: (mesh: Mesh) => number) => log2(error(mesh) / error(subdivide(mesh)));

describe.each([
  ["linear", "conservative", 1.7],
  ["linear", "nonconservative", 1.7],
  ["quadratic", "conservative", 2.7],
  ["quadratic", "nonconservative", 2.7],
] as const)("%s, %s", (reconstruction, form, order) => {
  const scheme: SchemeOptions = { reconstruction };

  test("a limited wave keeps its order and its range on a torus", () => {
    const exact = (x: number, y: number, t: number) =>
      1 + exp(-0.008 * PI ** 2 * t) * sin(2 * PI * (x - t)) * cos(2 * PI * (y + t / 2));
    const error = (mesh: Mesh) => {
      const time = { end: 0.1, steps: 6, scheme: "fourth-order" } as const;
      const solution = solve(mesh, {
        form,
        scheme,
        periodic: torus,
        diffusion: 0.001,
        velocity: [1, -0.5],
        initial: exact,
        time,
      });
      if (form === "conservative") expect(solution.balance.storage).toBeCloseTo(0, 8);
      expect(solution.min).toBeGreaterThan(-1e-3);
      expect(solution.fluxes.left + solution.fluxes.right).toBeCloseTo(0, 6);
      return solution.errorFrom(exact).l2;
    };
    expect(orderOf(square(reconstruction === "linear" ? 24 : 12), error)).toBeGreaterThan(order - 0.2);
  });

  test("a polygon's sides are matched, and the flow through them is reported", () => {
    const uneven = meshPolygon({
      outer: {
        points: [
          [0, 0],
          [2, 0],
          [2, 1],
          [0, 1],
          [0, 0.37],
        ],
        sides: ["floor", "east", "lid", "west", "west"],
      },
      size: (x) => 0.12 + 0.08 * x,
      minAngle: 28,
    }).mesh;
    const periodic = [["west", "east"]] as const;
    const exact = (x: number, y: number) => sin(PI * x + 1) * sin(PI * y);
    const source = (x: number, y: number) => 2 * PI ** 2 * exact(x, y);
    const problem: Problem = { form, scheme, periodic, diffusion: 1, source, boundary: { default: { value: 0 } } };
    expect(() => solve(uneven, problem)).toThrow(/don't match.*"west" at \(0, /);
    const error = (mesh: Mesh) => {
      const solution = solve(mesh, problem);
      expect(solution.warnings).toEqual([]);
      expect(solution.fluxes.east).toBeCloseTo(2 * cos(1), 1);
      expect(solution.fluxes.east + solution.fluxes.west).toBeCloseTo(0, 7);
      return solution.errorFrom(exact).l2;
    };
    expect(orderOf(matchSides(uneven, periodic), error)).toBeGreaterThan(order);
  });

  test("u keeps its order across a resistance, with a flow through it", () => {
    // u = ±1 + e^x cos πy on the two sides has the total flux (V − 1) e cos πy ± V, which must be one on both.
    const [speed, resistance] = [0.5, 2];
    const left = (x: number, y: number) => exp(x) * cos(PI * y);
    const jump = resistance * (speed - 1);
    // On the right, u = e cos πy (a + b (x − 1)), with a = 1 − jump and V a − b = V − 1.
    const [a, b] = [1 - jump, speed * (1 - jump) - speed + 1];
    const right = (x: number, y: number) => Math.E * cos(PI * y) * (a + b * (x - 1));
    const source = (x: number, y: number) =>
      x < 1 ? (PI ** 2 - 1 + speed) * left(x, y) : PI ** 2 * right(x, y) + speed * b * Math.E * cos(PI * y);
    const boundary = { west: { value: left }, east: { value: right }, joint: { resistance } };
    const error = (mesh: Mesh) => {
      const solution = solve(mesh, {
        form,
        scheme: { ...scheme, convection: "central" },
        diffusion: 1,
        velocity: [speed, 0],
        source,
        boundary,
      });
      expect(solution.warnings).toEqual([]);
      expect(solution.balance.residual).toBeCloseTo(0, 7);
      const { points, triangles } = solution.mesh;
      const exact = new Float64Array(solution.values.length);
      triangles.forEach((node, corner) => {
        const centre = [0, 1, 2].reduce((sum, k) => sum + points[2 * triangles[corner - (corner % 3) + k]] / 3, 0);
        exact[node] = (centre < 1 ? left : right)(points[2 * node], points[2 * node + 1]);
      });
      return solution.errorFrom(exact).l2;
    };
    expect(orderOf(slab([joint], 0.01), error)).toBeGreaterThan(order);
  });

  test("what crosses a section is what came in, by the way that it was drawn", () => {
    const back: Polyline = {
      points: [
        [1.3, 1],
        [0.7, 0.5],
        [1.5, 0],
      ],
      name: "back",
    };
    const boundary = { ...ends, west: { value: (_: number, y: number) => 1 + sin(3 * y) } };
    const { fluxes, crossings } = solve(slab([joint, back]), {
      form,
      scheme,
      diffusion: 1,
      velocity: [0.5, 0],
      boundary,
    });
    expect(crossings.back).toBeCloseTo(-fluxes.west, 2);
    expect(Object.keys(fluxes).sort()).toEqual(["back", "east", "floor", "joint", "lid", "outer", "west"]);
    expect(fluxes.back).toBe(0);
    const alone = solve(slab([back]), {
      form,
      scheme: { ...scheme, convection: "central" },
      diffusion: 1,
      velocity: [0.5, 0],
      boundary,
    });
    expect(alone.crossings.back).toBeCloseTo(-alone.fluxes.west, 7);
  });
});

test("limited faces conserve across a section", () => {
  const boundary = { west: { value: (_: number, y: number) => 1 + sin(9 * y) } };
  const { fluxes, crossings } = solve(slab([joint]), {
    form: "conservative",
    diffusion: 1e-3,
    velocity: [1, 0],
    boundary,
  });
  expect(crossings.joint).toBeCloseTo(fluxes.west, 7);
});

test("a saved line keeps its direction", () => {
  const { mesh } = readMesh(writeGmsh(slab([joint])));
  expect(solve(mesh, { diffusion: 1, boundary: ends }).crossings.joint).toBeCloseTo(0.5, 8);
});

test("a cut parts junctions, and leaves tips whole", () => {
  const mesh = slab([
    joint,
    {
      points: [
        [0.5, 0.5],
        [1.5, 0.5],
      ],
      name: "bar",
    },
  ]);
  const { mesh: cut, origins } = cutAlong(mesh, ["joint", "bar"]);
  checkMesh(cut);
  const copies = (x: number, y: number) =>
    origins.filter((node) => mesh.points[2 * node] === x && mesh.points[2 * node + 1] === y).length;
  expect([copies(1, 0.5), copies(0.5, 0.5), copies(1, 0)]).toEqual([4, 1, 2]);
  const { crossings } = solve(mesh, {
    diffusion: 1,
    boundary: { ...ends, joint: { resistance: 3 }, bar: { resistance: Infinity } },
  });
  expect(crossings.joint).toBeCloseTo(0.2, 8);
  expect(crossings.bar).toBe(0);
});

test("a stepper and an operator lie on the cut mesh, and a wall holds what is behind it", () => {
  const mesh = slab([joint]);
  const source = new Float64Array(mesh.points.length / 2);
  const problem = { diffusion: 1, source, boundary: { west: { flux: 1 }, joint: { resistance: Infinity } } };
  const stepper = createStepper(mesh, problem);
  stepper.step(1);
  expect(stepper.mesh?.points).toEqual(discretise(mesh, problem).mesh.points);
  expect(stepper.solution().integral).toBeCloseTo(1, 8);
  expect(stepper.solution().at(1.1, 0.5)).toBe(0);
  stepper.update({ boundary: { joint: { resistance: 1 } } });
  for (let step = 0; step < 4; step++) stepper.step(1);
  expect(stepper.solution().integral).toBeCloseTo(1, 8);
  expect(stepper.solution().at(1.1, 0.5)).toBeGreaterThan(0.3);
  expect(() => stepper.update({ boundary: {} })).toThrow(/resistance/);
});

test("conditions in the wrong place are refused", () => {
  const run = (problem: Problem) => () => solve(square(4), { diffusion: 1, decay: 1, ...problem });
  expect(run({ periodic: [["left", "top"]] })).toThrow(/don't match/);
  expect(run({ periodic: [["left", "rigth"]] })).toThrow(/"right"/);
  expect(run({ periodic: torus, boundary: { left: { value: 0 } } })).toThrow(/takes no condition/);
  expect(run({ periodic: [torus[0]], boundary: { top: "tangential" } })).toThrow(/tangential/);
  expect(run({ boundary: { left: { resistance: 1 } } })).toThrow(/robin/);
  expect(() => solve(slab([joint]), { diffusion: 1, boundary: { ...ends, joint: { resistance: -1 } } })).toThrow(
    /positive/,
  );
});
