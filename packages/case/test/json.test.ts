import { loadCase, meshCase } from "trivol/case";
import { expect, test } from "vitest";
import { InputError } from "#input";
import { compileExpression } from "../src/expression/expression.ts";

const dataOf = (text: string) => loadCase(text, { name: "c.json" }).data;

test.each([
  '// top\n{"title": "a // b", "probes": {\n // "old": [0, 0],\n /* it\'s\n new */ "p": [1, 2], // last\n}}',
  '{title: "a // b", probes: {\n // old: [0, 0],\n /* it\'s\n new */ p: [1, 2] // last\n}}',
])("comments are no part of keys: %j", (text) => {
  expect(dataOf(text)).toEqual({ title: "a // b", probes: { p: [1, 2] } });
});

test("JSON is read as YAML would read it", () => {
  const text =
    '{"mesh": {"polygon": {"outer": {"sides": [1.10, null, true], "points": [[0,1.10]]}, "holes": [{"name": 2.0}, [[1,2]]]}}, "__proto__": {"a": [0,25, 0,5]}}';
  for (const json of [text, text.replace("0,25, 0,5", "1")]) expect(dataOf(json)).toEqual(dataOf(`---\n${json}`));
});

test("mistakes in JSON have their places", () => {
  const loaded = loadCase('{\n"Mesh": {"a": [1,\n  {"b": 2}]}}', { name: "c.json" });
  const at =
    (...path: string[]) =>
    () =>
      loaded.withPlaces(() => {
        throw new InputError("wrong", path);
      });
  expect(at("mesh", "a", "1", "b")).toThrow("c.json:3:4:");
  expect(at("mesh", "a")).toThrow("c.json:2:10:");
  expect(at("mesh", "absent")).toThrow("c.json:2:1:");
  expect(() => dataOf('{"a": 1,\n"a": 2}')).toThrow(/c.json:2:1: "a" is given twice/);
  expect(() => dataOf('{"a": [1,')).toThrow(/cut short/);
});

test.each([
  ["JSON", 100, (n: number) => dataOf(`${'{"a":'.repeat(n)}1${"}".repeat(n)}`)],
  ["blocks", 100, (n: number) => dataOf(`${"- ".repeat(n)}1`)],
  [
    "aliases",
    100,
    (n: number) => dataOf(`a: &a ${"[".repeat(50)}${"]".repeat(50)}\nb: ${"[".repeat(n - 51)}*a${"]".repeat(n - 51)}`),
  ],
  ["brackets", 500, (n: number) => compileExpression(`${"(".repeat(n)}x${")".repeat(n)}`)],
  ["calls", 500, (n: number) => compileExpression(`${"sin(".repeat(n)}x${")".repeat(n)}`)],
])("%s nest to the stated %i levels and no further", (_, limit, nested) => {
  nested(limit);
  expect(() => nested(limit + 1)).toThrow(`limit is ${limit}`);
});

test.each([
  ["wall ", 1],
  ["Wall", 1],
  ["wall2", 0],
])("%j beside wall gives %i warnings", (name, count) => {
  const outer = `{"points": [[0,0],[1,0],[1,1],[0,1]], "sides": ["${name}", null, "wall", null]}`;
  const { warnings } = meshCase(dataOf(`{"mesh": {"polygon": {"outer": ${outer}}}}`));
  expect(warnings.filter((warning) => warning.includes(`"${name}"`))).toHaveLength(count);
});
