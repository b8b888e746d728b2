// What a case keeps of a mesh file, and what it says of it.
import { meshCase, solveCase } from "trivol/case";
import { grid, readMesh, writeGmsh, writeVtu } from "trivol/mesh";
import { expect, test } from "vitest";
import { lines } from "../packages/mesh/test/dialects.ts";
import { vtk } from "../packages/mesh/test/models.ts";

test.each([writeVtu, writeGmsh])("cell and vector arrays survive refinement and conversion %#", (write) => {
  const made = meshCase({ mesh: { file: "a.vtk", refine: 2 } }, { readFile: (name) => vtk[0][name] });
  const { mesh, arrays = {}, otherArrays } = readMesh(write(made.mesh, made), { arrays: true });
  expect(otherArrays?.map(({ name, components }) => [name, components.length])).toEqual([
    ["CellEntityIds", 1],
    ["v", 3],
  ]);
  expect(arrays.CellEntityIds.values).toHaveLength(64);
  arrays.CellEntityIds.values.forEach((value, triangle) => {
    const right = Math.max(...[0, 1, 2].map((k) => mesh.points[2 * mesh.triangles[3 * triangle + k]]));
    expect(value).toBe(right > 1 ? 2 : 1);
  });
  for (const [node, value] of arrays.v_y.values.entries()) expect(value).toBeCloseTo(mesh.points[2 * node + 1], 14);
});

/** Two plates whose seam is `gap` wide at the bottom and overlaps by as much at the top. */
const plates = (gap: number) => ({
  readFile: () =>
    lines(
      `MESH2D | ND 11 0 0 0 | ND 12 1 0 1 | ND 13 1 1 1 | ND 14 0 1 0 | ND 21 ${1 + gap} 0 1 | ND 22 4 0 4 | ND 23 4 1 4 | ND 24 ${1 - gap} 1 1 | ` +
        "E4Q 1 11 12 13 14 1 | E3T 2 21 22 23 1 | E3T 3 21 23 24 1 | NS 11 -14 left | NS 22 -23 right",
    ),
});

test("the report counts pieces, coincident nodes and unnamed length, and lists the worst triangles", () => {
  const { worst, ...counts } = meshCase({ mesh: { file: "a.2dm" } }, plates(0)).diagnose();
  expect(counts).toEqual({ pieces: 2, coincidentNodes: 2, unnamedLength: 10 });
  expect(worst[0]).toEqual({
    angle: expect.closeTo((Math.atan(1 / 3) * 180) / Math.PI, 12),
    at: [3, 1 / 3],
    nodes: [21, 22, 23],
  });
  const finer = meshCase({ mesh: { file: "a.2dm", refine: 1 } }, plates(0)).diagnose().worst;
  expect(finer).toHaveLength(10);
  expect(finer[0].nodes).toContain(null);
});

test.each([0, 1e-6])("welding closes a seam whose nodes are %f apart", (gap) => {
  const mesh = { file: "a.2dm", weld: true };
  expect(meshCase({ mesh }, plates(gap)).diagnose()).toMatchObject({ pieces: 1, coincidentNodes: 0, unnamedLength: 8 });
  const boundary = { left: { value: 0 }, right: { value: 4 } };
  const { report } = solveCase({ mesh, equation: { diffusion: 1 }, boundary, exact: "z" }, plates(gap));
  expect(report.error?.max).toBeLessThan(1e-8);
});

test("welding leaves the thin cells of a sound mesh alone", () => {
  const file = writeVtu(grid({ x: [0, 1], y: [0, 1e-7], cells: [3, 3] }));
  expect(readMesh(file, { weld: true }).mesh.points).toHaveLength(32);
});

test("welding warns of values that differ, and of no others", () => {
  const notes = (text: string) => readMesh(text, { name: "a.2dm", weld: true }).notes.join();
  expect(notes(plates(0).readFile().replace("ND 21 1 0 1", "ND 21 1 0 7"))).toMatch(
    /"z" at 1 node, as at \(1, 0\), where 1 was kept and 7 dropped/,
  );
  expect(notes(plates(1e-5).readFile().replace("1.00001 0 1", "1.00001 0 1.00001"))).not.toMatch("welding");
});

test("welding is suggested only where there are nodes to merge", () => {
  const readFile = () => plates(0).readFile().replace("ND 24 1 1 1", "ND 24 1 2 1");
  const warnings = (weld: boolean) => meshCase({ mesh: { file: "a.2dm", weld } }, { readFile }).warnings.join();
  expect(warnings(false)).toMatch("--weld");
  expect(warnings(true)).toMatch("nodes do not match");
  expect(warnings(true)).not.toMatch("--weld");
});
