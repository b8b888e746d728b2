import { none } from "../core/triangulation.ts";
import type { MetricMesh } from "./metric-mesh.ts";

/** The area of a triangle with unit sides. */
const UNIT_AREA = Math.sqrt(3) / 4;

/** The nodes that a metric asks for, by Euler's formula: half the triangles, and half the edges of the boundary. */
export interface Demand {
  /** Grows as the metric does. */
  readonly inside: number;
  /** Grows as its square root. */
  readonly boundary: number;
  /** A sum that takes the largest size in each triangle, so that one fine node on a coarse mesh does not swell it. */
  readonly atLeast: number;
}

export function demandOf(work: MetricMesh): Demand {
  const { points, triangles, twins, metric, zone } = work;
  let [inside, boundary, atLeast] = [0, 0, 0];
  for (let triangle = 0; triangle < work.triangleCount; triangle++) {
    if (zone[triangle] === none) continue;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const nodes = unitTriangles(points, a, b, c) / 2;
    inside += nodes * Math.cbrt(metric[4 * a + 3] * metric[4 * b + 3] * metric[4 * c + 3]);
    atLeast += nodes * Math.min(metric[4 * a + 3], metric[4 * b + 3], metric[4 * c + 3]);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (twins[edge] >= 0) continue;
      const forth = work.lengthFrom(triangles[edge], work.end(edge));
      const back = work.lengthFrom(work.end(edge), triangles[edge]);
      boundary += Math.sqrt(forth * back) / 2;
      atLeast += Math.min(forth, back) / 2;
    }
  }
  return { inside, boundary, atLeast };
}

/** The factor f on the metric for which inside f + boundary √f is so many nodes. A thin strip has all on its boundary. */
export function factorFor({ inside, boundary }: Demand, nodes: number): number {
  const root = (2 * nodes) / (boundary + Math.sqrt(boundary * boundary + 4 * inside * nodes));
  return Math.min(root, nodes / (2 * boundary)) ** 2;
}

/** At each node, the mean area in the metric of the triangles round it, over that of a unit triangle. */
export function roomAtNodes(work: MetricMesh): Float64Array {
  const { points, triangles, metric, zone } = work;
  const room = new Float64Array(work.nodeCount);
  const count = new Int32Array(work.nodeCount);
  for (let triangle = 0; triangle < work.triangleCount; triangle++) {
    if (zone[triangle] === none) continue;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const size = (unitTriangles(points, a, b, c) * (metric[4 * a + 3] + metric[4 * b + 3] + metric[4 * c + 3])) / 3;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      room[triangles[edge]] += size;
      count[triangles[edge]]++;
    }
  }
  for (let node = 0; node < room.length; node++) room[node] /= count[node];
  return room;
}

function unitTriangles(points: Float64Array, a: number, b: number, c: number): number {
  const x = points[2 * a];
  const y = points[2 * a + 1];
  const cross = (points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * b + 1] - y) * (points[2 * c] - x);
  return Math.abs(cross) / (2 * UNIT_AREA);
}
