import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "./command.ts";

/** What each package may import, besides `input`, which is open to all. Data flows one way, down this table. */
const mayImport: Record<string, string[]> = {
  input: [],
  mesh: [],
  numerics: [],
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

/** The imports of a file, given by its path under `packages/`, that break the rules. */
function forbiddenImports(file: string, source: string) {
  const [owner] = file.split("/");
  const allowed = owner === "viz" && /\bworker\b/.test(file) ? [...mayImport.viz, "case"] : mayImport[owner];
  return Array.from(source.matchAll(IMPORT), (match) => match[1]).filter((target) => {
    if (target.startsWith(".")) {
      const path = posix.join(posix.dirname(file), target);
      if (/\/threads\/node-/.test(path)) return true;
      return ![`${owner}/`, "input/", "../package.json"].some((open) => path.startsWith(open));
    }
    const [, entry] = target.match(/^(?:trivol\/|#)(.*)/) ?? [];
    if (entry) return !/^#input\b/.test(target) && !allowed.includes(entry);
    return isBuiltin(target) && owner !== "cli" && !NODE_THREADS.test(file);
  });
}

test.each(readdirSync(join(root, "packages")))("%s imports only what it may", (name) => {
  expect(mayImport).toHaveProperty(name);
  const files = readdirSync(join(root, "packages", name, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `${name}/src/${file.replaceAll("\\", "/")}`);
  const broken = files.flatMap((file) =>
    forbiddenImports(file, readFileSync(join(root, "packages", file), "utf8")).map((target) => `${file}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test.each([
  ["mesh/src/a.ts", 'import type { Problem } from "trivol/fvm";'],
  ["fvm/src/a.ts", 'export * from "../../mesh/src/grid.ts";'],
  ["case/src/a.ts", 'const fs = await import("node:fs");'],
  ["sparse/src/index.ts", 'import "./threads/node-launcher.ts";'],
  ["viz/src/page.ts", 'import "trivol/case";'],
  ["pricing/src/a.ts", 'import { planLab } from "#case";'],
])("%s may not say %s", (file, source) => {
  expect(forbiddenImports(file, source)).toHaveLength(1);
});
