import { interpolate, type Location, type Point } from "trivol/mesh";
import type { Field } from "../plot/model.ts";
import type { Projection } from "./camera.ts";
import type { Scene } from "./scene.ts";

/** What lies under a pixel. */
export interface Hit {
  readonly point: Point;
  /** The corner of the triangle that is nearest on the screen. */
  readonly node: number;
  /** As it is drawn, which may be its logarithm; and the field's own. */
  readonly value?: number;
  readonly plain?: number;
}

/** Finds the foremost triangle at a pixel. The projection is affine, so weights on the screen hold in the mesh. */
export function createPicker(scene: Scene, { along }: Projection): (x: number, y: number) => Hit | undefined {
  const { world, field, model, drawnMesh: mesh } = scene;
  const { points, triangles } = mesh;
  const [xs, ys, nearness] = [0, 1, 2].map((axis) =>
    new Float64Array(points.length / 2).map((_, node) =>
      along(axis, world.x(points[2 * node]), world.y(points[2 * node + 1]), scene.nodeHeight(node)),
    ),
  );

  function foremost(x: number, y: number): Location | undefined {
    const area = (a: number, b: number) => (xs[a] - x) * (ys[b] - y) - (ys[a] - y) * (xs[b] - x);
    let found: Location | undefined;
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      const a = triangles[3 * triangle];
      const b = triangles[3 * triangle + 1];
      const c = triangles[3 * triangle + 2];
      if (Math.min(ys[a], ys[b], ys[c]) > y + 1e-6 || Math.max(ys[a], ys[b], ys[c]) < y - 1e-6) continue;
      const whole = area(b, c) + area(c, a) + area(a, b);
      const weights = [area(b, c) / whole, area(c, a) / whole, area(a, b) / whole] as const;
      if (!(Math.min(...weights) > -1e-9)) continue;
      const here = { triangle, weights };
      if (!found || interpolate(mesh, nearness, here) > interpolate(mesh, nearness, found)) found = here;
    }
    return found;
  }

  return (x, y) => {
    const location = foremost(x, y);
    if (!location) return undefined;
    const { triangle, weights } = location;
    const corners = [...triangles.subarray(3 * triangle, 3 * triangle + 3)];
    const coordinate = (axis: number) =>
      corners.reduce((sum, node, k) => sum + weights[k] * points[2 * node + axis], 0);
    const point: Point = [coordinate(0), coordinate(1)];
    const trueCorners = () => {
      const first = 3 * model.locator.nearest(...point).triangle;
      return [...model.mesh.triangles.subarray(first, first + 3)];
    };
    const read = (of: Field) => (of.perTriangle ? of.values[triangle] : model.valueAt(of, ...point));
    const distance = (node: number) => Math.hypot(xs[node] - x, ys[node] - y);
    return {
      point,
      node: (field?.fine ? trueCorners() : corners).reduce((best, node) =>
        distance(node) < distance(best) ? node : best,
      ),
      value: field && read(field),
      plain: field && read(field.plain ?? field),
    };
  };
}
