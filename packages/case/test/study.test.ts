import { describe, expect, test } from "vitest";
import { loadCase, planStudy, runStudyCase, tabulateStudy } from "../src/index.ts";
import { convergenceOf } from "../src/study/convergence.ts";

const plate = {
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: 4 } },
  equation: { diffusion: 1, source: "2*pi^2*sin(pi*x)*sin(pi*y)" },
  boundary: { default: { value: 0 } },
  probes: { centre: [0.5, 0.5] },
};
const call = {
  model: { type: "black-scholes", rate: 0.1, spot: 42, volatility: 0.2 },
  contract: { type: "call", strike: 40, expiry: 0.5 },
};

const plan = (study, set = []) => planStudy(JSON.stringify(study, null, 1), { name: "s.yaml", set });
const setsOf = async (study, set = []) => (await plan(study, set)).runs.map((run) => run.set);
const casesOf = async (study, set = []) => (await plan(study, set)).runs.map((run) => loadCase(run.case).data);

async function tableOf(keys) {
  const study = await plan(keys);
  return tabulateStudy(study, await Promise.all(study.runs.map((run) => runStudyCase(run))));
}

describe("planning", () => {
  test("variants are outermost, and the last key changes fastest", async () => {
    const variants = { a: null, b: { "scheme.cells": "bisector" } };
    const { keys, runs } = await plan({
      case: plate,
      variants,
      vary: {
        initial: [1, 2],
        "equation.velocity": [
          [0, 1],
          [1, 0],
        ],
      },
    });
    expect(keys).toEqual(["variant", "initial", "equation.velocity"]);
    expect(runs.map(({ labels }) => labels.join(" "))).toEqual(
      ["a", "b"].flatMap((name) => ["1 [0, 1]", "1 [1, 0]", "2 [0, 1]", "2 [1, 0]"].map((rest) => `${name} ${rest}`)),
    );
    expect(runs[7].set).toEqual({ "scheme.cells": "bisector", initial: 2, "equation.velocity": [1, 0] });
  });

  test("a section replaced whole keeps the changes inside it, null removes, and infinity survives", async () => {
    const vary = "{ time.steps: [3], time: [{ end: 2 }], probes: [null], constraints.lower: [-.inf] }";
    const [run] = (await planStudy(`case: ${JSON.stringify(plate)}\nvary: ${vary}`)).runs;
    const { probes, ...rest } = plate;
    expect(loadCase(run.case).data).toEqual({ ...rest, time: { end: 2, steps: 3 }, constraints: { lower: -Infinity } });
  });

  test("a setting changes the study or its case, and pins a varied path", async () => {
    const study = { case: plate, set: { initial: 1 }, vary: { "equation.decay": [1, 2, 3] } };
    const cases = await casesOf(study, ["levels=2", "initial=5", "equation.decay=7"]);
    expect(cases).toMatchObject([0, 1].map((refine) => ({ mesh: { refine }, initial: 5, equation: { decay: 7 } })));
  });

  test("a setting replaces the values of a sweep", async () => {
    const sets = await setsOf({ case: plate, vary: { "mesh.refine": [0] } }, ["vary.mesh.refine=[1, 2]"]);
    expect(sets).toEqual([{ "mesh.refine": 1 }, { "mesh.refine": 2 }]);
  });

  test.each([
    [plate, { "mesh.refine": 1, time: { end: 1, steps: 5 } }, { "mesh.refine": 3, "time.steps": 20 }],
    [plate, { time: { end: 1, steps: "2+3" } }, { "mesh.refine": 2, "time.steps": "(2+3)*4" }],
    [plate, { time: { end: 1, sizes: [1] } }, { "mesh.refine": 2, "time.sizes": [0.25, 0.25, 0.25, 0.25] }],
    [call, { method: { type: "finite-difference", nodes: 11, steps: 3 } }, { "method.nodes": 41, "method.steps": 12 }],
    [call, { method: { type: "lattice", steps: 3 } }, { "method.steps": 12 }],
  ])("levels halve the mesh and the step together: %#", async (base, set, last) => {
    expect((await setsOf({ case: base, set, levels: 3 }))[2]).toEqual(last);
  });

  test("paths of every model and method pass, as do indices and names", async () => {
    const vary = { "model.jumps.meanJoint.upUp": [1], "model.spot[1]": [1], "method.smoothing": [true] };
    expect(await setsOf({ case: call, vary })).toHaveLength(1);
    expect(
      await setsOf({ case: plate, vary: { "boundary.7.robin.ambient": [1], "equation.diffusion.0.1": [1] } }),
    ).toHaveLength(1);
  });

  const many = Array.from({ length: 1000 }, (_, k) => k);
  test.each([
    [{ vary: { "mesh.refin": [1] } }, /^s\.yaml:\d+:\d+: vary\.mesh\.refin: unknown key\. Did you mean "refine"\?/],
    [{ vary: { "model.rate": [1] } }, /model: unknown key/],
    [{ vary: { "mesh.refine.x": [1] } }, /has no keys/],
    [{ vary: { "constructor.name": [1] } }, /unknown key/],
    [{ vary: { scheme: [{ cels: "bisector" }] } }, /scheme\.cels: unknown key\. Did you mean "cells"/],
    [{ variants: { a: { "time.step": 1 } } }, /variants\.a\.time\.step: .*"steps"/],
    [{ case: { ...plate, probe: {} } }, /case\.probe: .*"probes"/],
    [{ vary: { initial: 3 } }, /a list of values/],
    [{ vary: { initial: [] } }, /at least one value/],
    [{ vary: { initial: many, exact: many, "equation.decay": many } }, /1,000,000,000 runs, and the limit is 100,000/],
    [{ measure: "probes.center" }, /Did you mean "centre"/],
    [{ measure: "error" }, /as in error\.l2/],
    [{ measure: "error.l2" }, /no exact solution/],
    [{ reference: [1, 2] }, /has 2 values/],
    [{ case: call, levels: 2 }, /automatic method.*method\.nodes/],
    [{ case: "absent.yaml" }, /case: cannot read absent\.yaml/],
  ])("a mistake is refused: %#", async (keys, message) => {
    await expect(plan({ case: plate, ...keys })).rejects.toThrow(message);
  });

  test.each([
    [{ ...plate, exact: 0, constraints: { lower: 0 } }, "diagnostics.limitedShare"],
    [call, "vega.0"],
  ])("every number in a report can be measured: %#", async (base, measure) => {
    const { report } = await runStudyCase((await plan({ case: base, measure })).runs[0]);
    const pathsIn = (data, path) =>
      typeof data === "number"
        ? [path.join(".")]
        : Object.entries(typeof data === "object" ? (data ?? {}) : {}).flatMap(([key, entry]) =>
            pathsIn(entry, [...path, key]),
          );
    const paths = pathsIn(report, []);
    expect(paths).toContain(measure);
    expect((await plan({ case: base, measure: paths })).measures).toEqual(paths);
  });

  test("a varied parameter that nothing uses gets a warning", async () => {
    const { warnings } = await plan({
      case: plate,
      set: { initial: "2*k" },
      vary: { "parameters.k": [1], "parameters.q": [1] },
    });
    expect(warnings).toEqual(["parameters.q is varied, but the case never uses it."]);
  });
});

describe("orders", () => {
  const samples = (sizes, value) => sizes.map((size, k) => ({ size, value: value(size, k), noise: 1e-11 }));

  test.each([1, 1.5, 2, 4])("u + C h^%d gives its order and its limit, on uneven sizes", (power) => {
    const { order, extrapolated } = convergenceOf(samples([0.5, 0.3, 0.1], (h) => 7 - 3 * h ** power));
    expect(order).toBeCloseTo(power, 8);
    expect(extrapolated).toBeCloseTo(7, 9);
  });

  test.each([
    ["oscillate", [1, 2, 1.75]],
    ["diverge", [1, 2, 4]],
    ["differ by rounding", [1, 1 + 4e-15, 1 + 5e-15]],
  ])("values that %s give nothing", (_, values) => {
    expect(convergenceOf(samples([4, 2, 1], (_, k) => values[k]))).toEqual({});
  });

  test("an order that has not settled gives no limit", () => {
    expect(convergenceOf(samples([8, 4, 2, 1], (_, k) => [0, 2, 3, 3.125][k]))).toEqual({ order: expect.closeTo(3) });
  });

  test("a sweep over mesh.refine, in any place and order, converges to the exact value at second order", async () => {
    const { series } = await tableOf({
      case: plate,
      vary: { "mesh.refine": [3, 1, 2], "scheme.cells": ["centroid", "bisector"] },
    });
    expect(series.map(({ name }) => name)).toEqual(["scheme.cells = centroid", "scheme.cells = bisector"]);
    for (const { rows } of series) {
      const [{ value, order, extrapolated }] = rows[0].measured;
      expect(rows[0].size).toBeCloseTo(1 / 32, 12);
      expect(Math.abs(order - 2)).toBeLessThan(0.1);
      expect(Math.abs(extrapolated - 1)).toBeLessThan(Math.abs(value - 1) / 20);
    }
  });

  test("a variant or a list gives each varied value its own reference", async () => {
    const variants = {
      grid: { method: { type: "finite-difference", nodes: 101, steps: 25 } },
      exact: { "method.type": "closed-form" },
    };
    const study = { case: call, variants, vary: { "contract.type": ["call", "put"] }, levels: 2 };
    for (const { rows } of (await tableOf({ ...study, reference: "exact" })).series.slice(0, 2)) {
      expect(Math.abs(rows[1].measured[0].order - 2)).toBeLessThan(0.3);
    }
    // Hull's worked example of the Black–Scholes formulas.
    const { series } = await tableOf({ ...study, reference: [4.76, 0.81] });
    for (const { rows } of series) expect(rows.at(-1).measured[0].error).toBeLessThan(0.005);
  });
});

test("a table needs an outcome for each run", async () => {
  const study = await plan({ case: plate, levels: 2 });
  expect(() => tabulateStudy(study, [{ error: "stopped" }])).toThrow(/2 runs, but 1 outcome\./);
});
