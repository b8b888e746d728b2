import { formatNumber, SolverError } from "#input";
import { Row } from "../space/assembly.ts";
import { halfNormal } from "../space/boundary.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { Smearing } from "./smearing.ts";

/** A result this many times as large as anything that the data allow is no approximation of them. */
const ABSURD = 1e3;

/** Follows a run, to warn of what its user might not expect. */
export class Watch {
  /** The largest θ that `bounded` asked for in place of the given scheme, or 0. */
  raisedWeight = 0;
  readonly smearing: Smearing;
  private readonly space: Discretisation;
  /** The range of the data. By the maximum principle the true solution stays in it, unless it is being fed. */
  private low = Infinity;
  private high = -Infinity;
  private readonly feeds = { up: false, down: false, grows: false };
  /** The fastest that sources now move any node, and that it grows, and the most that each can have done so far. */
  private readonly pace = { fed: 0, growth: 0 };
  private fed = 0;
  private growth = 0;
  private isInTime = false;
  private readonly inlets = new Set<string>();
  private seen = { version: -1, matrixVersion: -1 };

  constructor(space: Discretisation) {
    this.space = space;
    this.smearing = new Smearing(space);
  }

  include(values: Float64Array): void {
    for (let node = 0; node < values.length; node++) this.widen(values[node]);
  }

  /** Includes the fixed values of u, and the bounds where they push. */
  includeGiven(u: Float64Array): void {
    const { fixed, bounds } = this.space;
    for (let k = 0; k < fixed.length; k++) this.widen(u[fixed[k]]);
    if (!bounds) return;
    for (let node = 0; node < u.length; node++) {
      if (bounds.lower[node] > this.high) this.high = bounds.lower[node];
      if (bounds.upper[node] < this.low) this.low = bounds.upper[node];
    }
  }

  /** Looks at the present coefficients. */
  observe(): void {
    const { version, matrixVersion, rows, sink, load, matrix, graph, mass } = this.space;
    if (matrixVersion !== this.seen.matrixVersion) this.findInlets();
    if (this.space.nonlocal) this.feeds.up = this.feeds.down = true;
    if (version === this.seen.version) return;
    this.seen = { version, matrixVersion };
    const { pace, space } = this;
    // However weak they are beside diffusion, decay and Robin conditions pull u to their own levels.
    if (space.decay?.some((rate) => rate > 0)) this.widen(0);
    for (const [index, loss] of space.loss.entries())
      for (let k = 0; loss && k < loss.length; k++)
        if (loss[k] > 0) this.widen((space.gain[index]?.[k] ?? 0) / loss[k]);
    pace.fed = pace.growth = 0;
    for (let node = 0; node < rows.length; node++) {
      if (rows[node] === Row.fixed) continue;
      const negligible = 1e-9 * Math.abs(matrix[graph.diagonal[node]]);
      if (sink[node] > negligible) this.widen(load[node] / sink[node]);
      else {
        this.feeds.up ||= load[node] > 0;
        this.feeds.down ||= load[node] < 0;
        this.feeds.grows ||= sink[node] < -negligible;
        pace.fed = Math.max(pace.fed, Math.abs(load[node]) / mass[node]);
        pace.growth = Math.max(pace.growth, -sink[node] / mass[node]);
      }
    }
  }

  afterStep(size: number): void {
    this.isInTime = true;
    this.fed += this.space.nonlocal ? Infinity : size * this.pace.fed;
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
    const warnings = Array.from(this.inlets, (name) => {
      const which =
        name === "default" ? "a boundary that has the default, natural condition" : `the natural boundary "${name}"`;
      return `The flow enters through ${which}, where nothing says what it carries in. Give that boundary a value.`;
    });
    warnings.push(...this.space.warnings);
    if (this.raisedWeight > 0) {
      warnings.push(
        `To stay bounded, the steps raised θ (theta) to ${formatNumber(this.raisedWeight, 4)}. Above 0.5 they are first order; shorter steps need less.`,
      );
    }
    warnings.push(...this.smearing.warnings());
    const [low, high] = this.range();
    const margin =
      1e-6 * (max - min) +
      1e-8 * Math.min(Math.max(0, this.high - this.low), Math.max(-min, max)) +
      1e-12 * Math.max(-min, max);
    if (min < low - margin || max > high + margin) {
      const [reached, end] = low - min > max - high ? [min, low] : [max, high];
      const isNoise = Math.abs(end) < 1e-12 * Math.max(-min, max);
      warnings.push(
        `The result leaves its range: it reaches ${formatNumber(reached)}, and the true solution can't pass ` +
          `${formatNumber(isNoise ? 0 : end)}. Negative coefficients or long steps cause this; scheme.bounded prevents it.`,
      );
    }
    return warnings;
  }

  private range(): [number, number] {
    const [low, high] = [this.feeds.down ? -Infinity : this.low, this.feeds.up ? Infinity : this.high];
    // Growth keeps only the sign.
    return this.feeds.grows ? [low >= 0 ? 0 : -Infinity, high <= 0 ? 0 : Infinity] : [low, high];
  }

  private widen(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  /** A wall that the flow follows leaks a little where a curve is made of edges, so only a clear net inflow counts. */
  private findInlets(): void {
    const { space } = this;
    const { sides, outflows, rows, matrix, graph } = space;
    for (const { name, kind, edges, ends } of sides) {
      if (kind !== "natural" || this.inlets.has(name)) continue;
      const enters = edges.some((edge, k) => {
        const free = [ends[2 * k], ends[2 * k + 1]].find((node) => rows[node] !== Row.fixed);
        const [first, second] = outflows.get(edge) ?? [0, 0];
        if (free === undefined || Math.max(first, second) >= -1e-9 * Math.abs(matrix[graph.diagonal[free]]))
          return false;
        const [vx, vy] = space.beside("velocity", edge);
        return -(first + second) > 0.1 * Math.hypot(vx, vy) * Math.hypot(...halfNormal(space.mesh, edge));
      });
      if (enters) this.inlets.add(name);
    }
  }
}
