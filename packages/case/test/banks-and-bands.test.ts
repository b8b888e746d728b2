import { expect, test } from "vitest";
import { SolverError } from "#input";
import { solveCase } from "../src/index.ts";

const grid = (cells: number | number[]) => ({ grid: { x: [0, 1], y: [0, 1], cells } });
const solved = (keys: object, file = "") => solveCase(keys, { readFile: () => file });
const form = "conservative";
const outer = {
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  sides: ["bottom", "right", "top", "left"],
};
const halved = (size: number) => ({
  polygon: {
    outer,
    lines: [
      {
        points: [
          [0.5, 0],
          [0.5, 1],
        ],
        name: "wall",
      },
    ],
    minAngle: 28,
    size,
  },
});
const wall = { resistance: "inf" };
const probes = { left: [0.45, 0.05], right: [0.55, 0.05] };

test.each(["linear", "quadratic"])("periodic sides keep the mass though V·n differs: %s", (reconstruction) => {
  const { report } = solved({
    mesh: grid(8),
    periodic: [["left", "right"]],
    equation: { form, diffusion: 0.05, velocity: ["1 + x*(1 + y)", 0] },
    scheme: { reconstruction },
    initial: 1,
    time: { end: 1, steps: 10 },
  });
  expect(report.integral).toBeCloseTo(1, 7);
  expect(report.fluxes.left + report.fluxes.right).toBeCloseTo(0, 7);
});

test("integrals find bands thinner than a cell", () => {
  const band = "abs(u - 333.3) < 0.1";
  const { integrals = {} } = solved({
    mesh: grid(10),
    equation: { diffusion: 1 },
    boundary: { left: { value: 300 }, right: { value: 400 } },
    integrals: {
      between: "u > 333 && u < 334",
      band,
      squared: "(u - 333.3)^2 < 0.01",
      along: { of: band, over: "top" },
      disc: "hypot(x - 0.33, y - 0.47) < 0.01",
    },
  }).report;
  expect(integrals.between).toBeCloseTo(0.01, 7);
  for (const name of ["band", "squared", "along"]) expect(integrals[name]).toBeCloseTo(0.002, 7);
  expect(integrals.disc).toBeCloseTo(Math.PI * 1e-4, 6);
});

test("each bank of a wall reads data on its own side", () => {
  const shared = { mesh: halved(0.2), equation: { form, diffusion: 1 }, probes };
  const step = "if(x < 0.5, 310, 300)";
  for (const keys of [
    { initial: step, boundary: { wall }, time: { end: 1, steps: 2 } },
    { boundary: { wall, bottom: { value: step } } },
  ]) {
    const { report } = solved({ ...shared, ...keys });
    expect(report.probes.left).toBeCloseTo(310, 6);
    expect(report.probes.right).toBeCloseTo(300, 6);
  }
});

/** Two squares, with the line "wall" between them and the point "earth" at its foot. */
const squares = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
0 1 "earth"
1 2 "wall"
$EndPhysicalNames
$Nodes
6
1 0 0 0
2 1 0 0
3 2 0 0
4 0 1 0
5 1 1 0
6 2 1 0
$EndNodes
$Elements
6
1 15 2 1 1 2
2 1 2 2 1 2 5
3 2 0 1 2 5
4 2 0 1 5 4
5 2 0 2 3 6
6 2 0 2 6 5
$EndElements
`;
const parted = { mesh: { file: "squares.msh", refine: 1 }, equation: { diffusion: 1 } };

test("a named point on a wall holds both banks, and a source there is refused", () => {
  const keys = { ...parted, boundary: { wall, earth: { value: 3 } } };
  const { report } = solved(keys, squares);
  for (const value of [report.min, report.max]) expect(value).toBeCloseTo(3, 8);
  const withSource = (at: number[]) => () => solved({ ...keys, pointSources: [{ at, rate: 1 }] }, squares);
  for (const y of [0.3, 0.5]) expect(withSource([1, y])).toThrow(/neither side/);
  expect(withSource([1.001, 0.3])).not.toThrow();
});

test("messages name the true cause", () => {
  expect(() => solved({ ...parted, boundary: { wall }, constraints: { mean: 1 } }, squares)).toThrow(/each part has/);
  const keys = {
    mesh: grid(2),
    data: { R: { file: "r.csv" } },
    equation: { diffusion: 1, source: "R" },
    time: { end: 1, steps: 2 },
  };
  expect(solved(keys, "t,r\n1700000000,1\n1700003600,5\n").warnings.join()).toMatch(/1700000000 to 1700003600/);
  expect(() => solved(keys, "t,r\n0,10%\n1,20%\n")).toThrow(/r\.csv:2: r is "10%"/);
});

const tank = { mesh: grid(10), boundary: { default: { totalFlux: 0 } } };

test("the nonconservative form keeps a closed tank's mass, or says that it blew up", () => {
  const run = (velocity: unknown[]) =>
    solved({ ...tank, equation: { diffusion: 0.005, velocity }, initial: 1, time: { end: 5, steps: 200 } });
  expect(run([0, -1]).report.integral).toBeCloseTo(1, 6);
  expect(() => run([0, "-1 - x/100"])).toThrow(SolverError);
});

test.each(["conservative", "nonconservative"])("a mean is met with a wall layer at cell Péclet 6: %s", (form) => {
  for (const mesh of [grid(10), { polygon: { outer, minAngle: 28, size: 0.1 } }]) {
    const equation = { form, diffusion: 1 / 60, velocity: [0.4, -1] };
    const { report, warnings } = solved({
      ...tank,
      mesh,
      equation,
      constraints: { mean: 1 },
      integrals: { low: "u*(y < 0.3)" },
    });
    expect(report.integral).toBeCloseTo(1, 7);
    expect(report.integrals?.low).toBeCloseTo(1, 2);
    expect(report.min).toBeGreaterThan(-1e-6);
    expect(warnings.join()).toMatch(/upwinded/);
  }
});

test("the flow across a line, found from the cells near it, balances those on one side", () => {
  const { report } = solved({
    mesh: halved(0.04),
    equation: { form, diffusion: "0.01*(1 + y)", velocity: ["y*(1 - y)*20", 0] },
    boundary: { left: { value: "sin(5*y)" }, right: { value: 0 } },
    pointSources: [0.1, 0.5, 0.9].map((x) => ({ at: [x, 0.3], rate: x === 0.5 ? 0 : 1 })),
  });
  expect(report.crossings?.wall).toBeCloseTo(report.fluxes.left + 1, 6);
});

test("a side's condition wins over its ring's where a wall reaches the ring", () => {
  const boundary = { outer: { value: 0 }, top: { flux: 1 }, wall };
  expect(solved({ mesh: halved(0.2), equation: { diffusion: 1 }, boundary }).report.max).toBeGreaterThan(0.1);
});
