import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { loadCase, meshCase, planStudy } from "trivol/case";
import { expect, test } from "vitest";
import { limits } from "#input";
import { root, run, scratchFolder } from "./command.ts";

test("the manual states every limit as it is", () => {
  const rows = readFileSync(join(root, "docs/limits.md"), "utf8").matchAll(/^\| (.+?) \| ([\d,]+) \|/gm);
  const stated = Array.from(rows, ([, thing, most]) => [thing, Number(most.replaceAll(",", ""))]);
  expect(Object.fromEntries(stated)).toEqual(limits);
});

const tenfold = (k) => `a${k + 1}: &a${k + 1} [${Array(10).fill(`*a${k}`).join(", ")}]`;
test.each([
  ["brackets", `a: ${"[".repeat(100_000)}`, /^c.yaml.*levels of nesting/],
  ["blocks", `a:\n${"- ".repeat(200)}1`, /^c.yaml:2.*levels of nesting/],
  ["aliases", ["a0: &a0 1", ...Array.from({ length: 12 }, (_, k) => tenfold(k))].join("\n"), /^c.yaml.*aliases.*limit/],
])("YAML with too many %s is refused", (_, text, message) => {
  expect(() => loadCase(text, { name: "c.yaml" })).toThrow(message);
});

// biome-ignore format: a ring a line
const strip = (width) => ({ outer: [[0, 0], [1, 0], [1, width], [0, width]] });
test.each([
  ["size", { polygon: strip(1), size: "1e-5 * (1 + x)" }],
  ["minAngle", { polygon: strip(1e-9), minAngle: 30 }],
  ["refine", { polygon: strip(1), maxArea: 2e-7, refine: 3 }],
])("too many nodes by way of %s are refused before they are made", (key, mesh) => {
  expect(() => meshCase({ mesh })).toThrow(new RegExp(`${key}: .*nodes, and the limit`));
});

test("a study is refused if its last level would be", async () => {
  const study = "case: { mesh: { grid: { x: [0, 1], y: [0, 1], cells: 4 } }, equation: { diffusion: 1 } }\nlevels: 12";
  await expect(planStudy(study, { name: "s.yaml" })).rejects.toThrow(/levels: .*nodes, and the limit/);
});

const plate = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: 8 } }
equation: { diffusion: 1, source: 1 }
time: { end: 1, steps: 200, snapshots: { every: 0.005 } }`;
const solve = [join(root, "dist/cli.js"), "solve", "plate.yaml", "--out", "u.csv", "--out", "u.pvd"];

function expectUntouched(folder) {
  expect(readdirSync(folder).sort()).toEqual(["plate.yaml", "u.csv"]);
  expect(readFileSync(join(folder, "u.csv"), "utf8")).toBe("earlier");
}

// Windows has no signals to catch, and no ulimit.
const onPosix = test.skipIf(process.platform === "win32");

onPosix("Ctrl-C in the middle of writing leaves the folder as it was", async () => {
  const cwd = scratchFolder({ "plate.yaml": plate, "u.csv": "earlier" });
  const child = spawn(process.execPath, solve, { cwd, stdio: "ignore" });
  const watcher = watch(cwd, () => child.killed || (readdirSync(cwd).length > 5 && child.kill("SIGINT")));
  const [, signal] = await once(child, "close");
  watcher.close();
  expect(signal).toBe("SIGINT");
  expectUntouched(cwd);
});

onPosix("a file that outgrows its room leaves the folder as it was", async () => {
  const cwd = scratchFolder({ "plate.yaml": plate, "u.csv": "earlier" });
  const { status, stderr } = await run("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, ...solve], {
    cwd,
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^cannot write u.csv: it is larger/)]);
  expectUntouched(cwd);
});
