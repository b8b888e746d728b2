import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { FREE, putOnLine } from "./lines.ts";
import { type MetricMesh, meanLength } from "./metric-mesh.ts";
import { swapFrom } from "./swap.ts";

/** Beyond √2, an edge's halves are nearer to unit length than it is. */
const LONG = Math.SQRT2;
/** A shorter edge is split if the triangles round it are too large. Else a lattice of side 1.4 would stay. */
const LONGISH = 1.15;
const SPARSE = 1.2;
/** A new node keeps this far from the corners that face its edge, or a collapse would undo the split. */
const CLEARANCE = 0.55;
/** An edge this long is split whatever is near, and shows that the mesh is still far from the metric. */
export const FAR_TOO_LONG = 2.5;

/** Splits the long edges between the present nodes. Returns the greatest length that was split. */
export function splitLongEdges(work: MetricMesh): number {
  const old = work.nodeCount;
  let longest = 0;
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (work.twins[edge] > edge || work.zone[triangleOf(edge)] === none) continue;
    const a = work.triangles[edge];
    const b = work.end(edge);
    if (a >= old || b >= old || !(work.isActive(a) || work.isActive(b))) continue;
    const fromA = work.lengthFrom(a, b);
    const fromB = work.lengthFrom(b, a);
    const length = meanLength(fromA, fromB);
    if (length < LONGISH) continue;
    if (length < LONG && (work.segment[edge] !== none || work.roomAt(a) + work.roomAt(b) < 2 * SPARSE)) continue;
    // Cut at a whole number of unit pieces, on a size that varies linearly.
    const pieces = Math.max(2, Math.round(length));
    const part = Math.floor(pieces / 2) / pieces;
    const growth = Math.max(1 / 9, Math.min(9, fromA / fromB));
    const share = Math.abs(growth - 1) < 1e-3 ? part : (growth ** part - 1) / (growth - 1);
    if (split(work, edge, share, length < FAR_TOO_LONG ? CLEARANCE : 0)) longest = Math.max(longest, length);
  }
  return longest;
}

function split(work: MetricMesh, edge: number, share: number, clearance: number): boolean {
  const a = work.triangles[edge];
  const b = work.end(edge);
  const twin = work.twins[edge];
  const line = work.segment[edge];
  const x = work.points[2 * a] + share * (work.points[2 * b] - work.points[2 * a]);
  const y = work.points[2 * a + 1] + share * (work.points[2 * b + 1] - work.points[2 * a + 1]);
  const node = work.propose(x, y);
  work.lineOf[node] = line === none ? FREE : line;
  if (line !== none) putOnLine(work.lines[line], work.points, node);
  work.measure(node, a);
  const least = line === none ? clearance : 0;
  if (!fits(work, edge, node, least) || (twin >= 0 && !fits(work, twin, node, least))) return false;

  work.addNode(work.points[2 * node], work.points[2 * node + 1]);
  work.splitEdge(edge, node);
  work.touched[node] = work.touched[a] = work.touched[b] = work.pass;
  work.gather(node);
  for (let k = 0; k < work.star.length; k++) swapFrom(work, nextEdge(work.star.items[k]));
  return true;
}

/** Whether a node on a half-edge cuts its triangle in two sound ones. */
function fits(work: MetricMesh, edge: number, node: number, clearance: number): boolean {
  if (clearance > 0 && work.length(node, work.apex(edge)) < clearance) return false;
  return work.shapeOn(nextEdge(edge), node) > 0 && work.shapeOn(previousEdge(edge), node) > 0;
}
