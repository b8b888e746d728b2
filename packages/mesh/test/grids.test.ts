import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkMesh } from "../src/core/check.ts";
import { createLocator } from "../src/core/locate.ts";
import { outerEdges } from "../src/core/mesh.ts";
import { meshQuality } from "../src/dual/quality.ts";
import { meshReport } from "../src/dual/report.ts";
import { coveringGrid } from "../src/generate/covering-grid.ts";
import { gradedLines } from "../src/generate/graded.ts";
import { grid } from "../src/generate/grid.ts";
import { rotate, tensorAngle, transform } from "../src/modify/transform.ts";
import { extentsOf } from "./extents.ts";
import { between, nodeAt, segmentOf, unitSquares } from "./samples.ts";

const widths = (lines) => [...lines].slice(1).map((line, k) => line - lines[k]);
const unit = { x: [0, 1], y: [0, 1] };

describe("graded lines", () => {
  test("increase, and hold the ends and every given value exactly", () => {
    const foci = fc.array(between(-2, 3), { minLength: 1, maxLength: 5 });
    const property = fc.property(foci, fc.integer({ min: 6, max: 60 }), between(1, 200), (about, cells, strength) => {
      const lines = gradedLines({ range: [-2, 3], cells, about, strength });
      expect([lines.length, lines[0], lines[cells]]).toEqual([cells + 1, -2, 3]);
      expect(Math.min(...widths(lines))).toBeGreaterThan(0);
      expect([...lines]).toEqual(expect.arrayContaining(about));
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([[0], [1], [0.3], [[0.2, 0.7]], [[0, 1]]])("about %j change smoothly, by the strength asked", (about) => {
    const sizes = widths(gradedLines({ range: [0, 1], cells: 400, about, strength: 20 }));
    expect(Math.max(...sizes) / Math.min(...sizes) / 20).toBeCloseTo(1, 1);
    expect(Math.max(...sizes.slice(1).map((size, k) => Math.abs(Math.log(size / sizes[k]))))).toBeLessThan(0.05);
  });

  test("follow sinh in any units, and are even at strength 1", () => {
    const lines = gradedLines({ range: [0, 1e-9], cells: 8, about: 0, strength: Math.cosh(2) });
    for (let k = 0; k <= 8; k++) expect(lines[k] / 1e-9).toBeCloseTo(Math.sinh(k / 4) / Math.sinh(2), 13);
    expect([...gradedLines({ range: [0, 4], cells: 4, about: 1, strength: 1 })]).toEqual([0, 1, 2, 3, 4]);
  });

  test("make a grid beside listed ones", () => {
    const mesh = grid({ x: { range: [0, 2], about: 0.5, cells: 9 }, y: [0, 0.1, 1], diagonal: "down" });
    checkMesh(mesh);
    expect(extentsOf(mesh)).toMatchObject({ area: 2, boundaries: { left: 1, top: 2 } });
    expect(mesh.points.length / 2).toBe(10 * 3);
  });
});

describe("affine maps", () => {
  test("scale areas by the determinant and carry each named edge to its image", () => {
    const pair = fc.tuple(between(-3, 3), between(-3, 3));
    const property = fc.property(unitSquares, pair, pair, pair, (mesh, [a, b], [c, d], shift) => {
      const scale = Math.abs(a * d - b * c);
      fc.pre(scale > 0.01);
      // biome-ignore format: a matrix
      const moved = transform(mesh, { matrix: [[a, b], [c, d]], shift });
      checkMesh(moved);
      expect(meshReport(moved).area).toBeCloseTo(scale, 10);
      expect(meshReport(moved).regions.some ?? 0).toBeCloseTo(scale * (meshReport(mesh).regions.some ?? 0), 10);
      const image = ([x, y]) => [a * x + b * y + shift[0], c * x + d * y + shift[1]];
      for (const [name, edges] of Object.entries(mesh.boundaries)) {
        const ends = [...edges].map((edge) => segmentOf(mesh, edge).map(image));
        const expected = a * d > b * c ? ends : ends.map((segment) => segment.reverse());
        expect([...moved.boundaries[name]].map((edge) => segmentOf(moved, edge))).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test("a quarter turn is exact, counter-clockwise and about the centre", () => {
    const options = { x: [0, 4], y: [0, 2], cells: 2 };
    expect(nodeAt(grid({ ...options, rotate: 90 }), 0)).toEqual([3, -1]);
    expect(nodeAt(rotate(grid(options), { degrees: -270, about: [4, 0] }), 0)).toEqual([4, -4]);
  });

  test("a grid turned by the tensor's angle has no negative coefficient", () => {
    const property = fc.property(between(0.1, 5), between(0.1, 5), between(-0.99, 0.99), (xx, other, correlation) => {
      for (const yy of [other, xx]) {
        const tensor = [xx, correlation * Math.sqrt(xx * yy), yy];
        const mesh = grid({ ...unit, cells: [4, 7], rotate: tensorAngle(tensor) });
        expect(meshReport(mesh, { tensor }).negativeCoefficients).toBe(0);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
    expect(tensorAngle([2, 0, 2])).toBe(0);
  });
});

describe("a covering grid", () => {
  test("covers the rectangle with just the cells that overlap it, and names its whole boundary", () => {
    const size = between(0.3, 2);
    const angle = fc.oneof(between(-180, 180), fc.constantFrom(0, 45, 90));
    const diagonals = fc.constantFrom("up", "down");
    const property = fc.property(size, size, angle, diagonals, (width, height, degrees, diagonal) => {
      const spacing = [0.25, 0.2];
      const mesh = coveringGrid({ x: [1, 1 + width], y: [-height, 0], spacing, rotate: degrees, diagonal });
      checkMesh(mesh);
      expect(meshQuality(mesh).bisectorValid).toBe(true);
      const locator = createLocator(mesh);
      const fractions = [1e-9, 0.13, 0.31, 0.5, 0.77, 0.9, 1 - 1e-9];
      expect(fractions.every((s) => fractions.every((t) => locator.locate(1 + s * width, -t * height)))).toBe(true);

      // Two rectangles overlap unless an axis of one of them separates them.
      const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
      const rectangle = [1, 1 + width].flatMap((x) => [-height, 0].map((y) => [x, y]));
      const overlaps = (cell, [dx, dy]) => {
        const [p, q] = [cell, rectangle].map((corners) => corners.map(([x, y]) => x * dx + y * dy));
        return Math.min(Math.max(...p) - Math.min(...q), Math.max(...q) - Math.min(...p)) > 1e-12;
      };
      for (let first = 0; first < mesh.triangles.length; first += 6) {
        const cell = [...mesh.triangles.subarray(first, first + 6)].map((node) => nodeAt(mesh, node));
        // biome-ignore format: a list of directions
        expect([[1, 0], [0, 1], [cos, sin], [-sin, cos]].every((axis) => overlaps(cell, axis))).toBe(true);
      }
      const named = Object.values(mesh.boundaries).flatMap((edges) => [...edges]);
      expect(Int32Array.from(named).sort()).toEqual(outerEdges(mesh));
    });
    fc.assert(property, { seed: 4, numRuns: 25 });
  });

  test("is the plain grid when it is not turned", () => {
    const options = { x: [0.1, 0.8], y: [-1, 2], cells: [7, 3] };
    expect(extentsOf(coveringGrid(options))).toEqual(extentsOf(grid(options)));
  });

  test("of a long thin rectangle costs only its own cells", () => {
    const mesh = coveringGrid({ x: [0, 6000], y: [0, 1], spacing: 1, rotate: 45 });
    expect(mesh.triangles.length / 6).toBeLessThan(6003 * (1 + 2 * Math.SQRT2));
  });
});

const square = grid({ ...unit, cells: 2 });
const axis = { range: [0, 1], about: 0.5, cells: 4 };
// biome-ignore format: a table
test.each([
  [/^x.about: .*from 0 to 1/, () => grid({ x: { ...axis, about: 2 }, y: [0, 1] })],
  [/^cells: .*at least 2/, () => gradedLines({ ...axis, cells: 1 })],
  [/^strength: .*at least 1/, () => gradedLines({ ...axis, strength: 0.5 })],
  [/^strength: .*rounding/, () => gradedLines({ ...axis, cells: 99, strength: 1e30 })],
  [/^rotate: .*finite/, () => grid({ ...unit, rotate: Number.NaN })],
  [/^matrix: .*singular/, () => transform(square, { matrix: [[0.1, 0.3], [0.7, 2.1]] })],
  [/rounding flattens/, () => transform(square, { shift: [1e20, 0] })],
  [/one of "spacing" and "cells"/, () => coveringGrid(unit)],
  [/^spacing: .*limit/, () => coveringGrid({ ...unit, spacing: 1e-9 })],
])("bad input is refused: %s", (message, build) => {
  expect(build).toThrow(message);
});
