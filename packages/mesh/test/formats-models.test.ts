import { expect, test } from "vitest";
import { checkMesh, meshReport, type ReadOptions, readMesh } from "../src/index.ts";
import { type Files, lines } from "./dialects.ts";
import { abaqus, adcirc, assembly, sms, su2, vtk, vtkGrid } from "./models.ts";

function read(files: Files, options: ReadOptions = {}) {
  const [[name, content]] = Object.entries(files);
  const reading = readMesh(content, { name, readFile: (other) => files[other], arrays: true, ...options });
  checkMesh(reading.mesh);
  return { ...reading, ...meshReport(reading.mesh), told: reading.notes.join("\n") };
}

function changed(files: Files, from: string | RegExp, to: string): Files {
  const [[name, content]] = Object.entries(files);
  return { ...files, [name]: Buffer.from(content).toString().replace(from, to) };
}

test.each(vtk.map((files, k) => [k, files] as const))("legacy VTK, layout %i", (_, files) => {
  const { area, boundaries, regions, fields, arrays, nodeNumbers } = read(files);
  expect({ area, boundaries, regions }).toEqual({ area: 2, boundaries: { 7: 1 }, regions: { 1: 1, 2: 1 } });
  expect([...fields["a b"]]).toEqual([0, 1, 2, 2, 3, 4]);
  expect([...(arrays?.v_y.values ?? [])]).toEqual([0, 0, 0, 1, 1, 1]);
  expect(nodeNumbers?.[0]).toBe(0);
});

test("a grid in a plane of constant y is read in x and z", () => {
  const { regions, told } = read(vtkGrid);
  expect(regions).toEqual({ 1: 0.5, 2: 1.5 });
  expect(told).toMatch(/constant y; its x and z/);
});

const square = (xyz: string) => ({
  "a.vtk": lines(
    `# vtk DataFile Version 2.0 | t | ASCII | DATASET POLYDATA | POINTS 4 float | ${xyz} | POLYGONS 1 5 | 4 0 1 2 3 | POINT_DATA 4 | VECTORS v int | ${"1 2 3 ".repeat(4)}`,
  ),
});

test("in a plane of constant x, a concave quadrilateral is split inside, and vectors follow the axes", () => {
  const { area, arrays } = read(square("7 0 0  7 2 1  7 0 2  7 1 1"));
  expect([area, arrays?.v_x.values[0], arrays?.v_y.values[0]]).toEqual([1, 2, 3]);
});

test("rounding in single precision is flat, a slope is a height, and a fold is refused", () => {
  expect(read(square(`0 0 100  1 0 ${100 + 2 ** -17}  1 1 100  0 1 100`)).fields).toEqual({});
  expect(read(square("0 0 1e-8  1 0 -2e-8  1 1 0  0 1 0")).fields).toEqual({});
  const sloped = read(square("0 0 0  1 0 1  1 1 1  0 1 0"));
  expect([...sloped.fields.z]).toEqual([0, 1, 1, 0]);
  expect(sloped.told).toMatch(/seen from above/);
  expect(() => read(square("0 0 0  1 1 0  1 1 1  0 0 1"))).toThrow(/three-dimensional/);
});

test("Abaqus: sets, surfaces, continued lines and an included file", () => {
  const { boundaries, regions, mesh, nodeNumbers, told } = read(abaqus);
  expect(boundaries).toEqual({ left: 1, "right side": 1 });
  expect(regions).toEqual({ Sand: 1, clay: 1, both: 2 });
  expect(mesh.namedPoints).toEqual({ well: [[1, 1]] });
  expect([...(nodeNumbers ?? [])]).toEqual([10, 20, 30, 40, 50, 60]);
  expect(told).toContain("not read: element of type MASS (1), *STEP (2).");
});

test("Abaqus: instances are placed, and can be welded", () => {
  expect(read(assembly).nodes).toBe(8);
  const { nodes, area, boundaries, regions } = read(assembly, { weld: true });
  expect({ nodes, area, boundaries, regions }).toEqual({
    nodes: 6,
    area: 2,
    boundaries: { left: 1 },
    regions: { clay: 1 },
  });
});

test("SU2: markers", () => {
  const { area, boundaries, told } = read(su2);
  expect([area, boundaries]).toEqual([2, { left: 1 }]);
  expect(told).toContain("FFD_NBOX (1)");
});

test("2DM: materials, node strings and heights", () => {
  const { boundaries, regions, fields, told } = read(sms);
  expect([boundaries, regions]).toEqual([
    { bed: 2, 2: 1 },
    { 1: 1, "soft clay": 1 },
  ]);
  expect([...fields.z]).toEqual([5, 6, 7, 5, 6, 7]);
  expect(told).toContain("BEGPARAMDEF (1)");
});

test("2DM: a six-node triangle lists its nodes in turn, and degrees are noticed", () => {
  const nodes = "ND 1 10 50 0 | ND 2 11 50 0 | ND 3 12 50 0 | ND 4 11 51 0 | ND 5 10 52 0 | ND 6 10 51 0";
  const { area, boundaries, told } = read({ "a.2dm": lines(`MESH2D | E6T 1 1 2 3 4 5 6 1 | ${nodes} | NS 1 2 -3`) });
  expect([area, boundaries]).toEqual([2, { 1: 2 }]);
  expect(told).toMatch(/look like degrees/);
});

test("ADCIRC: open and land boundaries, both banks of a barrier, and depths", () => {
  const { boundaries, fields, notes } = read(adcirc);
  expect(boundaries).toEqual({ open: 1, open_1: 1, land: 5, land_1: 1, land_2: 4 });
  expect([[...fields.z], notes]).toEqual([[5, 6, 7, 5, 6, 7], []]);
  expect(read({ "bay.grd": adcirc["fort.14"] }).area).toBe(2);
});

test.each([
  [changed(vtk[0], "CELLS 4", "CELLS 3"), /a.vtk:8: the cells do not add up/],
  [changed(vtk[0], "3 9 5 5", "3 10 5 5"), /three-dimensional/],
  [changed(abaqus, "DC2D3", "C3D4"), /a.inp:9: the mesh is three-dimensional/],
  [changed(abaqus, "nodes.txt", "a.inp"), /includes itself/],
  [changed(abaqus, "nodes.txt", "b.inp"), /b.inp is missing/],
  [changed(abaqus, "\n2, 3\n", "\n2, 3e12\n"), /the limit is 100,000,000/],
  [changed(su2, "5 1 5 4", "5 1 5 6"), /uses point 6/],
  [changed(su2, "NELEM=3", "NELEM=2"), /a.su2:6: expected a keyword/],
  [changed(sms, "2 3 9", "2 3 8"), /a.2dm:3: there is no node 8/],
  [changed(sms, "-4", "4"), /does not end/],
  [changed(adcirc, /3 3 2 3 6.*/s, ""), /cut short/],
])("bad input %# names its cause", (files, message) => {
  expect(() => read(files)).toThrow(message);
});

test("Triangle's markers reach the corners, by the .poly that was meshed", () => {
  const { boundaries } = read({
    "a.ele": lines("2 3 0 | 1 1 4 3 | 2 4 2 3"),
    "a.node": lines("4 2 0 1 | 1 0 0 2 | 2 4 0 2 | 3 0 3 3 | 4 1 0 2"),
    "a.poly": lines("3 2 0 0 | 1 0 0 | 2 4 0 | 3 0 3 | 3 1 | 1 1 2 2 | 2 2 3 3 | 3 3 1 4 | 0"),
  });
  expect(boundaries).toEqual({ 2: 4, 3: 5, 4: 3 });
});
