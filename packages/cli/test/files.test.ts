import {
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { grid } from "trivol/mesh";
import { afterEach, beforeEach, expect, test } from "vitest";
import { limits } from "#input";
import { openFiles } from "../src/files.ts";
import { formats } from "../src/formats.ts";
import { solutionFormats } from "../src/solution-formats.ts";

const mesh = grid({ x: [0, 1], y: [0, 1], cells: [60, 60] });
const u = Float64Array.from({ length: 61 * 61 }, (_, node) => node / 7);
const result = { mesh, fields: { u }, title: "test" };

let folder = "";
const at = (...names) => join(folder, ...names);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "trivol-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

test("a CSV of several chunks reads back exactly", async () => {
  await (await openFiles([at("u.CSV")], formats)).write(result);
  const [header, ...rows] = readFileSync(at("u.CSV"), "utf8").trim().split("\n");
  expect(header).toBe("x,y,u");
  expect(rows.map((row) => Number(row.split(",")[2]))).toEqual([...u]);
});

test("if one output fails, none is touched", async () => {
  writeFileSync(at("kept.csv"), "earlier");
  mkdirSync(at("gone"));
  const files = await openFiles([at("kept.csv"), at("gone", "new.csv")], formats);
  rmSync(at("gone"), { recursive: true });
  await expect(files.write(result)).rejects.toThrow(/cannot write .*new.csv/);
  expect(readdirSync(folder)).toEqual(["kept.csv"]);
  expect(readFileSync(at("kept.csv"), "utf8")).toBe("earlier");
});

test("a series is kept off an input as soon as its length is known", async () => {
  writeFileSync(at("run_0002.vtu"), "a mesh");
  const files = await openFiles([at("run.pvd")], solutionFormats);
  files.read(at("run_0002.vtu"));
  files.checkSeries(2);
  expect(() => files.checkSeries(3)).toThrow(/overwrite the input/);
});

test("a companion is kept off an input under another name", async () => {
  writeFileSync(at("in.txt"), "0,0");
  linkSync(at("in.txt"), at("out.node"));
  await expect(openFiles([at("out.ele")], formats).then((files) => files.read(`${folder}/./in.txt`))).rejects.toThrow(
    /overwrite the input/,
  );
});

test.each([
  ["large.msh", limits["bytes in a file"]],
  ["large.yaml", limits["bytes in a case"]],
])("%s is refused by its size", async (name, limit) => {
  writeFileSync(at(name), "");
  truncateSync(at(name), limit + 1);
  await expect(openFiles([], formats).then((files) => files.read(at(name)))).rejects.toThrow(/past the limit/);
});

test("outputs are checked before any work", async () => {
  await expect(openFiles([at("u.vtk")], formats)).rejects.toThrow('Did you mean ".vtu"?');
  await expect(openFiles([at("absent", "u.csv")], formats)).rejects.toThrow(/folder .* does not exist/);
});

// On Windows, a link to a file takes a privilege.
test.skipIf(process.platform === "win32")("an input is not overwritten, even through a link", async () => {
  writeFileSync(at("in.csv"), "0,0");
  symlinkSync(at("in.csv"), at("out.csv"));
  await expect(openFiles([at("out.csv")], formats).then((files) => files.read(at("in.csv")))).rejects.toThrow(
    /overwrite the input/,
  );
});
