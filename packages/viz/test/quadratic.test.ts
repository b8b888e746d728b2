import { grid, nextEdge } from "trivol/mesh";
import { expect, test } from "vitest";
import { decode, encode } from "../src/payload.ts";
import { createModel, type Field } from "../src/plot/model.ts";
import type { View } from "../src/view.ts";

const mesh = grid({ x: [-1, 1], y: [-1, 1], cells: [3, 3] });
const { points, triangles } = mesh;

/** u = scale (x² + y²), whose least value lies at no node. */
function bowl(scale: number, min?: number) {
  const u = new Float64Array(points.length / 2).map(
    (_, node) => scale * (points[2 * node] ** 2 + points[2 * node + 1] ** 2),
  );
  const along = (edge: number, axis: number) =>
    points[2 * triangles[nextEdge(edge)] + axis] - points[2 * triangles[edge] + axis];
  const surplus = Float64Array.from(triangles, (_, edge) => (-scale * (along(edge, 0) ** 2 + along(edge, 1) ** 2)) / 4);
  return { fields: { u }, curvatures: { u: { surplus, min } } };
}

test("the range, the contours and the value at a point follow the quadratic field of each frame", () => {
  const view = { mesh, frames: [1, 2].map((time) => ({ time, ...bowl(time) })) };
  const model = createModel(decode<View>(encode(view)));
  expect(model.mesh.points).toEqual(points);
  for (const time of [1, 2]) {
    const field = model.field("u", time) as Field;
    expect(field.range[0]).toBeCloseTo(0, 12);
    expect(model.valueAt(field, 0.1, 0.7)).toBeCloseTo(0.5 * time, 12);
    const lines = model.contours(field.values, "linear", ...field.range, field.fine);
    expect(lines.length).toBeGreaterThan(3);
    // A chord of length h lies at most h² / 4 above x² + y², and the longest is an eighth of a cell's diagonal.
    const bound = (time * 2 * (2 / 3 / 8) ** 2) / 4 + 1e-12;
    for (const { level, points: line } of lines) {
      for (let k = 0; k < line.length; k += 2)
        expect(Math.abs(time * (line[k] ** 2 + line[k + 1] ** 2) - level)).toBeLessThan(bound);
    }
  }
});

test("a field is cut off at its range", () => {
  const model = createModel({ mesh, ...bowl(1, 0.1) });
  const field = model.field("u", 0) as Field;
  expect([field.range[0], model.valueAt(field, 0, 0)]).toEqual([0.1, 0.1]);
});

test("a surplus of the wrong length is refused", () => {
  expect(() => createModel({ mesh, ...bowl(1), curvatures: { u: { surplus: new Float64Array(3) } } })).toThrow(
    /each of the 54 half-edges/,
  );
});
