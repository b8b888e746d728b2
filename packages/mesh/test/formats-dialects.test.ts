import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "#input";
import { checkMesh } from "../src/core/check.ts";
import { createMesh } from "../src/core/create.ts";
import { endsOf, type Mesh, mapNames } from "../src/core/mesh.ts";
import { readGeometry, readMesh } from "../src/formats/read.ts";
import { writeGmsh } from "../src/formats/write-gmsh.ts";
import { writeTriangle } from "../src/formats/write-triangle.ts";
import { writeVtu } from "../src/formats/write-vtu.ts";
import { grid } from "../src/generate/grid.ts";
import { binaryGmsh, ele, type Files, freeFem, lines, medit, node, poly, samples, vtu } from "./dialects.ts";
import { extentsOf } from "./extents.ts";

/** Reads the first of these files, with the others beside it. */
function read(files: Files) {
  const [name] = Object.keys(files);
  return readGeometry(files[name], { name, readFile: (sibling) => files[sibling] });
}

function meshIn(files: Files): Mesh {
  const geometry = read(files);
  if (geometry.kind !== "mesh") throw new Error(`Read ${geometry.kind}.`);
  checkMesh(geometry.mesh);
  return geometry.mesh;
}

const named = { area: 3, boundaries: { 7: 2 }, regions: { 5: 3 } };

test.each(samples)("%s", (_, files) => {
  expect(extentsOf(meshIn(files))).toEqual(named);
});

test.each(["inline", "raw", "base64"])("VTU with %s data, in every layout", (format) => {
  for (let bits = 0; bits < 8; bits++) {
    const { mesh, fields } = readMesh(vtu({ format, little: !(bits & 1), wide: !!(bits & 2), zlib: !!(bits & 4) }));
    expect(extentsOf(mesh)).toEqual(named);
    expect([...fields.u]).toEqual([1, 2, 3]);
  }
});

test("the pieces of a VTU are joined at their common points", () => {
  const { mesh, fields } = readMesh(vtu({ shifts: [0, 6] }));
  expect(extentsOf(mesh)).toMatchObject({ area: 6, boundaries: { 7: 2 } });
  expect([...fields.u]).toEqual([1, 2, 3, 9]);
});

test("a .poly gives its markers, holes and regions, with its vertices or its .node's", () => {
  const outline = {
    points: [0, 0, 2, 0, 0, 3],
    segments: [0, 1, 1, 2, 2, 0],
    boundaries: { 7: [0, 2] },
    holes: [[9, 9]],
    regions: [
      { at: [0.5, 0.5], name: "5", maxArea: 0.1 },
      { at: [1, 1], name: "0" },
    ],
  };
  expect(read({ "a.poly": poly })).toEqual({ kind: "outline", outline, notes: [] });
  expect(read({ "a.poly": poly.replace(node, "0 2 0 0"), "a.node": node })).toMatchObject({ outline });
});

test("counts, points and pairs of points are an outline", () => {
  const outline = { points: [0, 0, 2, 0, 0, 3], segments: [0, 1, 1, 2] };
  expect(read({ "a.txt": lines("3 2 | 0 0 | 2 0 | 0 3 | 0 1 | 1 2") })).toMatchObject({ outline });
});

test.each([
  ["a.node", node],
  ["a.json", "[[0, 0], [2, 0, 0], [0, 3e0]]"],
  ["a", '{"points": [{"x": 0, "y": 0}, {"x": 2, "y": 0}, {"x": 0, "y": 3}]}'],
  ["a.csv", "\uFEFFx,y,u\r\n0,0,1\r\n2,0,NaN\r\n0,3,\r\n"],
  ["a.csv", lines('"name","Y","X" | "a, #1",0,0 | b,"0",2 | c, 3, 0')],
  ["a.csv", lines("a;b | 0,0;0 | 2,0;0 | 0;3,0")],
  ["a.tsv", lines("site name\tx (m)\ty (m) | a b\t0\t0 | \t2\t0 | c\t0\t3")],
  ["a.txt", lines("% survey, 1 | # id x y | 1 0 0 |  | 2\t2  0 # east | 3 0 3")],
  ["a.csv", lines(",x velocity,x,y | 0,9,0,0 | 1,9,2,0 | 2,9,0,3")],
  ["a.xyz", lines("3 | 0 0 4 | 2 0 4 | 0 3 4")],
  ["a.txt", Buffer.from(lines("\uFEFF0 0 | 2 0 | 0 3"), "utf16le")],
])("points in %s, sample %#", (name, content) => {
  expect(read({ [name]: content })).toMatchObject({ kind: "points", points: Float64Array.of(0, 0, 2, 0, 0, 3) });
});

test.each<[Files, RegExp]>([
  [{ "a.csv": lines("x,y | 0,0 |  | 1,inf") }, /^a\.csv:4: .*"inf" is not a finite/],
  [{ "a.csv": lines("nan,nan | 0,0") }, /^a\.csv:1: .*not a finite/],
  [{ "a.csv": lines("x,y,z | 0,0,0 | 1,0,1") }, /^a\.csv:3: .*three-dimensional/],
  [{ "a.txt": lines("0 0 | 1 | 2 2") }, /^a\.txt:2: expected 2 columns/],
  [{ "a.csv": lines("a,b,c | 1,2,3") }, /names the columns x and y/],
  [{ "a.csv": "" }, /empty/],
  [{ "a.json": "[[0, 0],\n[NaN, 1]]" }, /^a\.json:2: .*not finite/],
  [{ "a.json": "[[0, 0], [1e999, 1]]" }, /point 2 is .*Infinity.*finite/],
  [{ "a.json": "[[0, 0], [null, 1]]" }, /point 2/],
  [{ "a.json": "[[0, 0]" }, /not valid JSON/],
  [{ "a.mtx": "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 2" }, /a matrix, not a mesh/],
  [{ "a.ele": ele }, /a\.node, which is missing/],
  [{ "a.ele": lines("1 3 0 | 1 1 2 4"), "a.node": node }, /^a\.ele:2: there is no node 4/],
  [{ "a.node": node.replace("2 2 0", "2 2") }, /^a\.node:3: the line ends/],
  [{ "a.node": node.replace("3 2", "2 2") }, /^a\.node:4: .*more than its header counts/],
  [{ "a.poly": poly.replace("3 2", "3 3") }, /^a\.poly:1: .*three-dimensional/],
  [{ "a.msh": freeFem.replace("0 0 1", "0 0 0 1") }, /^a\.msh:2: .*three-dimensional/],
  [{ "a.msh": lines("4 2 0 | 0 0 0 | 2 0 0 | 0 3 0 | 1 1 0 | 1 2 3 0 | 1 2 4 0") }, /^a\.msh: .*tangled/],
  [{ "a.mesh": medit.replace("Tetrahedra 0", "Tetrahedra 1") }, /^a\.mesh:16: .*three-dimensional/],
  [{ "a.vtu": vtu({ type: 10 }) }, /^a\.vtu: .*three-dimensional/],
  [{ "a.vtu": vtu({ shifts: [Number.NaN] }) }, /point 3 .*not finite/],
  [{ "a.vtu": vtu({}).subarray(0, 300) }, /^a\.vtu:\d+: .*XML/],
  [{ "a.vtu": `${vtu({ format: "inline", zlib: true })}`.replace('Points="3"', 'Points="9000"') }, /unpack/],
  [{ "a.msh": binaryGmsh("4.1", true).subarray(0, 340) }, /^a\.msh, byte \d+: .*cut short/],
])("bad file %# is refused", (files, message) => {
  expect(() => read(files)).toThrow(InputError);
  expect(() => read(files)).toThrow(message);
});

test("readMesh refuses what is no mesh", () => {
  expect(() => readMesh(poly, { name: "a.poly" })).toThrow(/an outline, not a mesh/);
});

/** The members of each name, by their nodes, in no particular order. */
function namesOf(mesh: Mesh) {
  const keys = (members: Int32Array, nodes: (k: number) => Int32Array) =>
    Array.from(members, (k) => `${nodes(k).sort()}`).sort();
  return {
    boundaries: mapNames(mesh.boundaries, (edges) => keys(edges, (edge) => endsOf(mesh, Int32Array.of(edge)))),
    regions: mapNames(mesh.regions, (members) => keys(members, (k) => mesh.triangles.slice(3 * k, 3 * k + 3))),
  };
}

test("coordinates, fields and overlapping names survive every format that we write", () => {
  const base = grid({ x: [0, 3], y: [0, 2], cells: [3, 2] });
  const name = fc.constantFrom(
    "wall",
    "hot side",
    "0",
    "1",
    "2",
    "07",
    "__proto__",
    'a "b',
    "#é\n\\",
    "&#34;",
    "$EndPhysicalNames",
  );
  const groups = (count: number) =>
    fc.array(fc.tuple(name, fc.array(fc.nat(count - 1), { minLength: 1 })), { maxLength: 4 });
  const shifts = fc.array(fc.double({ min: -0.1, max: 0.1, noNaN: true }), { minLength: 24, maxLength: 24 });
  const property = fc.property(
    shifts,
    fc.constantFrom(1e-30, -1, 1e25),
    groups(36),
    groups(12),
    (shift, scale, edges, regions) => {
      const mesh = createMesh({
        points: base.points.map((value, k) => scale * (value + shift[k])),
        triangles: base.triangles,
        boundaries: mapNames(Object.fromEntries(edges), (members) => endsOf(base, Int32Array.from(members))),
        regions: Object.fromEntries(regions),
      });
      const fields = { "my u": Float64Array.from(shift.slice(12)) };
      const [gmsh, vtk] = [writeGmsh, writeVtu].map((write) => readMesh(write(mesh, { fields })));
      const { node, ele, edge } = writeTriangle(mesh);
      for (const copy of [gmsh.mesh, vtk.mesh, meshIn({ "a.ele": ele, "a.node": node, "a.edge": edge })]) {
        expect(copy.points).toEqual(mesh.points);
        expect(copy.triangles).toHaveLength(36);
        expect(namesOf(copy)).toEqual(namesOf(mesh));
      }
      expect([gmsh.fields, vtk.fields]).toEqual([fields, fields]);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 40 });
});
