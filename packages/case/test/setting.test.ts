import { readFileSync } from "node:fs";
import { createStepper, discretise } from "trivol/fvm";
import { readMesh, remesh, rotate, subdivide, writeGmsh } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { loadCase, meshCase, solveCase } from "../src/index.ts";

const readFile = (name: string) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));
const example = (name: string) => loadCase(readFile(`${name}.yaml`)).data as object;
const solved = (...parts: object[]) => solveCase(Object.assign({}, ...parts), { readFile });
const grid = (cells: number, x = [0, 1]) => ({ mesh: { grid: { x, y: [0, 1], cells } } });
const round = { coordinates: "axisymmetric" };
const orderOf = (errorOn: (cells: number) => number | undefined) => Math.log2(Number(errorOn(8)) / Number(errorOn(16)));

describe.each([
  ["linear", "conservative"],
  ["linear", "nonconservative"],
  ["quadratic", "conservative"],
  ["quadratic", "nonconservative"],
])("%s, %s", (reconstruction, form) => {
  const scheme = { scheme: { reconstruction } };
  const [isLinear, isConservative] = [reconstruction === "linear", form === "conservative"];
  const order = isLinear ? 1.8 : 2.7;
  const inForm = (name: string) => {
    const data = example(name) as { equation: object };
    return { ...data, ...scheme, equation: { ...data.equation, form } };
  };

  test("the pellet gives off its heat, and integrals are over the solid", () => {
    const { report, warnings } = solved(inForm("heated-pellet"), {
      integrals: { volume: 1, skin: { of: 1, over: "right" } },
    });
    expect(report.error?.max).toBeLessThan(isLinear ? 2e-3 : 1e-8);
    expect(report.fluxes.right).toBeCloseTo(-2 * Math.PI, 7);
    expect(report.integral).toBeCloseTo(Math.PI / 2, isLinear ? 2 : 7);
    expect(report.integrals?.volume).toBeCloseTo(Math.PI / 2, 10);
    expect(report.integrals?.skin).toBeCloseTo(Math.PI, 10);
    expect(warnings).toEqual([]);
  });

  test("varying coefficients and every condition converge about an axis", () => {
    // u = exp(y − x²), D = 1 + x² and V = (x, −2y), which has no divergence in the solid.
    const u = "exp(y - x^2)";
    const source = `${u}*((1 + x^2)*(3 - 4*x^2) + ${isConservative ? 2 : -2}*x^2 - 2*y + 1 + x)`;
    const boundary = {
      bottom: { flux: `-(1 + x^2)*${u}` },
      top: { totalFlux: `(3 + x^2)*${u}` },
      right: { robin: { coefficient: "1 + y", ambient: `${u}*(1 - 4/(1 + y))` } },
    };
    const equation = { form, diffusion: "1 + x^2", velocity: ["x", "-2*y"], decay: "1 + x", source };
    const errorOn = (cells: number) => {
      const { report } = solved(round, grid(cells), scheme, { equation, boundary, exact: u });
      if (isConservative) expect(Math.abs(report.balance.residual)).toBeLessThan(1e-7);
      return report.error?.rms;
    };
    expect(orderOf(errorOn)).toBeGreaterThan(order);
  });

  test("a source and a flux that the mesh does not resolve keep their totals about an axis", () => {
    const { balance, fluxes } = solved(round, grid(7), scheme, {
      equation: { form, diffusion: 1, source: "x < 0.3" },
      boundary: { top: { flux: "x < 0.4" }, default: { value: 0 } },
    }).report;
    expect(balance.sources).toBeCloseTo(0.09 * Math.PI, 3);
    expect(fluxes.top).toBeCloseTo(0.16 * Math.PI, 6);
    expect(fluxes.left).toBe(0);
  });

  test("silt settles, in time or with its mean", () => {
    for (const change of [{}, { time: undefined, initial: undefined, constraints: { mean: 1 } }]) {
      const { report, warnings } = solved(inForm("settling-tank"), change);
      expect(report.integral).toBeCloseTo(0.25, 8);
      const errorOn = (cells: number) => {
        const mesh = { grid: { x: [0, 0.25], y: [0, 1], cells: [cells, 4 * cells] } };
        return solved(inForm("settling-tank"), change, { mesh }).report.error?.rms;
      };
      if (report.steps > 0) expect(report.error?.rms).toBeLessThan(isLinear ? 5e-3 : 1e-3);
      else expect(orderOf(errorOn)).toBeGreaterThan(order);
      expect(report.fluxes.bottom).toBe(0);
      expect(warnings).toEqual([]);
    }
  });

  test("a uniform feed stays uniform in a pipe, and a periodic channel takes a mean", () => {
    const pipe = { equation: { form, diffusion: 1e-2, velocity: [0, 1] }, boundary: { bottom: { totalFlux: 1 } } };
    expect(solved(round, grid(6), scheme, pipe, { exact: 1 }).report.error?.max).toBeLessThan(1e-8);
    const channel = {
      periodic: [["left", "right"]],
      equation: { form, diffusion: 1, velocity: [1, -1] },
      boundary: { default: { totalFlux: 0 } },
      constraints: { mean: 1 },
      exact: "exp(-y)/(1 - exp(-1))",
    };
    expect(orderOf((cells) => solved(grid(cells), scheme, channel).report.error?.rms)).toBeGreaterThan(order);
  });

  test("the mean sets the level", () => {
    const { report, warnings } = solved(inForm("floating-plate"));
    expect(report.error?.max).toBeLessThan(1e-8);
    expect(warnings).toEqual([]);
    // (1 − x²)² has the mean 1/3 over the cylinder.
    const equation = { form, diffusion: 1, source: "8 - 16*x^2" };
    const keys = { equation, constraints: { mean: "1/3" }, exact: "(1 - x^2)^2" };
    expect(orderOf((cells) => solved(round, grid(cells), scheme, keys).report.error?.rms)).toBeGreaterThan(order);
  });

  test("a source on the axis gives 1/4πr, and a brief one is landed on", () => {
    const field = "1/(4*pi*sqrt(x^2 + (y - 0.5)^2))";
    const keys = { equation: { form, diffusion: 1 }, pointSources: [{ at: [0, 0.5], rate: 1 }] };
    const { report } = solved(round, grid(21), scheme, keys, {
      boundary: { default: { value: field } },
      probes: { off: [0.4, 0.5] },
    });
    expect(report.probes.off * 1.6 * Math.PI).toBeCloseTo(1, 1.7);
    expect(report.balance.boundaries).toBeCloseTo(-1, 7);
    const pointSources = [{ at: [0.3, 0.4], rate: "if(t > 0.31 && t < 0.33, 100, 0)" }];
    const dosed = solved(grid(5), scheme, keys, { pointSources, time: { end: 1, steps: 4 } }).report;
    expect(dosed.integral).toBeCloseTo(2, 7);
    expect(dosed.balance.sources).toBeCloseTo(2, 7);
  });

  test("a named point takes its value, and its flow is reported", () => {
    const { report, warnings } = solved(inForm("earthed-plate"));
    expect(report.error?.max).toBeLessThan(1e-8);
    expect(warnings).toEqual([]);
    const drained = solved(inForm("earthed-plate"), { boundary: { left: { flux: 1 }, earth: { value: 0 } } });
    expect(drained.report.fluxes.earth).toBeCloseTo(-1, 7);
    expect(drained.warnings.join()).toMatch(/"earth" acts like a hole/);
  });
});

test("the well's recovery is within its estimate of Theis's, with a node at the well", () => {
  const { report, solution } = solved(example("pumped-well"));
  expect(Math.abs(report.probes.borehole + 0.038556)).toBeLessThan(Number(report.errorEstimate?.probes?.borehole));
  const { points } = solution.mesh;
  expect(points.some((x, k) => k % 2 === 0 && Math.hypot(x, points[k + 1]) < 1e-9)).toBe(true);
});

test("a tolerance is kept about an axis, with a mean", () => {
  const equation = { diffusion: 1, source: "8 - 16*x^2" };
  const keys = { equation, constraints: { mean: "1/3" }, exact: "(1 - x^2)^2", probes: { axis: [0, 0.5] } };
  const { report } = solved(round, grid(4), keys, { tolerance: 1e-4 });
  expect(Math.abs(report.probes.axis - 1)).toBeLessThan(1e-4);
  expect(report.error?.rms).toBeLessThan(1e-4);
});

test("the stepper and the operator have the girth and the sources", () => {
  const { mesh } = meshCase(grid(4));
  const equation = { coordinates: "axisymmetric", diffusion: 1, pointSources: [{ at: [0.3, 0.3], rate: 2 }] } as const;
  const { mass, load } = discretise(mesh, equation);
  expect(mass.reduce((a, b) => a + b)).toBeCloseTo(Math.PI, 12);
  expect(load.reduce((a, b) => a + b)).toBeCloseTo(2, 12);
  const stepper = createStepper(mesh, { ...equation, time: { scheme: "implicit" } });
  stepper.step(0.5);
  stepper.update({ pointSources: [{ at: [0.9, 0.1], rate: -1 }] });
  stepper.step(0.25);
  expect(stepper.solution().integral).toBeCloseTo(0.75, 8);
});

test("a named point outlasts writing, refining, turning and remeshing", () => {
  const { mesh } = readMesh(readFile("earthed-plate.msh"));
  expect(readMesh(writeGmsh(mesh)).mesh.namedPoints).toEqual({ earth: [[0.5, 0.5]] });
  const turned = rotate(subdivide(mesh), { degrees: 90, about: [0, 0] });
  const { points, namedPoints } = remesh(turned, { metric: [7, 0, 7] });
  expect(namedPoints).toEqual({ earth: [[-0.5, 0.5]] });
  expect(points.some((x, k) => k % 2 === 0 && x === -0.5 && points[k + 1] === 0.5)).toBe(true);
});

const source = { pointSources: [{ at: [0.5, 0.5], rate: 1 }] };
const held = { boundary: { left: { value: 0 } } };
test.each([
  [{ ...round, ...grid(4, [-1, 1]), ...held }, /coordinates.*negative at \(-1, /],
  [{ ...held, pointSources: [{ at: [2, 0], rate: 1 }] }, /pointSources.*\(2, 0\) is outside/],
  [{ ...source, constraints: { mean: 0 } }, /constraints.mean.*do not balance: they sum to 1,/],
  [{ ...held, constraints: { mean: 0 } }, /already sets the level/],
  [{ constraints: { mean: 0 }, time: { end: 1, steps: 1 } }, /steady/],
  [{ ...round, boundary: { top: "tangential", right: { value: 0 } } }, /boundary.top.*parallel/],
  [{ ...held, ...source, probes: { well: [0.5, 0.5] }, tolerance: 1e-3 }, /"well" is on the point source/],
  [{ mesh: { file: "earthed-plate.msh" }, boundary: { earth: { flux: 1 } } }, /only take a value/],
  [
    { mesh: { file: "earthed-plate.msh" }, boundary: { ...held.boundary, earth: { value: 1 } }, tolerance: 1e-3 },
    /keeps changing/,
  ],
])("what has no answer is refused: %#", (keys, message) => {
  expect(() => solved(grid(4), { equation: { diffusion: 1 } }, keys)).toThrow(message);
});
