// Trivol on a machine of eight cores, as Node.js sees it, in a container with a quota of three.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { root, run, scratchFolder } from "./command.ts";

const container = `
const fs = require("node:fs"), threads = require("node:worker_threads"), processes = require("node:child_process");
const { readFileSync } = fs, { Worker } = threads, { fork } = processes;
const files = {
  "/proc/self/cgroup": "0::/",
  "/proc/self/mountinfo": "36 22 0:32 / /cg rw - cgroup2 cgroup2 rw",
  "/cg/cpu.max": "300000 100000",
};
fs.readFileSync = (path, ...rest) => files[path] ?? readFileSync(path, ...rest);
require("node:os").availableParallelism = () => 8;
threads.Worker = function (...args) { console.error("+thread"); return new Worker(...args); };
processes.fork = (...args) => { console.error("+worker"); return fork(...args); };
require("node:module").syncBuiltinESMExports();`;

const files = {
  "container.cjs": container,
  "plate.yaml": `{ mesh: { grid: { x: [0, 1], y: [0, 1], cells: 4 } }, equation: { diffusion: 1, source: 1 },
    boundary: { default: { value: 0 } } }`,
  "study.yaml": "{ case: plate.yaml, vary: { equation.source: [1, 2, 3, 4, 5] }, measure: max }",
};

/** Threads start at once for a system this large. */
const program = `
import { solveLinear } from ${JSON.stringify(pathToFileURL(join(root, "dist/fvm.node.js")))};
const rowStart = Int32Array.from({ length: 200_001 }, (_, k) => k);
const ones = new Float64Array(200_000).fill(1);
solveLinear({ rowStart, columns: rowStart.slice(0, -1), values: ones }, ones);`;

test.each([
  ["a study has three workers", [join(root, "dist/cli.js"), "study", "study.yaml"], Array(3).fill("+worker")],
  ["a solver has two threads besides its caller", ["program.mjs"], Array(2).fill("+thread")],
])("%s", async (_, args, started) => {
  const cwd = scratchFolder({ ...files, "program.mjs": program });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(cwd, "container.cjs"))}`, TRIVOL_THREADS: "" };
  const { status, stderr } = await run(process.execPath, args, { cwd, env });
  expect([status, stderr.match(/^\+\w+/gm)], stderr).toEqual([0, started]);
});
