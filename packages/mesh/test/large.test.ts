import fc from "fast-check";
import { expect, test } from "vitest";
import { checkMesh } from "../src/core/check.ts";
import { nextEdge } from "../src/core/mesh.ts";
import { meshReport } from "../src/dual/report.ts";
import { TextWriter } from "../src/formats/text-writer.ts";
import { grid } from "../src/generate/grid.ts";
import { refine } from "../src/generate/refine.ts";

test("a large refinement keeps old nodes and names, and numbers neighbours closely", () => {
  const coarse = { ...grid({ x: [0, 2], y: [0, 1], cells: [2, 1] }), regions: { west: Int32Array.of(0, 1) } };
  const { mesh } = refine(coarse, { minAngle: 28, maxArea: 6e-5 });
  checkMesh(mesh);
  const { nodes, boundaries, regions, minAngle } = meshReport(mesh);
  expect(nodes).toBeGreaterThan(22_000);
  expect(minAngle).toBeGreaterThanOrEqual(28);
  expect(mesh.points.subarray(0, 12)).toEqual(coarse.points);
  expect(regions.west).toBeCloseTo(1, 10);
  expect(boundaries.top).toBeCloseTo(2, 10);
  const near = mesh.triangles.filter((node, edge) => Math.abs(node - mesh.triangles[nextEdge(edge)]) < 64);
  expect(near.length / mesh.triangles.length).toBeGreaterThan(0.7);
});

function numeral(value) {
  return new TextDecoder().decode(new TextWriter(8).number(value).bytes).trim();
}

test("every number is written so that it reads back bit for bit", () => {
  const nearTens = Array.from({ length: 20 }, (_, k) => Number(`1e${k - 8}`)).flatMap((power) =>
    [-3, -2, -1, 0, 1, 2].map((steps) => power * (1 + (steps * Number.EPSILON) / 2)),
  );
  const spread = Array.from({ length: 20_000 }, (_, k) => Math.sin(k) * 10 ** ((k % 18) - 7));
  const any = fc.sample(fc.double({ noNaN: true }), { seed: 1, numRuns: 2000 });
  expect([...nearTens, ...spread, ...any, 0, -0].filter((value) => !Object.is(Number(numeral(value)), value))).toEqual(
    [],
  );
});

test.each(["0.1", "-0.35", "100", "1", "0.00001", "123456789.125", "1e-7", "0"])("%s stays short", (text) => {
  expect(numeral(Number(text))).toBe(text);
});
