// How far two solutions differ in what a goal measures.
import { createLocator, type Location, type Point } from "trivol/mesh";
import { triangleArea } from "../problem/integration/pieces.ts";
import { readerOf } from "../results/probing.ts";
import type { Solution } from "../results/solution.ts";
import { middleOf } from "./jumps.ts";
import type { Trial } from "./trial.ts";

/** Locating points is slow, so about this many triangles stand for a mesh. */
const SAMPLED = 2500;
/** Three points in a triangle that integrate a quadratic exactly. */
const RULE = [0, 1, 2].map((k) => [0, 1, 2].map((j) => (j === k ? 2 / 3 : 1 / 6)) as [number, number, number]);
/** The same points in each of the four children, as weights of the parent's corners. */
const IN_PARENT = [0, 1, 2, 3].map((child) =>
  RULE.map((own) => {
    // The middle child's corner k faces the parent's corner k + 1, and an outer child starts at the parent's corner.
    const share = (j: number) =>
      (child === 3 ? 1 - own[(j + 2) % 3] : own[(j + 3 - child) % 3] + Number(j === child)) / 2;
    return [share(0), share(1), share(2)] as const;
  }),
);

/** The root mean square of what `gap` gives at those points, in every so many triangles of a solution. */
function rootMeanSquare({ mesh }: Solution, gap: (location: Location, point: number) => number, stride = 1): number {
  let [squares, total] = [0, 0];
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const area = triangleArea(mesh, first);
    for (let point = 0; point < 3 && first % (3 * stride) === 0; point++)
      squares += ((stride * area) / 3) * gap({ triangle: first / 3, weights: RULE[point] }, point) ** 2;
    total += area;
  }
  return Math.sqrt(squares / total);
}

/** Between the fine field and the coarse one. */
export function gapBetweenLevels({ coarse, fine }: Pick<Trial, "coarse" | "fine">): number {
  const [below, above] = [coarse, fine].map(readerOf);
  return rootMeanSquare(fine, (location, point) => {
    const { triangle } = location;
    return above(location) - below({ triangle: triangle >> 2, weights: IN_PARENT[triangle & 3][point] });
  });
}

/** Between two fields on one mesh. */
export function gapOnMesh(a: Solution, b: Solution): number {
  const [first, second] = [a, b].map(readerOf);
  return rootMeanSquare(a, (location) => first(location) - second(location));
}

/** Between two fields on unrelated meshes, at the points of the first. */
export function gapAcrossMeshes(a: Solution, b: Solution): number {
  const [first, second] = [a, b].map(readerOf);
  const locator = createLocator(b.mesh);
  // An odd stride takes each of the four children in turn.
  const stride = Math.floor(a.mesh.triangles.length / (3 * SAMPLED)) | 1;
  return rootMeanSquare(a, (location) => first(location) - second(locator.nearest(...pointAt(a, location))), stride);
}

/** The largest difference at the nodes of a coarse triangle. At one point alone it may pass through zero. */
export function gapAround(coarse: Solution, other: Solution, { triangle }: Location): number {
  const nodes = coarse.mesh.triangles.subarray(3 * triangle, 3 * triangle + 3);
  return nodes.reduce((most, node) => Math.max(most, Math.abs(coarse.values[node] - other.values[node])), 0);
}

/** The same at the middles of its edges, where a layer that is thinner than both meshes' cells shows. */
export function gapAtMiddles({ coarse, fine }: Trial, { triangle }: Location): number {
  const read = readerOf(coarse);
  const gaps = [0, 1, 2].map((k) => {
    const weights = [0, 1, 2].map((j) => (j === (k + 2) % 3 ? 0 : 0.5)) as [number, number, number];
    return Math.abs(fine.values[middleOf(fine.mesh, 3 * triangle + k)] - read({ triangle, weights }));
  });
  return Math.max(...gaps);
}

export function pointAt({ mesh: { points, triangles } }: Solution, { triangle, weights }: Location): Point {
  const at = (k: number, axis: number) => points[2 * triangles[3 * triangle + k] + axis];
  const along = (axis: number) =>
    at(0, axis) + weights[1] * (at(1, axis) - at(0, axis)) + weights[2] * (at(2, axis) - at(0, axis));
  return [along(0), along(1)];
}
