import { solveLine } from "trivol/fd";
import { createStepper, discretise, solve } from "trivol/fvm";
import { createMesh, grid } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { compileExpression } from "../src/expression/expression.ts";
import { solveCase } from "../src/run/solve.ts";

const { PI, sqrt, exp, hypot, sin } = Math;
const unit = (cells) => ({ x: [0, 1], y: [0, 1], cells });
const square = grid(unit(10));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const field = (given) => (typeof given === "string" ? compileExpression(given) : given);
const loadOf = (source, mesh = square, more = {}) => discretise(mesh, { source: field(source), ...more }).load;
const run = (keys, cells = 4) => solveCase({ mesh: { grid: unit(cells) }, ...keys });

describe("in space", () => {
  test.each([
    ["if(x >= 0.4 && x <= 0.6 && y >= 0.4 && y <= 0.6, 25, 0)", 1],
    ["hypot(x - 0.53, y - 0.47) < 1e-5", PI * 1e-10],
    ["1 + x + 1e12*exp(-((x - 0.513)^2 + (y - 0.47)^2)/1e-12)", 1.5 + PI],
    ["abs(y - 0.3 - 0.2*x) < 1e-6", 2e-6],
    ["floor(7*x)", 3],
    ["1/hypot(x - 0.5, y - 0.5)", 4 * Math.asinh(1)],
    [(x, y) => (x >= 0.4 && x <= 0.6 && y >= 0.4 && y <= 0.6 ? 25 : 0), 1],
    [(x, y) => (hypot(x - 0.53, y - 0.47) < 0.04 ? 1 : 0), PI * 0.0016],
    [(x, y) => exp(-((x - 0.513) ** 2 + (y - 0.47) ** 2) / 1e-4), PI * 1e-4],
  ])("the source %s has its total", (source, total) => {
    expect(Math.abs(sum(loadOf(source)) / total - 1)).toBeLessThan(1e-4);
  });

  test("a well keeps its rate and its place at a survey's coordinates", () => {
    const mesh = grid({ x: [500_000, 501_000], y: [6_000_000, 6_001_000], cells: 10 });
    const load = loadOf("if(hypot(x - 500503, y - 6000471) < 0.1, 100/pi, 0)", mesh);
    expect(Math.abs(sum(load) - 1)).toBeLessThan(1e-4);
    expect(sum(load.map((part, node) => part * mesh.points[2 * node + 1])) / sum(load)).toBeCloseTo(6_000_471, 3);
  });

  test.each(["sin(pi*x)*exp(y) + abs(x - 2)", (x, y) => sin(PI * x) * exp(y)])("%s stays nodal", (source) => {
    const { areas } = discretise(square, {});
    const nodal = areas.map((area, node) => area * field(source)(square.points[2 * node], square.points[2 * node + 1]));
    expect(loadOf(source)).toEqual(nodal);
  });

  test("away from its edge, a source fills bisector cells by their areas", () => {
    const { load, areas } = discretise(square, { source: field("x < 0.55"), scheme: { cells: "bisector" } });
    expect(load[0] / areas[0]).toBeCloseTo(1, 12);
  });

  test.each([
    ["y >= 0.3 && y <= 0.52", 0.22],
    ["exp(-((y - 0.33)/1e-6)^2)", 1e-6 * sqrt(PI)],
    [(_x, y) => (y >= 0.3 && y <= 0.5 ? 1 : 0), 0.2],
  ])("the flux %s has its total", (flux, total) => {
    const { fluxes } = solve(square, { diffusion: 1, boundary: { left: { flux: field(flux) }, right: { value: 0 } } });
    expect(fluxes.right / total).toBeCloseTo(-1, 6);
  });

  test("a Robin patch between nodes brings u to its ambient value", () => {
    const robin = { coefficient: "if(y > 0.31 && y < 0.33, 5, 0)", ambient: 300 };
    const { min, max } = run({ equation: { diffusion: 1 }, boundary: { left: { robin } } }, 10).report;
    expect([min, max]).toEqual([expect.closeTo(300, 6), expect.closeTo(300, 6)]);
  });

  test("a source may be undefined where the value is given, and must have an integral elsewhere", () => {
    const boundary = { default: { value: 0 } };
    const { report, warnings } = run({ equation: { diffusion: 1, source: "x*y/(x^2 + y^2)" }, boundary });
    expect(sum(Object.values(report.fluxes))).toBeCloseTo(-Math.LN2 / 2, 4);
    expect(warnings).toEqual([]);
    const source = "1/((x - 0.5)^2 + (y - 0.5)^2)";
    expect(() => run({ equation: { diffusion: 1, source }, boundary })).toThrow(/Infinity at \(0.5, 0.5\)/);
  });

  test.each(["sin(x)/x", (x) => sin(x) / x])("%s on a wall at x = 0 gives Si(1), with no warning", (source) => {
    const { fluxes, warnings } = solve(square, {
      diffusion: 1,
      source: field(source),
      boundary: { left: { value: 0 } },
    });
    expect(fluxes.left).toBeCloseTo(-0.946083070367, 6);
    expect(warnings).toEqual([]);
  });

  test("a total that can't be found is warned of", () => {
    const equation = { diffusion: 1, source: "1/((x - 0.51)^2 + (y - 0.52)^2)" };
    expect(run({ equation, boundary: { default: { value: 0 } } }).warnings.join()).toMatch(/source is uncertain/);
  });
});

describe("what the mesh misses", () => {
  const layer = (diffusion) => ({
    equation: { form: "conservative", diffusion },
    boundary: { left: { value: 301 }, right: { value: 300 } },
  });
  const patch = (value) => ({ equation: { diffusion: 1 }, boundary: { top: { value }, bottom: { value: 300 } } });
  const spill = (initial, scheme = {}) => ({ equation: { diffusion: 1 }, initial, scheme, time: { end: 1, steps: 2 } });

  test.each([
    [layer("if(abs(x - 0.51) < 0.004, 1e-9, 1)"), /diffusion near \(0\.5/],
    [layer("1 + 1e6*exp(-((x - 0.51)/1e-4)^2)"), /diffusion near \(0\.5/],
    [patch("if(abs(x - 0.52) < 0.01, 400, 300)"), /boundary.top.value near \(0\.5/],
    [spill("if(hypot(x - 0.52, y - 0.52) < 0.01, 1000, 0)"), /initial near \(0\.5.*scheme.projection/],
  ])("is warned of in %j", (keys, warning) => {
    expect(run(keys, 10).warnings.join()).toMatch(warning);
  });

  test.each([
    layer("if(x > 0.3 && x < 0.4, 1e-3, 1)"),
    layer("if(hypot(x - 0.5, y - 0.5) < 0.3, 100, 1)"),
    layer("1e-9 + x^2"),
    patch("if(abs(x - 0.5) <= 0.2, 400, 300)"),
    patch("300 + sin(9*x)"),
    spill("hypot(x - 0.5, y - 0.5) < 0.3"),
    spill("hypot(x - 0.52, y - 0.52) < 0.01", { projection: "lumped" }),
  ])("is nothing in %j", (keys) => {
    expect(run(keys, 10).warnings.join()).not.toMatch(/misses/);
  });

  test("a needle whose area is lost in rounding leaves the solution finite", () => {
    const points = [-1, -1, 0.5, 0.5, 0.5, 0.5 + Number.EPSILON / 2, 1, -1];
    const needle = createMesh({ points, triangles: [0, 1, 2, 0, 3, 1] });
    expect(solve(needle, { decay: 1, source: 1 }).integral).toBeCloseTo(1.5, 9);
  });

  test("pieces that overlap between common sides are refused", () => {
    const points = [0, 0, 0.5, 0, 1, 0, 1, 1, 0, 1, 1.5, 0, 2, 0, 2, 1, 0.9, 1, 0.9, 0];
    const triangles = [0, 1, 4, 1, 3, 4, 1, 2, 3, 5, 6, 7, 5, 7, 8, 5, 8, 9];
    expect(() => createMesh({ points, triangles })).toThrow(/overlap/);
  });
});

describe("in time", () => {
  const small = grid(unit(2));
  const gained = (source, time) => solve(small, { source: field(source), time: { end: 10, ...time } });
  const schemes = ["crank-nicolson", "implicit", "explicit", "bdf2"].map((scheme) => ({ scheme, steps: 7 }));

  test.each([...schemes, { sizes: [4, 6] }, { tolerance: 1e-6 }])("pulses give their totals with %j", (time) => {
    for (const [source, total] of [
      ["if(t > 3 && t < 3.1, 10, 0)", 1],
      ["if(t >= 3 && t <= 3.1, 10, 0)", 1],
      ["t > 0 && t < 10", 10],
      ["sin(t) > 0", 2 * PI],
      ["floor(t)", 45],
      [(_x, _y, t) => (t >= 3 && t <= 3.01 ? 100 : 0), 1],
    ]) {
      expect(gained(source, time).max).toBeCloseTo(total, 8);
    }
  });

  test.each([{ steps: 7 }, { tolerance: 1e-6 }])("a short smooth pulse is resolved with %j", (time) => {
    expect(gained("exp(-((t - 3.3)/1e-4)^2 - 0*x)*1e4", time).max).toBeCloseTo(sqrt(PI), 3);
    expect(gained((_x, _y, t) => 100 * exp(-(((t - 3.3) / 0.01) ** 2)), time).max).toBeCloseTo(sqrt(PI), 3);
  });

  test.each(["x < t/10", "exp(-((x - t/10)/0.01)^2)", "sin(t)", "sqrt(t)", (x, _y, t) => (x < t / 10 ? 1 : 0)])(
    "%s adds no steps",
    (source) => {
      expect(solve(small, { boundary: { top: { flux: field(source) } }, time: { end: 10, steps: 10 } }).steps).toBe(10);
    },
  );

  test.each(["<", "<="])("a wall switched by %s does not ring", (sign) => {
    const boundary = { right: { value: `if(t ${sign} 5, 100, 60)` } };
    const { report } = run(
      { equation: { diffusion: 1 }, initial: 20, boundary, time: { end: 10, steps: 100 } },
      [100, 1],
    );
    expect(Math.abs(report.fluxes.right + 80 * exp((-5 * PI * PI) / 4))).toBeLessThan(1e-4);
  });

  test.each([
    "293 + 20*min(t/600, 1)",
    "303 + 10*tanh((t - 1795)/2)",
    "313 + 50*exp(-((t - 1795)/5)^2)",
    (_x, _y, t) => 293 + 20 * Math.min(t / 617, 1),
  ])("a wall held at %s does not ring", (value) => {
    const { fluxes } = solve(grid({ x: [0, 0.01], y: [0, 1], cells: [20, 1] }), {
      form: "conservative",
      diffusion: 400,
      capacity: 3.4e6,
      initial: 293,
      boundary: { left: { value: field(value) }, right: { robin: { coefficient: 10, ambient: 293 } } },
      time: { end: 3600, steps: 60 },
    });
    expect(fluxes.left).toBeCloseTo(20 / (1 / 10 + 0.01 / 400), 0);
  });

  test("a cycle as long as a step gives its mean, with 16 steps or so to a period", () => {
    const { max, steps } = gained("1 + cos(2*pi*t)", { steps: 10 });
    expect(max).toBeCloseTo(10, 2);
    expect(steps).toBeLessThan(200);
  });

  test("a short pulse of decay has its effect", () => {
    const decay = field("if(t > 3 && t < 3.01, 100, 0)");
    expect(solve(small, { decay, initial: 1, time: { end: 10, steps: 10 } }).max).toBeCloseTo(exp(-1), 2);
  });

  test.each([
    ["abs(x - (t - 50.3)) < 0.1", 100, 0.2],
    ["exp(-((x - (t - 50.3))^2 + (y - 0.5)^2)/0.01)", 100, PI / 100],
    ["abs(x - t) < 0.005 && abs(x - 0.5) < 0.02", 1, 4e-4],
    [(x, _y, t) => Number(Math.abs(x - t + 5.3) < 0.1), 10, 0.2],
    [(x, y, t) => Number(t > 0.31 && t < 0.39 && hypot(x - 0.51, y - 0.43) < 0.07), 1, 0.08 * PI * 0.0049],
  ])("the passing source %s gives its total", (source, end, total) => {
    const { integral } = solve(grid(unit(4)), { source: field(source), time: { end, steps: 7 } });
    expect(Math.abs(integral / total - 1)).toBeLessThan(0.01);
  });

  test("a moving source that would need too many steps is warned of", () => {
    const { warnings } = gained((x, _y, t) => Number(Math.abs(x - ((300 * t) % 1)) < 0.05), { steps: 10 });
    expect(warnings.join()).toMatch(/moving feature/);
  });

  test("an explicit step after a switch reads the new value, and the balance closes", () => {
    const stepped = (value, end, steps) =>
      solve(small, { diffusion: 1, boundary: { left: { value } }, time: { end, steps, scheme: "explicit" } });
    const late = stepped(field("t > 0.1"), 0.2, 20);
    expect(late.integral).toBeCloseTo(stepped(1, 0.1, 10).integral, 12);
    expect(late.balance.boundaries).toBeCloseTo(late.integral, 12);
  });

  test.each([
    "if(hypot(x - 0.3, y - 0.4) < 0.01, t*(2 + cos(pi*t)), 0)/(pi*1e-4)",
    "(hypot(x - 0.3 - t/99, y - 0.4) < 0.01)*t/(pi*5e-5)",
  ])("the well %s gives its rate at each time", (source) => {
    expect(gained(source, { steps: 10, rannacher: 0 }).integral / 100).toBeCloseTo(1, 3);
  });

  test.each([(_x, _y, t) => (t < 0.5 ? 100 : 60), (_x, _y, t) => (t <= 0.5 ? 100 : 60)])(
    "a stepper damps after %s",
    (value) => {
      const stepper = createStepper(grid(unit([100, 1])), {
        diffusion: 1,
        initial: 100,
        boundary: { right: { value } },
      });
      for (let k = 0; k < 64; k++) stepper.step(1 / 16);
      // The exact flow is −80 exp(−3.5 π²/4) = −0.014.
      expect(Math.abs(stepper.solution().fluxes.right + 0.0142)).toBeLessThan(0.01);
    },
  );

  test("the lines of trivol/fd read a default parameter too", () => {
    const ends = { left: { flux: 0 }, right: { flux: 0 } };
    const time = { end: 1, steps: 4, rannacher: 0 };
    const { values } = solveLine({
      nodes: Float64Array.of(0, 0.5, 1),
      diffusion: 1,
      source: (_x, t = 0) => 2 * t,
      initial: 0,
      ...ends,
      time,
    });
    expect(values[1]).toBeCloseTo(1, 9);
  });

  test("a daily cycle under monthly steps is warned of", () => {
    expect(gained("1 + sin(2*pi*t)", { end: 365, steps: 12 }).warnings.join()).toMatch(/steps are too long for source/);
  });

  test("default and rest parameters, arguments and bound functions read the time", () => {
    const byDefault = (_x, _y, t = 0) => t;
    const sources = [byDefault, (_x, ...rest) => rest[1], byDefault.bind(null), new Proxy(byDefault, {})];
    for (const source of [...sources, new Function("x", "y", "return arguments[2]")])
      expect(gained(source, { steps: 4, rannacher: 0 }).max).toBeCloseTo(50, 9);
  });
});
