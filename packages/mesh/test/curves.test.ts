import { describe, expect, it } from "vitest";
import { pointOnCurve, toUnitCircle } from "../src/core/curves.ts";
import { triangleArea } from "../src/core/geometry.ts";
import { endsOf, type Mesh } from "../src/core/mesh.ts";
import {
  createMesh,
  meshOutline,
  meshPolygon,
  nameBoundaries,
  refine,
  refineMarked,
  subdivide,
  swapEdges,
  transform,
} from "../src/index.ts";
import { trimSlivers } from "../src/modify/trim-slivers.ts";

const circle = (radius: number, x = 0, y = 0) => ({ centre: [x, y] as const, radius });
const areas = (mesh: Mesh) => Array.from({ length: mesh.triangles.length / 3 }, (_, t) => triangleArea(mesh, t));
const area = (mesh: Mesh) => areas(mesh).reduce((sum, part) => sum + part);
const unit = {
  centre: [0, 0],
  axes: [
    [1, 0],
    [0, 1],
  ],
} as const;

/** The farthest that a node of a curve is from it, in radii. */
function gap(mesh: Mesh): number {
  const gaps = (mesh.curves ?? []).flatMap((curve) =>
    Array.from(endsOf(mesh, curve.edges), (node) =>
      Math.abs(Math.hypot(...toUnitCircle(curve, mesh.points[2 * node], mesh.points[2 * node + 1])) - 1),
    ),
  );
  return gaps.length > 0 ? Math.max(...gaps) : Number.NaN;
}

/** Rings of 16 nodes at these radii, of which the first is a curve. */
function rings(radii: number[]): Mesh {
  const turns = Array.from({ length: 16 }, (_, k) => k);
  const at = (ring: number, k: number) => 16 * ring + (k % 16);
  const mesh = createMesh({
    points: radii.flatMap((r) =>
      turns.flatMap((k) => [r * Math.cos((k * Math.PI) / 8), r * Math.sin((k * Math.PI) / 8)]),
    ),
    triangles: radii
      .slice(1)
      .flatMap((_, j) =>
        turns.flatMap((k) => [at(j, k), at(j + 1, k), at(j + 1, k + 1), at(j, k), at(j + 1, k + 1), at(j, k + 1)]),
      ),
    boundaries: { hole: turns.flatMap((k) => [k, at(0, k + 1)]) },
  });
  return { ...mesh, curves: [{ ...unit, edges: mesh.boundaries.hole }] };
}

describe("curves", () => {
  const { mesh } = meshPolygon({ outer: circle(2), holes: [circle(0.3, 1)], lines: [circle(0.5, -1)], minAngle: 28 });

  it.each<[string, (mesh: Mesh) => Mesh]>([
    ["cloning", structuredClone],
    ["swapping", (given) => swapEdges(given, { tensor: [9, 2, 1] }).mesh],
    ["refining", (given) => refine(given, { size: 0.2 }).mesh],
    ["halving", (given) => refineMarked(given, { triangles: areas(given).map((_, t) => t) })],
    ["subdividing", subdivide],
    [
      "reflecting",
      (given) =>
        transform(given, {
          matrix: [
            [-2, 1],
            [0, 1],
          ],
          about: [1, 2],
          shift: [5, 3],
        }),
    ],
    ["naming", (given) => nameBoundaries(given, { outer: (x) => x > 1.5 })],
    ["trimming", trimSlivers],
  ])("survive %s", (_, change) => {
    const changed = change(mesh);
    const { outer, hole1, line1, ...others } = changed.boundaries;
    expect(others).toEqual({});
    expect(changed.curves?.map(({ edges }) => edges)).toEqual([outer, hole1, line1]);
    expect(gap(changed)).toBeLessThan(1 - Math.cos(Math.PI / 32) + 1e-12);
    expect(gap(subdivide(changed, { onCurves: true }))).toBeLessThan(1e-13);
  });

  it("are not made of a circle with segments", () => {
    expect(meshPolygon({ outer: { ...circle(1), segments: 6 } }).mesh).not.toHaveProperty("curves");
  });

  it("keep the numbering of a plain subdivision, and the old nodes", () => {
    const disc = meshPolygon({ outer: circle(1) }).mesh;
    const [curved, plain] = [subdivide(disc, { onCurves: true }), subdivide(disc)];
    expect({ ...curved, points: plain.points }).toEqual(plain);
    expect(curved.points.slice(0, disc.points.length)).toEqual(disc.points);
    expect(area(curved)).toBeCloseTo(32 * Math.sin(Math.PI / 32), 12);
  });

  it("give the area at second order where circles cross a side and each other", () => {
    const outer = [
      [-3, 0.3],
      [3, 0.3],
      [3, 4],
      [-3, 4],
    ] as const;
    const cut = meshPolygon({ outer, holes: [circle(1), circle(0.7, 0, 2), circle(0.7, 0.9, 2)], minAngle: 25 }).mesh;
    const cap = (r: number, d: number) => r * r * Math.acos(d / r) - d * Math.sqrt(r * r - d * d);
    const exact = 6 * 3.7 - cap(1, 0.3) - 2 * (Math.PI * 0.49 - cap(0.7, 0.45));
    const [coarse, fine] = [1, 2].map((times) => subdivide(cut, { times, onCurves: true }));
    expect(gap(fine)).toBeLessThan(1e-13);
    expect((area(coarse) - exact) / (area(fine) - exact)).toBeCloseTo(4, 1);
  });

  it("bend layers far thinner than the bulge of an edge", () => {
    const layered = rings([1, ...Array.from({ length: 18 }, (_, k) => 1 + 1e-5 * 2 ** k)]);
    const fine = subdivide(layered, { times: 2, onCurves: true });
    const plain = areas(subdivide(layered, { times: 2 }));
    expect(gap(fine)).toBeLessThan(1e-13);
    expect(Math.min(...areas(fine).map((part, t) => part / plain[t]))).toBeGreaterThan(0.5);
  });

  it("go part of the way where a straight side leaves no room", () => {
    const fine = subdivide(rings([1, 1.001]), { onCurves: true });
    expect(Math.min(...areas(fine))).toBeGreaterThan(0);
    expect(gap(fine)).toBeLessThan(1 - Math.cos(Math.PI / 16));
  });

  it("come from an outline's arcs", () => {
    const outline = { points: [0, 0, 1, 0, 0, 1], segments: [0, 1, 1, 2, 2, 0] };
    const sector = meshOutline({ ...outline, curves: [{ ...unit, segments: [1] }] }).mesh;
    const [x, y] = pointOnCurve(sector, unit, sector.curves?.[0].edges[0] ?? -1, 1 / 3);
    expect(Math.hypot(x - Math.sqrt(0.75), y - 0.5)).toBeLessThan(1e-15);
    expect(area(subdivide(sector, { times: 3, onCurves: true }))).toBeCloseTo(4 * Math.sin(Math.PI / 16), 12);
    const flat = {
      ...unit,
      axes: [
        [1, 0],
        [2, 0],
      ],
      segments: [1],
    } as const;
    expect(() => meshOutline({ ...outline, curves: [flat] })).toThrow(/not parallel/);
  });
});
