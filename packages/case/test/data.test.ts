import { readFileSync } from "node:fs";
import { solve } from "trivol/fvm";
import { grid, readData, scatteredData, seriesData, writeVtu } from "trivol/mesh";
import { expect, test } from "vitest";
import { loadCase, meshCase, solveCase } from "../src/index.ts";
import { planLab } from "../src/internal.ts";

const inExamples = (path: string) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url));
const load = (name: string, ...set: string[]) => loadCase(inExamples(`${name}.yaml`), { name, set }).data;
const example = (name: string, ...set: string[]) => solveCase(load(name, ...set), { readFile: inExamples });
const square = { mesh: { grid: { x: [0, 1], y: [0, 1], cells: 4 } }, equation: { diffusion: 1, decay: 1 } };
const withFile = (content: string, entry: object, keys: object = {}) =>
  solveCase(
    { ...square, data: { K: { file: "f", ...entry } }, integrals: { K: "K" }, ...keys },
    { readFile: () => content },
  );
const HEADER = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -1\n";

test("an aquifer from wells and a raster", () => {
  const { report, warnings } = example("measured-aquifer");
  expect(Math.abs(report.fluxes.right - 10 / Math.log(3))).toBeLessThan(1e-3);
  expect(warnings).toEqual([]);
});

test("steps land on the rows of a series, and on its jumps", () => {
  const { report, warnings } = example("rain-gauge");
  expect(report.max).toBeCloseTo(15, 8);
  expect(warnings).toEqual([]);
});

test.each([["mesh.refine=1"], ["mesh.metric=[[100, 30], [30, 20]]"], ["tolerance={fluxes: 1e-6}"]])(
  "a cell array keeps its jumps with %s",
  (set) => {
    const { report } = example("layers-from-file", set, "integrals={a: perm, b: wind_x, c: wind_y}");
    expect(report.fluxes.inlet).toBeCloseTo(0.8, 7);
    expect(report.integrals).toEqual({ a: expect.closeTo(5, 9), b: expect.closeTo(1, 9), c: expect.closeTo(6, 9) });
  },
);

test("a tolerance keeps the edges at which a source from a cell array jumps", () => {
  const set = ["mesh.rotate=20", "mesh.boundaries={rim: x < 9}", "boundary={rim: {value: 0}}"];
  const { report } = example("layers-from-file", ...set, "equation={diffusion: 1, source: perm}", "tolerance=1e-4");
  expect(report.fluxes.rim).toBeCloseTo(-5, 7);
});

test("the columns of a meshed table are arrays, and a missing file is named", () => {
  const keys = { mesh: { file: "w.csv", refine: 1 }, equation: { diffusion: 1, decay: 1 }, integrals: { K: "K" } };
  const { report } = solveCase(keys, { readFile: () => "x,y,K\n0,0,1\n1,0,2\n0,1,6\n" });
  expect(report.integrals?.K).toBeCloseTo(1.5, 12);
  expect(() => solveCase({ ...keys, equation: { diffusion: "K" } }, { readFile: () => undefined })).toThrow(
    /no such file/,
  );
});

test("arrays move with their mesh, and a parameter hides one", () => {
  const moved = ["mesh.transform={matrix: [[-1, 0], [0, 1]], shift: [2, 0]}", "integrals={a: x*perm}"];
  expect(example("layers-from-file", ...moved).report.integrals?.a).toBeCloseTo(4 * 0.5 + 1.5, 9);
  const hidden = ["parameters={perm: 3}", "data={k: {file: data/layers.vtu, field: perm}}", "integrals={a: k}"];
  const { report } = example("layers-from-file", ...hidden);
  expect([report.fluxes.inlet, report.integrals?.a]).toEqual([expect.closeTo(1.5, 7), expect.closeTo(5, 9)]);
});

test("a Gmsh file's element and vector data are arrays", () => {
  const tags = (name: string, width: number, count: number) => `1\n"${name}"\n1\n0\n3\n0\n${width}\n${count}\n`;
  const file =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n" +
    "$Elements\n2\n7 2 0 1 2 3\n9 2 0 1 3 4\n$EndElements\n" +
    `$ElementData\n${tags("k", 1, 2)}9 5\n7 2\n$EndElementData\n` +
    `$NodeData\n${tags("V", 3, 4)}1 0 0 0\n2 0 1 0\n3 0 1 0\n4 0 0 0\n$EndNodeData\n`;
  const [k, along] = ["k", "V_y"].map((field) => readData(file, { field }));
  expect([k(0.9, 0.1), k(0.1, 0.9), along(0.25, 0.5)]).toEqual([2, 5, expect.closeTo(0.25, 12)]);
});

test("an earlier quadratic result is read between its nodes", () => {
  const bent = { equation: { diffusion: 1, source: -2 }, boundary: { default: { value: "x^2" } } };
  const { mesh, values, curvature } = solveCase({
    ...square,
    ...bent,
    scheme: { reconstruction: "quadratic" },
  }).solution;
  const file = writeVtu(mesh, { fields: { u: values }, curvatures: curvature && { u: curvature } });
  expect(readData(file)(0.4, 0.3)).toBeCloseTo(0.16, 8);
});

test("noise is uniform, and its seed decides it", () => {
  const [a, b, c] = [7, 7, 8].map((seed) => example("random-start", `seed=${seed}`, "integrals={square: u^2}").report);
  expect(a.integral).toBe(b.integral);
  expect(a.integral).not.toBe(c.integral);
  expect(Math.abs(a.integral - 0.5)).toBeLessThan(4 / Math.sqrt(12 * a.mesh.nodes));
  const still = example("random-start", "time={end: 1e-12, steps: 1}", "initial=random() - random()").solution.values;
  expect(still.reduce((sum, value) => sum + value ** 2, 0) / still.length).toBeCloseTo(1 / 6, 1);
});

test("the library takes the same data as functions", () => {
  const source = seriesData([0, 3, 3.05, 3.1, 10], [0, 0, 20, 0, 0]);
  const mesh = grid({ x: [0, 1], y: [0, 1], cells: 2 });
  expect(solve(mesh, { diffusion: 1, source, time: { end: 10, steps: 7 } }).max).toBeCloseTo(1, 9);
  const plane = scatteredData([0, 0, 1, 0, 0, 1], [1, 3, 4]);
  expect([plane(0.25, 0.5), plane(-1, -1)]).toEqual([expect.closeTo(3, 12), 1]);
});

test("a series as a spreadsheet saves it", () => {
  const rain = readData("Gauge 4\r\nTime;Rain;T\r\nh;mm;°C\r\n2;1,5;9\r\n0;0,5;8\r\n", { column: "rain" });
  expect(rain(0, 0, 1)).toBe(1);
});

test("a gap that is not needed is no mistake", () => {
  expect(withFile(`${HEADER}3 -1\n`, {}).report.integrals?.K).toBeCloseTo(3, 12);
});

test("data that are used far outside their extent are remarked on", () => {
  const { warnings } = withFile("x,y,K\n0,0,1\n0.1,0,1\n0,0.1,1\n", {});
  expect(warnings).toEqual([expect.stringMatching(/^data\.K: f spans .* outside/)]);
  const late = withFile("t,K\n0,1\n1,1\n", {}, { time: { end: 5, steps: 2 } });
  expect(late.warnings).toEqual([expect.stringMatching(/^data\.K: f spans t = 0 to 1/)]);
});

test("a case with data can be meshed, and planned as a lab without its files", () => {
  for (const name of ["measured-aquifer", "layers-from-file"]) {
    expect(planLab(load(name)).controls.length).toBeGreaterThan(0);
    expect(meshCase(load(name), { readFile: inExamples }).report.nodes).toBeGreaterThan(0);
  }
});

test.each([
  ["x,y,Kx\n0,0,1\n1,0,1\n0,1,1\n", { column: "K" }, {}, /data\.K\.column.*no column "K".*x, y, Kx/],
  ["x,y,K\n0,0,1\n1,0,\n0,1,1\n", {}, {}, /data\.K.*gap.*line 3/],
  ["x,y,K\n0,0,1\n1,0,1\n0,1,1\n0,0,2\n", {}, {}, /two values.*line 2 and line 5/],
  ["t,K\n0,1\n1,n/a\n2,1\n", {}, { time: { end: 1.5, steps: 2 } }, /data\.K.*gap.*line 3/],
  ["t,K\n0,1\n2,1\n1,1\n", {}, {}, /line 4.*sort/],
  [`${HEADER}-1 3\n`, {}, {}, /data\.K.*gap.*NODATA/],
  [`${HEADER}3\n`, {}, {}, /1 in all/],
  [`${HEADER}3 3\n`, {}, { parameters: { K: 1 } }, /data\.K.*already a parameter/],
  [`${HEADER}3 3\n`, {}, { exact: "random()" }, /exact.*only in initial/],
  [`${HEADER}3 3\n`, {}, { initial: "random()", tolerance: 1e-3 }, /initial.*tolerance/],
])("refuses %j %j %j", (content, entry, keys, message) => {
  expect(() => withFile(content, entry, keys)).toThrow(message);
});
