// Boundaries for a mesh of Triangle's that comes without a list of its own edges.
import Flatbush from "flatbush";
import { type Mesh, mapNames, nextEdge } from "../core/mesh.ts";
import { segmentBox } from "../core/overlap.ts";
import { Groups } from "./groups.ts";

/** A segment of the mesher's input, by the numbers of its ends there. */
export interface MarkedSegment {
  readonly a: number;
  readonly b: number;
  readonly marker: number;
}

/** How far a node may lie off a segment, as a share of its edge. It allows for coordinates that were printed short. */
const ON_SEGMENT = 1e-4;

/**
 * An edge takes the marker of the segment that it lies on, between the `corners` of the input. Any other outer edge
 * takes the one that both its ends have: a corner has only one, so that loses an edge of its other side.
 */
export function markedEdges(
  { points, triangles, twins }: Mesh,
  markers: Float64Array,
  corners: Float64Array,
  segments: readonly MarkedSegment[],
): Mesh["boundaries"] {
  const index = segments.length > 0 ? new Flatbush(segments.length) : undefined;
  for (const { a, b } of segments) index?.add(...boxOf(corners, a, b, 0));
  index?.finish();
  const groups = new Groups();
  for (let edge = 0; edge < twins.length; edge++) {
    const from = triangles[edge];
    const to = triangles[nextEdge(edge)];
    if (twins[edge] >= 0 && (twins[edge] < edge || markers[from] === 0 || markers[to] === 0)) continue;
    const gap = ON_SEGMENT * Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
    const under = index
      ?.search(...boxOf(points, from, to, gap))
      .find((k) =>
        [from, to].every((node) => distance(corners, segments[k], points[2 * node], points[2 * node + 1]) <= gap),
      );
    if (under !== undefined) groups.add(segments[under].marker, edge);
    else if (twins[edge] < 0 && markers[from] !== 0 && markers[from] === markers[to]) groups.add(markers[from], edge);
  }
  return mapNames(groups.byName(), (edges) => Int32Array.from(edges));
}

function boxOf(points: Float64Array, a: number, b: number, margin: number) {
  const [left, bottom, right, top] = segmentBox(points, a, b);
  return [left - margin, bottom - margin, right + margin, top + margin] as const;
}

function distance(corners: Float64Array, { a, b }: MarkedSegment, x: number, y: number): number {
  const [dx, dy] = [corners[2 * b] - corners[2 * a], corners[2 * b + 1] - corners[2 * a + 1]];
  const [offX, offY] = [x - corners[2 * a], y - corners[2 * a + 1]];
  const along = Math.max(0, Math.min(1, (offX * dx + offY * dy) / (dx * dx + dy * dy)));
  return Math.hypot(offX - along * dx, offY - along * dy);
}
