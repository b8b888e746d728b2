import { formatNumber } from "#input";
import { dot, type Newton, sum } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import { crossingOf } from "./inlets.ts";

/** A change of this share of the range of u is one that its user would notice. */
const NOTICEABLE_CHANGE = 0.05;
/** So is the loss of this share of its variance, which is about a fifth of a peak's height. */
const NOTICEABLE_LOSS = 0.45;
/** A run in time is looked at once in this many steps. */
const PERIOD = 8;

/**
 * Tells when the limiter's numerical diffusion has changed the answer, from what central differences would add to F.
 * A front or a thin layer that is smeared on its way out does not count; circling in an eddy does.
 */
export class Smearing {
  private readonly system: FiniteVolumes;
  private steps = 0;
  /** The time since the last look. */
  private unseen = 0;
  /** In time: the variance that has been lost, as a share of what is left. */
  private lost = 0;
  /** The variance that the limiter and that diffusion have destroyed. */
  private numerical = 0;
  private physical = 0;
  /** When steady: the typical change as a share of the range, if it is noticeable in most of the solution. */
  private change = 0;
  private shortfall: Float64Array | undefined;

  constructor(system: FiniteVolumes) {
    this.system = system;
  }

  /** One more linear solve shows how far the answer would move. */
  afterSteady(u: Float64Array, newton: Pick<Newton, "responseTo">): void {
    const [faces, areas] = [this.system.terms.convection.correction, this.system.dual.volumes];
    if (faces.isEmpty) return;
    const shortfall = new Float64Array(u.length);
    faces.addShortfall(u, outletsOf(this.system), 0, shortfall);
    const response = newton.responseTo(shortfall);
    if (!response) return;
    const sorted = u.toSorted();
    const [range, median] = [sorted[u.length - 1] - sorted[0], sorted[u.length >> 1]];
    if (!(range > 1e-12 * Math.abs(median))) return;
    let [shaped, changed, change] = [0, 0, 0];
    for (let node = 0; node < u.length; node++) {
      if (Math.abs(u[node] - median) > NOTICEABLE_CHANGE * range) shaped += areas[node];
      if (Math.abs(response[node]) <= NOTICEABLE_CHANGE * range) continue;
      changed += areas[node];
      change += areas[node] * Math.abs(response[node]);
    }
    if (changed > shaped / 2) this.change = change / (changed * range);
  }

  /**
   * Follows the variance ½ ∫ c (u − ū)² about the mean of the given values, or else of u. Diffusion, decay and the
   * outflow take their share of the true solution's variance too, so what is lost grows as
   *
   *     dL/dt = numerical − (physical + removed) · L / variance
   */
  afterStep(u: Float64Array, size: number): void {
    const { system } = this;
    const { mass, fixed, terms } = system;
    const [faces, decay] = [terms.convection.correction, terms.decay.rates];
    this.unseen += size;
    if (++this.steps % PERIOD !== PERIOD / 2 || faces.isEmpty) return;
    const duration = this.unseen;
    this.unseen = 0;
    const datum =
      fixed.length > 0 ? fixed.reduce((total, node) => total + u[node], 0) / fixed.length : dot(mass, u) / sum(mass);
    this.shortfall ??= new Float64Array(u.length);
    const shortfall = this.shortfall.fill(0);
    let removed = faces.addShortfall(u, outletsOf(system), datum, shortfall);
    let [variance, numerical] = [0, 0];
    for (let node = 0; node < u.length; node++) {
      const departure = u[node] - datum;
      variance += 0.5 * mass[node] * departure * departure;
      numerical += shortfall[node] * departure;
      if (decay) removed += Math.max(0, decay[node]) * departure * departure;
    }
    if (!(variance > 1e-24 * sum(mass) * datum * datum)) return;
    for (const [edge, [first, second]] of terms.convection.outflows)
      if (!system.dual.seams.joined.has(edge))
        removed += 0.5 * Math.max(0, first + second) * (u[system.dual.graph.triangles[edge]] - datum) ** 2;
    const physical = Math.max(0, terms.diffusion.dissipation(system.matrixTime, u));
    const turnover = Math.max(physical + removed, 1e-9 * Math.abs(numerical), Number.MIN_VALUE);
    this.lost -= Math.expm1((-turnover * duration) / variance) * (numerical / turnover - this.lost);
    this.numerical += numerical * duration;
    this.physical += physical * duration;
  }

  checkpoint(): () => void {
    const { steps, unseen, lost, numerical, physical } = this;
    return () => Object.assign(this, { steps, unseen, lost, numerical, physical });
  }

  warnings(): string[] {
    const { lost, numerical, physical, change } = this;
    if (!(change > 0 || (lost > NOTICEABLE_LOSS && numerical > physical))) return [];
    const effect =
      change > 0 ? `moves it by ${formatNumber(100 * change, 2)}% of its range or more` : "has flattened it";
    return [
      `The mesh is too coarse for this solution: the limiter's own numerical diffusion outweighs the physical one, and ${effect}. ` +
        "Refine the mesh until the answer settles, or compare with scheme.convection: central.",
    ];
  }
}

/** The fixed nodes where the flow leaves, or that lie on an inner line. */
function outletsOf(system: FiniteVolumes): Set<number> {
  const outlets = new Set<number>();
  for (const { kind, edges, ends } of system.data.sides) {
    for (let k = 0; kind === "value" && k < edges.length; k++)
      if (system.dual.mesh.twins[edges[k]] >= 0 || crossingOf(system, edges[k]) > 0)
        outlets.add(ends[2 * k]).add(ends[2 * k + 1]);
  }
  return outlets;
}
