import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "./command.ts";

/** What each package may import, besides `input`, which is open to all. Data flows one way, down this table. */
const mayImport: Record<string, string[]> = {
  input: [],
  numerics: [],
  mesh: ["numerics"],
  fd: ["numerics"],
  sparse: ["numerics"],
  fvm: ["numerics", "mesh", "sparse"],
  pricing: ["numerics", "mesh", "fvm", "fd"],
  case: ["mesh", "fvm", "pricing"],
  viz: ["mesh"],
  cli: ["mesh", "fvm", "fd", "pricing", "case", "viz"],
};

/** The solver's thread launcher and its worker, which only the `node` exports and the command load. */
const NODE_THREADS = /^sparse\/src\/threads\/(node-\w+|worker\.generated)\.ts$/;

const IMPORT = /(?:\bfrom\s+|^import\s+|\b(?:import|require)\()"([^"\s]+)"/gm;

const importsIn = (source: string) => Array.from(source.matchAll(IMPORT), (match) => match[1]);

/** The imports of a file, given by its path under `packages/`, that break the rules. */
function forbiddenImports(file: string, source: string) {
  const [owner] = file.split("/");
  const allowed = owner === "viz" && /\bworker\b/.test(file) ? [...mayImport.viz, "case"] : mayImport[owner];
  return importsIn(source).filter((target) => {
    if (target.startsWith(".")) {
      const path = posix.join(posix.dirname(file), target);
      if (/\/threads\/node-/.test(path)) return true;
      return ![`${owner}/`, "../package.json"].some((open) => path.startsWith(open));
    }
    const [, entry] = target.match(/^(?:trivol\/|#)(\w+)/) ?? [];
    if (entry) return entry !== "input" && !allowed.includes(entry);
    return isBuiltin(target) && owner !== "cli" && !NODE_THREADS.test(file);
  });
}

/** A circle of files for each import that closes one. Imports of types count, since a reader follows them too. */
function circlesIn(sources: Map<string, string>) {
  const circles = [];
  const seen = new Set();
  function follow(file: string, trail: string[]) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of importsIn(sources.get(file) ?? "").filter((path) => path.startsWith("."))) {
      const path = posix.join(posix.dirname(file), target);
      follow(sources.has(path) ? path : `${path}.ts`, [...trail, file]);
    }
  }
  for (const file of sources.keys()) follow(file, []);
  return circles;
}

/** The text of each source file of a package, by its path under `packages/`. */
function sourcesOf(name: string) {
  const files = readdirSync(join(root, "packages", name), { recursive: true, encoding: "utf8" })
    .map((file) => `${name}/${file.replaceAll("\\", "/")}`)
    .filter((file) => /^\w+\/(src|kernels)\/.*\.ts$/.test(file));
  return new Map(files.map((file) => [file, readFileSync(join(root, "packages", file), "utf8")]));
}

const packages = readdirSync(join(root, "packages"));

test.each(packages)("%s imports only what it may", (name) => {
  expect(mayImport).toHaveProperty(name);
  const broken = [...sourcesOf(name)].flatMap(([file, source]) =>
    forbiddenImports(file, source).map((target) => `${file}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test.each(packages)("no files of %s import each other in a circle", (name) => {
  expect(circlesIn(sourcesOf(name))).toEqual([]);
});

test("a circle is found through types and folders, and two ways to one file are none", () => {
  const sources = new Map([
    ["a.ts", 'import "./in/b.ts"; export * from "./c.ts";'],
    ["in/b.ts", 'import { c } from "../c";'],
    ["c.ts", ""],
  ]);
  expect(circlesIn(sources)).toEqual([]);
  sources.set("c.ts", 'import type { A } from "./a.ts";');
  expect(circlesIn(sources)).toEqual(["a.ts → in/b.ts → c.ts → a.ts"]);
});

test.each([
  ["mesh/src/a.ts", 'import type { Problem } from "trivol/fvm";'],
  ["fvm/src/a.ts", 'export * from "../../mesh/src/grid.ts";'],
  ["mesh/src/a.ts", 'import { readTable } from "../../input/src/table.ts";'],
  ["pricing/src/a.ts", 'import { solveLinear } from "#sparse";'],
  ["fd/src/a.ts", 'import type { Grid } from "trivol/fd";'],
  ["case/src/a.ts", 'const fs = await import("node:fs");'],
  ["sparse/src/index.ts", 'import "./threads/node-launcher.ts";'],
  ["viz/src/page.ts", 'import "trivol/case";'],
  ["pricing/src/a.ts", 'import { planLab } from "#case";'],
])("%s may not say %s", (file, source) => {
  expect(forbiddenImports(file, source)).toHaveLength(1);
});
