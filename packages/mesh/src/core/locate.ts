import Flatbush from "flatbush";
import { side } from "./geometry.ts";
import type { Mesh } from "./mesh.ts";

/** A point in a mesh: a triangle, and the weights of its three corners, which sum to 1. */
export interface Location {
  readonly triangle: number;
  readonly weights: readonly [number, number, number];
}

/** Finds points in one mesh. */
export interface Locator {
  /** Where a point is, or undefined outside the mesh. A point on the boundary, to within rounding, is inside. */
  locate(x: number, y: number): Location | undefined;
  /** Where a point is; for one outside the mesh, the closest place on the boundary. */
  nearest(x: number, y: number): Location;
}

/** So many points are found sooner by scanning every triangle than by building an index. */
const scansBeforeIndexing = 16;

/** Prepares to find points in a mesh. */
export function createLocator(mesh: Mesh): Locator {
  const { points, triangles } = mesh;
  let index: Flatbush | undefined;
  let scans = 0;
  const indexed = (): Flatbush => (index ??= indexTriangles(mesh));

  function candidates(x: number, y: number): number[] {
    if (index || ++scans > scansBeforeIndexing) return indexed().search(x, y, x, y);
    const found: number[] = [];
    const box = new Float64Array(4);
    for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
      paddedBox(mesh, triangle, box);
      if (x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]) found.push(triangle);
    }
    return found;
  }

  /** The point of a triangle that is closest to (x, y), with its distance. */
  function closestIn(triangle: number, x: number, y: number): Location & { distance: number } {
    const corner = (k: number) => triangles[3 * triangle + (k % 3)];
    const [a, b, c] = [0, 1, 2].map((k) => side(points, corner(k + 1), corner(k + 2), x, y));
    const sum = a + b + c;
    if (a >= 0 && b >= 0 && c >= 0) return { triangle, weights: [a / sum, b / sum, c / sum], distance: 0 };
    const weights: [number, number, number] = [1, 0, 0];
    let distance = Infinity;
    for (let k = 0; k < 3; k++) {
      const [from, to] = [2 * corner(k), 2 * corner(k + 1)];
      const [ex, ey] = [points[to] - points[from], points[to + 1] - points[from + 1]];
      const [px, py] = [x - points[from], y - points[from + 1]];
      const along = Math.max(0, Math.min(1, (px * ex + py * ey) / (ex * ex + ey * ey)));
      const gap = Math.hypot(px - along * ex, py - along * ey);
      if (gap >= distance) continue;
      distance = gap;
      [weights[k], weights[(k + 1) % 3], weights[(k + 2) % 3]] = [1 - along, along, 0];
    }
    return { triangle, weights, distance };
  }

  function closestOf(list: number[], x: number, y: number) {
    let best: ReturnType<typeof closestIn> | undefined;
    for (const triangle of list) {
      const found = closestIn(triangle, x, y);
      if (!best || found.distance < best.distance) best = found;
      if (best.distance === 0) break;
    }
    return best;
  }

  function locate(x: number, y: number): Location | undefined {
    const best = closestOf(candidates(x, y), x, y);
    if (!best) return undefined;
    const inside = best.distance === 0 || best.distance <= paddedBox(mesh, best.triangle, new Float64Array(4));
    return inside ? { triangle: best.triangle, weights: best.weights } : undefined;
  }

  function nearest(x: number, y: number): Location {
    const inside = locate(x, y);
    if (inside) return inside;
    const first = closestIn(indexed().neighbors(x, y, 1)[0] ?? 0, x, y);
    const { triangle, weights } = closestOf(indexed().neighbors(x, y, Infinity, first.distance), x, y) ?? first;
    return { triangle, weights };
  }
  return { locate, nearest };
}

/** Fills `box` with a triangle's bounds, widened by the rounding of its coordinates, and returns that margin. */
function paddedBox({ points, triangles }: Mesh, triangle: number, box: Float64Array): number {
  const a = 2 * triangles[3 * triangle];
  const b = 2 * triangles[3 * triangle + 1];
  const c = 2 * triangles[3 * triangle + 2];
  const left = Math.min(points[a], points[b], points[c]);
  const right = Math.max(points[a], points[b], points[c]);
  const bottom = Math.min(points[a + 1], points[b + 1], points[c + 1]);
  const top = Math.max(points[a + 1], points[b + 1], points[c + 1]);
  const margin = 1e-9 * (right - left + top - bottom) + 4 * Number.EPSILON * (Math.abs(left) + Math.abs(bottom));
  box[0] = left - margin;
  box[1] = bottom - margin;
  box[2] = right + margin;
  box[3] = top + margin;
  return margin;
}

function indexTriangles(mesh: Mesh): Flatbush {
  const index = new Flatbush(mesh.triangles.length / 3);
  const box = new Float64Array(4);
  for (let triangle = 0; triangle < index.numItems; triangle++) {
    paddedBox(mesh, triangle, box);
    index.add(box[0], box[1], box[2], box[3]);
  }
  index.finish();
  return index;
}

/** The piecewise linear field with these nodal values, at a location. */
export function interpolate({ triangles }: Mesh, values: ArrayLike<number>, { triangle, weights }: Location): number {
  return weights.reduce((sum, weight, k) => sum + weight * values[triangles[3 * triangle + k]], 0);
}
