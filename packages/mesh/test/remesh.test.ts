import fc from "fast-check";
import { expect, test } from "vitest";
import { remesh } from "../src/adapt/remesh.ts";
import { checkMesh } from "../src/core/check.ts";
import { createMesh } from "../src/core/create.ts";
import { endsOf, nextEdge, outerEdges } from "../src/core/mesh.ts";
import { grid } from "../src/generate/grid.ts";
import { meshPolygon } from "../src/generate/polygon.ts";
import { subdivide } from "../src/modify/subdivide.ts";
import { rotate, transform } from "../src/modify/transform.ts";
import { extentsOf } from "./extents.ts";

const square = grid({ x: [0, 1], y: [0, 1], cells: 4 });
const nodesOf = ({ points }) => Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);
const atNodes = (mesh, metric) => Float64Array.from(nodesOf(mesh).flatMap(([x, y]) => metric(x, y)));

/** The metric with size `along` at an angle to the x axis, and `across` at right angles to that. */
function sizes(along, across = along, angle = 0) {
  const [c, s, p, q] = [Math.cos(angle), Math.sin(angle), along ** -2, across ** -2];
  return [p * c * c + q * s * s, (p - q) * c * s, p * s * s + q * c * c];
}

/** The share of half-edges whose length, in the metric at their middles, is between 0.66 and 1.5. */
function unitShare(mesh, metric) {
  checkMesh(mesh);
  const nodes = nodesOf(mesh);
  const unit = mesh.triangles.filter((node, edge) => {
    const [[ax, ay], [bx, by]] = [nodes[node], nodes[mesh.triangles[nextEdge(edge)]]];
    const [xx, xy, yy] = metric((ax + bx) / 2, (ay + by) / 2);
    const length = Math.sqrt(xx * (bx - ax) ** 2 + 2 * xy * (bx - ax) * (by - ay) + yy * (by - ay) ** 2);
    return length > 0.66 && length < 1.5;
  });
  return unit.length / mesh.triangles.length;
}

function expectSameExtents(mesh, first, digits = 11) {
  const [now, before] = [extentsOf(mesh), extentsOf(first)];
  expect(now.area).toBeCloseTo(before.area, digits);
  for (const kind of ["boundaries", "regions"]) {
    expect(Object.keys(now[kind]).sort()).toEqual(Object.keys(before[kind]).sort());
    for (const name in before[kind]) expect(now[kind][name]).toBeCloseTo(before[kind][name], digits);
  }
}

test.each([
  ["a turned stretch", () => sizes(0.01, 0.15, 0.5)],
  ["ten decades of size", (x, y) => sizes(1e-11 + 0.2 * Math.hypot(x, y))],
  ["a slanted layer stretched by 1e5", (x, y) => sizes(1e-6 + 0.2 * Math.abs(x + 0.4 * y - 0.7), 0.1, Math.atan(0.4))],
])("edges get unit length in %s, also far from the origin", (name, metric) => {
  const mesh = remesh(square, { metric });
  expect(unitShare(mesh, metric)).toBeGreaterThan(0.93);
  expectSameExtents(mesh, square);
  expect(unitShare(remesh(mesh, { metric: atNodes(mesh, metric) }), metric)).toBeGreaterThan(0.93);
  const far = remesh(transform(square, { shift: [5e6, 5e6] }), { metric: (x, y) => metric(x - 5e6, y - 5e6) });
  expect(
    unitShare(far, (x, y) => metric(x - 5e6, y - 5e6)),
    name,
  ).toBeGreaterThan(0.9);
});

test("slanted sides coarsen to their corners after many rounds", () => {
  let mesh = rotate(square, { degrees: 17 });
  for (const size of [0.05, 0.11, 0.04, 0.07, 5]) mesh = remesh(mesh, { metric: sizes(size) });
  expect(nodesOf(mesh)).toHaveLength(4);
});

test("names, regions and inner lines survive any metric", () => {
  const { mesh: plate } = meshPolygon({
    // biome-ignore format: points
    outer: { points: [[0, 0], [0.7, 0], [2, 0], [2, 1], [1, 1.1], [0.9, 2], [0, 2]], sides: ["a", "b", "c", null, null, "d", "d"] },
    // biome-ignore format: points
    lines: [{ points: [[0.2, 0.2], [0.8, 0.3], [0.4, 0.9]], closed: true }, { points: [[1.2, 0.3], [1.8, 0.6]], name: "wire" }],
    regions: [{ at: [0.45, 0.45], name: "core" }],
    maxArea: 0.02,
  });
  const size = fc.integer({ min: 0, max: 30 }).map((k) => 0.04 * 1.2 ** k);
  const property = fc.property(size, size, fc.integer({ min: -9, max: 9 }), (along, across, turn) => {
    const mesh = remesh(plate, { metric: (x, y) => sizes(along, across, 1 + (turn * x * y) / 4) });
    checkMesh(mesh);
    expectSameExtents(mesh, plate);
  });
  fc.assert(property, { seed: 18, numRuns: 15 });
});

test("kept nodes and edges stay, and the result repeats", () => {
  const nodes = nodesOf(square);
  const keepEdges = [...square.triangles.keys()].filter((edge) =>
    endsOf(square, Int32Array.of(edge)).every((node) => nodes[node][0] === 0.5),
  );
  const options = { metric: sizes(0.13, 0.3, 1), keepEdges, keepNodes: [6] };
  const mesh = remesh(square, options);
  expect(nodesOf(mesh)).toContainEqual(nodes[6]);
  const sideOf = (edge) => Math.sign(mesh.points[2 * mesh.triangles[edge]] - 0.5);
  expect(mesh.triangles.some((_, edge) => sideOf(edge) * sideOf(nextEdge(edge)) < 0)).toBe(false);
  expect(remesh(square, options)).toEqual(mesh);
});

test("the banks of a slit keep matching nodes", () => {
  const points = [0, 0, 1, 0.3, 1, 1, -1, 1, -1, -1, 1, -1, 1, 0.3];
  const triangles = [1, 2, 3, 4, 5].flatMap((k) => [0, k, k + 1]);
  const slit = createMesh({ points, triangles, boundaries: { upper: [0, 1], lower: [6, 0] } });
  const mesh = remesh(slit, { metric: (x, y) => sizes(0.05 + 0.1 * Math.hypot(x, y - 0.2)) });
  checkMesh(mesh);
  expectSameExtents(mesh, slit);
  const bank = (name) => [...endsOf(mesh, mesh.boundaries[name])].map((node) => `${nodesOf(mesh)[node]}`).sort();
  expect(bank("upper").length).toBeGreaterThan(10);
  expect(bank("upper")).toEqual(bank("lower"));
});

test.each([
  ["coarse", () => sizes(10)],
  ["fine", () => sizes(0.13)],
  ["layered", (x, y) => sizes(4e-3 + 0.4 * Math.abs(Math.hypot(x, y) - 1), 0.5, Math.atan2(y, x))],
])("circles stay circles in a %s metric, with room to subdivide", (_, metric) => {
  const circle = (radius) => ({ centre: [0, 0], radius });
  const mesh = remesh(meshPolygon({ outer: circle(2), holes: [circle(1)], maxArea: 0.1 }).mesh, { metric });
  for (const each of [mesh, subdivide(mesh, { onCurves: true })]) {
    checkMesh(each);
    const nodes = nodesOf(each);
    for (const edge of outerEdges(each)) {
      const [[ax, ay], [bx, by]] = [...endsOf(each, Int32Array.of(edge))].map((node) => nodes[node]);
      const radius = Math.hypot(ax, ay);
      expect(Math.abs(radius - Math.round(radius))).toBeLessThan(1e-14);
      expect(Math.hypot(bx - ax, by - ay) / radius).toBeLessThan((21 * Math.PI) / 180);
    }
  }
});

test("nodes sets the count, and gradation bounds the growth of sizes", () => {
  const count = nodesOf(remesh(square, { metric: (x) => sizes(1e3 + 1e4 * x, 1e4), nodes: 1000 })).length;
  expect(Math.abs(count / 1000 - 1)).toBeLessThan(0.1);
  // From a size h at a corner, the size may grow to h + r ln(gradation).
  const spike = (x, y) => sizes(x === 0 && y === 0 ? 1e-4 : 10);
  const allowed = (x, y) => sizes(1e-4 + Math.log(1.3) * Math.hypot(x, y));
  const fine = remesh(square, { metric: allowed });
  expect(unitShare(remesh(fine, { metric: atNodes(fine, spike), gradation: 1.3 }), allowed)).toBeGreaterThan(0.9);
  expect(unitShare(remesh(square, { metric: spike, gradation: 1.3 }), allowed)).toBeGreaterThan(0.9);
});

test.each([
  [{ metric: [1, 2, 1] }, /not positive definite/],
  [{ metric: (x) => [1 / x, 0, 1] }, /at \(0, 0\) is not finite/],
  [{ metric: new Float64Array(6) }, /each of the 25 nodes/],
  [{ metric: sizes(1e-5) }, /the limit is/],
  [{ metric: sizes(1), nodes: 1e9 }, /the limit is/],
  [{ metric: sizes(1), gradation: 1 }, /above 1/],
  [{ metric: sizes(1), keepNodes: [25] }, /no node 25/],
])("a bad request is refused: %#", (options, message) => {
  expect(() => remesh(square, options)).toThrow(message);
});
