import { describe, expect, test } from "vitest";
import { meshCase, planStudy, runStudyCase, type Snapshot, solveCase, tabulateStudy } from "../src/index.ts";
import { planLab } from "../src/view/lab.ts";

const mesh = { grid: { x: [0, 1], y: [0, 1], cells: 4 } };
const ends = { left: { value: 1 }, right: { value: 0 } };

/** h = 1 − x at all times, and c = t h. */
const pair = {
  mesh,
  unknowns: {
    c: { equation: { source: "h" }, exact: "t*(1 - x)" },
    h: { equation: { capacity: 0, diffusion: 1 }, boundary: ends },
  },
  time: { end: 1, steps: 2 },
  probes: { p: [0.25, 0.5] },
};
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));

test("reports, snapshots and frames have each unknown, from a start that meets the equations", () => {
  const snapshots: Snapshot[] = [];
  const { report, equation, view } = solveCase(pair, { frames: true, onSnapshot: (one) => snapshots.push(one) });
  expect(equation).toBe("c_t = f(h)\n0 = (D∇)·∇h");
  expect(report.unknowns?.c.history?.probes.p).toEqual(near([0, 0.375, 0.75]));
  expect(report.unknowns?.h.history?.probes.p).toEqual(near([0.75, 0.75, 0.75]));
  expect(snapshots.map(({ unknowns }) => unknowns?.h.values[1])).toEqual(near([0.75, 0.75, 0.75]));
  const { fields, frames } = view();
  expect(Object.keys(fields)).toEqual(["c", "h", "c_error"]);
  expect(frames?.map(({ fields }) => fields.c[0] + fields.h[0])).toEqual(near([1, 1.5, 2]));
});

test("a lone unknown with no time term starts at its solution", () => {
  const equation = { capacity: 0, source: "4 + t - u^2" };
  const { report } = solveCase({ ...pair, unknowns: undefined, equation, initial: 1, time: { end: 5, steps: 1 } });
  expect(report.history).toEqual({ times: [0, 5], probes: { p: near([2, 3]) } });
});

test("an event's new values all come from the old ones", () => {
  const unknowns = { a: { equation: {}, initial: 1 }, b: { equation: {}, initial: 2 } };
  const time = { end: 1, steps: 2, events: [{ at: 0.5, value: { a: "b", b: "a + t" } }] };
  const { report } = solveCase({ mesh, unknowns, time });
  expect([report.unknowns?.a.max, report.unknowns?.b.min]).toEqual(near([2, 1.5]));
});

test("each unknown has noise of its own", () => {
  const noisy = { equation: {}, initial: "random()" };
  const { unknowns } = solveCase({ mesh, unknowns: { a: noisy, b: noisy }, time: { end: 1, steps: 1 } });
  expect(unknowns?.a.values.some((value, node) => value === unknowns.b.values[node])).toBe(false);
});

test("steps land where a law switches in time", () => {
  const equation = { storage: "2*u", source: "if(t < 0.37, 1 + 0*u, 0)" };
  expect(solveCase({ mesh, equation, time: { end: 1, steps: 3 } }).report.max).toBeCloseTo(0.185, 8);
});

test("a diffusion that depends on u calls for a form, and can be meshed and viewed", () => {
  const data = { mesh: { ...mesh, swap: true }, equation: { diffusion: "1 + u" }, boundary: ends };
  const { warnings, view } = solveCase(data);
  expect(warnings).toEqual([expect.stringMatching(/^the diffusion depends on u/)]);
  expect(view().tensorName).toMatch(/at the solution/);
  expect(meshCase(data).report.nodes).toBe(25);
});

test("a lab has a menu for each unknown that is carried", () => {
  const unknowns = { ...pair.unknowns, c: { equation: { velocity: { fluxOf: "h" } } } };
  const { controls } = planLab({ ...pair, unknowns });
  expect(controls.map(({ key }) => key)).toEqual(["mesh", "beside", "unknowns.c.scheme.convection"]);
});

test("a study measures each unknown", async () => {
  const plan = (keys: object) => planStudy(JSON.stringify({ case: pair, vary: { "time.end": [1, 2] }, ...keys }));
  expect((await plan({})).measures).toEqual(["unknowns.c.error.l2", "unknowns.c.error.max"]);
  const study = await plan({ measure: ["unknowns.c.probes.p"] });
  const table = tabulateStudy(study, await Promise.all(study.runs.map((run) => runStudyCase(run))));
  expect(JSON.stringify(table)).toMatch(/"value":1\.(5|4999999)/);
  await expect(plan({ measure: ["unknowns.d.max"] })).rejects.toThrow(/no such unknown/);
  await expect(plan({ measure: ["unknowns.h.error.l2"] })).rejects.toThrow(/h has no exact/);
});

describe("mistakes", () => {
  const withC = (c: object) => ({ unknowns: { ...pair.unknowns, c: { equation: {}, ...c } } });
  const event = (value: unknown) => ({ time: { ...pair.time, events: [{ at: 0.5, value }] } });
  test.each([
    [{ initial: 0 }, /^initial: with unknowns, each has its own/],
    [withC({ time: {} }), /^unknowns\.c\.time: all the unknowns share/],
    [{ parameters: { c: 1 } }, /^unknowns\.c: c is also a name under parameters/],
    [{ unknowns: { t: { equation: {} } } }, /^unknowns\.t: t already has a meaning/],
    [{ unknowns: {}, probes: {} }, /^unknowns: name at least one/],
    [withC({ equation: { source: "u" } }), /^unknowns\.c\.equation\.source: unknown name "u".* c, h/],
    [withC({ equation: { source: "dx(c*h)" } }), /dx takes the name of one unknown/],
    [withC({ equation: { source: "log(c - 1)" } }), /^unknowns\.c\.equation\.source: the value is NaN.*c = 0/],
    [withC({ equation: { velocity: { fluxOf: "g" } } }), /^unknowns\.c\.equation\.velocity\.fluxOf: "g" is no other/],
    [withC({ equation: { storage: "c", capacity: 1 } }), /^unknowns\.c\.equation\.storage: it takes the place/],
    [withC({ boundary: { left: { value: "h" } } }), /^unknowns\.c\.boundary\.left\.value: "h" is an unknown/],
    [withC({ boundary: { lift: "natural" } }), /^unknowns\.c\.boundary\.lift: /],
    [withC({ initial: "1/x" }), /^unknowns\.c\.initial: the value is Infinity/],
    [event(0), /^time\.events\.0\.value: say which unknown/],
    [event({ d: 0 }), /^time\.events\.0\.value\.d: no unknown/],
    [event({ c: "dx(h)" }), /can't use dx\(h\)/],
  ])("%j is refused", (change, message) => {
    expect(() => solveCase({ ...pair, ...change })).toThrow(message);
  });
});
