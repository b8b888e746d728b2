import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readMesh } from "trivol/mesh";
import { expect, test } from "vitest";
import { scratchFolder, trivol } from "./command.ts";

/** a = 1 + t and b = t + t²/2, which the trapezoid rule gives exactly. */
const chain = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }
unknowns:
  a: { equation: { source: 1 }, initial: 1 }
  b: { equation: { source: a } }
time: { end: 1, steps: 2, rannacher: 0 }
probes: { p: [0.5, 0.5] }
lines: { across: { from: [0, 0], to: [1, 0], points: 2 } }
`;

test("the summary and every file have each unknown", async () => {
  const cwd = scratchFolder({ "chain.yaml": chain });
  const outputs = "--out r.csv --out r.pvd --history h.csv --lines l.csv".split(" ");
  const { status, stdout, stderr } = await trivol(["solve", "chain.yaml", ...outputs], { cwd });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Unknown +b\nEquation +b_t = f\(a\)\n/);
  for (const [file, header] of Object.entries({ r: "x,y,a,b", h: "t,a.p,b.p", l: "line,distance,a,b" })) {
    const rows = readFileSync(join(cwd, `${file}.csv`), "utf8")
      .trim()
      .split("\n");
    expect(rows[0]).toBe(header);
    expect(rows.at(-1)?.split(",").slice(-2).map(Number)).toEqual([expect.closeTo(2, 8), expect.closeTo(1.5, 8)]);
  }
  const { fields } = readMesh(readFileSync(join(cwd, "r_0001.vtu")), { name: "r.vtu" });
  expect([fields.a[0], fields.b[0]]).toEqual([expect.closeTo(1.5, 8), expect.closeTo(0.625, 8)]);
});
