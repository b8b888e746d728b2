import { IntList } from "../core/int-list.ts";
import { previousEdge } from "../core/mesh.ts";
import type { MetricMesh } from "./metric-mesh.ts";

/**
 * Shrinks sizes, outwards from some nodes, until none grows faster than by `growth` in unit length: at a distance l in
 * its own metric, a node allows its sizes times 1 + l ln(growth). Alauzet, Finite Elem. Anal. Des. 46 (2010).
 */
export function limitGradation(work: MetricMesh, growth: number, isSource: (node: number) => boolean): void {
  const { star } = work;
  const rate = Math.log(growth);
  const waiting = new Uint8Array(work.nodeCount);
  let [front, next] = [new IntList(), new IntList()];
  for (let node = 0; node < waiting.length; node++) {
    if (work.leaving[node] < 0 || !isSource(node)) continue;
    waiting[node] = 1;
    front.push(node);
  }

  const bound = (from: number, to: number): void => {
    const spread = 1 + rate * work.lengthFrom(from, to);
    if (!work.raise(to, work.metric, 4 * from, 1 / (spread * spread)) || waiting[to]) return;
    waiting[to] = 1;
    next.push(to);
  };
  while (front.length > 0) {
    for (let k = 0; k < front.length; k++) {
      const node = front.items[k];
      waiting[node] = 0;
      if (!work.gather(node)) bound(node, work.triangles[previousEdge(star.items[star.length - 1])]);
      for (let slot = 0; slot < star.length; slot++) bound(node, work.end(star.items[slot]));
    }
    [front, next] = [next, front];
    next.length = 0;
  }
}
