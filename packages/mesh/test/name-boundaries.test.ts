import fc from "fast-check";
import { expect, test } from "vitest";
import { checkMesh } from "../src/core/check.ts";
import { createMesh } from "../src/core/create.ts";
import { grid } from "../src/generate/grid.ts";
import { nameBoundaries } from "../src/modify/name-boundaries.ts";
import { rotate } from "../src/modify/transform.ts";
import { extentsOf } from "./extents.ts";
import { unitSquares } from "./samples.ts";

const lengthWhere = (mesh, condition) => extentsOf(nameBoundaries(mesh, { found: condition })).boundaries.found;
const square = grid({ x: [0, 1], y: [0, 1], cells: 4 });

/** A convex polygon on an ellipse, as a fan from its first corner. */
const fan = (angles, width = 1) =>
  createMesh({
    points: angles.flatMap((angle) => [width * Math.cos(angle), Math.sin(angle)]),
    triangles: angles.slice(2).flatMap((_, k) => [0, k + 1, k + 2]),
  });
const steps = (count, step) => Array.from({ length: count }, (_, k) => k * step);

test("a side is found however it is written, also after rounding, and old names stay", () => {
  const property = fc.property(unitSquares, (exact) => {
    const mesh = rotate(rotate(exact, { degrees: 17 }), { degrees: -17, about: [0.5, 0.5] });
    const named = nameBoundaries(mesh, {
      a: (x) => x === 0,
      b: (x) => x < 1e-9,
      c: (_, y) => y > 0.999999,
      d: (x, y) => Number(x === 1 || y === 0),
    });
    checkMesh(named);
    expect(extentsOf(named).boundaries).toEqual({ ...extentsOf(mesh).boundaries, a: 1, b: 1, c: 1, d: 2 });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("strict inequalities share a side with no gap", () => {
  expect(lengthWhere(square, (x, y) => y === 0 && x < 0.25)).toBe(0.25);
  expect(lengthWhere(square, (x, y) => y === 0 && x > 0.25)).toBe(0.75);
});

test("an edge that only joins two matching places is left out", () => {
  expect(lengthWhere(grid({ x: [0, 1], y: [0, 3], cells: [1, 3] }), (x) => x === 0 || x === 1)).toBe(6);
  const halfDisc = fan(steps(7, Math.PI / 6));
  expect(lengthWhere(halfDisc, (x, y) => Math.hypot(x, y) > 0.999)).toBeCloseTo(12 * Math.sin(Math.PI / 12), 8);
});

test("a coarse curve is found although its chords leave it", () => {
  const angles = [0, 0.5, 1.3, 2, 2.9, 3.5, 4.2, 5, 5.6];
  const circle = fan(angles);
  const perimeter = lengthWhere(circle, () => true);
  expect(lengthWhere(circle, (x, y) => Math.abs(Math.hypot(x, y) - 1) < 1e-9)).toBe(perimeter);
  expect(lengthWhere(circle, (x, y) => Math.hypot(x, y) > 0.999)).toBe(perimeter);
  const ellipse = fan(steps(24, Math.PI / 12), 2);
  expect(lengthWhere(ellipse, (x, y) => Math.hypot(x / 2, y) > 0.999)).toBe(lengthWhere(ellipse, () => true));
});

test("a round hole is found from either side", () => {
  const ring = createMesh({
    points: steps(8, Math.PI / 4).flatMap((t) => [0.5, 1].flatMap((r) => [r * Math.cos(t), r * Math.sin(t)])),
    triangles: steps(8, 2).flatMap((k) => [k, k + 1, k + 3, k, k + 3, k + 2].map((node) => node % 16)),
  });
  const perimeter = 8 * Math.sin(Math.PI / 8);
  expect(lengthWhere(ring, (x, y) => Math.hypot(x, y) < 0.51)).toBeCloseTo(perimeter, 8);
  expect(lengthWhere(ring, (x, y) => Math.abs(Math.hypot(x, y) - 0.5) < 1e-6)).toBeCloseTo(perimeter, 8);
});

test("a name given again gains edges", () => {
  expect(extentsOf(nameBoundaries(square, { left: (x, y) => x === 0 || y === 1 })).boundaries.left).toBe(2);
});

test("every name that matches no edge is refused", () => {
  const conditions = { inlet: (x) => x === 2, corner: (x, y) => x === 0 && y === 0 };
  expect(() => nameBoundaries(square, conditions)).toThrow(/^inlet: no boundary edge.*x from 0 to 1.*\ncorner: /);
});
