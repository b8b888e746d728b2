import { recover } from "trivol/mesh";
import { formatNumber, SolverError } from "#input";
import type { FiniteVolumes } from "../operator/system.ts";
import { bankSites, sample } from "../problem/field.ts";
import { hasPlateau, peakAlong, peakRound, summits } from "./peaks.ts";

/** A result this many times as large as anything that the data allow is no approximation of them. */
const ABSURD = 1e3;
/** Quadrature leaves a flow without divergence this little of it. */
const WIDE_NOISE = 1e-6;

/** What the maximum principle allows the true solution. */
export class DataRange {
  private readonly system: FiniteVolumes;
  /** The range of the data. By the maximum principle the true solution stays in it, unless it is being fed. */
  private low = Infinity;
  private high = -Infinity;
  private readonly feeds = { up: false, down: false, grows: false };
  /** The fastest that sources now move any node, and that it grows, and the most that each can have done so far. */
  private readonly pace = { fed: 0, growth: 0 };
  private fed = 0;
  private growth = 0;
  private isInTime = false;
  /** For the quadratic scheme: how fast sources lower and raise u, now and at most in this step, and how far they have. */
  private drift = [0, 0];
  private fastest = [0, 0];
  private drifted = [0, 0];
  /** Whether `low` and `high` take in what has been fed. */
  private isFollowed = [false, false];
  private version = -1;
  private readonly searched = new WeakSet<object>();

  constructor(system: FiniteVolumes) {
    this.system = system;
  }

  /** Includes nodal values. For the quadratic scheme they stand for the function f, or else for their smooth field. */
  include(values: Float64Array, f?: (x: number, y: number) => number): void {
    const { low, high } = this;
    const { wide, dual } = this.system;
    for (let node = 0; node < values.length; node++) this.widen(values[node]);
    for (const sign of wide ? [-1, 1] : []) {
      if (sign < 0 ? this.low === low : this.high === high) continue;
      const nodes = new Set(summits(dual.graph, values, sign).map(({ node }) => node));
      if (nodes.size > 0) this.widen(peakRound(dual.mesh, nodes, f ?? recover(dual.mesh, values).at, sign));
    }
  }

  /** Includes the given and the ambient values between the nodes, over a span of time. */
  includeSides(start: number, end: number): void {
    const { system } = this;
    const [from, to] = [start, end].map((t) => system.dataTime(t));
    for (const { kind, ends, fixed, data } of system.data.sides) {
      const f = data?.functions.at(0);
      if (!data || kind === "flux" || ends.length === 0 || this.searched.has(data)) continue;
      if (!data.variesInTime) this.searched.add(data);
      for (const value of kind === "value" ? sample(data, bankSites(system.dual.mesh, ends), to, fixed) : [])
        this.widen(value);
      if (!f) continue;
      for (const sign of [-1, 1]) this.widen(peakAlong({ points: system.dual.mesh.points, ends, from, to }, f, sign));
    }
  }

  includeFixed(u: Float64Array): void {
    const { fixed } = this.system;
    for (let k = 0; k < fixed.length; k++) this.widen(u[fixed[k]]);
  }

  /** Includes the fixed values of an answer, and the bounds where they have pushed it. */
  includeGiven(u: Float64Array): void {
    const { bounds } = this.system.data;
    this.includeFixed(u);
    if (!bounds) return;
    for (let node = 0; node < u.length; node++) {
      if (bounds.lower[node] > this.high) this.high = bounds.lower[node];
      if (bounds.upper[node] < this.low) this.low = bounds.upper[node];
    }
  }

  /** Looks at the present coefficients. */
  observe(): void {
    const { pace, system } = this;
    const { version, isFixed, sink, load, matrix, pattern, mass, terms } = system;
    if (system.nonlocal || system.hasUnknownSources || terms.level.isTied) this.feeds.up = this.feeds.down = true;
    if (version === this.version) return;
    this.version = version;
    // However weak they are beside diffusion, decay and Robin conditions pull u to their own levels.
    if (terms.decay.rates?.some((rate) => rate > 0)) this.widen(0);
    terms.robin.eachTransfer((_node, _transfer, ambient) => this.widen(ambient));
    pace.fed = pace.growth = 0;
    const noise = system.wide ? WIDE_NOISE : 1e-9;
    const levels = system.wide && new Float64Array(isFixed.length).fill(Number.NaN);
    for (let node = 0; node < isFixed.length; node++) {
      if (isFixed[node]) continue;
      const negligible = noise * Math.abs(matrix[pattern.diagonal[node]]);
      if (sink[node] > negligible) {
        this.widen(load[node] / sink[node]);
        if (levels) levels[node] = load[node] / sink[node];
      } else {
        this.feeds.up ||= load[node] > 0;
        this.feeds.down ||= load[node] < 0;
        this.feeds.grows ||= sink[node] < -negligible;
        pace.fed = Math.max(pace.fed, Math.abs(load[node]) / mass[node]);
        pace.growth = Math.max(pace.growth, -sink[node] / mass[node]);
      }
    }
    if (system.wide) this.measureDrift();
    // The rows hold means of the data, which fall short of a smooth peak by less than its drop to the next node.
    for (const sign of levels ? [-1, 1] : []) {
      for (const { node, drop, ties } of summits(system.dual.graph, levels as Float64Array, sign))
        if (ties < 4 && levels?.[node]) this.widen(levels[node] + sign * drop);
    }
  }

  /** Lets the range grow by as much as the sources can move u in this time: by it times the extremes of f / c. */
  advance(duration: number): void {
    this.isFollowed = this.fastest.map(Number.isFinite);
    const [down, up] = this.fastest.map((rate) => (rate < Infinity ? rate * duration : 0));
    this.low -= down;
    this.high += up;
    this.drifted = [this.drifted[0] + down, this.drifted[1] + up];
    this.fastest = this.fastest.map((rate, side) => (rate < Infinity ? this.drift[side] : rate));
  }

  /** Returns a function that takes back what `advance` has added since. */
  checkpoint(): () => void {
    const { drifted, fastest } = this;
    return () => {
      this.low += this.drifted[0] - drifted[0];
      this.high -= this.drifted[1] - drifted[1];
      this.drifted = drifted;
      this.fastest = fastest.map((rate, side) => Math.max(rate, this.drift[side]));
    };
  }

  afterStep(u: Float64Array, size: number): void {
    this.includeGiven(u);
    this.isInTime = true;
    this.fed += this.system.nonlocal || this.system.hasUnknownSources ? Infinity : size * this.pace.fed;
    // An implicit step grows by 1 / (1 − rate · size), which is below this while the step is short.
    this.growth += this.pace.growth * size < 0.5 ? 2 * size * this.pace.growth : Infinity;
  }

  /** Refuses a result that is absurdly far outside what the data allow. */
  check(min: number, max: number): void {
    const [low, high] = this.range();
    const largest = Math.max(Math.abs(this.low), Math.abs(this.high));
    const reach = this.isInTime ? (largest + this.fed) * Math.exp(this.growth) : Math.max(-low, high);
    const reached = -min > max ? min : max;
    if (!(Math.abs(reached) > (1 + ABSURD) * reach && reach > 0)) return;
    throw new SolverError(
      `the run is unstable: u reaches ${formatNumber(reached, 3)}, and the size of the true solution can't pass ` +
        `${formatNumber(reach, 3)}. Use limited convection or scheme.bounded, a finer mesh, or shorter steps.`,
    );
  }

  warnings(min: number, max: number): string[] {
    const [low, high] = this.range();
    const margin =
      1e-6 * (max - min) +
      1e-8 * Math.min(Math.max(0, this.high - this.low), Math.max(-min, max)) +
      1e-12 * Math.max(-min, max);
    if (!(min < low - margin || max > high + margin)) return [];
    const [reached, end] = low - min > max - high ? [min, low] : [max, high];
    const isNoise = Math.abs(end) < 1e-12 * Math.max(-min, max);
    const cure = this.system.wide
      ? "Fronts that the mesh does not resolve cause this; scheme.convection: limited prevents it."
      : "Negative coefficients or long steps cause this; scheme.bounded prevents it.";
    return [
      `The result leaves its range: it reaches ${formatNumber(reached)}, and the true solution can't pass ` +
        `${formatNumber(isNoise ? 0 : end)}. ${cure}`,
    ];
  }

  /** The least and the greatest value of the true solution. Either may be infinite. */
  range(): [number, number] {
    const low = this.feeds.down && !this.isFollowed[0] ? -Infinity : this.low;
    const high = this.feeds.up && !this.isFollowed[1] ? Infinity : this.high;
    // Growth keeps only the sign.
    return this.feeds.grows ? [low >= 0 ? 0 : -Infinity, high <= 0 ? 0 : Infinity] : [low, high];
  }

  /** A given flux, or a nonlocal term, has no greatest rate. */
  private measureDrift(): void {
    const { load, mass, sink, matrix, pattern, terms, dual, nonlocal } = this.system;
    const { gain, loss } = terms.robin;
    const rates = load.map((amount, node) =>
      sink[node] > WIDE_NOISE * Math.abs(matrix[pattern.diagonal[node]]) ? Number.NaN : amount / mass[node],
    );
    this.drift = [-1, 1].map((sign) => {
      const hasFlux = gain.some((means, side) => means?.some((mean, k) => sign * mean > 0 && !loss[side]?.[k]));
      if (hasFlux || nonlocal) return Infinity;
      let most = 0;
      for (const rate of rates) if (sign * rate > most) most = sign * rate;
      if (most === 0 || hasPlateau(dual.graph, rates, sign * most)) return most;
      for (const { node, drop } of summits(dual.graph, rates, sign))
        if (sign * rates[node] > 0) most = Math.max(most, sign * rates[node] + drop);
      return most;
    });
    this.fastest = this.fastest.map((rate, side) => Math.max(rate, this.drift[side]));
  }

  private widen(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }
}
