import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadCase, solveCase } from "../src/index.ts";

const example = (name: string) =>
  loadCase(readFileSync(new URL(`../../../examples/${name}.yaml`, import.meta.url)), { name }).data as Record<
    string,
    object
  >;

test("the wave comes back round its torus", () => {
  const { report, warnings } = solveCase(example("periodic-wave"));
  expect(report.error?.max).toBeLessThan(0.005);
  expect(warnings).toEqual([]);
});

test("resistances in series add, and snapshots have both sides", () => {
  let count = 0;
  const { report } = solveCase(example("contact-resistance"), { onSnapshot: ({ values }) => (count = values.length) });
  expect(report.crossings?.joint).toBeCloseTo(0.2, 8);
  expect(report.probes.before - report.probes.after).toBeCloseTo(0.6, 5);
  expect(report.fluxes).not.toHaveProperty("joint");
  expect(count).toBe(report.mesh.nodes);
});

test.each([{}, { refine: 1, swap: true }, { maxArea: 0.01, rotate: 100 }])(
  "the rain inside the fence flows out across it, with %j",
  (steps) => {
    const data = example("fenced-field");
    const { report } = solveCase({ ...data, mesh: { ...data.mesh, ...steps } });
    expect(report.crossings?.fence).toBeCloseTo(1, 7);
  },
);

test("a tolerance is met across a round resistance", () => {
  // u = 1 − r²/4 outside the unit circle, and R f r / 2 = 1 more inside it.
  const { report } = solveCase({
    mesh: {
      polygon: {
        outer: { centre: [0, 0], radius: 2 },
        lines: [{ centre: [0, 0], radius: 1, name: "skin" }],
        minAngle: 28,
      },
    },
    equation: { diffusion: 1, source: 1 },
    boundary: { outer: { value: 0 }, skin: { resistance: 2 } },
    probes: { centre: [0, 0] },
    tolerance: { probes: 3e-3 },
  });
  expect(Math.abs(report.probes.centre - 2)).toBeLessThan(3e-3);
});

const strip = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
1 0 0 0
2 2 0 0
3 2 1 0
4 0 1 0
$EndNodes
$Elements
2
1 2 0 1 2 3
2 2 0 1 3 4
$EndElements
$Periodic
1
1 2 4
2
2 1
3 4
$EndPeriodic
`;

test("a Gmsh file's periodic sides are used when asked for, and else mentioned", () => {
  const equation = { diffusion: 1, decay: 1, source: "sin(pi*x)" };
  const data = { mesh: { file: "strip.msh", refine: 4 }, equation, exact: "sin(pi*x)/(1 + pi^2)" };
  const run = (keys: object) => solveCase({ ...data, ...keys }, { readFile: () => strip });
  expect(run({ periodic: true }).report.error?.max).toBeLessThan(2e-3);
  expect(run({}).warnings.join()).toMatch(/periodic/);
  expect(run({ periodic: false }).warnings).toEqual([]);
  expect(() => run({ periodic: true, mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } } })).toThrow(/Gmsh/);
});
