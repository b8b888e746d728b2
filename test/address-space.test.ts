import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, run, scratchFolder } from "./command.ts";

const FLAG = "--disable-wasm-trap-handler";
const cli = join(root, "dist/cli.js");
const capped = (kilobytes, args, options?) =>
  run("bash", ["-c", `ulimit -v ${kilobytes}; exec "$@"`, "-", process.execPath, ...args], options);

const files = {
  "ramp.json": JSON.stringify({
    mesh: { grid: { x: [0, 1], y: [0, 1], cells: 8 } },
    equation: { diffusion: 1 },
    boundary: { default: { value: "x" } },
    probes: { centre: [0.5, 0.5] },
  }),
  "study.json": JSON.stringify({ case: "ramp.json", levels: 2, measure: "probes.centre" }),
};

/** Twelve solvers at once, each of 2 x = 1. */
const program = `
import { createLinearSolver } from "trivol/fvm";
const solvers = Array.from({ length: 12 }, () => createLinearSolver({ rowStart: Int32Array.of(0, 1), columns: Int32Array.of(0) }));
const x = new Float64Array(1);
for (const solver of solvers) {
  solver.setMatrix(Float64Array.of(2));
  solver.solve(Float64Array.of(1), x.fill(0));
}
console.log(String(x[0]));`;

describe.runIf(process.platform === "linux" && process.allowedNodeEnvironmentFlags.has(FLAG))("under ulimit -v", () => {
  test("the command and a study's workers run, and a failure keeps its exit status", async () => {
    const cwd = scratchFolder(files);
    const commands = [
      ["solve", "ramp.json", "--json"],
      ["study", "study.json", "--jobs", "2"],
      ["solve", "missing.json"],
    ];
    const results = await Promise.all(commands.map((args) => capped(4_000_000, [cli, ...args], { cwd })));
    expect(results.map(({ status }) => status)).toEqual([0, 0, 2]);
    expect(JSON.parse(results[0].stdout).probes.centre).toBeCloseTo(0.5, 8);
  });

  test("the library names the flag, and runs with it or with room for one memory", async () => {
    const args = ["--input-type=module", "--eval", program];
    const [refused, ...solved] = await Promise.all([
      capped(8_000_000, args),
      capped(8_000_000, [FLAG, ...args]),
      capped(16_000_000, args),
    ]);
    expect(refused.stderr).toContain(FLAG);
    expect(solved.map(({ stdout }) => stdout)).toEqual(["0.5\n", "0.5\n"]);
  });
});
