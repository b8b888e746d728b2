import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { facingBanks } from "./banks.ts";
import { evict } from "./collapse.ts";
import { roomAtNodes } from "./count.ts";
import { FIXED, FREE, putOnLine } from "./lines.ts";
import { type MetricMesh, meanLength } from "./metric-mesh.ts";
import { smooth } from "./smooth.ts";
import { swapAround } from "./swap.ts";

/** Beyond √2, an edge's halves are nearer to unit length than it is. */
const LONG = Math.SQRT2;
/** A shorter edge is split if the triangles round it are too large. Else a lattice of side 1.4 would stay. */
const LONGISH = 1.15;
const SPARSE = 1.22;
/** The triangles next to a split keep about this much of their room. */
const SQUEEZE = 0.85;
/** A new node keeps this far from the corners that face its edge, or a collapse would undo the split. */
const CLEARANCE = 0.65;
/** An edge this long is split whatever is near, and shows that the mesh is still far from the metric. */
export const FAR_TOO_LONG = 2.5;

/** Splits the long edges between the present nodes. Returns the greatest length that was split. */
export function splitLongEdges(work: MetricMesh, onlyCurved = false): number {
  const old = work.nodeCount;
  const room = roomAtNodes(work);
  let longest = splitBanks(work);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (work.twins[edge] > edge || work.zone[triangleOf(edge)] === none) continue;
    if (onlyCurved && !work.lines[work.segment[edge]]?.ellipse) continue;
    const a = work.triangles[edge];
    const b = work.end(edge);
    if (a >= old || b >= old || !(work.isActive(a) || work.isActive(b))) continue;
    const fromA = work.lengthFrom(a, b);
    const fromB = work.lengthFrom(b, a);
    const length = meanLength(fromA, fromB);
    if (length < LONGISH || (work.segment[edge] !== none && work.lines[work.segment[edge]].isBank)) continue;
    if (length < LONG && (work.segment[edge] !== none || room[a] + room[b] < 2 * SPARSE)) continue;
    // Cut at a whole number of unit pieces, on a size that varies linearly.
    const pieces = Math.max(2, Math.round(length));
    const part = Math.floor(pieces / 2) / pieces;
    const growth = Math.max(1 / 9, Math.min(9, fromA / fromB));
    const share = Math.abs(growth - 1) < 1e-3 ? part : (growth ** part - 1) / (growth - 1);
    if (!split(work, edge, share, length < FAR_TOO_LONG ? CLEARANCE : 0)) continue;
    longest = Math.max(longest, length);
    for (let k = 0; k < work.star.length; k++) {
      const neighbour = work.end(work.star.items[k]);
      if (neighbour < old) room[neighbour] *= SQUEEZE;
    }
  }
  return longest;
}

/** Halves the long edges of slits and periodic sides, both banks at once. Returns the greatest length that was split. */
function splitBanks(work: MetricMesh): number {
  let longest = 0;
  if (!work.lines.some(({ isBank }) => isBank)) return longest;
  const lineAt = (edge: number) => work.lines[work.segment[edge]];
  for (const [a, b, c, d] of facingBanks(
    work,
    (edge) => lineAt(edge).isBank,
    (edge) => lineAt(edge).side,
  )) {
    const length = Math.max(work.length(a, b), work.length(c, d));
    if (length < LONG) continue;
    const [one, other] = [work.edgeBetween(a, b), work.edgeBetween(c, d)];
    if (one < 0 || other < 0) continue;
    const [dx, dy] = [0, 1].map((axis) => work.points[2 * d + axis] - work.points[2 * a + axis]);
    if (!fits(work, other, propose(work, other, 0.5), 0)) continue;
    const node = propose(work, one, 0.5);
    if (!fits(work, one, node, 0)) continue;
    insert(work, one, node);
    const image = work.propose(work.points[2 * node] + dx, work.points[2 * node + 1] + dy);
    work.lineOf[node] = work.lineOf[image] = FIXED;
    work.measure(image, c, work.lengthFrom(c, image));
    const facing = work.edgeBetween(c, d);
    if (fits(work, facing, image, 0)) insert(work, facing, image);
    longest = Math.max(longest, length);
  }
  return longest;
}

function split(work: MetricMesh, edge: number, share: number, clearance: number): boolean {
  const line = work.segment[edge];
  const node = propose(work, edge, share);
  if (!fits(work, edge, node, line === none ? clearance : 0)) {
    return line !== none && work.lines[line].ellipse !== undefined && splitCramped(work, edge, node, share);
  }
  insert(work, edge, node);
  if (clearance > 0) smooth(work, node);
  return true;
}

/** Removes the node that keeps a new one from its curve, and tries again. */
function splitCramped(work: MetricMesh, edge: number, node: number, share: number): boolean {
  const a = work.triangles[edge];
  const b = work.end(edge);
  if (!evict(work, work.apex(cuts(work, edge, node, 0) ? work.twins[edge] : edge))) return false;
  const again = work.edgeBetween(a, b);
  return again >= 0 && split(work, again, share, 0);
}

/** Places the next node at a share of an edge, and finds its metric. */
function propose(work: MetricMesh, edge: number, share: number): number {
  const a = work.triangles[edge];
  const b = work.end(edge);
  const line = work.segment[edge];
  const x = work.points[2 * a] + share * (work.points[2 * b] - work.points[2 * a]);
  const y = work.points[2 * a + 1] + share * (work.points[2 * b + 1] - work.points[2 * a + 1]);
  const node = work.propose(x, y);
  work.lineOf[node] = line === none ? FREE : line;
  if (line !== none) putOnLine(work.lines[line], work.points, node);
  const near = work.raised[b] && share > 0.5 ? b : a;
  work.measure(node, near, work.lengthFrom(near, node));
  return node;
}

function insert(work: MetricMesh, edge: number, node: number): void {
  work.touched[node] = work.touched[work.triangles[edge]] = work.touched[work.end(edge)] = work.pass;
  work.addNode(work.points[2 * node], work.points[2 * node + 1]);
  work.splitEdge(edge, node);
  swapAround(work, node);
}

/** Whether a node on an edge cuts its triangles into sound ones. */
function fits(work: MetricMesh, edge: number, node: number, clearance: number): boolean {
  const twin = work.twins[edge];
  return cuts(work, edge, node, clearance) && (twin < 0 || cuts(work, twin, node, clearance));
}

function cuts(work: MetricMesh, edge: number, node: number, clearance: number): boolean {
  if (clearance > 0 && work.length(node, work.apex(edge)) < clearance) return false;
  const isCramped = Math.min(work.headroom(nextEdge(edge), node), work.headroom(previousEdge(edge), node)) < 0.5;
  if (isCramped && work.segment[edge] === none) return false;
  return work.shapeOn(nextEdge(edge), node) > 0 && work.shapeOn(previousEdge(edge), node) > 0;
}
