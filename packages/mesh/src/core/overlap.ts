import Flatbush from "flatbush";
import { InputError } from "#input";
import { coincidentNodes } from "./coincident.ts";
import { describeNodes, orientation, side } from "./geometry.ts";
import { type Mesh, nextEdge, outerEdges } from "./mesh.ts";
import { describeSeams } from "./seams.ts";

/** Whether the segments a–b and c–d cross at a point inside both. */
export function segmentsCross(points: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const apart = (p: number, q: number) => (p > 0 && q < 0) || (p < 0 && q > 0);
  return (
    apart(orientation(points, a, b, c), orientation(points, a, b, d)) &&
    apart(orientation(points, c, d, a), orientation(points, c, d, b))
  );
}

/** The box round the segment from node a to node b. */
export function segmentBox(points: Float64Array, a: number, b: number): [number, number, number, number] {
  const [ax, ay, bx, by] = [points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]];
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}

/** An overlap shallower than this share of a triangle may be a seam whose nodes were rounded. */
const inside = 0.05;

/**
 * Counter-clockwise triangles cover a point as often as their boundary winds round it. So they overlap only where
 * the boundary crosses or touches itself, or where one of its loops lies on the triangles of another.
 */
export function refuseOverlap(mesh: Mesh): void {
  const { points, triangles } = mesh;
  const edges = outerEdges(mesh);
  const from = edges.map((edge) => triangles[edge]);
  const to = edges.map((edge) => triangles[nextEdge(edge)]);
  const index = new Flatbush(edges.length);
  for (let k = 0; k < edges.length; k++) index.add(...segmentBox(points, from[k], to[k]));
  index.finish();

  const refuse = (k: number): never => {
    // Rounding makes the banks of a seam cross, and the seam is then the fault to mend.
    const seams = describeSeams(mesh, edges, new Set(), () => coincidentNodes(mesh).pairs > 0).map(
      (sentence) => ` Also, ${sentence}`,
    );
    throw new InputError(
      `the mesh is tangled: other triangles overlap the boundary edge ${describeNodes(points, from[k], to[k])}. ` +
        `Remove the parts that lie on each other, or mesh the domain again.${seams.join("")}`,
    );
  };
  /** Whether c–d passes clearly through a–b; the two banks of a slit may cross by rounding. */
  const cuts = (a: number, b: number, c: number, d: number) => {
    const [left, bottom, right, top] = segmentBox(points, a, b);
    const rounding = 1e-9 * ((right - left) ** 2 + (top - bottom) ** 2);
    return Math.min(Math.abs(orientation(points, a, b, c)), Math.abs(orientation(points, a, b, d))) > rounding;
  };
  const onCheckedLoop = new Uint8Array(points.length / 2);
  const leaving = new Map(Array.from(from, (node, k) => [node, k]));
  for (let k = 0; k < edges.length; k++) {
    const [a, b] = [from[k], to[k]];
    let touches = false;
    for (const other of index.search(...segmentBox(points, a, b))) {
      touches ||= other !== k && from[other] !== b && to[other] !== a;
      if (segmentsCross(points, a, b, from[other], to[other]) && cuts(a, b, from[other], to[other])) refuse(k);
    }
    if (onCheckedLoop[a] && !touches) continue;
    for (let node = a; !onCheckedLoop[node]; node = to[leaving.get(node) ?? k]) onCheckedLoop[node] = 1;

    // Count the turns of the boundary round a point just inside this edge, along a ray to the right.
    const c = triangles[nextEdge(nextEdge(edges[k]))];
    const x = ((1 - inside) * (points[2 * a] + points[2 * b])) / 2 + inside * points[2 * c];
    const y = ((1 - inside) * (points[2 * a + 1] + points[2 * b + 1])) / 2 + inside * points[2 * c + 1];
    let winding = 0;
    for (const other of index.search(x, y, Infinity, y)) {
      const rise = Number(points[2 * to[other] + 1] > y) - Number(points[2 * from[other] + 1] > y);
      if (rise * side(points, from[other], to[other], x, y) > 0) winding += rise;
    }
    if (winding > 1) refuse(k);
  }
}
