import { nodeStars } from "../core/connect.ts";
import { IntList } from "../core/int-list.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";
import { intersect, squaredLength } from "./tensors.ts";

/** A size within 2% of its bound is left alone, so that the sweeps end. */
const SLACK = 1.04;

/**
 * Shrinks the sizes of a nodal metric until none grows faster than by `growth` in unit length: at a distance l in
 * its own metric, a node allows its sizes times 1 + l ln(growth). Alauzet, Finite Elem. Anal. Des. 46 (2010).
 */
export function limitGradation(mesh: Mesh, tensors: Float64Array, growth: number): void {
  const { points, triangles, twins } = mesh;
  const { start, edges } = nodeStars(mesh);
  const rate = Math.log(growth);
  const waiting = new Uint8Array(points.length / 2).fill(1);
  let [front, next] = [new IntList(), new IntList()];
  for (let node = 0; node < waiting.length; node++) front.push(node);

  const bound = (from: number, to: number): void => {
    const x = points[2 * to] - points[2 * from];
    const y = points[2 * to + 1] - points[2 * from + 1];
    const spread = 1 + rate * Math.sqrt(squaredLength(tensors, 3 * from, x, y));
    if (!intersect(tensors, 3 * to, 3 * from, 1 / (spread * spread), SLACK) || waiting[to]) return;
    waiting[to] = 1;
    next.push(to);
  };
  while (front.length > 0) {
    for (let k = 0; k < front.length; k++) {
      const node = front.items[k];
      waiting[node] = 0;
      for (let slot = start[node]; slot < start[node + 1]; slot++) {
        const arriving = previousEdge(edges[slot]);
        bound(node, triangles[nextEdge(edges[slot])]);
        if (twins[arriving] < 0) bound(node, triangles[arriving]);
      }
    }
    [front, next] = [next, front];
    next.length = 0;
  }
}
