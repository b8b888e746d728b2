// Low estimates of the nodes that refinement will need, so that a request past the limit is refused before it starts.
import { triangleArea } from "../core/geometry.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, type Triangulation } from "../core/triangulation.ts";
import type { QualityOptions } from "./outline.ts";

/** About how many pieces of a coarse triangulation a varying size is sampled on. */
const pieceCount = 1024;

/**
 * Refinement leaves triangles smaller than they may be. On squares, strips and triangles it makes 1.57 times the fewest
 * that an area allows, and 2.2 times the fewest that a size does. These are a little less, to keep the estimate low.
 */
const excess = { area: 1.55, size: 2.15 };

const equilateralArea = (side: number) => (Math.sqrt(3) / 4) * side * side;

/** The `fewest` is half the number of triangles, were each as large as its zone's area and the size allow. */
export function nodesForSize(work: Triangulation, maxAreas: Float64Array, size: QualityOptions["size"]) {
  const cuts = Math.ceil(Math.sqrt(pieceCount / work.triangleCount));
  let [fewest, likely] = [0, 0];
  for (let triangle = 0; triangle < work.triangleCount; triangle++) {
    const zone = work.zone[triangle];
    if (zone === none) continue;
    const bySize =
      typeof size === "function" ? meanDensity(work, triangle, size, cuts) : 1 / equilateralArea(size ?? Infinity);
    const half = triangleArea(work, triangle) / 2;
    fewest += half * Math.max(1 / maxAreas[zone], bySize);
    likely += half * Math.max(excess.area / maxAreas[zone], excess.size * bySize);
  }
  // A mesh that is nearly fine enough already may have better triangles than refinement makes.
  return { fewest, likely: 4 * work.nodeCount < fewest ? likely : fewest };
}

/** Triangles per unit area. Each piece takes the greatest of three sizes, so a point where it vanishes counts little. */
function meanDensity(
  { points, triangles }: Triangulation,
  triangle: number,
  size: (x: number, y: number) => number,
  cuts: number,
): number {
  const [a, b, c] = [0, 1, 2].map((corner) => 2 * triangles[3 * triangle + corner]);
  const along = (axis: number, s: number, t: number) =>
    points[a + axis] + (s * (points[b + axis] - points[a + axis]) + t * (points[c + axis] - points[a + axis])) / cuts;
  const at = (s: number, t: number) => size(along(0, s, t), along(1, s, t));
  let sum = 0;
  for (let i = 0; i < cuts; i++) {
    for (let j = 0; i + j < cuts; j++) {
      const greatest = Math.max(at(i + 1 / 6, j + 1 / 6), at(i + 2 / 3, j + 1 / 6), at(i + 1 / 6, j + 2 / 3));
      if (greatest > 0) sum += 1 / equilateralArea(greatest);
    }
  }
  return sum / ((cuts * (cuts + 1)) / 2);
}

/**
 * A triangle with no angle below θ, on an edge of length L, has an area of at least L² tan θ / 4, and has three edges.
 * So a domain of area A and perimeter P needs P² tan θ / 12 A nodes on its boundary. A sharp corner voids the bound,
 * since the triangles in it may stay thin.
 */
export function nodesForAngle(work: Triangulation, degrees: number): number {
  const { points, triangles, twins, zone } = work;
  const step = (from: number, to: number, axis: number) =>
    points[2 * triangles[to] + axis] - points[2 * triangles[from] + axis];
  const angles = new Float64Array(work.nodeCount);
  let [area, perimeter] = [0, 0];
  for (let triangle = 0; triangle < work.triangleCount; triangle++) {
    if (zone[triangle] === none) continue;
    const own = triangleArea(work, triangle);
    area += own;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const dx = step(edge, nextEdge(edge), 0);
      const dy = step(edge, nextEdge(edge), 1);
      const dot = dx * step(edge, previousEdge(edge), 0) + dy * step(edge, previousEdge(edge), 1);
      angles[triangles[edge]] += Math.atan2(2 * own, dot);
      if (twins[edge] < 0 || zone[(twins[edge] / 3) | 0] === none) perimeter += Math.hypot(dx, dy);
    }
  }
  if (area === 0 || angles.some((angle) => angle > 0 && angle < Math.PI / 3)) return 0;
  return (perimeter ** 2 * Math.tan((degrees * Math.PI) / 180)) / (12 * area);
}
