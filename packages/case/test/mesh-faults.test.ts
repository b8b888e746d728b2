import { solve } from "trivol/fvm";
import { createMesh, grid, meshPolygon, triangulate, writeGmsh } from "trivol/mesh";
import { describe, expect, test } from "vitest";
import { loadCase, meshCase, solveCase } from "../src/index.ts";

const load = (text, ...set) => loadCase(text, { name: "a.yaml", set }).data;
const withFile = (content) => ({ readFile: () => content });
const heated = { equation: { diffusion: 1, source: 1 }, boundary: { default: { value: 0 } } };

describe("a survey grid, turned and rounded", () => {
  const [cos, sin] = [Math.cos(0.82), Math.sin(0.82)];
  const points = Array.from({ length: 144 }, (_, k) => {
    const [x, y] = [k % 12, Math.floor(k / 12)];
    return [5e5 + x * cos - y * sin, 6e6 + x * sin + y * cos].map((value) => Number(value.toFixed(4)));
  });
  const files = { "a.csv": points.join("\n"), "a.msh": writeGmsh(triangulate(points).mesh) };

  test.each(Object.keys(files))("in %s is solved on its own cells", (file) => {
    const { report, warnings } = solveCase({ mesh: { file }, ...heated }, withFile(files[file]));
    expect(report.mesh.triangles).toBe(2 * 11 ** 2);
    // The areas of centroid cells follow the diagonals, which rounding picks, so the stencil's peak is not met exactly.
    expect(report.max).toBeCloseTo(8.7329, 1);
    expect(warnings).toEqual([]);
  });

  test.each([{ refine: 1 }, { minAngle: 25 }, { maxArea: 0.3 }])("leaves no sliver after %j", (step) => {
    const { report } = meshCase({ mesh: { file: "a.csv", ...step } }, withFile(files["a.csv"]));
    expect(report.minAngle).toBeGreaterThanOrEqual(25);
    expect(report.nodes).toBeLessThan(600);
  });

  test("is warned of by the library, which takes a mesh as it is", () => {
    const { mesh } = triangulate(points);
    expect(solve(mesh, { diffusion: 1, boundary: heated.boundary }).warnings.join()).toMatch(/slivers/);
  });
});

test("a cut is warned of unless it has a condition", () => {
  const mesh = createMesh({
    points: [0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0, 1],
    triangles: [0, 1, 2, 3, 4, 5],
    boundaries: { cut: [1, 2] },
  });
  const warned = (boundary) =>
    solveCase({ mesh: { file: "a.msh" }, equation: { diffusion: 1, decay: 1 }, boundary }, withFile(writeGmsh(mesh)))
      .warnings;
  expect(warned({})).toEqual([expect.stringMatching(/without sharing nodes.*\(0.5, 0.5\)/)]);
  expect(warned({ cut: "natural" })).toEqual([]);
});

test("a line that is not embedded can take no condition, and one that is embedded in part is warned of", () => {
  const file = (lines) => `4 2 ${lines.length}\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n1 2 3 0\n1 3 4 0\n${lines.join("\n")}\n`;
  const run = (...lines) =>
    solveCase({ mesh: { file: "a.msh" }, ...heated, boundary: { 7: { value: 0 } } }, withFile(file(lines)));
  expect(() => run("2 4 7")).toThrow(/boundary.7: a.msh: the line "7" is not made of edges.*\(1, 0\), \(0, 1\)/);
  expect(run("1 2 7", "2 4 7").warnings.join()).toMatch(/lacks 1 of its 2 segments/);
});

describe("swapping adds no negative coefficient", () => {
  const counts = (mesh, rest) =>
    [false, true].map(
      (swap) => solveCase({ mesh: { ...mesh, swap }, ...heated, ...rest }).report.mesh.negativeCoefficients,
    );
  const turning = (angle) => {
    const xy = `49.5*sin(2*(${angle}))`;
    return [
      [`1 + 99*cos(${angle})^2`, xy],
      [xy, `1 + 99*sin(${angle})^2`],
    ];
  };

  test.each(["conservative", "nonconservative"])("in the %s form", (form) => {
    for (const diffusion of [turning("3*x*y"), turning("20*x + 9*y"), "exp(9*sin(20*x*y))"]) {
      const mesh = { polygon: { outer: { centre: [0, 0], radius: 1 }, size: 0.3, minAngle: 25 } };
      const [before, after] = counts(mesh, { equation: { form, diffusion } });
      expect(after).toBeLessThanOrEqual(before);
    }
  });

  test("in a region with a diffusion of its own", () => {
    const circle = (radius) => ({ centre: [0, 0], radius });
    const regions = [{ at: [0, 0], name: "core" }];
    const polygon = { outer: circle(1), lines: [circle(0.8)], regions, size: 0.2, minAngle: 25 };
    const equation = { form: "conservative", diffusion: turning("0.5") };
    const [before, after] = counts({ polygon }, { equation, regions: { core: { diffusion: 1 } } });
    expect(after).toBeLessThan(before / 2);
  });
});

describe("a slanted side is named whole", () => {
  const corners = (scale, x0, y0) =>
    [1, 7, 7, 3].map((x, k) => [x0 + (scale * x) / 10, y0 + scale * (k < 2 ? 0.1 : 0.9)]);
  const polygonOf = (scale, x0, y0) => ({ outer: corners(scale, x0, y0), minAngle: 30, maxArea: 0.003 * scale ** 2 });
  const [slope, perimeter] = [Math.hypot(0.2, 0.8), Math.hypot(0.2, 0.8) + 1.8];
  const lengthsOf = (mesh, line, options) => {
    const boundaries = Object.fromEntries(["==", ">=", "<=", "<", "!="].map((sign) => [sign, line.replace("?", sign)]));
    return meshCase({ mesh: { ...mesh, boundaries } }, options).report.boundaries;
  };
  const expectWhole = (lengths, scale, digits) => {
    const expected = { "==": slope, ">=": slope, "<=": perimeter, "<": 1.8, "!=": 1.8 };
    for (const sign in expected) expect(lengths[sign] / scale, sign).toBeCloseTo(expected[sign], digits);
  };

  test.each([
    [1, 0, 0],
    [1e-6, 0, 0],
    [1e5, 0, 0],
    [100, 5e5, 6e6],
    [1, 5e5, 6e6],
  ])("at a scale of %d from (%d, %d)", (scale, x0, y0) => {
    const line = `y - ${y0} ? 4*(x - ${x0}) - 0.3*${scale}`;
    expectWhole(lengthsOf({ polygon: polygonOf(scale, x0, y0), refine: 1 }, line), scale, 7);
  });

  test.each([
    ["six decimals", (value) => Number(value.toFixed(6))],
    ["four digits", (value) => Number(value.toPrecision(4))],
    ["single precision", Math.fround],
  ])("in a file with %s", (_, round) => {
    const { mesh } = meshPolygon({ ...polygonOf(1, 0, 0), outer: corners(1 / 0.7, 0, 0) });
    const options = withFile(writeGmsh({ ...mesh, points: mesh.points.map(round) }));
    expectWhole(lengthsOf({ file: "a.msh" }, "y ? 4*x - 0.3/0.7", options), 1 / 0.7, 3);
  });

  test("or in the part that the rest of the condition gives, and a tolerance keeps its meaning", () => {
    const boundaries = {
      upper: "y == 4*x - 0.3 && y > 0.5",
      near: "abs(y - 4*x + 0.3) < 1e-9",
      off: "y < 4*x - 0.3 - 1e-9",
    };
    const { upper, near, off } = meshCase({ mesh: { polygon: polygonOf(1, 0, 0), boundaries } }).report.boundaries;
    for (const ratio of [upper / (slope / 2), near / slope, off / 1.8]) expect(ratio).toBeCloseTo(1, 10);
  });
});

describe("a probe on a curve", () => {
  const polygon = {
    outer: { centre: [0, 0], radius: 1 },
    holes: [{ centre: [0, 0], radius: 0.3 }],
    size: 0.2,
    minAngle: 28,
  };
  const linear = { equation: { diffusion: 1 }, boundary: { default: { value: "x" } } };
  const onCircle = (radius) =>
    [0.1, 1, 2.5, 4, 5.9].map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
  const file = withFile(writeGmsh(meshPolygon(polygon).mesh));
  const probed = (mesh, points, rest) =>
    solveCase({ mesh, ...linear, ...rest, probes: { ...points } }, file).report.probes;

  test.each([
    ["of the case", { polygon, refine: 1 }, (point) => point],
    [
      "that is mapped",
      {
        polygon,
        transform: {
          matrix: [
            [-2, 0],
            [0, 1],
          ],
          shift: [0, 5],
        },
      },
      ([x, y]) => [-2 * x, y + 5],
    ],
    ["of a file", { file: "a.msh" }, (point) => point],
  ])("%s is inside, and one beyond it is not", (_, mesh, map) => {
    const points = [...onCircle(1), ...onCircle(0.3), [0.70712, 0.70712]].map(map);
    for (const rest of [{}, { initial: "x", time: { end: 1, steps: 2 } }]) {
      const found = probed(mesh, points, rest);
      for (const [k, [x]] of points.entries()) expect(found[k]).toBeCloseTo(x, 2);
    }
    for (const point of [onCircle(1.002)[1], onCircle(1.002)[3], onCircle(0.29)[2]]) {
      expect(() => probed(mesh, [map(point)])).toThrow(/outside the mesh/);
    }
  });

  test("is not imagined beside a straight side", () => {
    const straight = withFile(writeGmsh(grid({ x: [0, 1], y: [0, 1], cells: 4 })));
    expect(() => solveCase({ mesh: { file: "a.msh" }, ...linear, probes: { p: [1.0001, 0.4] } }, straight)).toThrow(
      /outside/,
    );
  });
});

test.each([
  "a: ! (x<0.5)",
  "a: !(x<0.5)",
  "a: [1, !x 2]",
  "a: !hot { b: 1 }",
  "!a b: 1",
  "a: !!python/name 1",
  "a: !!int x",
])("the tag in %j is refused", (text) =>
  expect(() => load(`# why!\nz: "!" \ny: x != 1\n${text}`)).toThrow(/^a.yaml:4:\d+: "!.*" is a YAML tag/),
);

test("a tag in a setting is refused, and YAML's own tags work", () => {
  expect(() => load("a: 1", "a=! (x < 1)")).toThrow(/--set a: .*tag/);
  expect(load("a: !!str 1.10\nb: |\n  !c\n")).toEqual({ a: "1.10", b: "!c\n" });
});

test.each(["1.10", "007", "1e3", "true", "0x10", "1.0", "-0", "12345678901234567890"])(
  "the name %s stays as typed",
  (name) => {
    const polygon = `{ outer: { name: ${name}, sides: [${name}, null] }, regions: [{ name: *n }] }`;
    expect(load(`p: &n ${name}\nboundary: { ${name}: 1.10, null: 2 }\nmesh: { polygon: ${polygon} }`)).toMatchObject({
      boundary: { [name]: 1.1, null: 2 },
      mesh: { polygon: { outer: { name, sides: [name, null] }, regions: [{ name }] } },
    });
    const set = [`mesh.polygon.holes[0].name=${name}`, `boundary.${name}.value=1`];
    expect(load("mesh: { polygon: { holes: [{}] } }", ...set)).toMatchObject({
      mesh: { polygon: { holes: [{ name }] } },
      boundary: { [name]: { value: 1 } },
    });
    expect(load(`title: ${name}\nvary: { mesh.polygon.outer.name: [${name}], parameters.name: [1.10] }`)).toEqual({
      title: name,
      vary: { "mesh.polygon.outer.name": [name], "parameters.name": [1.1] },
    });
  },
);

test("a path still reaches a probe's coordinate and a polygon's region", () => {
  const text = "probes: { 1.10: [0, 0], p: [0, 0] }\nmesh: { polygon: { regions: [{ at: [0, 0] }] } }";
  expect(load(text, "probes.1.10.1=2", "probes.p.0=3", "mesh.polygon.regions.0.at.1=4")).toEqual({
    probes: { "1.10": [0, 2], p: [3, 0] },
    mesh: { polygon: { regions: [{ at: [0, 4] }] } },
  });
});
