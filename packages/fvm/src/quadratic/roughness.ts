// Where the mesh does not follow u, the remainders t_ab are of the size of its variation. Where it does, they are smaller
// by the square of the spacing.
import { nextEdge } from "trivol/mesh";
import type { Reconstruction } from "./reconstruction.ts";

/** A jump leaves a remainder of about a fifth of its height. The other two shares pass over flat spots and rounding. */
const ROUGH = { ofVariation: 0.05, ofRange: 1e-3, ofSize: 1e-7 };

/**
 * Whether u is rough in the triangles within two rings of each corner, on its side of the cuts. If it is asked only
 * `atEndsOf` a few half-edges, it is measured only near those.
 */
export function roughCorners(
  reconstruction: Reconstruction,
  u: Float64Array,
  atEndsOf?: readonly number[],
): (corner: number) => boolean {
  const { fanOf, centres, mesh } = reconstruction;
  const values = new Float64Array(centres.length).map((_, fan) => u[centres[fan]]);
  const edges = edgesNear(reconstruction, atEndsOf);
  const widened = (own: Float64Array): Float64Array => {
    const most = own.slice();
    for (let k = 0; k < edges.length; k++) {
      const a = fanOf[edges[k]];
      const b = fanOf[nextEdge(edges[k])];
      if (own[b] > most[a]) most[a] = own[b];
      if (own[a] > most[b]) most[b] = own[a];
    }
    return most;
  };
  const own = new Float64Array(centres.length);
  for (let k = 0; k < edges.length; k++) {
    const edge = edges[k];
    if (mesh.twins[edge] > edge && !reconstruction.cuts?.[edge]) continue;
    const size = Math.abs(reconstruction.remainderOn(edge, u));
    own[fanOf[edge]] = Math.max(own[fanOf[edge]], size);
    own[fanOf[nextEdge(edge)]] = Math.max(own[fanOf[nextEdge(edge)]], size);
  }
  const remainders = widened(own);
  const signed = [values, values.map((value) => -value)];
  const [tops, depths] = signed.map((all) => widened(widened(all)));
  const [high, depth] = signed.map((all) => all.reduce((a, b) => Math.max(a, b)));
  const least = ROUGH.ofRange * (high + depth) + ROUGH.ofSize * Math.max(high, depth);
  return (corner) => {
    const fan = fanOf[corner];
    return remainders[fan] > Math.max(least, ROUGH.ofVariation * (tops[fan] + depths[fan]));
  };
}

/** The half-edges that touch the ends of some, or a neighbour of those ends; or else all. */
function edgesNear({ fanOf, centres }: Reconstruction, some: readonly number[] | undefined): Int32Array {
  const rings = new Uint8Array(centres.length).fill(some ? 2 : 0);
  for (const edge of some ?? []) rings[fanOf[edge]] = rings[fanOf[nextEdge(edge)]] = 0;
  for (let first = 0; some && first < fanOf.length; first += 3) {
    if (rings[fanOf[first]] > 0 && rings[fanOf[first + 1]] > 0 && rings[fanOf[first + 2]] > 0) continue;
    for (let corner = first; corner < first + 3; corner++) rings[fanOf[corner]] = Math.min(1, rings[fanOf[corner]]);
  }
  const edges = new Int32Array(fanOf.length);
  let count = 0;
  for (let edge = 0; edge < fanOf.length; edge++)
    if (rings[fanOf[edge]] < 2 || rings[fanOf[nextEdge(edge)]] < 2) edges[count++] = edge;
  return edges.subarray(0, count);
}
