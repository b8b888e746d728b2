import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createMesh } from "../src/core/create.ts";
import { nextEdge } from "../src/core/mesh.ts";
import { cellPolygons } from "../src/dual/cell-polygons.ts";
import { controlVolumes } from "../src/dual/control-volumes.ts";
import { meshQuality } from "../src/dual/quality.ts";
import { meshReport } from "../src/dual/report.ts";
import { grid } from "../src/generate/grid.ts";
import { meshPolygon } from "../src/generate/polygon.ts";
import { rotate, transform } from "../src/modify/transform.ts";
import { between, nodeAt, segmentOf, sum, unitSquares } from "./samples.ts";

const meshes = fc.tuple(unitSquares, between(0, 360)).map(([mesh, degrees]) => rotate(mesh, { degrees }));
const forMeshes = (check) => fc.assert(fc.property(meshes, check), { seed: 1, numRuns: 20 });
const largest = (values) => Math.max(...values.map(Math.abs));
const cornersOf = (polygons, node) =>
  Array.from({ length: polygons.start[node + 1] - polygons.start[node] }, (_, k) =>
    nodeAt(polygons, polygons.start[node] + k),
  );
const shoelace = (corners) => sum(corners.map(([x, y], k) => corners.at(k - 1)[0] * y - corners.at(k - 1)[1] * x)) / 2;

/** The flux of a linear field out of each cell, by the midpoint rule on every face and half of a boundary edge. */
function outflows(mesh, { normals }, field) {
  const flows = new Array(mesh.points.length / 2).fill(0);
  const flux = (x, y, nx, ny) => field(x, y)[0] * nx + field(x, y)[1] * ny;
  mesh.triangles.forEach((from, edge) => {
    const to = mesh.triangles[nextEdge(edge)];
    const [[ax, ay], [bx, by]] = segmentOf(mesh, edge);
    const [nx, ny] = normals.subarray(2 * edge);
    const across = flux((ax + bx - ny) / 2, (ay + by + nx) / 2, nx, ny);
    const out = (s) => (mesh.twins[edge] < 0 ? flux(ax + s * (bx - ax), ay + s * (by - ay), by - ay, ax - bx) / 2 : 0);
    flows[from] += out(0.25) + across;
    flows[to] += out(0.75) - across;
  });
  return flows;
}

describe.each(["centroid", "bisector"])("%s cells", (cells) => {
  test("are positive, fill the domain, are closed, and give a linear field's divergence exactly", () => {
    forMeshes((mesh) => {
      const volumes = controlVolumes(mesh, { cells });
      expect(Math.min(...volumes.areas)).toBeGreaterThan(0);
      expect(sum(volumes.areas)).toBeCloseTo(1, 12);
      expect(largest(outflows(mesh, volumes, () => [1, 0]))).toBeLessThan(1e-12);
      expect(largest(outflows(mesh, volumes, () => [0, 1]))).toBeLessThan(1e-12);
      const flows = outflows(mesh, volumes, (x, y) => [2 * x - y, 5 * x + y]);
      expect(largest(flows.map((flow, node) => flow - 3 * volumes.areas[node]))).toBeLessThan(1e-11);
    });
  });

  test("are drawn as polygons of the same areas, also where the boundary touches itself", () => {
    const check = (mesh) => {
      const polygons = cellPolygons(mesh, { cells });
      const { areas } = controlVolumes(mesh, { cells });
      expect(largest([...areas].map((area, node) => area - shoelace(cornersOf(polygons, node))))).toBeLessThan(1e-12);
    };
    forMeshes(check);
    check(createMesh({ points: [0, 0, 2, -1, 2, 1, -2, 1, -2, -1], triangles: [0, 1, 2, 0, 3, 4] }));
  });
});

describe("bisector cells", () => {
  test("are Voronoi cells: no corner is nearer to another node", () => {
    forMeshes((mesh) => {
      const polygons = cellPolygons(mesh, { cells: "bisector" });
      const nodes = Array.from({ length: mesh.points.length / 2 }, (_, node) => nodeAt(mesh, node));
      const excess = nodes.flatMap((_, node) =>
        cornersOf(polygons, node).map(([x, y]) => {
          const distances = nodes.map(([px, py]) => Math.hypot(px - x, py - y));
          return distances[node] - Math.min(...distances);
        }),
      );
      expect(largest(excess)).toBeLessThan(1e-12);
    });
  });

  test.each([
    [1, 0],
    [1e-9, 0],
    [1e9, 0],
    [1, 5e6],
  ])("suit a rotated grid of size %d at %d from the origin", (size, offset) => {
    for (const degrees of [3, 17, 30, 45, 61]) {
      const turned = grid({ x: [0, size], y: [0, size], cells: [8, 40], rotate: degrees });
      const { areas } = controlVolumes(transform(turned, { shift: [offset, offset] }), { cells: "bisector" });
      expect((areas[10] * 320) / size ** 2).toBeCloseTo(1, 6);
    }
  });

  test("are refused with the place and the cure", () => {
    const kite = createMesh({ points: [0, 0, 2, -1, 4, 0, 2, 1], triangles: [0, 1, 2, 0, 2, 3] });
    expect(() => controlVolumes(kite, { cells: "bisector" })).toThrow(/bisector.*\(4, 0\).*swap: true.*centroid/);
    const obtuse = createMesh({ points: [0, 0, 4, 0, 2, 1], triangles: [0, 1, 2] });
    expect(() => cellPolygons(obtuse, { cells: "bisector" })).toThrow(/bisector.*\(0, 0\), \(4, 0\).*acuteBoundary/);
    expect([kite, obtuse].map((mesh) => meshQuality(mesh).bisectorValid)).toEqual([false, false]);
    expect(() => controlVolumes(kite, { cells: "voronoi" })).toThrow(/"centroid" or "bisector"/);
  });
});

describe("the quality report", () => {
  test("measures a grid of known triangles", () => {
    const quality = meshQuality(grid({ x: [0, 1, 1.1], y: [0, 1] }), { tensor: [1, -0.5, 1] });
    expect(quality).toMatchObject({
      angleHistogram: [2, 0, 0, 0, 2, 0],
      slivers: 2,
      negativeCoefficients: 2,
      bisectorValid: true,
      details: { slivers: Int32Array.of(2, 3) },
    });
    expect(quality.minAngle).toBeCloseTo((Math.atan(0.1) * 180) / Math.PI, 12);
    expect(quality.worstAt[0]).toBeGreaterThan(1);
    expect(quality.triangleArea.mean).toBeCloseTo(1.1 / 4, 14);
    expect(quality.edgeLength.mean).toBeCloseTo((3 + 2.2 + Math.SQRT2 + Math.hypot(1, 0.1)) / 9, 14);
  });

  test("agrees with the law of cosines", () => {
    forMeshes((mesh) => {
      const { details, minAngle, maxAngle } = meshQuality(mesh);
      const errors = [...details.areas].flatMap((_, triangle) => {
        const sides = [0, 1, 2].map((k) => segmentOf(mesh, 3 * triangle + k));
        const [a, b, c] = sides.map(([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1])).sort((p, q) => p - q);
        const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);
        return [
          cosine(details.minAngles[triangle]) - (b * b + c * c - a * a) / (2 * b * c),
          cosine(details.maxAngles[triangle]) - (a * a + b * b - c * c) / (2 * a * b),
        ];
      });
      expect(largest(errors)).toBeLessThan(1e-10);
      const report = meshReport(mesh);
      expect(largest([minAngle - report.minAngle, maxAngle - report.maxAngle])).toBeLessThan(1e-10);
    });
  });
});

test("the cure works: a plate with a hole, meshed with acuteBoundary, has bisector cells", () => {
  // biome-ignore format: a list of points
  const outer = [[0, 0], [5, 0], [5, 2], [1, 3]];
  const holes = [{ centre: [2, 1.2], radius: 0.5, segments: 12 }];
  const { mesh } = meshPolygon({ outer, holes, minAngle: 25, maxArea: 0.1, acuteBoundary: true });
  const { areas } = controlVolumes(mesh, { cells: "bisector" });
  expect(Math.min(...areas)).toBeGreaterThan(0);
  expect(sum(areas)).toBeCloseTo(shoelace(outer) - 3 * 0.5 ** 2, 10);
});
