import { expect, test } from "vitest";
import { planStudy, runStudyCase, solveCase, tabulateStudy } from "../src/index.ts";
import { planLab, viewFile } from "../src/internal.ts";

const mesh = { grid: { x: [0, 1], y: [0, 1], cells: 3 } };
const exact = "exp(2*x)*sin(2*y)";
const plate = {
  mesh,
  equation: { diffusion: 1 },
  boundary: { default: { value: exact } },
  exact,
  probes: { p: [0.4, 0.7] },
  tolerance: 1e-3,
};

test.each([
  [{ tolerance: 0 }, /tolerance: must be more than 0/],
  [{ tolerance: [1] }, /tolerance: expected a positive number, or/],
  [{ tolerance: { flux: 1 } }, /tolerance.flux: unknown key. .*field, probes, fluxes/],
  [{ tolerance: { maxNodes: 100 } }, /tolerance: say what must be accurate/],
  [{ tolerance: { probes: 1 }, probes: undefined }, /tolerance.probes: the case has no probes/],
  [{ tolerance: undefined, time: { end: 1 } }, /time.steps: missing.*the whole case a tolerance/],
  [{ time: { end: 1, grading: 2 } }, /time.grading: applies only with time.steps/],
  [{ probes: { p: [2, 0] } }, /probes.p: .* outside the mesh/],
])("%j is refused", (change, message) => {
  expect(() => solveCase({ ...plate, ...change })).toThrow(message);
});

test("the report, the listener and the view tell of the same rounds, and the estimates cover the errors", () => {
  const heard = [];
  const { report, solution, view } = solveCase(plate, { onRound: (round) => heard.push(round) });
  expect(heard.length).toBeGreaterThan(1);
  expect(report.rounds).toEqual(heard);
  expect(Object.keys(heard[0])).toEqual(["nodes", "steps", "estimate", "seconds"]);
  expect(report.mesh.nodes).toBe(solution.values.length);
  expect(report.errorEstimate.field).toBeGreaterThan(report.error.rms);
  expect(Math.abs(report.probes.p - Math.exp(0.8) * Math.sin(1.4))).toBeLessThan(1e-3);
  const { earlierRounds, ...last } = view();
  const shown = [...earlierRounds, last].map(({ fields, estimate }) => [fields.error.length, estimate]);
  expect(shown).toEqual(heard.map(({ nodes, estimate }) => [nodes, estimate]));
});

test("events, snapshots, frames and the history are those of the last mesh alone", () => {
  // The mode cos πx decays, and half way a second one is added.
  const at = (x, t) => Math.cos(Math.PI * x) * (Math.exp(-t) + (t >= 0.5 ? Math.exp(0.5 - t) : 0));
  const snapshots = [];
  const { report, solution, view } = solveCase(
    {
      mesh,
      equation: { diffusion: "1/pi^2" },
      initial: "cos(pi*x)",
      time: { end: 1, events: [{ at: 0.5, value: "u + cos(pi*x)" }], snapshots: { every: 0.25 } },
      probes: { p: [0.2, 0.5] },
      tolerance: 1e-3,
    },
    { frames: true, onSnapshot: (snapshot) => snapshots.push(snapshot) },
  );
  expect(report.rounds.length).toBeGreaterThan(1);
  expect(snapshots.map(({ time }) => time)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  for (const { time, values } of snapshots) {
    expect(values).toHaveLength(report.mesh.nodes);
    const errors = values.map((u, node) => Math.abs(u - at(solution.mesh.points[2 * node], time)));
    expect(Math.max(...errors)).toBeLessThan(1e-2);
  }
  expect(view().frames.map(({ fields }) => fields.u)).toEqual(snapshots.map(({ values }) => values));
  const { times, probes } = report.history;
  expect(times).toHaveLength(report.steps + 1);
  expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
  expect(Math.abs(probes.p.at(-1) - at(0.2, 1))).toBeLessThan(1e-3);
});

test("a probe on a circle is read there, and not on a chord", () => {
  // u = x is at rest. The first mesh has a chord about 5e-3 inside the probe.
  const { report } = solveCase({
    mesh: { polygon: { outer: { centre: [0, 0], radius: 1 }, minAngle: 28 } },
    equation: { diffusion: 1 },
    initial: "x",
    boundary: { outer: { value: "x" } },
    time: { end: 0.01 },
    probes: { rim: ["cos(0.1)", "sin(0.1)"] },
    tolerance: { field: 1e-3 },
  });
  for (const value of [report.probes.rim, ...report.history.probes.rim]) {
    expect(Math.abs(value - Math.cos(0.1))).toBeLessThan(1e-3);
  }
});

test("a lab keeps the probes that a tolerance names, and offers only what applies", async () => {
  const data = { ...plate, tolerance: { probes: 1e-2 } };
  expect(planLab(data).controls.map(({ key }) => key)).toEqual(["scheme.convection"]);
  const { views } = await viewFile(JSON.stringify(data), { name: "plate.json" });
  expect(views[0].estimate).toBeLessThanOrEqual(1e-2);
});

const plan = (keys) => planStudy(JSON.stringify({ case: plate, ...keys }));

test("a study sets the estimate beside the error", async () => {
  const study = await plan({ vary: { tolerance: [1e-2, 1e-3] } });
  expect(study.measures).toEqual(["error.rms", "errorEstimate.field"]);
  const [{ rows }] = tabulateStudy(study, await Promise.all(study.runs.map((run) => runStudyCase(run)))).series;
  for (const { measured } of rows) expect(measured[0].value).toBeLessThan(measured[1].value);
  expect((await plan({ vary: { "mesh.grid.cells": [2, 4] } })).refines).toBe(false);
});

test.each([
  [{ levels: 2 }, /Vary tolerance instead/],
  [{ measure: "errorEstimate.fluxes.left" }, /Give tolerance.fluxes/],
  [{ measure: "errorEstimate.probes.q" }, /no such probe/],
  [{ measure: "errorEstimate.field", case: { ...plate, tolerance: undefined } }, /has no tolerance/],
])("a study with %j is refused", async (keys, message) => {
  await expect(plan(keys)).rejects.toThrow(message);
});
