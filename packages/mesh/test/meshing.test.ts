import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkMesh } from "../src/core/check.ts";
import { type Mesh, nextEdge, type Point, previousEdge } from "../src/core/mesh.ts";
import { negativeEdges } from "../src/dual/coefficients.ts";
import { meshReport } from "../src/dual/report.ts";
import { transferField } from "../src/fields/transfer.ts";
import { grid } from "../src/generate/grid.ts";
import { meshOutline } from "../src/generate/mesh-outline.ts";
import { meshPolygon } from "../src/generate/polygon.ts";
import { refine } from "../src/generate/refine.ts";
import { triangulate } from "../src/generate/triangulate.ts";
import { refineMarked } from "../src/modify/refine-marked.ts";
import { swapEdges } from "../src/modify/swap.ts";
import { extentsOf } from "./extents.ts";

const runs = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 40) };
const square: Point[] = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];
const ring = (count, first = 0) =>
  Array.from({ length: count }, (_, k) => [first + k, first + ((k + 1) % count)]).flat();
const turned = ([x, y], angle): Point => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];
const cornersOf = (mesh: Mesh) =>
  Array.from({ length: mesh.triangles.length / 3 }, (_, t) =>
    Array.from(mesh.triangles.subarray(3 * t, 3 * t + 3), (node) => [mesh.points[2 * node], mesh.points[2 * node + 1]]),
  );
const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const largestArea = (mesh: Mesh) => cornersOf(mesh).reduce((most, [a, b, c]) => Math.max(most, cross(a, b, c) / 2), 0);

/** The unnamed interior edges that fail the in-circle test, in integer arithmetic. */
function illegalEdges(mesh: Mesh) {
  const whole = (node) => [0, 1].map((axis) => BigInt(Math.round(mesh.points[2 * node + axis] * 2 ** 200)));
  const named = new Set(Object.values(mesh.boundaries).flatMap((edges) => [...edges]));
  return [...mesh.twins.entries()].filter(([edge, twin]) => {
    if (twin < edge || named.has(edge) || named.has(twin)) return false;
    const [a, b, c, d] = [edge, nextEdge(edge), previousEdge(edge), previousEdge(twin)].map((e) =>
      whole(mesh.triangles[e]),
    );
    const lift = (p) => (p[0] - d[0]) ** 2n + (p[1] - d[1]) ** 2n;
    return lift(a) * cross(d, b, c) + lift(b) * cross(d, c, a) + lift(c) * cross(d, a, b) > 0n;
  }).length;
}

const latticePoint = fc.tuple(fc.integer({ min: 0, max: 8 }), fc.integer({ min: 0, max: 8 }));
const angle = fc.integer({ min: 0, max: 359 }).map((degrees) => (degrees * Math.PI) / 180);
const frame: Point[] = [
  [0, 0],
  [8, 0],
  [8, 8],
  [0, 8],
];

describe("triangulation", () => {
  test("keeps every distinct point of a turned lattice and is exactly Delaunay, at any scale", () => {
    const scale = fc.constantFrom(1e-20, 1, 1e20);
    const property = fc.property(
      fc.array(latticePoint, { maxLength: 120, size: "max" }),
      angle,
      scale,
      (some, turn, unit) => {
        const points = [...frame, ...some].map(([x, y]) => turned([x * unit, y * unit], turn));
        const { mesh, nodeOf, duplicates } = triangulate(points);
        checkMesh(mesh);
        expect(points.length - duplicates).toBe(new Set(points.map(String)).size);
        expect(Array.from(nodeOf, (node) => String(mesh.points.subarray(2 * node, 2 * node + 2)))).toEqual(
          points.map(String),
        );
        expect(illegalEdges(mesh)).toBe(0);
        expect(meshReport(mesh).area / unit ** 2).toBeCloseTo(64, 9);
      },
    );
    fc.assert(property, runs);
  });

  test("a 5 × 5 grid has 32 triangles, and keeps its area when it is turned", () => {
    const points = Array.from({ length: 25 }, (_, k): Point => [k % 5, Math.floor(k / 5)]);
    expect(meshReport(triangulate(points).mesh)).toMatchObject({ triangles: 32, area: 16 });
    const { mesh } = triangulate(points.map((point) => turned(point, (17 * Math.PI) / 180)));
    checkMesh(mesh);
    expect(meshReport(mesh).area).toBeCloseTo(16, 12);
  });

  test("a coordinate too near zero for the predicates makes no flat triangle", () => {
    const { mesh } = triangulate([0, 0, 5e-324, 0, 0, 3, 1, 1]);
    checkMesh(mesh);
    expect(meshReport(mesh).area).toBe(1.5);
  });

  test("keeps a point that differs in the last digits", () => {
    expect(triangulate([0, 0, 1, 0, 1, 1, 0, 1, 1 + 1e-15, 1]).mesh.points.length).toBe(10);
  });

  test("refuses collinear and infinite points", () => {
    expect(() => triangulate([0, 7, 1, 7, 2, 7])).toThrow(/collinear/);
    expect(() => triangulate([1, 1, 1, 1, 1, 1])).toThrow(/collinear/);
    expect(() => triangulate([0, 0, 1, 0, Number.NaN, 1])).toThrow(/point 3.*not finite/);
  });
});

describe("outlines", () => {
  test("lines that cross, overlap and touch keep their lengths, and refinement ends", () => {
    const lines = fc.array(
      fc.tuple(latticePoint, latticePoint).filter(([a, b]) => String(a) !== String(b)),
      { maxLength: 10 },
    );
    const property = fc.property(lines, angle, fc.constantFrom(0, 20, 30), (ends, turn, minAngle) => {
      const place = (points) => points.map((point) => turned(point, turn));
      const { mesh, sharpCorners } = meshPolygon({ outer: place(frame), lines: ends.map(place), minAngle, maxArea: 2 });
      checkMesh(mesh);
      const report = meshReport(mesh);
      expect(report.area).toBeCloseTo(64, 9);
      expect(largestArea(mesh)).toBeLessThanOrEqual(2 + 1e-12);
      for (const [k, [a, b]] of ends.entries())
        expect(report.boundaries[`line${k + 1}`]).toBeCloseTo(Math.hypot(a[0] - b[0], a[1] - b[1]), 9);
      if (sharpCorners.length === 0) expect(report.minAngle).toBeGreaterThan(minAngle - 1e-6);
    });
    fc.assert(property, runs);
  });

  test("a star meets 30 degrees, or reports its sharp corners, and is constrained Delaunay", () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 20, max: 100 }), { minLength: 3, maxLength: 14 }),
      (radii) => {
        const outer = radii.map((radius, k) => turned([radius, 0], (2 * Math.PI * k) / radii.length));
        const area = outer.reduce((sum, point, k) => sum + cross([0, 0], outer.at(k - 1), point) / 2, 0);
        const { mesh, sharpCorners } = meshPolygon({ outer, minAngle: 30, acuteBoundary: true });
        checkMesh(mesh);
        expect(meshReport(mesh).area / area).toBeCloseTo(1, 12);
        expect(meshReport(mesh).minAngle).toBeGreaterThan((sharpCorners[0]?.angle ?? 30) - 1e-6);
        expect(illegalEdges(meshPolygon({ outer }).mesh)).toBe(0);
        const corners = cornersOf(mesh);
        for (const edge of mesh.boundaries.outer) {
          const [a, b, c] = [0, 1, 2].map((k) => corners[Math.floor(edge / 3)][(edge + k) % 3]);
          expect((a[0] - c[0]) * (b[0] - c[0]) + (a[1] - c[1]) * (b[1] - c[1])).toBeGreaterThan(-1e-8);
        }
      },
    );
    fc.assert(property, runs);
  });

  test("repeated points and segments give the plain square", () => {
    const { mesh, notes } = meshOutline({ points: [...square.flat(), 0, 0], segments: [...ring(5), 2, 1] });
    expect([mesh.points.length / 2, mesh.triangles.length / 3]).toEqual([4, 2]);
    expect(notes).toEqual(["Repeated points were merged: 1."]);
  });

  test("a size that changes sign on a circle is named as the mistake", () => {
    expect(() => meshPolygon({ outer: { centre: [0, 0], radius: 1 }, size: (x) => x })).toThrow(/^size: .*positive/);
  });

  test("crossing segments are split where they meet", () => {
    const { mesh } = meshOutline({ points: square.flat(), segments: [...ring(4), 0, 2, 1, 3] });
    expect([...mesh.points.subarray(8)]).toEqual([2, 2]);
  });

  test("a hole may touch or cross the outline", () => {
    const outline = { points: [...square.flat(), 2, 0, 3, 1, 1, 1], segments: [...ring(4), ...ring(3, 4)] };
    expect(extentsOf(meshOutline({ ...outline, holes: [[2, 0.5]] }, { minAngle: 30 }).mesh).area).toBe(15);
    const { mesh } = meshPolygon({
      outer: square,
      holes: [
        [
          [3, 3],
          [5, 3],
          [5, 5],
          [3, 5],
        ],
      ],
      minAngle: 30,
    });
    expect(extentsOf(mesh)).toMatchObject({ area: 15, boundaries: { outer: 14, hole1: 2 } });
  });

  test.each([0.02, 1e-9])("a wedge of slope %d ends, and its corner is reported", (slope) => {
    const { mesh, sharpCorners } = meshPolygon({
      outer: [
        [0, 0],
        [1, 0],
        [1, slope],
      ],
      minAngle: 25,
    });
    expect(sharpCorners).toEqual([{ x: 0, y: 0, angle: expect.closeTo((Math.atan(slope) * 180) / Math.PI, 9) }]);
    expect(mesh.triangles.length / 3).toBeLessThan(200);
  });

  test("an open outline is refused, even round a closed one", () => {
    const points = [...square.flat(), 1, 1, 2, 1, 1, 2];
    expect(() => meshOutline({ points, segments: [...ring(4).slice(2), ...ring(3, 4)] })).toThrow(
      /open.*\(0, 0\), \(4, 0\)/,
    );
  });

  test("sides, circles and regions carry their names and limits", () => {
    const { mesh } = meshPolygon({
      outer: { points: square, sides: ["floor", null, null, "inlet"] },
      lines: [{ centre: [2, 2], radius: 1, segments: 12, name: "rim" }],
      regions: [{ at: [2, 2], name: "core", maxArea: 0.01 }],
    });
    expect(extentsOf(mesh)).toMatchObject({ boundaries: { floor: 4, inlet: 4, outer: 16 }, regions: { core: 3 } });
    expect(mesh.regions.core.length).toBeGreaterThanOrEqual(300);
  });

  test("edges follow a size that varies", () => {
    const size = (x: number) => 0.05 + 0.2 * x;
    for (const [a, b, c] of cornersOf(meshPolygon({ outer: square, size, minAngle: 30 }).mesh)) {
      expect(Math.hypot(a[0] - b[0], a[1] - b[1])).toBeLessThan(size((a[0] + b[0] + c[0]) / 3) + 1e-12);
    }
  });

  test("a request past the limit is refused before it starts", () => {
    expect(() => meshPolygon({ outer: square, maxArea: 1e-12 })).toThrow(/limit/);
    expect(() => meshPolygon({ outer: square, minAngle: 45 })).toThrow(/34/);
  });
});

describe("changing a mesh", () => {
  const { mesh } = meshPolygon({
    outer: square,
    holes: [{ centre: [1, 1], radius: 0.5, segments: 8 }],
    lines: [
      [
        [3, 0],
        [2, 4],
      ],
    ],
    regions: [{ at: [3.5, 2], name: "east" }],
    minAngle: 25,
    maxArea: 0.3,
  });
  const holdsInvariants = (changed: Mesh) => {
    checkMesh(changed);
    expect(extentsOf(changed)).toEqual(extentsOf(mesh));
    expect(changed.points.subarray(0, mesh.points.length)).toEqual(mesh.points);
  };

  test("refinement keeps names and nodes", () => {
    const finer = refine(mesh, { minAngle: 32, maxArea: 0.05 }).mesh;
    holdsInvariants(finer);
    expect(meshReport(finer).minAngle).toBeGreaterThan(32 - 1e-6);
  });

  test("bisection halves the marked triangles, keeps half the angle, and carries a linear field exactly", () => {
    let finer = mesh;
    for (let round = 0; round < 12; round++) {
      const triangles = [...cornersOf(finer).entries()].filter(([, corners]) =>
        corners.some(([x, y]) => x === 4 && y === 4),
      );
      const next = refineMarked(finer, { triangles: triangles.map(([triangle]) => triangle) });
      const kept = new Set(cornersOf(next).map(String));
      expect(triangles.filter(([, corners]) => kept.has(String(corners)))).toEqual([]);
      finer = next;
    }
    holdsInvariants(finer);
    expect(meshReport(finer).minAngle).toBeGreaterThan(12.5);
    const plane = ({ points }: Mesh) => points.filter((_, k) => k % 2).map((y, node) => 2 * points[2 * node] - y);
    expect([...transferField(mesh, plane(mesh), finer)]).toEqual(
      Array.from(plane(finer), (u) => expect.closeTo(u, 12)),
    );
  });

  test("swapping for a constant tensor leaves only locked edges negative", () => {
    const property = fc.property(angle, fc.integer({ min: 1, max: 1000 }), (turn, ratio) => {
      const [c, s] = turned([1, 0], turn);
      const swapped = swapEdges(mesh, { tensor: [ratio * c * c + s * s, (ratio - 1) * c * s, ratio * s * s + c * c] });
      holdsInvariants(swapped.mesh);
      expect(swapped.negative.length).toBe(swapped.locked);
    });
    fc.assert(property, runs);
  });

  test("on a grid, η across the diagonals has the sign of D_xy", () => {
    const cells = grid({ x: [0, 1], y: [0, 1], cells: [5, 4] });
    expect(negativeEdges(cells, [1, 0.5, 1]).length).toBe(0);
    expect(negativeEdges(cells, [1, -0.5, 1]).length).toBe(20);
    expect(swapEdges(cells, { tensor: [1, -0.5, 1] }).swaps).toBe(20);
  });

  test("swapping for a varying tensor ends, with fewer negative edges", () => {
    const tensor = (x: number, y: number) => [y * y + 0.01, -x * y, x * x + 0.01] as const;
    const swapped = swapEdges(mesh, { tensor });
    holdsInvariants(swapped.mesh);
    expect(swapped.negative.length).toBeLessThan(negativeEdges(mesh, tensor).length);
  });
});
