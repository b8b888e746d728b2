import { knockedOutValue, type OfState, valuesAt } from "../contracts/claim.ts";
import type { PricingProblem } from "../contracts/problem.ts";
import { assetsIn } from "../models/dynamics.ts";
import type { Jet } from "../results/valuation.ts";
import type { CoordinateMap } from "./coordinates.ts";
import { eventsOn, modelTime } from "./dates.ts";
import { type Equation, equationOf, type Field } from "./equation.ts";
import type { JumpIntegral, Resolution } from "./jumps/integral.ts";
import type { Layout } from "./layout.ts";
import { TensorValueGrid } from "./value-grid.ts";

/** A problem whose factors are not the prices that jump brings its own integral. */
export interface GridProblem extends PricingProblem {
  jumpIntegral?(lines: readonly Float64Array[], resolution: Resolution): JumpIntegral;
}

/** The problem that is solved, which need not be in the model's own factors. */
export interface Setup extends GridProblem {
  /** The price at these values of the model's factors, given the solution at any state of the problem. */
  read(solved: (state: readonly number[]) => Jet, spots: readonly number[]): Jet;
}

/** One grid of a layout, with a problem on it. The solvers' time runs back from expiry. */
export class Level {
  /** How many times finer than the layout's coarsest grid it is. */
  readonly fineness: number;
  readonly lines: Float64Array[];
  readonly sizes: number[];
  readonly nodes: number;
  readonly coordinates: CoordinateMap;
  readonly problem: GridProblem;
  readonly layout: Layout;

  constructor(problem: GridProblem, layout: Layout, fineness: number) {
    this.problem = problem;
    this.layout = layout;
    this.fineness = fineness;
    this.lines = layout.axes.map((axis) => axis.lines(fineness));
    this.sizes = layout.stepSizes(fineness);
    this.nodes = this.lines.reduce((count, lines) => count * lines.length, 1);
    this.coordinates = layout.coordinates(problem.dynamics);
  }

  /** Roughly the time that solving takes, in implicit steps of one node. */
  get work(): number {
    const { dynamics, claim } = this.problem;
    const perStep =
      this.layout.isExplicit || this.layout.alternates
        ? 0.1
        : (this.lines.length === 1 ? 0.1 : 1) * (claim.floor || dynamics.variesInTime ? 3 : 1);
    const forJumps = dynamics.jumps ? (this.lines.length === 1 ? 15 : 2) : 1;
    return this.nodes * (5 + perStep * forJumps * (this.layout.isStaged ? 5 : 1) * this.sizes.length);
  }

  /** The values of a function of the state on the nodes, at a time from today. */
  sample(f: OfState, time: number): Float64Array {
    return valuesAt(f, this.states(time));
  }

  /** Each factor's values on the nodes, at a time from today. */
  states(time: number): Float64Array[] {
    const [xs, ys = Float64Array.of(0)] = this.lines;
    if (this.coordinates.statesOn) return this.coordinates.statesOn(xs, ys, time);
    const [first, second, state] = [this.nodes, this.nodes, 2].map((length) => new Float64Array(length));
    for (let j = 0, node = 0; j < ys.length; j++) {
      for (let i = 0; i < xs.length; i++, node++) {
        this.coordinates.state(xs[i], ys[j], time, state);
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
    const events = eventsOn(
      claim,
      (values, time) => new TensorValueGrid(values, this.lines, assets, (f) => this.sample(f, time)),
      Boolean(claim.floor),
    );
    // Crank–Nicolson lets a moving exercise boundary ring. BDF2 can't take an average, whose drift is singular today.
    const damps = claim.floor && !dynamics.factors[1]?.isAverage;
    const scheme = this.layout.isStaged ? "fourth-order" : damps ? "bdf2" : "crank-nicolson";
    return { end: claim.expiry, sizes: this.sizes, scheme, events } as const;
  }

  /** The floor and the cap, as values on the nodes or as fields in the solver's own form. */
  constraints<T>(adapt: (bound: Field<number>) => T) {
    const { floor, cap, expiry } = this.problem.claim;
    const state = new Float64Array(2);
    const [lower, upper] = [floor, cap].map((f) => {
      if (!f || !this.coordinates.moves) return f && this.sample(f, 0);
      return adapt((x, y, t) => {
        this.coordinates.state(x, y, expiry - t, state);
        return f(state[0], state[1]);
      });
    });
    return { lower, upper };
  }

  /** The conditions at the two ends of each axis. */
  ends<const Far>(far: Far) {
    const paid = knockedOutValue(this.problem.claim);
    const wall = { value: paid ? this.sample(paid, 0) : 0 };
    return this.layout.axes.map(({ walls }) => walls.map((isWall) => (isWall ? wall : far)));
  }

  /** With `linearSides`, the value is linear across the sides of the grid, so nothing diffuses that way. */
  equation({ linearSides = true } = {}): Equation {
    const [xs, ys = Float64Array.of(0)] = this.lines;
    const { dynamics, claim } = this.problem;
    return equationOf((x, y, t, out) => {
      this.coordinates.generator(x, y, modelTime(claim.expiry, t), out);
      if (!linearSides) return;
      if (x === xs[0] || x === xs[xs.length - 1]) out.xx = out.xy = 0;
      if (y === ys[0] || y === ys[ys.length - 1]) out.yy = out.xy = 0;
    }, dynamics);
  }
}
