import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPage } from "#viz";
import { root, scratchFolder, trivol } from "./command.ts";

const plane = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
equation: { diffusion: 1 }
boundary: { default: { value: x + 2*y } }
`;
const pageAt = (...path) => readPage(readFileSync(join(...path), "utf8"));
const withoutDesktop = (cwd) => ({ cwd, env: { CI: "1", TMPDIR: cwd } });

test("without a desktop, the page's path is printed, and results of every kind keep their values", async () => {
  const cwd = scratchFolder({ "plane.yaml": plane });
  await trivol(["solve", "plane.yaml", "--out", "u.csv", "--out", "u.vtu"], { cwd });
  const { status, stdout, stderr } = await trivol(["view", "u.csv", "u.vtu"], withoutDesktop(cwd));
  expect([status, stderr]).toEqual([0, expect.stringContaining("no desktop")]);
  const { views } = pageAt(stdout.trim());
  expect(views.map(({ title }) => title)).toEqual(["u.csv", "u.vtu"]);
  for (const { mesh, fields } of views) {
    expect(fields.u).toHaveLength(25);
    for (const [k, u] of fields.u.entries()) expect(u).toBeCloseTo(mesh.points[2 * k] + 2 * mesh.points[2 * k + 1], 8);
  }
});

test.runIf(process.platform === "linux")("on a desktop, the page is handed to its opener", async () => {
  const cwd = scratchFolder({ "plane.yaml": plane, "xdg-open": '#!/bin/sh\necho "$1" > opened\n' });
  chmodSync(join(cwd, "xdg-open"), 0o755);
  await trivol(["view", "plane.yaml", "--out", "a $b.html"], { cwd, env: { CI: "", DISPLAY: ":0", PATH: cwd } });
  await expect.poll(() => readFileSync(join(cwd, "opened"), "utf8")).toMatch(/\/a \$b\.html\n$/);
});

test("a priced case shows its Greeks and its exercise region, and has sliders", async () => {
  const cwd = scratchFolder();
  const file = join(root, "examples/american-put-on-minimum.yaml");
  const options = ["--set", "tolerance=0.05", "--set", "view.field=exercise", "--layers", "edges,nodes", "--no-open"];
  expect(await trivol(["view", file, ...options, "--out", "put.html"], { cwd })).toMatchObject({ status: 0 });
  const { views, display, lab } = pageAt(cwd, "put.html");
  expect(Object.keys(views[0].fields).join()).toMatch(/^price,delta.*gamma.*exercise$/);
  expect(display).toEqual({ field: "exercise", layers: ["edges", "nodes"] });
  expect(lab.controls.map(({ key }) => key)).toContain("model.volatility.1");
});

test("a figure takes the names that the page takes", async () => {
  const cwd = scratchFolder({ "plane.yaml": plane });
  const options = ["--field", "triangle quality", "--layers", "centroidCells,eta", "--out", "q.svg"];
  expect(await trivol(["solve", "plane.yaml", ...options], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(cwd, "q.svg"), "utf8")).toContain("smallest angle");
});

test.each([
  ["view missing.msh", /cannot read missing.msh/],
  ["view other.html", /other.html: this page holds no view/],
  ["view gap.csv", /gap.csv: "u" is not a finite number at x = 1, y = 0/],
  ["view plane.yaml --set view.sliders.k=[0,1]", /view.sliders.k: no slider has this name/],
  ["solve plane.yaml --layers edge --out u.svg", /--layers: "edge" is not known. Did you mean "edges"/],
  ["solve plane.yaml --field error --out u.html", /--field: "error" is not known/],
  ["mesh plane.yaml --contours smooth", /--contours changes a picture/],
])("%s is refused, and leaves nothing behind", async (line, message) => {
  const files = { "plane.yaml": plane, "other.html": "<p>Hello", "gap.csv": "x,y,u\n0,0,1\n1,0,\n0,1,2\n" };
  const cwd = scratchFolder(files);
  const { status, stderr } = await trivol(line.split(" "), withoutDesktop(cwd));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(files).sort());
});

const cooling = `mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }
equation: { decay: 1 }
initial: 1 + x
time: { end: 1, steps: 20, snapshots: { every: 0.25 } }
lines: { rod: { from: [0, 0.5], to: [1, 0.5] } }
`;

test("a run is written as an animation and as a plot along a line, and its series opens again", async () => {
  const cwd = scratchFolder({ "c.yaml": cooling });
  const solved = await trivol(
    ["solve", "c.yaml", "--line", "rod", "--title", "A <rod>", "--out", "u.gif", "--out", "u.svg", "--out", "u.pvd"],
    { cwd },
  );
  expect(solved.status, solved.stderr).toBe(0);
  const read = (name) => readFileSync(join(cwd, name), "latin1");
  expect(read("u.gif").split("\x21\xf9\x04")).toHaveLength(1 + 5);
  expect(read("u.svg")).toMatch(/A &#60;rod&#62;[\s\S]*x, at y = 0\.5/);
  expect((await trivol(["view", "u.pvd", "--no-open", "--out", "u.html"], { cwd })).status).toBe(0);
  const { frames } = readPage(read("u.html")).views[0];
  expect(frames.map(({ time }) => time)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  for (const { time, fields } of frames) expect(fields.u[0]).toBeCloseTo(Math.exp(-time), 2);
});

test.each([
  [["--range", "2,1"], /--range: give two numbers/],
  [["--range", "0,1", "--logarithmic"], /--range: a logarithmic scale/],
  [["--line", "road"], /--line.*Did you mean "rod"/],
  [["--set", "time=null", "--set", "equation.source=1"], /an animation shows a run in time/],
])("%j is refused", async (args, message) => {
  const cwd = scratchFolder({ "c.yaml": cooling });
  const { status, stderr } = await trivol(["solve", "c.yaml", "--out", "u.gif", ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a price on one factor has a page, with its spot, its exercise boundary and the case as it ran", async () => {
  const put =
    "model: { type: black-scholes, rate: 0.05, spot: 90, volatility: 0.2 } # ours\ncontract: { type: put, strike: 100, expiry: 1 }\n";
  const cwd = scratchFolder({ "put.yaml": put });
  await trivol(["price", "put.yaml", "--set", "contract.exercise=american", "--out", "put.html"], { cwd });
  const { views, lab } = readPage(readFileSync(join(cwd, "put.html"), "utf8"));
  const [spot, boundary] = views[0].rules;
  expect(spot).toEqual({ name: "spot", at: 90 });
  // The critical price of this put is about 80.9.
  expect(Math.abs(boundary.at - 80.9)).toBeLessThan(0.8);
  expect(lab.source.content).toMatch(/# ours\n.*exercise: american/);
});
