import type { OfState } from "../contracts/claim.ts";
import type { Dynamics, Generator } from "../models/dynamics.ts";
import type { Jet } from "../results/valuation.ts";

/** The coordinates in which a problem is solved. */
export interface CoordinateMap {
  /** Writes the state at the point (x, y) and the time t to `out`. */
  state(x: number, y: number, t: number, out: Float64Array): void;
  /** The same for every node of a grid, row by row and factor by factor, where that has a quicker way. */
  statesOn?(xs: Float64Array, ys: Float64Array, t: number): Float64Array[];
  /** The point of a state today. */
  point(state: readonly number[]): number[];
  /** Turns derivatives by the coordinates into derivatives by the factors, at a state today. */
  byFactors(jet: Jet, state: readonly number[]): Jet;
  /** The equation in these coordinates. */
  readonly generator: (x: number, y: number, t: number, out: Generator) => void;
  /** Whether the state at a point depends on the time. */
  readonly moves: boolean;
  /** Whether the state is other than linear in the coordinates. */
  readonly isCurved: boolean;
}

/** A function of the state as one of the coordinates, at a time from today. */
export function inCoordinates(map: CoordinateMap, f: OfState, time = 0): OfState {
  const state = new Float64Array(2);
  return (x, y) => {
    map.state(x, y, time, state);
    return f(state[0], state[1]);
  };
}

/** The first factor is its coordinate times exp(growth · t). */
export function forwardMap(dynamics: Dynamics, growth: number): CoordinateMap {
  return {
    moves: growth !== 0,
    isCurved: false,
    state(x, y, t, out) {
      out[0] = growth === 0 ? x : x * Math.exp(growth * t);
      out[1] = y;
    },
    point: (state) => [...state],
    byFactors: (jet) => jet,
    generator(x, y, t, out) {
      dynamics.generator(x, y, t, out);
      out.driftX -= growth * x;
    },
  };
}

/** A coordinate z as a function of one factor. */
export interface Coordinate {
  to(state: number): number;
  stateAt(z: number): number;
  /** The first derivative of z by the factor. */
  slope(state: number): number;
  /** The second. */
  bend(state: number): number;
}

/** Each of two factors has a coordinate of its own. */
export function separableMap(axes: readonly Coordinate[], dynamics: Dynamics): CoordinateMap {
  const [first, second] = axes;
  return {
    moves: false,
    isCurved: true,
    state(x, y, _t, out) {
      out[0] = first.stateAt(x);
      out[1] = second.stateAt(y);
    },
    point: (state) => axes.map((axis, k) => axis.to(state[k])),
    byFactors: (jet, state) => chainRule(jet, axes, state),
    // Itô's rule: D_ij gains z_i′ z_j′, and the drift of z_i is z_i′ drift_i + z_i″ D_ii.
    generator(x, y, t, out) {
      const stateX = first.stateAt(x);
      const stateY = second.stateAt(y);
      const slopeX = first.slope(stateX);
      const slopeY = second.slope(stateY);
      dynamics.generator(stateX, stateY, t, out);
      out.driftX = slopeX * out.driftX + first.bend(stateX) * out.xx;
      out.driftY = slopeY * out.driftY + second.bend(stateY) * out.yy;
      out.xx *= slopeX * slopeX;
      out.xy *= slopeX * slopeY;
      out.yy *= slopeY * slopeY;
    },
  };
}

export const logarithm = { slope: (state: number) => 1 / state, bend: (state: number) => -1 / state ** 2 };

/** From derivatives by a coordinate for each factor to derivatives by the factors. */
export function chainRule(
  { value, gradient, hessian }: Jet,
  axes: readonly Pick<Coordinate, "slope" | "bend">[],
  state: readonly number[],
): Jet {
  const slopes = axes.map((axis, k) => axis.slope(state[k]));
  return {
    value,
    gradient: slopes.map((slope, i) => slope * gradient[i]),
    hessian: hessian.map((row, i) =>
      row.map((entry, j) => slopes[i] * slopes[j] * entry + (i === j ? axes[i].bend(state[i]) * gradient[i] : 0)),
    ),
  };
}
