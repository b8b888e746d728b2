import fc from "fast-check";
import { createMesh, grid, meshPolygon } from "trivol/mesh";
import { expect, test } from "vitest";
import { lighten } from "../src/lighten.ts";
import { decode, encode } from "../src/payload.ts";
import { createModel } from "../src/plot/model.ts";
import { alongLine } from "../src/plot/plots.ts";
import { scaled } from "../src/plot/scale.ts";

const mesh = grid({ x: [-1, 1], y: [-1, 1], cells: 12 });
const nodal = (f, { points } = mesh) =>
  Float64Array.from({ length: points.length / 2 }, (_, k) => f(points[2 * k], points[2 * k + 1]));

test("the streamlines of a rotation are circles, and arrows point down the gradient where no flow is given", () => {
  const vectors = mesh.points.map((_, k) => (k % 2 ? mesh.points[k - 1] : -mesh.points[k + 1]));
  const long = createModel({ mesh, flows: { u: { name: "V", vectors } } })
    .flow()
    .streamlines()
    .filter((line) => line.length > 40);
  expect(long.length).toBeGreaterThan(5);
  for (const line of long) expect(Math.hypot(...line.slice(-2))).toBeCloseTo(Math.hypot(line[0], line[1]), 2);

  const [[x0, y0, x1, y1]] = createModel({ mesh, fields: { u: nodal((x, y) => 3 * x - 4 * y) } })
    .flow()
    .arrows();
  expect(Math.atan2(y1 - y0, x1 - x0)).toBeCloseTo(Math.atan2(4, -3), 9);
});

test("two squares that touch are two pieces, with a crack on both banks", () => {
  const other = grid({ x: [1, 2], y: [-1, 1], cells: [2, 5] });
  const shifted = other.triangles.map((node) => node + mesh.points.length / 2);
  const both = createMesh({ points: [...mesh.points, ...other.points], triangles: [...mesh.triangles, ...shifted] });
  const { flaws } = createModel({ mesh: both });
  expect([flaws.pieces().map((rim) => rim.length), flaws.cracks().length]).toEqual([[48, 14], 12 + 5]);
  // The second's cells are 0.5 by 0.4, with an angle of 38.7°.
  expect([38, 39].map((angle) => flaws.slivers(angle).length)).toEqual([0, 20]);
});

test("a logarithmic scale spans six decades of a field's size, and a fixed one what it is given", () => {
  const field = createModel({ mesh, fields: { u: nodal((x) => 100 * x) } }).field("u", 0);
  expect(scaled(field, { logarithmic: true })).toMatchObject({ label: "|u|", range: [-4, 2] });
  expect(scaled(field, { range: [1, 2] }).range).toEqual([1, 2]);
});

test("a plot along a line has the field's values, and a gap outside the mesh", () => {
  const model = createModel({ mesh, fields: { u: nodal((x, y) => x + 2 * y) } });
  const [{ x, y }] = alongLine([{ model, field: model.field("u", 0) }], "cut", { from: [0, 0], to: [3, 4] }).curves;
  for (const [k, distance] of x.entries()) {
    if (distance < 1.249) expect(y[k]).toBeCloseTo(2.2 * distance, 12);
    if (distance > 1.251) expect(y[k]).toBeNaN();
  }
});

test("a page's arrays come back bit for bit", () => {
  const lattice = fc
    .array(fc.integer({ min: -1e6, max: 1e6 }))
    .map((counts) => Float64Array.from(counts, (count) => 5 + count / 64));
  const arrays = fc.oneof(lattice, fc.float64Array(), fc.int32Array(), fc.float32Array(), fc.uint8Array());
  fc.assert(
    fc.property(fc.array(arrays), (list) => {
      expect(decode(encode([list, list]))).toEqual([list, list]);
    }),
    { seed: 23 },
  );
});

test("a large unstructured view takes under 30 bytes a node, and keeps six digits and its shape", () => {
  const large = meshPolygon({ outer: { centre: [5e5, 4e6], radius: 100 }, minAngle: 30, maxArea: 1.1 }).mesh;
  const u = nodal((x, y) => 300 + Math.sin(x / 30) * Math.cos(y / 20), large);
  const text = encode(lighten({ mesh: large, fields: { u } }));
  expect(text.length / u.length).toBeLessThan(30);
  const model = createModel(decode(text));
  expect(model.mesh.twins).toEqual(large.twins);
  expect(Math.max(...model.field("u", 0).values.map((value, node) => Math.abs(value - u[node])))).toBeLessThan(2e-6);
});
