import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { brokenPromises, libraryInterface, presentInterface, promisedInterface } from "../scripts/interface.mjs";
import { scratchFolder } from "./command.ts";

const present = presentInterface();
const { lines, undocumented } = present;
const promised = promisedInterface();

test("all that docs/interface.txt promises is still there", () => {
  expect(brokenPromises(promised, present)).toEqual([]);
});

test("all that is public is listed", () => {
  const listed = new Set(promised);
  const unlisted = lines.filter((line) => !listed.has(line));
  expect(unlisted, 'keep these private, or promise them with "npm run interface"').toEqual([]);
});

test("every export has a doc comment", () => {
  expect(undocumented).toEqual([]);
});

test.each([
  "trivol mesh --min-angle",
  "trivol/schemas solve.boundary[].robin.ambient",
  "trivol/mesh grid function",
  "trivol/mesh Mesh.twins",
  "trivol/fvm InputError.mistakes",
  "trivol/fvm Solution.at(2).smooth",
  'trivol/fd GridProblem.time.scheme = "douglas"',
])("the reading reaches %s", (line) => {
  expect(lines).toContain(line);
});

const LIBRARY = `
export interface Options { size: number; name?: string; mode?: "a" | "b"; data: Float64Array; at(x: number): number }
export interface Result { values: Float64Array; point: [number, number]; count: number; note?: string; rows: string[] }
export declare function run(options: Options, steps?: number): Promise<Result>;`;

/** Changes to the library above, each with a place whose promise it breaks, if it breaks one. */
const CHANGES = [
  ["size: number", "size: string", "Options.size"],
  ["name?: string", "name: string", "Options.name"],
  ["name?: string", 'name?: "a"', "Options.name"],
  ["size: number", "size: number; more: number", "Options"],
  ["steps?: number", "steps: number", "run(1)"],
  ["steps?: number", "steps: number | undefined, more: number", "run"],
  ["at(x: number)", "at(x: number | null)", "Options.at(0)"],
  ["Promise<Result>", "Result", "run()"],
  ["Promise<Result>", "Promise<Result | undefined>", "run()<0>"],
  ["count: number", "count?: number", "Result.count"],
  ["values: Float64Array", "values: Float32Array", "Result.values"],
  ["[number, number]", "[number, number, number]", "Result.point"],
  ["[number, number]", "number[]", "Result.point"],
  ["rows: string[]", "rows: readonly string[]", "Result.rows"],
  ["rows: string[]", "rows: number[]", "Result.rows[]"],
  ["options: Options", "options: Options & { more: number }", "run(0)"],
  ["Promise<Result>", "Promise<Result & Options | Options>", "run()<0>"],
  ["options: Options", "options: Options & { more?: number }"],
  ["Promise<Result>", "Promise<Result & { more: number }>"],
  ["size: number", "size?: number | string; more?: number"],
  ['"a" | "b"', "string"],
  ["data: Float64Array", "data: ArrayLike<number>"],
  ["at(x: number)", "at(x: number, y: number)"],
  ["steps?: number", "steps?: number, more?: number"],
  ["note?: string", "note: string; more: number"],
];

test("a changed type is caught, unless an input widens or a result narrows", () => {
  const folder = scratchFolder();
  const sources = [LIBRARY, ...CHANGES.map(([from, to]) => LIBRARY.replace(from, to))];
  const entries = sources.map((_, k) => `v${k}`);
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: { strict: true, lib: ["es2023"] } }));
  for (const [k, entry] of entries.entries()) {
    mkdirSync(join(folder, "packages", entry, "src"), { recursive: true });
    writeFileSync(join(folder, "packages", entry, "src/index.ts"), sources[k]);
  }
  const versions = libraryInterface(folder, entries);
  const original = versions.lines.filter((line) => line.startsWith("trivol/v0 "));
  for (const [k, [, change, place]] of CHANGES.entries()) {
    const promises = original.map((line) => line.replace("v0", entries[k + 1]));
    const broken = brokenPromises(promises, versions).map((line) => line.split(" ")[1]);
    if (place) expect(broken, change).toContain(place);
    else expect(broken, change).toEqual([]);
  }
});
