import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolder, trivol } from "./command.ts";

const cases = {
  "pair.yaml": `model:
  type: black-scholes
  rate: 0.05
  spot: [40, 40]
  volatility: [0.1, 0.3]
  correlation: 0.7
contract: { type: call, underlying: max, strike: 40, expiry: 0.25 }
tolerance: 1e-3
`,
  "put.yaml": `model: { type: black-scholes, rate: 0.05, spot: 100, volatility: 0.2 }
contract: { type: put, strike: 100, expiry: 1, exercise: american }
tolerance: 1e-2
`,
  "jumps.yaml": `model:
  type: black-scholes
  rate: 0.05
  spot: 100
  volatility: 0.2
  jumps:
    type: kou
    intensity: 1
    upProbability: 0.4
    meanUp: 1.5
    meanDown: 0.2
contract: { type: put, strike: 100, expiry: 1 }
`,
  "own.yaml": `model: { type: black-scholes, rate: 0.05, spot: [40, 40], volatility: [0.1, 0.3], correlation: 0.7 }
contract: { type: call, underlying: max, strike: 40, expiry: 0.25 }
method: { mesh: { grid: { x: [log(20), log(80)], y: [log(20), log(80)], cells: 10 } } }
`,
  "plate.yaml": "mesh: { grid: { x: [0, 1], y: [0, 1], cells: [2, 2] } }\nequation: { diffusion: 1 }\n",
};

/** Stulz's formula for pair.yaml. */
const CALL_ON_MAXIMUM = 2.8905495877;

async function inFolder(line: string, whenDone) {
  const cwd = scratchFolder(cases, whenDone);
  const result = await trivol(line.split(" "), { cwd });
  const written = readdirSync(cwd).filter((name) => !(name in cases));
  return { ...result, written: written.sort(), read: (name) => readFileSync(join(cwd, name), "utf8") };
}

function rowsOf(csv: string) {
  const [header, ...lines] = csv.trim().split("\n");
  const names = header.split(",");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, k) => [names[k], Number(cell)])));
}

test.concurrent("--json prints the report alone, with vega and rho when asked", async ({ onTestFinished }) => {
  const { stdout, stderr } = await inFolder("price pair.yaml --json --sensitivities", onTestFinished);
  const report = JSON.parse(stdout);
  const keys = [
    "delta",
    "errorEstimate",
    "gamma",
    "greekErrors",
    "nodes",
    "price",
    "rho",
    "seconds",
    "solver",
    "steps",
    "theta",
    "vega",
  ];
  expect(Object.keys(report).sort()).toEqual(keys);
  expect(Math.abs(report.price - CALL_ON_MAXIMUM)).toBeLessThan(1e-3);
  expect(stderr).toBe("");
});

test.concurrent("the report for a reader names the contract and each factor", async ({ onTestFinished }) => {
  const { stdout } = await inFolder("price pair.yaml --set method.type=closed-form", onTestFinished);
  expect(stdout).toMatch(/^Contract +european call on the max, strike 40, expiry 0.25$/m);
  expect(stdout).toMatch(/^Price +2\.89054958/m);
  expect(stdout).toMatch(/^Delta +0\.2467\d* \(asset 1\), 0\.4933\d* \(asset 2\)$/m);
});

test.concurrent("two factors give a surface and an exercise region on a mesh", async ({ onTestFinished }) => {
  const put = "--set contract.type=put --set contract.underlying=min --set contract.exercise=american";
  const out = "--out v.csv --out v.vtu --out v.msh --out v.ele --out v.html";
  const { written, read, stderr } = await inFolder(
    `price pair.yaml ${put} --set tolerance=0.01 ${out}`,
    onTestFinished,
  );
  expect(written, stderr).toEqual(["v.csv", "v.edge", "v.ele", "v.html", "v.msh", "v.node", "v.vtu"]);
  expect(read("v.csv")).toMatch(/^x,y,u,exercise\n/);
  expect(read("v.vtu")).toContain('Name="exercise"');
  const rows = rowsOf(read("v.csv"));
  const timeValue = ({ x, y, u }) => u - Math.max(40 - Math.min(x, y), 0);
  expect(Math.min(...rows.map(timeValue))).toBeGreaterThan(-0.01);
  const exercised = rows.filter(({ exercise }) => exercise === 1);
  expect(exercised.length).toBeGreaterThan(0);
  expect(Math.max(...exercised.map(timeValue))).toBeLessThan(0.01);
});

test.concurrent("one factor gives a table by spot", async ({ onTestFinished }) => {
  const { read } = await inFolder("price put.yaml --out put.csv", onTestFinished);
  expect(read("put.csv")).toMatch(/^spot,price,exercise,delta/);
  // The critical price of this put is a little under 81.
  const rows = rowsOf(read("put.csv")).filter(({ spot }) => spot > 60 && spot < 120 && Math.abs(spot - 81) > 4);
  expect(rows.length).toBeGreaterThan(5);
  for (const { spot, exercise } of rows) expect(exercise, `at ${spot}`).toBe(spot < 81 ? 1 : 0);
});

test.concurrent.for([
  ["price pair.yaml --set model.spot=40 --set tolerance=0", /--set tolerance: .*\npair.yaml:5:3: model.volatility: /],
  ["price jumps.yaml", /^jumps.yaml:10:5: model.jumps.meanUp: .* mean price infinite/],
  ["price jumps.yaml --set model.jumps.upProbability=2", /model.jumps.upProbability: must be at most 1/],
  ["price plate.yaml", /^plate.yaml:1:1: mesh: .* trivol solve/],
  ["solve pair.yaml", /^pair.yaml:1:1: model: .* trivol price/],
  ["price put.yaml --out put.csv --out put.vtu", /one factor .* put.vtu .* \.csv/],
  ["price pair.yaml --set method.type=closed-form --out v.csv", /method.type: .* no surface/],
  ["price pair.yaml --set method.penalty=-1", /method.penalty: must be positive/],
  ["price own.yaml --set model.spot=[40,90]", /^own.yaml:3:\d+: method.mesh: the mesh does not hold the spot/],
  ["price pair.yaml --set method.mesh.file=none.msh", /method.mesh.file: cannot read none.msh/],
  ["price pair.yaml --edges e.csv", /--edges needs one triangle mesh/],
] as const)("%s exits with 2 and writes nothing", async ([line, message], { onTestFinished }) => {
  const result = await inFolder(line, onTestFinished);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message), written: [] });
});

test.concurrent("a mesh of the case's own gives its diagnostics, edges and matrix", async ({ onTestFinished }) => {
  const line = "price own.yaml --json --diagnostics --edges e.csv --out a.mtx";
  const { stdout, stderr, written, read } = await inFolder(line, onTestFinished);
  expect(written, stderr).toEqual(["a.mtx", "a_b.mtx", "e.csv"]);
  expect(read("a.mtx")).toMatch(/^121 121 /m);
  // On a square grid cut upwards, an edge along x has η = D_xx − D_xy.
  const least = 0.1 ** 2 / 2 - (0.7 * 0.1 * 0.3) / 2;
  expect(JSON.parse(stdout).diagnostics.leastCoefficient).toBeCloseTo(least, 10);
  expect(rowsOf(read("e.csv")).find(({ i, j }) => i === 60 && j === 61).eta).toBeCloseTo(least, 10);
});

test.concurrent("such a mesh is swapped for the model's diffusion", async ({ onTestFinished }) => {
  const { stdout, stderr } = await inFolder("price own.yaml --json --set method.mesh.swap=true", onTestFinished);
  expect(JSON.parse(stdout).negativeCoefficients, stderr).toBe(0);
});

test.concurrent("the summary names the jumps", async ({ onTestFinished }) => {
  const { stdout, stderr } = await inFolder("price jumps.yaml --set model.jumps.meanUp=0.1", onTestFinished);
  expect(stdout, stderr).toMatch(/^Jumps +kou, 1 a year/m);
});

test.concurrent("a tolerance out of reach exits with 3, and gives the best price", async ({ onTestFinished }) => {
  const line = "price put.yaml --set contract.exercise=european --set tolerance=1e-18 --out put.csv";
  // The Black–Scholes value is 5.573526.
  const expected = { status: 3, stdout: "", stderr: expect.stringMatching(/5\.5735/), written: [] };
  expect(await inFolder(line, onTestFinished)).toMatchObject(expected);
});

test.concurrent.for([
  // A binomial tree on both shares, extrapolated from 200 and 400 steps.
  { name: "american-put-on-minimum", value: 4.3474, within: 2e-3 },
  // Craig–Sneyd finite differences on 201 by 201 nodes with 400 steps. The automatic method uses triangles.
  { name: "callable-convertible", value: 100.494, within: 0.05 },
  // A million Monte Carlo paths of 100 Euler steps, with a standard error of 0.006.
  { name: "heston-knock-out", value: 9.123, within: 0.02 },
  // The Poisson sum of Stulz's formula.
  { name: "put-with-jumps", value: 9.136, within: 0.01 },
])("examples/$name.yaml has its independent price", async ({ name, value, within }) => {
  const file = join(root, "examples", `${name}.yaml`);
  const { stdout, stderr } = await trivol(["price", file, "--set", "tolerance=0.1"]);
  const [, price] = stdout.match(/^Price +(\d+\.\d+) ± /m) ?? [];
  expect(Math.abs(Number(price) - value), stderr).toBeLessThan(within);
});
