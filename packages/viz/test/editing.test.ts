import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { starterCase, withEntryInText } from "../src/lab/case-text.ts";
import { suggestions } from "../src/lab/completion.ts";

const schema = JSON.parse(readFileSync(new URL("../../../schemas/solve.json", import.meta.url), "utf8"));

test.each([
  ["", "mesh"],
  ["equation:\n  diffusion: 1\n  ", "velocity"],
  ["equation:\n  diffusion: 1\n", "boundary"],
  ["equation: { source: max(x, y), ", "decay"],
  ["equation: { velocity: [1, 0] }\nboundary:\n  hot wall: { robin: { ", "ambient"],
  ["boundary:\n  left: ", "natural"],
  ["# a: {\nscheme: { convection: ", "upwind"],
  ["pointSources:\n- at: [0, 0]\n  ", "rate"],
  ["unknowns:\n  salt:\n    scheme:\n      bounded: ", "true"],
])("after %j comes %s", (before, word) => {
  expect(suggestions(before, [schema]).map(({ label }) => label)).toContain(word);
});

test("nothing is suggested in a comment, or for an expression", () => {
  for (const before of ["# about ", "equation:\n  source: 2*"]) expect(suggestions(before, [schema])).toEqual([]);
});

test.each([
  ["a: { b: 1 } # why\n", "a.b", 2.5, "a: { b: 2.5 } # why\n"],
  ["A:\n  b: [1, 2]\n", "a.b.1", 7, "A:\n  b: [1, 7]\n"],
  ["a:\n  b: 1 # why\nc: 2\n", "a.d", "x, y", 'a:\n  b: 1 # why\n  d: "x, y"\nc: 2\n'],
  ["a: { b: max(x, y) }\n", "c.d", "up", "a: { b: max(x, y) }\nc: {d: up}\n"],
  ['{"a": {"b": 1}}', "a.c", "up", '{"a": { "c": "up","b": 1}}'],
  ["a: &k 1\nb: *k\n", "a", 3, "a: &k 3\nb: *k\n"],
])("in %j, setting %s to %j changes nothing else", (text, path, value, expected) => {
  expect(withEntryInText(text, path.split("."), value)).toBe(expected);
});

test("a starter case keeps odd names as text", () => {
  const { mesh, boundary } = parse(starterCase("a: b #1.dxf", ["1.10", "in: let"]));
  expect([mesh.file, Object.keys(boundary)]).toEqual(["a: b #1.dxf", ["1.10", "in: let"]]);
});
