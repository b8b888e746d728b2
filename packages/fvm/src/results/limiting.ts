import { formatNumber, formatPoint } from "#input";
import type { FiniteVolumes } from "../operator/system.ts";
import { RangeLimiter } from "../quadratic/limiter.ts";
import type { RunMonitor } from "./monitor.ts";

/** A steady front that the mesh can't resolve overshoots by up to a quarter of its height. More is no mere front. */
const GROSS_CLIP = 0.4;

/** What the quadratic scheme does to a result between two times, which are equal when steady. Tells whether u changed. */
export function limitingOf(system: FiniteVolumes, { range, ledger }: RunMonitor) {
  if (!system.wide) return undefined;
  const limiter = system.scheme.convection === "limited" ? new RangeLimiter(system.mass.length) : undefined;
  return (u: Float64Array, from: number, to: number): boolean => {
    const { pattern, isFixed, terms, data, dual } = system;
    range.includeGiven(u);
    range.includeSides(from, to);
    if (to > from) range.advance(to - from);
    const [low, high] = range.range();
    if (!limiter || !(low <= high)) return false;
    if (
      !limiter.apply(u, low, high, {
        pattern,
        graph: dual.graph,
        isFixed,
        weights: terms.storage.weights,
        bounds: data.bounds,
      })
    )
      return false;
    system.join(u, terms.storage.weights);
    const { excess, node } = limiter.worst;
    if (to > from) {
      if (system.fixed.length > 0) ledger.addInflow(-limiter.unplaced);
    } else if (excess > GROSS_CLIP * (high - low) + 1e-6 * Math.abs(high)) {
      const place = formatPoint(dual.mesh.points[2 * node], dual.mesh.points[2 * node + 1]);
      system.warnings.add(
        `The mesh is too coarse for this solution: near ${place} it left its range by ${formatNumber(excess, 2)} and was clipped. Refine the mesh there.`,
      );
    }
    return true;
  };
}
