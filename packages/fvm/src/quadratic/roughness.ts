// Where the mesh does not follow u, the remainders t_ab are of the size of its variation. Where it does, they are smaller
// by the square of the spacing.
import { nextEdge } from "trivol/mesh";
import type { Reconstruction } from "./reconstruction.ts";

/** A jump leaves a remainder of about a fifth of its height. The other two shares pass over flat spots and rounding. */
const ROUGH = { ofVariation: 0.05, ofRange: 1e-3, ofSize: 1e-7 };

/** Whether u is rough in the triangles within two rings of each corner, on its side of the cuts. */
export function roughCorners(reconstruction: Reconstruction, u: Float64Array): (corner: number) => boolean {
  const { fanOf, centres, mesh } = reconstruction;
  const values = Float64Array.from(centres, (node) => u[node]);
  const widened = (own: Float64Array): Float64Array => {
    const most = own.slice();
    for (let edge = 0; edge < fanOf.length; edge++) {
      const a = fanOf[edge];
      const b = fanOf[nextEdge(edge)];
      most[a] = Math.max(most[a], own[b]);
      most[b] = Math.max(most[b], own[a]);
    }
    return most;
  };
  const own = new Float64Array(centres.length);
  for (let edge = 0; edge < mesh.triangles.length; edge++) {
    if (mesh.twins[edge] > edge && !reconstruction.cuts?.[edge]) continue;
    const size = Math.abs(reconstruction.remainderOn(edge, u));
    own[fanOf[edge]] = Math.max(own[fanOf[edge]], size);
    own[fanOf[nextEdge(edge)]] = Math.max(own[fanOf[nextEdge(edge)]], size);
  }
  const remainders = widened(own);
  const [tops, depths] = [values, values.map((value) => -value)].map((signed) => widened(widened(signed)));
  const [high, depth] = [tops, depths].map((all) => all.reduce((a, b) => Math.max(a, b)));
  const least = ROUGH.ofRange * (high + depth) + ROUGH.ofSize * Math.max(high, depth);
  return (corner) => {
    const fan = fanOf[corner];
    return remainders[fan] > Math.max(least, ROUGH.ofVariation * (tops[fan] + depths[fan]));
  };
}
