import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "#input";
import { checkMesh } from "../src/core/check.ts";
import { readMesh } from "../src/formats/read.ts";
import { Scanner } from "../src/formats/scanner.ts";
import { writeVtu } from "../src/formats/write-vtu.ts";
import { extentsOf } from "./extents.ts";

function read(text: string) {
  const reading = readMesh(text, { name: "a.msh" });
  checkMesh(reading.mesh);
  return reading;
}

const section = (name: string, lines: string[]) => `$${name}\n${lines.join("\n")}\n$End${name}\n`;
const list = (name: string, lines: string[]) => section(name, [`${lines.length}`, ...lines]);
const gmsh2 = (nodes: string[], elements: string[], names = "") =>
  section("MeshFormat", ["2.2 0 8"]) + names + list("Nodes", nodes) + list("Elements", elements);

const names = list("PhysicalNames", ['1 1 "wall"', '1 2 "hot side"', '2 1 "__proto__"']);
const corners = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];
const square2 = gmsh2(
  corners,
  ["1 1 2 1 1 1 2", "2 1 2 2 1 1 2", "3 2 2 1 1 1 2 3", "4 2 2 1 1 1 3 4", "5 2 2 9 1 1 2 3", "6 2 2 9 1 1 3 4"],
  names,
);
const square4 = [
  section("MeshFormat", ["4.1 0 8"]),
  section("Comments", ["$Nodes is only a word here"]),
  section("Entities", ["0 1 1 0", "1 0 0 0 1 0 0 2 1 -2 0", "1 0 0 0 1 1 0 2 1 9 1 1"]),
  section("Nodes", ["2 4 1 4", "1 1 1 2", "1", "2", "0 0 0 0", "1 0 0 1", "2 1 0 2", "3", "4", "1 1 0", "0 1 0"]),
  section("Elements", ["2 3 1 3", "1 1 1 1", "1 1 2", "2 1 2 2", "2 1 2 3", "3 1 3 4"]),
  names,
].join("");

test("groups overlap, keep their dimensions apart, and fall back on their numbers", () => {
  const { mesh, notes } = read(square2);
  expect(extentsOf(mesh)).toEqual({
    area: 1,
    boundaries: { wall: 1, "hot side": 1 },
    regions: { ["__proto__"]: 1, 9: 1 },
  });
  expect(notes).toEqual([]);
});

test.each(["\n", "\r\n", "\r"])("formats 2.2 and 4.1 give one mesh, with lines ending in %j", (ending) => {
  for (const text of [square2, square4]) {
    expect(read(`\uFEFF${text.replaceAll("\n", ending)}`)).toEqual(read(square2));
  }
});

test("tags come in any order, unused nodes go, and a clockwise triangle keeps its named side", () => {
  const nodes = ["30 0 3 7", "10 0 0 7", "5000000000 5 5 -1", "20 2 0 7"];
  const { mesh } = read(gmsh2(nodes, ["1 2 2 0 1 10 30 20", "2 1 1 4 10 20"]));
  expect(mesh.points).toHaveLength(6);
  expect(extentsOf(mesh)).toEqual({ area: 3, boundaries: { 4: 2 }, regions: {} });
});

test("a six-node triangle keeps its corners, and says so", () => {
  const nodes = ["1 0 0 0", "2 2 0 0", "3 0 2 0", "4 1 0 0", "5 1.2 1.2 0", "6 0 1 0"];
  const { mesh, notes } = read(gmsh2(nodes, ["1 9 0 1 2 3 4 5 6"]));
  expect([...mesh.points]).toEqual([0, 0, 2, 0, 0, 2]);
  expect(notes).toEqual([expect.stringContaining("corners")]);
});

test.each(["1 2 3 4", "2 3 4 1", "4 3 2 1", "3 2 1 4"])("the dart %s splits along its longer diagonal", (order) => {
  const { mesh } = read(gmsh2(["1 0 0 0", "2 9 -1 0", "3 8 0 0", "4 9 1 0"], [`1 3 1 5 ${order}`]));
  expect(extentsOf(mesh)).toMatchObject({ area: 8, regions: { 5: 8 } });
});

test.each(["1 1 2 3", "1 2 2 3", "1 2 3 3", "1 2 3 1"])("the quadrilateral %s is a triangle", (order) => {
  expect(extentsOf(read(gmsh2(corners, [`1 3 0 ${order}`])).mesh).area).toBe(0.5);
});

test.each([
  [gmsh2(corners, ["1 2 0 1 2 40"]), /^a\.msh:13: element 1 uses node 40/],
  [gmsh2(corners, ["1 4 0 1 2 3 4"]), /^a\.msh:13: the mesh is three-dimensional/],
  [gmsh2(corners, ["1 1 0 1 2"]), /no triangles.*Physical Surface/],
  [gmsh2([...corners, "2 5 5 0"], []), /^a\.msh:10: node 2 is defined twice/],
  [square2.replace("3 1 1 0", "3 1 1 0.5"), /three-dimensional.*0\.5 at \(1, 1\)/],
  [square2.replace("3 1 1 0", "3 1 nan 0"), /^a\.msh:14: expected a node's y, but found "nan"/],
  [square2.replace("3 1 1 0", "3 1e999 1 0"), /found "1e999"/],
  [square2.replace("3 1 1 0", "3 2 0 0"), /^a\.msh: /],
  [square2.replace("$Nodes\n4", "$Nodes\n999999999999"), /^a\.msh:16: .*found "\$EndNodes"/],
  [square2.replace("$Elements\n6", "$Elements\n3"), /expected \$EndElements/],
  [square2.slice(0, -20), /cut short/],
  [square2.replace("2.2 0", "2.2 1"), /binary/],
  [square4.replace("4.1 0", "3 0"), /format 3\.0/],
  ["a plate", /not a Gmsh mesh/],
])("broken file %# is refused", (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

test("a file with any one word changed gives a valid mesh or an InputError", () => {
  for (const words of [square2, square4].map((text) => text.split(/(\s+)/))) {
    for (let k = 0; k < words.length; k += 2) {
      for (const word of ["", "-1", "0", "3", "0.5", "1e15", "x"]) {
        try {
          read(words.with(k, word).join(""));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
    }
  }
});

test("numbers are rounded exactly as the language rounds them", () => {
  const values = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const property = fc.property(values, fc.integer(), fc.integer({ min: 1, max: 24 }), (value, whole, digits) => {
    for (const text of [`${value}`, value.toFixed(digits), (whole / 997).toPrecision(digits)]) {
      expect(new Scanner(text, "a").number("a number")).toBe(Number(text));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a .vtu refuses a field of the wrong length", () => {
  expect(() => writeVtu(read(square2).mesh, { fields: { u: new Float64Array(3) } })).toThrow(/fields\.u.*4 nodes/);
});
