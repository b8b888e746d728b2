import { orientation, side } from "../core/geometry.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, type Triangulation } from "../core/triangulation.ts";

/** A half-edge of the triangle that holds (x, y), or −1 outside. The triangulation must cover a convex area. */
export function walkTo(work: Triangulation, start: number, x: number, y: number): number {
  const { points, triangles, twins } = work;
  const isBeyond = (edge: number) => side(points, triangles[edge], work.end(edge), x, y) < 0;
  // A walk that always tries the same exit first can circle for ever where the triangles are not Delaunay.
  let coin = 1;
  for (let edge = isBeyond(start) ? twins[start] : start; edge >= 0; ) {
    coin = (Math.imul(coin, 1664525) + 1013904223) | 0;
    const first = coin < 0 ? nextEdge(edge) : previousEdge(edge);
    const second = coin < 0 ? previousEdge(edge) : nextEdge(edge);
    if (isBeyond(first)) edge = twins[first];
    else if (isBeyond(second)) edge = twins[second];
    else return edge;
  }
  return none;
}

/** The corner of a half-edge's triangle that is at (x, y), or −1. */
export function cornerAt({ points, triangles }: Triangulation, edge: number, x: number, y: number): number {
  for (let corner = edge, k = 0; k < 3; k++, corner = nextEdge(corner)) {
    if (points[2 * triangles[corner]] === x && points[2 * triangles[corner] + 1] === y) return triangles[corner];
  }
  return none;
}

/** Connects a node that lies in a half-edge's triangle or on one of its sides, and keeps the triangles Delaunay. */
export function insertNode(work: Triangulation, edge: number, node: number): void {
  const { points, triangles } = work;
  let under = none;
  for (let half = edge, k = 0; k < 3; k++, half = nextEdge(half)) {
    if (orientation(points, triangles[half], work.end(half), node) === 0) under = half;
  }
  if (under === none) work.splitTriangle(edge, node);
  else work.splitEdge(under, node);
  work.legalize();
}
