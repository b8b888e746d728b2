import { type OfState, valuesAt } from "../contracts/claim.ts";
import type { PricingProblem } from "../contracts/problem.ts";
import { assetsIn, Generator } from "../models/dynamics.ts";
import type { JumpIntegral, Resolution } from "./jumps/integral.ts";
import type { Chart, Layout } from "./layout.ts";
import { GridSheet } from "./value-grid.ts";

/** A problem whose factors are not the prices that jump brings its own integral. */
export interface GridProblem extends PricingProblem {
  jumpIntegral?(lines: readonly Float64Array[], resolution: Resolution): JumpIntegral;
}

/** One grid of a layout, with a problem on it. The solvers' time runs back from expiry. */
export class Level {
  /** How many times finer than the layout's coarsest grid it is. */
  readonly fineness: number;
  readonly lines: Float64Array[];
  readonly sizes: number[];
  readonly nodes: number;
  readonly chart: Chart;
  readonly problem: GridProblem;
  readonly layout: Layout;

  constructor(problem: GridProblem, layout: Layout, fineness: number) {
    this.problem = problem;
    this.layout = layout;
    this.fineness = fineness;
    this.lines = layout.axes.map((axis) => axis.lines(fineness));
    this.sizes = layout.stepSizes(fineness);
    this.nodes = this.lines.reduce((count, lines) => count * lines.length, 1);
    this.chart = layout.chart(problem.dynamics);
  }

  /** Roughly the time that solving takes, in implicit steps of one node. */
  get work(): number {
    const { dynamics, claim } = this.problem;
    const perStep = this.layout.isExplicit
      ? 0.1
      : (this.lines.length === 1 ? 0.1 : 1) * (claim.floor || dynamics.variesInTime ? 3 : 1);
    const forJumps = dynamics.jumps ? (this.lines.length === 1 ? 15 : 2) : 1;
    return this.nodes * (5 + perStep * forJumps * this.sizes.length);
  }

  /** A function of the state as one of the coordinates, at a time from today. */
  inChart(f: OfState, time: number): OfState {
    const state = new Float64Array(2);
    return (x, y) => {
      this.chart.state(x, y, time, state);
      return f(state[0], state[1]);
    };
  }

  /** Its values on the nodes. */
  sample(f: OfState, time: number): Float64Array {
    return valuesAt(f, this.states(time));
  }

  /** Each factor's values on the nodes, at a time from today. */
  states(time: number): Float64Array[] {
    const [xs, ys = Float64Array.of(0)] = this.lines;
    const [first, second, state] = [this.nodes, this.nodes, 2].map((length) => new Float64Array(length));
    for (let j = 0, node = 0; j < ys.length; j++) {
      for (let i = 0; i < xs.length; i++, node++) {
        this.chart.state(xs[i], ys[j], time, state);
        first[node] = state[0];
        second[node] = state[1];
      }
    }
    return [first, second];
  }

  /** The steps and the events between them, as the solvers take them. */
  time() {
    const { dynamics, claim } = this.problem;
    const assets = assetsIn(dynamics).length;
    const events = claim.events.map(({ time, apply }) => ({
      time: claim.expiry - time,
      apply: (values: Float64Array) => apply(new GridSheet(values, this.lines, assets, (f) => this.sample(f, time))),
    }));
    // Crank–Nicolson lets a moving exercise boundary ring. BDF2 can't take an average, whose drift is singular today.
    const damps = claim.floor && !dynamics.factors[1]?.isAverage;
    return { end: claim.expiry, sizes: this.sizes, scheme: damps ? "bdf2" : "crank-nicolson", events } as const;
  }

  /** A bound as the solvers take it. */
  bound(f: OfState | undefined): Float64Array | ((x: number, y: number, t: number) => number) | undefined {
    if (!f || !this.chart.moves) return f && this.sample(f, 0);
    const state = new Float64Array(2);
    return (x, y, t) => {
      this.chart.state(x, y, this.problem.claim.expiry - t, state);
      return f(state[0], state[1]);
    };
  }

  /** The equation at a point. On the sides of the grid the value is linear across them, so nothing diffuses that way. */
  coefficients(): (x: number, y: number, t: number) => Generator {
    const out = new Generator();
    const [xs, ys = Float64Array.of(0)] = this.lines;
    const { expiry } = this.problem.claim;
    return (x, y, t) => {
      this.chart.generator(x, y, Math.max(0, expiry - t), out);
      if (x === xs[0] || x === xs[xs.length - 1]) out.xx = out.xy = 0;
      if (y === ys[0] || y === ys[ys.length - 1]) out.yy = out.xy = 0;
      return out;
    };
  }
}
