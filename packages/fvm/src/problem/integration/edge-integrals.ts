// Data on boundary edges: whether the nodes resolve them, and their integrals if they don't.
import { between, formulas, type OfPlaceAndTime, Regularity } from "#input";
import { type Part, refine } from "./refine.ts";
import { type Doubt, gentle, hiddenHeight, rough, spreadOf } from "./resolution.ts";

/** Edges, each as its two nodes. */
export interface Edges {
  readonly points: Float64Array;
  readonly ends: Int32Array;
}

/** A stretch of an edge, between two shares of its length. */
interface Stretch extends Part {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
  /** The mean over the edge of the datum on this stretch, and of the datum times the second node's hat function. */
  readonly mean: number;
  readonly moment: number;
  readonly low: number;
  readonly high: number;
  /** How far the samples are from a quadratic; infinite if a formula may jump. */
  readonly defect: number;
  readonly hidden: number;
}

/** Boole's rule, of degree 5. Its ends lie just inside, so that a jump at a node goes unseen. */
const places = [1e-9, 1 / 4, 1 / 2, 3 / 4, 1 - 1e-9];
const shares = [7, 32, 12, 32, 7].map((share) => share / 90);
/** A line is cheap to integrate. */
const effort = { tolerance: 1e-8, splits: 20_000 };
const search = { tolerance: 0, splits: 60 };
/** A plain function is sampled on at least this many stretches of a side, when the look is thorough. */
const leastStretches = 256;

/** The product of some functions, and of a linear one with given values at the ends, along edges at one time. */
export class EdgeIntegrals {
  private readonly edges: Edges;
  private readonly factors: readonly OfPlaceAndTime[];
  private readonly t: number;
  private readonly linear: Float64Array | undefined;
  private metUndefined = false;

  constructor(edges: Edges, factors: readonly OfPlaceAndTime[], t: number, linear?: Float64Array) {
    this.edges = edges;
    this.factors = factors;
    this.t = t;
    this.linear = linear;
  }

  /** Whether these values at the ends miss something. */
  isUnresolved(nodal: Float64Array, thorough: boolean): boolean {
    const { spread } = spreadOf(nodal);
    const isUnresolved = this.cover(thorough).some((stretch) => {
      if (stretch.defect > rough * spread) return true;
      const margin = gentle * spread;
      const outside = (low: number, high: number) => (part: Stretch) =>
        part.low < low - margin || part.high > high + margin;
      const [a, b] = [nodal[2 * stretch.edge], nodal[2 * stretch.edge + 1]];
      const atEnd = (share: number, value: number) =>
        Math.abs(this.valueAt(stretch.edge, share) - value) > rough * spread;
      // A jump at a node shows only against the nodal value.
      if (stretch.from === 0 && (atEnd(places[0], a) || atEnd(places[4], b))) return true;
      if (stretch.to - stretch.from < 1) return outside(Math.min(a, b), Math.max(a, b))(stretch);
      if (!(stretch.hidden > margin)) return false;
      return refine([stretch], (part) => this.split(part), search)[0].some(outside(stretch.low, stretch.high));
    });
    return isUnresolved && !this.metUndefined;
  }

  /** A place where the function lies well outside the values at the ends of its edge, and no parabola explains it. */
  strayPlace(nodal: Float64Array): { x: number; y: number } | undefined {
    const margin = gentle * spreadOf(nodal).spread;
    const doubted = this.cover(true).filter(({ defect, hidden }) => defect > rough * margin || hidden > margin);
    const stray = doubted
      .flatMap((stretch) => refine([stretch], (part) => this.split(part), search)[0])
      .find(({ edge, from, to, low, high }) => {
        const [a, b] = [nodal[2 * edge], nodal[2 * edge + 1]];
        return to - from > 1e-9 && (low < Math.min(a, b) - margin || high > Math.max(a, b) + margin);
      });
    if (!stray || this.metUndefined) return undefined;
    return { x: this.coordinate(stray.edge, stray.to, 0), y: this.coordinate(stray.edge, stray.to, 1) };
  }

  /** For each end of each edge, the integral against its hat function over half the edge's length. */
  means(): [Float64Array, Doubt] {
    const [parts, error] = refine(this.cover(true), (part) => this.split(part), effort);
    const means = new Float64Array(this.edges.ends.length);
    let [worst] = parts;
    for (const part of parts) {
      means[2 * part.edge] += 2 * (part.mean - part.moment);
      means[2 * part.edge + 1] += 2 * part.moment;
      if (part.error > worst.error) worst = part;
    }
    const [x, y] = [0, 1].map((axis) => this.coordinate(worst.edge, worst.from, axis));
    return [means, { error: this.metUndefined ? Infinity : error, x, y }];
  }

  private cover(thorough: boolean): Stretch[] {
    const count = this.edges.ends.length / 2;
    const each = thorough && !this.factors.every((f) => formulas.has(f)) ? Math.ceil(leastStretches / count) : 1;
    return Array.from({ length: count * each }, (_, k) =>
      this.stretch(Math.floor(k / each), (k % each) / each, ((k % each) + 1) / each),
    );
  }

  private split({ edge, from, to }: Stretch): Stretch[] {
    const middle = (from + to) / 2;
    return to - from < 1e-14 ? [] : [this.stretch(edge, from, middle), this.stretch(edge, middle, to)];
  }

  private coordinate(edge: number, share: number, axis: number): number {
    const { points, ends } = this.edges;
    const start = points[2 * ends[2 * edge] + axis];
    return start + share * (points[2 * ends[2 * edge + 1] + axis] - start);
  }

  private valueAt(edge: number, share: number): number {
    const { linear } = this;
    const x = this.coordinate(edge, share, 0);
    const y = this.coordinate(edge, share, 1);
    let value = linear ? (1 - share) * linear[2 * edge] + share * linear[2 * edge + 1] : 1;
    for (const f of this.factors) value *= f(x, y, this.t);
    if (Number.isFinite(value)) return value;
    this.metUndefined = true;
    return 0;
  }

  private stretch(edge: number, from: number, to: number): Stretch {
    const v = places.map((place) => this.valueAt(edge, from + place * (to - from)));
    let [mean, moment] = [0, 0];
    for (let k = 0; k < v.length; k++) {
      mean += (to - from) * shares[k] * v[k];
      moment += (to - from) * shares[k] * v[k] * (from + (k / 4) * (to - from));
    }
    const [low, high] = [Math.min(...v), Math.max(...v)];
    const third = [v[0] - 3 * v[1] + 3 * v[2] - v[3], v[1] - 3 * v[2] + 3 * v[3] - v[4]];
    let defect = Math.max(Math.abs(third[0]), Math.abs(third[1]));
    let hidden = 0;
    const span = (axis: number) => {
      const [a, b] = [this.coordinate(edge, from, axis), this.coordinate(edge, to, axis)];
      return between(Math.min(a, b), Math.max(a, b));
    };
    // What one factor may hide is scaled by the others' largest values.
    let size = this.linear ? Math.max(Math.abs(this.linear[2 * edge]), Math.abs(this.linear[2 * edge + 1])) : 1;
    for (const f of this.factors) {
      const bounds = formulas.get(f)?.().over(span(0), span(1), between(this.t, this.t));
      if (!bounds) continue;
      const jumps = bounds.regularity === Regularity.jumps;
      const height = jumps ? bounds.high - bounds.low : hiddenHeight(bounds, (high - low) / size);
      const most = Math.max(-bounds.low, bounds.high);
      if (jumps) defect = Infinity;
      if (most < Infinity) [hidden, size] = [hidden * most + size * height, size * most];
    }
    const error = (to - from) * (hidden + Math.abs(third[0] - third[1]) / 12);
    const [x, y] = [span(0), span(1)];
    const length = Math.hypot(x.change, y.change) / (to - from);
    return {
      edge,
      from,
      to,
      mean,
      moment,
      low,
      high,
      defect,
      hidden,
      error: length * error,
      size: length * Math.abs(mean),
    };
  }
}
