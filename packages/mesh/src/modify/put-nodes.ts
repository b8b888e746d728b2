import { orientation, squaredDistance } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import { type Mesh, type Point, previousEdge } from "../core/mesh.ts";
import { none } from "../core/triangulation.ts";

/** A point on a half-edge, this share of the way along it. */
export interface Crossing {
  readonly edge: number;
  readonly share: number;
  readonly at: Point;
}

/** An end moves to a point within this share of its edge, if each of its triangles keeps the second share of its area. */
const NEAR = 0.4;
const LEAST_AREA = 0.25;
/** Edges that differ by a smaller sine are one straight line, but for rounding. */
const STRAIGHT = 1e-9;

/**
 * Puts a node at each crossing, by moving a near end there or else by splitting the edge. The `pinned` nodes stay, and
 * lines keep their shape. A crossing whose edge has been moved for another's sake is left out.
 */
export function putNodes(mesh: Mesh, crossings: readonly Crossing[], pinned: Uint8Array): Mesh {
  const draft = draftOf(mesh);
  const { work } = draft;
  const hasMoved = new Uint8Array(pinned.length);

  function mayMove(node: number, edge: number): boolean {
    const held = new Map<number, number>();
    for (const leaving of work.fan(node)) {
      const arriving = previousEdge(leaving);
      if (work.segment[leaving] !== none) held.set(work.end(leaving), work.segment[leaving]);
      if (work.segment[arriving] !== none) held.set(work.triangles[arriving], work.segment[arriving]);
    }
    if (held.size === 0) return true;
    if (held.size !== 2 || [...held.values()].some((label) => label !== work.segment[edge])) return false;
    const [a, b] = held.keys();
    return Math.abs(orientation(work.points, a, node, b)) < STRAIGHT * squaredDistance(work.points, a, b);
  }

  function move(node: number, at: Point): boolean {
    const area = (points: Float64Array, edge: number) => orientation(points, node, work.end(edge), work.apex(edge));
    work.points.set(at, 2 * node);
    if (work.fan(node).every((edge) => area(work.points, edge) > LEAST_AREA * area(mesh.points, edge))) return true;
    work.points.set(mesh.points.subarray(2 * node, 2 * node + 2), 2 * node);
    return false;
  }

  const nearestFirst = crossings
    .map((crossing) => {
      const [a, b] = [work.triangles[crossing.edge], work.end(crossing.edge)];
      const [near, far] = crossing.share < 0.5 ? [a, b] : [b, a];
      return { ...crossing, near, far, share: Math.min(crossing.share, 1 - crossing.share) };
    })
    .sort((a, b) => a.share - b.share);
  for (const { edge, share, at, near, far } of nearestFirst) {
    if (share > NEAR || pinned[near] || hasMoved[near] || hasMoved[far]) continue;
    if (mayMove(near, edge) && move(near, at)) hasMoved[near] = 1;
  }
  for (const { at, near, far } of nearestFirst) {
    if (hasMoved[near] || hasMoved[far]) continue;
    const edge = work.edgeBetween(near, far);
    if (work.canSplit(edge, ...at)) work.splitEdge(edge, work.addNode(...at));
  }
  return meshOf(draft);
}
