import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, run, scratchFolder, trivol } from "./command.ts";

const CASE = `mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }
equation: { diffusion: 1 }
initial: 1
time: { end: 1, steps: 1 }
probes: { t: [0.5, 0.5], s: [0, 0] }`;

test("a probe called t has a column of its own, and an earlier run's snapshots are named", async () => {
  const cwd = scratchFolder({ "c.yaml": CASE, "r_0000.vtu": "", "r_0007.vtu": "", "r_0008.vtu": "" });
  const { stderr } = await trivol(["solve", "c.yaml", "--out", "r.pvd", "--history", "h.csv"], { cwd });
  expect(stderr).toMatch(/earlier run left 2 snapshots .*r_0007.vtu to r_0008.vtu/);
  expect(readFileSync(join(cwd, "h.csv"), "utf8")).toMatch(/^t,u\.t,s\n/);
});

/** Sends the process a signal just as its first temporary file has been made. */
const SIGNALLER = `const fs = require("node:fs");
const write = fs.writeFileSync;
fs.writeFileSync = (path, ...rest) => {
  write(path, ...rest);
  if (String(path).endsWith(".tmp")) process.kill(process.pid, "SIGTERM");
};
require("node:module").syncBuiltinESMExports();`;

test.skipIf(process.platform === "win32")("a signal during the check for writing leaves nothing", async () => {
  const cwd = scratchFolder({ "c.yaml": CASE, "signal.cjs": SIGNALLER });
  const args = ["--require", "./signal.cjs", join(root, "dist/cli.js"), "solve", "c.yaml", "--out", "u.csv"];
  expect((await run(process.execPath, args, { cwd })).status).toBeNull();
  expect(readdirSync(cwd).sort()).toEqual(["c.yaml", "signal.cjs"]);
});
