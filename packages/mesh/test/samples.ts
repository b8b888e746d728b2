import Delaunator from "delaunator";
import fc from "fast-check";
import { createMesh } from "../src/core/create.ts";
import { type Mesh, nextEdge, outerEdges } from "../src/core/mesh.ts";
import { grid } from "../src/generate/grid.ts";

/** Thousandths from `min` to `max`: plain values, spread evenly. */
export const between = (min: number, max: number) =>
  fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);

export const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

export const nodeAt = ({ points }: Mesh, node: number) => [points[2 * node], points[2 * node + 1]];

/** The positions of a half-edge's two ends. */
export const segmentOf = (mesh: Mesh, edge: number) =>
  [edge, nextEdge(edge)].map((corner) => nodeAt(mesh, mesh.triangles[corner]));

/**
 * The unit square, Delaunay on scattered points that keep clear of the circle on each boundary edge, so that it can
 * have bisector cells. Its boundary is named `rim`, and every other triangle is in the region `some`.
 */
function scattered(inner: [number, number][]): Mesh {
  const rim = [0, 1, 2, 3, 4].map((k) => k / 5).flatMap((s) => [s, 0, 1, s, 1 - s, 1, 0, 1 - s]);
  const points = Float64Array.from([...rim, ...inner.flat()]);
  const mesh = createMesh({ points, triangles: new Delaunator(points).triangles });
  const some = Int32Array.from({ length: mesh.triangles.length / 6 }, (_, k) => 2 * k);
  return { ...mesh, boundaries: { rim: outerEdges(mesh) }, regions: { some } };
}

const inside = between(0.11, 0.89);
const lines = fc.uniqueArray(inside, { maxLength: 5 }).map((values) => [0, ...values.sort(), 1]);

/** Meshes of the unit square: uneven grids and unstructured ones. */
export const unitSquares = fc.oneof(
  fc.record({ x: lines, y: lines, diagonal: fc.constantFrom("up" as const, "down" as const) }).map(grid),
  fc.array(fc.tuple(inside, inside), { minLength: 1, maxLength: 40, size: "max" }).map(scattered),
);
