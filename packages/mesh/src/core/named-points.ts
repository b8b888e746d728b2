import type { Mesh, Point } from "./mesh.ts";

/** The node that is nearest to a point. */
export function nodeNearest({ points }: Pick<Mesh, "points">, [x, y]: Point): number {
  let [nearest, least] = [0, Infinity];
  for (let node = 0; 2 * node < points.length; node++) {
    const distance = (points[2 * node] - x) ** 2 + (points[2 * node + 1] - y) ** 2;
    if (distance < least) [nearest, least] = [node, distance];
  }
  return nearest;
}

/** The entry that carries the named points to a changed mesh, if there are any. */
export function namedPointsOf({ namedPoints }: Pick<Mesh, "namedPoints">): Pick<Mesh, "namedPoints"> {
  return namedPoints ? { namedPoints } : {};
}
