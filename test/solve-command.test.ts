import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readMesh } from "trivol/mesh";
import { expect, test } from "vitest";
import { root, scratchFolder, trivol } from "./command.ts";

/** u = t + 3x − y, which every consistent scheme gives exactly. */
const ramp = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
equation: { diffusion: 2, source: 1 }
initial: &u t + 3*x - y
boundary: { default: { value: *u } }
time: { end: 1, steps: 3 }
probes: { "=a,b": [0.4, 0.3] }
`;

async function solveIn(cwd, ...args) {
  const { status, stdout, stderr } = await trivol(["solve", ...args, "--json"], { cwd });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
const example = (name) => join(root, "examples", `${name}.yaml`);
const linesOf = (cwd, name) => readFileSync(join(cwd, name), "utf8").trim().split("\n");
const rowsOf = (cwd, name) =>
  linesOf(cwd, name)
    .slice(1)
    .map((line) => line.split(",").map(Number));
const fieldsOf = (cwd, name) => readMesh(readFileSync(join(cwd, name)), { name }).fields;
const close = (values) => values.map((value) => expect.closeTo(value, 6));

test("snapshots land on their times, and the history follows every step", async () => {
  const cwd = scratchFolder({ "ramp.yaml": ramp });
  const args = ["--set", "time.snapshots={every: 0.4}", "--out", "a&b.pvd", "--history", "h.csv"];
  const { history, steps } = await solveIn(cwd, "ramp.yaml", ...args);
  const frames = [
    ...linesOf(cwd, "a&b.pvd")
      .join("")
      .matchAll(/timestep="(.*?)" file="a&#38;b(.*?)"/g),
  ];
  expect(frames.map(([, time]) => Number(time))).toEqual([0, 0.4, 0.8, 1]);
  // Node 6 is at (0.25, 0.25).
  expect(frames.map(([, , ending]) => fieldsOf(cwd, `a&b${ending}`).u[6])).toEqual(close([0.5, 0.9, 1.3, 1.5]));
  expect(history.times).toHaveLength(steps + 1);
  expect(linesOf(cwd, "h.csv")[0]).toBe(`t,"'=a,b"`);
  expect(rowsOf(cwd, "h.csv")).toEqual(history.times.map((t) => close([t, t + 0.9])));
});

test("diagnostics give the five-point stencil, the gradient, and a system that the solution satisfies", async () => {
  const cwd = scratchFolder({ "ramp.yaml": ramp });
  const steady = ["--set", "time=null", "--set", "equation={diffusion: 2, velocity: [1, 0], source: 3}"];
  const outputs = ["--edges", "e.csv", "--out", "u.vtu", "--out", "u.csv", "--out", "A.mtx"];
  const { diagnostics } = await solveIn(cwd, "ramp.yaml", ...steady, "--diagnostics", ...outputs);
  expect(diagnostics).toMatchObject({ negativeCount: 0, leastCoefficient: 0 });
  const fromCentre = rowsOf(cwd, "e.csv").filter(([, , x, y]) => x === 0.5 && y === 0.5);
  expect(fromCentre.map((row) => row[6]).sort((a, b) => a - b)).toEqual(close([0, 0, 2, 2, 2, 2]));
  const { u, gradient_x, gradient_y, peclet } = fieldsOf(cwd, "u.vtu");
  expect([gradient_x[12], gradient_y[12], Math.max(...peclet)]).toEqual(close([3, -1, diagnostics.maxPeclet]));
  expect(linesOf(cwd, "u.csv")[0]).toBe("x,y,u");

  const entries = (name) =>
    linesOf(cwd, name)
      .filter((line) => line[0] !== "%")
      .slice(1);
  const product = new Array(u.length).fill(0);
  for (const [i, j, value] of entries("A.mtx").map((line) => line.split(" ").map(Number)))
    product[i - 1] += value * u[j - 1];
  expect(product).toEqual(close(entries("A_b.mtx").map(Number)));
});

test.for([
  [
    '--set time.events=[{"at":0.9,"value":log(-1-u^2)}] --out r.pvd',
    /time.events.0.value: the value is NaN at .*t = 0.9/,
  ],
  ["--set time.snapshots.every=1e-5 --out r.pvd", /time.snapshots: .*100,001 snapshots/],
  ["--out r.pvd --out r_0001.vtu", /would both write r_0001.vtu/],
  ["--out r.csv --history r.csv", /would both write r.csv/],
  ["--set probes=null --history h.csv", /has no probes/],
])("%s is refused, and leaves no file", async ([args, message]) => {
  const cwd = scratchFolder({ "ramp.yaml": ramp });
  const { status, stderr } = await trivol(["solve", "ramp.yaml", ...args.split(" ")], { cwd });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(readdirSync(cwd)).toEqual(["ramp.yaml"]);
});

test("the membrane touches the obstacle on a disc of the exact radius", async () => {
  const cwd = scratchFolder();
  const { active, error } = await solveIn(cwd, example("membrane-over-obstacle"), "--out", "u.vtu");
  const spacing = 4 / 64;
  expect(error.max).toBeLessThan(1e-3);
  expect(Math.abs(spacing * Math.sqrt(active.lower / Math.PI) - 0.698)).toBeLessThan(spacing / 2);
  expect(fieldsOf(cwd, "u.vtu").active.filter((held) => held === -1)).toHaveLength(active.lower);
});

test("the insulated pipe has its exact temperature, and loses the heat that enters", async () => {
  const { error, max, fluxes } = await solveIn(root, example("insulated-pipe"));
  expect(error.max / max).toBeLessThan(2e-3);
  expect(fluxes.bore / (2 * Math.PI * 0.04 * 200)).toBeCloseTo(1, 3);
  expect(fluxes.skin / fluxes.bore).toBeCloseTo(-1, 5);
});

test("each of the repeated doses decays by its own age", async () => {
  const { integral } = await solveIn(root, example("repeated-doses"), "--set", "mesh.grid.cells=24");
  expect(integral).toBeCloseTo(
    [0, 8, 16, 24].reduce((sum, time) => sum + 2 ** ((time - 30) / 6), 0),
    2,
  );
});

test("the rotating shapes stay in range, and the summary says what was solved", async () => {
  const { stdout } = await trivol([
    "solve",
    example("rotating-shapes"),
    "--set",
    "mesh.grid.cells=16",
    "--diagnostics",
  ]);
  expect(stdout).toMatch(/^Equation +u_t = − V·∇u$/m);
  expect(stdout).toMatch(/^Péclet +infinite/m);
  const [min, max] = stdout
    .match(/min (\S+), max (\S+),/)
    .slice(1)
    .map(Number);
  expect(min).toBeGreaterThan(-1e-6);
  expect(max).toBeLessThan(1 + 1e-6);
});

const fading = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: 3 } }
equation: { diffusion: 1/pi^2 }
initial: cos(pi*x)
time: { end: 1, snapshots: { every: 0.5 } }
probes: { p: [0.2, 0.5] }
tolerance: 1e-3
`;

test("a tolerance gives a value with its estimate, and the files of the last mesh alone", async () => {
  const cwd = scratchFolder({ "fading.yaml": fading });
  const { stdout, stderr } = await trivol(["solve", "fading.yaml", "--out", "u.pvd"], { cwd });
  expect(stderr).toBe("");
  const [, value, estimate] = stdout.match(/Probes +p (\S+) ± (\S+)/).map(Number);
  expect(estimate).toBeLessThanOrEqual(1e-3);
  expect(Math.abs(value - Math.cos(0.2 * Math.PI) / Math.E)).toBeLessThan(1e-3);
  const frames = ["u_0000.vtu", "u_0001.vtu", "u_0002.vtu"];
  expect(readdirSync(cwd).sort()).toEqual(["fading.yaml", "u.pvd", ...frames]);
  for (const frame of frames) expect(stdout).toContain(`${fieldsOf(cwd, frame).u.length.toLocaleString("en")} nodes`);
});

test("a tolerance out of reach exits with 3, gives the best values, and writes nothing", async () => {
  const cwd = scratchFolder({ "fading.yaml": fading });
  const args = ["solve", "fading.yaml", "--set", "tolerance={probes: 1e-9, maxNodes: 200}", "--out", "u.pvd"];
  const { status, stdout, stderr } = await trivol(args, { cwd });
  expect([status, stdout]).toEqual([3, ""]);
  expect(stderr).toMatch(/0\.29/);
  expect(readdirSync(cwd)).toEqual(["fading.yaml"]);
});
