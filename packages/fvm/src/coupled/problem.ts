import type { Mesh, Point } from "trivol/mesh";
import type {
  BoundaryCondition,
  Equation,
  Evolution,
  Integral,
  Integrand,
  Problem,
  Scalar,
  StepState,
  Tensor,
  TimeOptions,
  Vector,
} from "../problem/problem.ts";
import type { ErrorEstimate, Solution } from "../results/solution.ts";

/** A datum that depends on the unknowns. */
export interface Nonlinear {
  /** What it reads: unknowns by name, and their derivatives as in `dx(u)` and `dy(u)`. A lone unknown is called `u`. */
  readonly uses: readonly string[];
  /** `values` holds what it uses, in that order. */
  readonly value: (x: number, y: number, t: number, values: Float64Array) => number;
  /** Writes its derivative by each of those to `out`. Without it they are found by differences. */
  readonly derivative?: (x: number, y: number, t: number, values: Float64Array, out: Float64Array) => void;
  /** A part that is added to `value` and uses no unknown. In a source or a flux it is integrated like other data. */
  readonly plus?: Scalar;
  /** What it divides by, as functions of the same values. Each keeps its first sign, so that no step passes a pole. */
  readonly divisors?: readonly ((values: Float64Array) => number)[];
  /** Its parts that depend on t and on no unknown. Steps land on the times at which they switch. */
  readonly timeParts?: readonly ((x: number, y: number, t: number) => number)[];
}

/** A datum that may depend on the unknowns. */
export type Law = Scalar | Nonlinear;

/** Coefficients that may depend on the unknowns. */
export interface NonlinearCoefficients {
  /** c in c u_t. With 0, the unknown has no time term. */
  capacity?: Law;
  /** In place of a capacity: the time term is the derivative of this, so that its integral is conserved. */
  storage?: Law;
  diffusion?: Tensor | Nonlinear | readonly [Law, Law, Law] | readonly [readonly [Law, Law], readonly [Law, Law]];
  /** `fluxOf` names another unknown, whose diffusive flux −D∇u carries this one. */
  velocity?: Vector | readonly [Law, Law] | { readonly fluxOf: string };
  decay?: Law;
  source?: Law;
}

/** A boundary condition whose flow may depend on the unknowns. A given value may not. */
export type NonlinearCondition =
  BoundaryCondition | { flux: Law } | { totalFlux: Law } | { robin: { coefficient: Law; ambient: Law } };

/** The equation of one unknown, with its conditions. */
export interface Unknown extends NonlinearCoefficients, Pick<Equation, "form" | "scheme" | "constraints"> {
  regions?: Readonly<Record<string, NonlinearCoefficients>>;
  boundary?: Readonly<Record<string, NonlinearCondition>>;
  /** Sources at points. A rate may depend on the unknowns there. */
  pointSources?: readonly { at: Point; rate: Law }[];
  /** Its value at t = 0; for a steady problem, the first guess. Default: 0. */
  initial?: Scalar;
}

/** An integral whose integrand may use any of the unknowns and their gradients. */
export type NonlinearIntegral =
  Integral | Nonlinear | { readonly of: number | Integrand | Nonlinear; readonly over?: string };

/** A problem in one unknown, `u`, whose data depend on it. */
export interface NonlinearProblem extends Unknown, Omit<Problem, keyof Unknown | "nonlocal" | "integrals"> {
  integrals?: Readonly<Record<string, NonlinearIntegral>>;
}

/** The values of each unknown, by name. */
export type ValuesByName = Readonly<Record<string, Float64Array>>;

/** The state of several unknowns after a time step. The arrays are reused by the next step: copy them to keep them. */
export interface CoupledState {
  readonly time: number;
  readonly steps: number;
  readonly unknowns: Readonly<Record<string, StepState>>;
}

/** The equations of several unknowns, in space. */
export interface CoupledEquation extends Pick<Equation, "coordinates" | "periodic"> {
  unknowns: Readonly<Record<string, Unknown>>;
}

/** Several unknowns that their caller advances. */
export interface CoupledEvolution extends CoupledEquation, Pick<Evolution, "time" | "solver" | "signal"> {}

/** One unknown, `u`, whose data depend on it, and which its caller advances. */
export interface NonlinearEvolution extends Unknown, Omit<CoupledEvolution, "unknowns"> {}

/** The entries of an unknown that an update may replace. */
export type UnknownData = Omit<Unknown, "form" | "scheme" | "initial">;

/** Several unknowns that are solved together. */
export interface CoupledProblem extends Omit<NonlinearProblem, keyof Unknown | "time" | "onStep"> {
  unknowns: Readonly<Record<string, Unknown>>;
  /** Absent for a steady problem. An event changes the values of any unknown in place. */
  time?: Omit<TimeOptions, "events"> & {
    events?: readonly {
      readonly time: number;
      readonly apply?: (values: ValuesByName, time: number, mesh: Mesh) => void;
    }[];
  };
  /** Called after each time step and its events; and at the start, if some unknown has no time term. */
  onStep?: (state: CoupledState) => void;
}

/** The solution of several unknowns at the final time. */
export interface CoupledSolution
  extends Pick<Solution, "mesh" | "time" | "steps" | "newtonIterations" | "linearIterations" | "rounds" | "integrals"> {
  /** With a tolerance: the errors of the integrals. Each unknown has the rest. */
  readonly errorEstimate?: Pick<ErrorEstimate, "integrals">;
  readonly unknowns: Readonly<Record<string, Solution>>;
  /** Those of every unknown, each with its name. */
  readonly warnings: readonly string[];
}
