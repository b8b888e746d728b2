// An inner line is listed by the half-edges that run the way it was drawn. Labels know no direction, so after a change
// each edge takes that of the nearest segment of the line as it was.

import Flatbush from "flatbush";
import { edgesOfLines, partLines } from "./curves.ts";
import { endsOf, type Mesh, mapNames, nextEdge } from "./mesh.ts";

/** For each named line and curve, x and y of the start and of the end of each segment. */
export type Drawing = Readonly<Record<string, Float64Array>>;

/** A short edge beside a bend may lie in the boxes of several segments. */
const CANDIDATES = 6;

export function placesOf(points: Float64Array, nodes: ArrayLike<number>): Float64Array {
  return new Float64Array(2 * nodes.length).map((_, k) => points[2 * nodes[k >> 1] + (k & 1)]);
}

export function drawingOf(mesh: Mesh): Drawing {
  return mapNames(edgesOfLines(mesh), (edges) => placesOf(mesh.points, endsOf(mesh, edges)));
}

/** The mesh with its inner lines listed as they run in the drawing. */
export function asDrawn(mesh: Mesh, drawing: Drawing): Mesh {
  const { points, triangles, twins } = mesh;
  const lines = mapNames(edgesOfLines(mesh), (edges, name) => {
    if (!Object.hasOwn(drawing, name) || edges.every((edge) => twins[edge] < 0)) return edges;
    const drawn = drawing[name];
    const index = new Flatbush(drawn.length / 4);
    for (let at = 0; at < drawn.length; at += 4) {
      const [ax, ay, bx, by] = drawn.subarray(at, at + 4);
      index.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
    }
    index.finish();
    const turned = edges.map((edge) => {
      if (twins[edge] < 0) return edge;
      const [px, py, qx, qy] = placesOf(points, [triangles[edge], triangles[nextEdge(edge)]]);
      const [x, y] = [(px + qx) / 2, (py + qy) / 2];
      let [least, agreement] = [Infinity, 1];
      for (const segment of index.neighbors(x, y, CANDIDATES)) {
        const [ax, ay, bx, by] = drawn.subarray(4 * segment, 4 * segment + 4);
        const [dx, dy] = [bx - ax, by - ay];
        const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
        const distance = Math.hypot(ax + share * dx - x, ay + share * dy - y);
        if (distance < least) [least, agreement] = [distance, dx * (qx - px) + dy * (qy - py)];
      }
      return agreement < 0 ? twins[edge] : edge;
    });
    return turned.sort();
  });
  return { ...mesh, ...partLines(lines, mesh.curves) };
}
