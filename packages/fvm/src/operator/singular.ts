import { formatPoint, InputError } from "#input";
import { entryOf } from "#numerics";
import type { Assembled } from "./assembled.ts";
import { averageOver } from "./joins.ts";

/**
 * Refuses a steady problem whose matrix is singular by its structure: a part of the mesh to whose solution a constant
 * can be added, or, in the conservative form, one that nothing can leave. A node that `isHeld` by a bound sets the
 * level as a fixed one does.
 */
export function refuseSingular(system: Assembled, isHeld: (node: number) => boolean): void {
  const { mesh } = system.dual;
  const node = firstAdrift(system, isHeld);
  if (node < 0) return;
  const cure = system.terms.level.isTied
    ? "A mean sets one level, but walls or gaps part the domain, and each part has its own. Leave the mean out and give " +
      "each part a value, or join the parts by a finite resistance, or solve in time."
    : "Give a value or a Robin condition on a boundary that diffusion or the flow connects to it, add decay, give " +
      "constraints.mean, or solve in time.";
  throw new InputError(
    `the steady problem is singular, so it has no unique solution: nothing sets the level of u near ` +
      `${formatPoint(mesh.points[2 * node], mesh.points[2 * node + 1])}. ${cure}`,
    ["boundary"],
  );
}

/** Whether it would be singular without its bounds. */
export function isAdrift(system: Assembled): boolean {
  return firstAdrift(system, () => false) >= 0;
}

function firstAdrift(system: Assembled, isHeld: (node: number) => boolean): number {
  const { pattern, matrix, sink } = system;
  const { isFixed } = system.data;
  const { rowStart, columns } = pattern;
  const negligible = new Float64Array(sink.length);
  const columnSums = new Float64Array(sink.length);
  for (let i = 0; i < sink.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      negligible[i] += 1e-13 * Math.abs(matrix[k]);
      if (!isFixed[i]) columnSums[columns[k]] += matrix[k];
    }
  }
  // What leaves by a periodic side comes back by its image.
  averageOver(system.dual.joined, columnSums);
  // Decay and Robin conditions are no rounding, however weak they are.
  const { rates } = system.terms.decay;
  const isDrained = rates ? Uint8Array.from(rates, (rate) => Number(rate !== 0)) : new Uint8Array(sink.length);
  system.terms.robin.eachTransfer((node) => {
    if (sink[node] > 0) isDrained[node] = 1;
  });
  /** The first node that can't be reached from those that `anchors` names, or −1. */
  const adrift = (anchors: Float64Array, leadsTo: (from: number, entry: number) => boolean): number => {
    const reached = isFixed.map((fixed, i) =>
      Number(fixed === 1 || isHeld(i) || isDrained[i] === 1 || Math.abs(anchors[i]) > negligible[i]),
    );
    const front = new Int32Array(isFixed.length);
    let count = 0;
    for (let i = 0; i < isFixed.length; i++) if (reached[i]) front[count++] = i;
    for (let next = 0; next < count; next++) {
      for (let k = rowStart[front[next]]; k < rowStart[front[next] + 1]; k++) {
        if (reached[columns[k]] || !leadsTo(front[next], k)) continue;
        reached[columns[k]] = 1;
        front[count++] = columns[k];
      }
    }
    return reached.indexOf(0);
  };
  // A link is no rounding if it counts in either of its rows.
  const isLink = (i: number, k: number) =>
    Math.abs(matrix[entryOf(pattern, columns[k], i)]) > Math.min(negligible[i] || Infinity, negligible[columns[k]]);
  const node = adrift(sink, isLink);
  if (node >= 0) return node;
  if (system.scheme.conservative) return adrift(columnSums, () => true);
  // With uniform D and V the other form conserves too, though its limiter hides that from the columns.
  const { coefficients, totalEdges } = system.data;
  if (
    system.terms.level.isTied ||
    totalEdges.size === 0 ||
    !coefficients.diffusion.uniform() ||
    !coefficients.velocity.uniform()
  )
    return -1;
  const outflows = new Float64Array(sink.length);
  for (const [edge, [first]] of system.terms.convection.outflows)
    if (!system.dual.seams.joined.has(edge)) outflows[system.dual.mesh.triangles[edge]] += first;
  return adrift(outflows, () => true);
}
