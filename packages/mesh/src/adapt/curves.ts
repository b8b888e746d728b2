// What a curve asks of the metric, beyond what the user does.
import { none, triangleOf } from "../core/triangulation.ts";
import { followBend } from "./bend.ts";
import { limitGradation } from "./gradation.ts";
import type { MetricMesh } from "./metric-mesh.ts";

/** How fast sizes recover away from a curve that has shrunk them. */
export const RECOVERY = 1.8;

/** Applies the bends of all curves, and lets the sizes grow gradually from them. */
export function followCurves(work: MetricMesh): void {
  if (!work.lines.some(({ ellipse }) => ellipse)) return;
  const limited = new Uint8Array(work.nodeCount);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (work.segment[edge] === none || work.zone[triangleOf(edge)] === none) continue;
    const { ellipse } = work.lines[work.segment[edge]];
    if (!ellipse) continue;
    for (const node of [work.triangles[edge], work.end(edge)]) if (followBend(work, node, ellipse)) limited[node] = 1;
  }
  limitGradation(work, RECOVERY, (node) => limited[node] === 1);
}
