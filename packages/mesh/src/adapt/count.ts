import { orientation } from "../core/geometry.ts";
import { none } from "../core/triangulation.ts";
import { type MetricMesh, UNIT_AREA } from "./metric-mesh.ts";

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
    const nodes = orientation(points, a, b, c) / (4 * UNIT_AREA);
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
