import { meshCase } from "trivol/case";
import { expect, test } from "vitest";

const grid = { x: [0, 1], y: [0, 1], cells: 8 };

test("a metric's entries are expressions, in either form, and a condition's side keeps its ends", () => {
  const made = (metric) => meshCase({ mesh: { grid, metric, boundaries: { inlet: "x == 0 && y <= 0.375" } } });
  // biome-ignore format: a matrix
  const { mesh, report } = made([["1/(0.02 + 0.1*x)^2", 0], [0, 400]]);
  expect(made(["1/(0.02 + 0.1*x)^2", 0, 400]).mesh).toEqual(mesh);
  // The area in the metric is 200 ln 6, and a unit triangle has √3/4.
  expect(Math.abs(mesh.triangles.length / 3 / ((800 * Math.log(6)) / Math.sqrt(3)) - 1)).toBeLessThan(0.1);
  expect(report.boundaries.inlet).toBeCloseTo(0.375, 12);
});

test("a mesh that follows a turning diffusion has far fewer negative coefficients than a grid", () => {
  const diffusion = ["1 + 30*cos(2*x)^2", "15*sin(4*x)", "1 + 30*sin(2*x)^2"];
  const report = (mesh) => meshCase({ mesh, equation: { form: "conservative", diffusion } }).report;
  const followed = report({ grid, metric: { follow: "diffusion", nodes: 1600 } });
  expect(Math.abs(followed.nodes / 1600 - 1)).toBeLessThan(0.1);
  expect(followed.negativeCoefficients).toBeLessThan(
    report({ grid: { ...grid, cells: 39 } }).negativeCoefficients / 10,
  );
});

test("a metric that cannot be met is refused at its key", () => {
  const refusal = (metric, diffusion) => () => meshCase({ mesh: { grid, metric }, equation: { diffusion } });
  expect(refusal([1, 0, -1], 1)).toThrow(/mesh\.metric.*not positive definite/);
  expect(refusal(["1 + t", 0, 1], 1)).toThrow(/cannot use t/);
  expect(refusal({ follow: "diffusion" }, [1, 1, 1])).toThrow(/mesh\.metric.*no mesh can follow/);
});
