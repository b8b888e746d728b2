import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { loadCase } from "../packages/case/src/load/load.ts";
import { jsonSchemas } from "../scripts/json-schemas.ts";
import { root } from "./command.ts";

const schemas = jsonSchemas();
const ajv = new Ajv({ strictTypes: false, strictTuples: false, code: { optimize: false } });
const kindOf = (data) => ("case" in data ? "study" : "model" in data ? "price" : "solve");
const errorsIn = (data) => (ajv.validate(schemas[kindOf(data)], data) ? [] : ajv.errors);
const example = (name) => loadCase(readFileSync(join(root, "examples", name))).data;

test.each(Object.keys(schemas))("schemas/%s.json is current", async (kind) => {
  await expect(`${JSON.stringify(schemas[kind], null, 2)}\n`).toMatchFileSnapshot(`../schemas/${kind}.json`);
});

test("every example meets its schema", () => {
  const names = readdirSync(join(root, "examples"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".yaml"),
  );
  expect(new Set(names.map(example).map(kindOf)).size).toBe(3);
  for (const name of names) expect(errorsIn(example(name)), name).toEqual([]);
});

test.each([
  ["cooled-bracket.yaml", { equation: { sorce: 1 } }],
  ["cooled-bracket.yaml", { boundary: { left: { valeu: 1 } } }],
  ["cooled-bracket.yaml", { constraints: { lower: [] } }],
  ["put-with-jumps.yaml", { contract: { type: "put", strike: 1, expiry: 1, exercice: "american" } }],
  ["put-with-jumps.yaml", { method: { type: "latice" } }],
  ["convergence-study.yaml", { level: 3 }],
])("%s with %j does not", (name, change) => {
  expect(errorsIn({ ...example(name), ...change })).not.toEqual([]);
});

test("a method needs no type, and a file may name its schema", () => {
  expect(errorsIn({ ...example("put-with-jumps.yaml"), method: { nodes: 65 }, $schema: "price.json" })).toEqual([]);
});
