import type { Curvature, Mesh, PeriodicSides, Point } from "trivol/mesh";
import type { LinearSolver, Nonlocal, SparsePattern, StepOptions, TimeOptions as Stepping } from "#numerics";
import type { SolverOptions } from "#sparse";

/**
 * A number, an array with a value for each node, or a function of position and time.
 * A function that declares only `(x)` or `(x, y)` is constant in time. A default or rest parameter counts as time.
 */
export type Scalar = number | Float64Array | ((x: number, y: number, t: number) => number);

/** Two components, or a function that returns both. */
export type Vector = readonly [Scalar, Scalar] | ((x: number, y: number, t: number) => readonly number[]);

/** One scalar for the same diffusion in every direction, a symmetric 2 by 2, its `[xx, xy, yy]`, or a function that returns one. */
export type Tensor =
  | Scalar
  | readonly [readonly [Scalar, Scalar], readonly [Scalar, Scalar]]
  | readonly [Scalar, Scalar, Scalar]
  | ((x: number, y: number, t: number) => readonly (readonly number[])[])
  | ((x: number, y: number, t: number) => readonly [number, number, number]);

/** The coefficients of the equation. A missing one is zero, but c is 1. */
export interface Coefficients {
  /** c */
  capacity?: Scalar;
  /** D */
  diffusion?: Tensor;
  /** V */
  velocity?: Vector;
  /** r */
  decay?: Scalar;
  /** f */
  source?: Scalar;
}

/**
 * What holds on a boundary with outward normal n.
 * - `natural`: n·D∇u = 0, and the flow carries u across.
 * - `tangential`: the equation itself, less its derivatives along n.
 * - `value`: u is given. This wins at a corner.
 * - `flux`: n·D∇u is given, so a positive one flows in.
 * - `totalFlux`: n·(D∇u − V u) is given, so 0 is a closed wall.
 * - `robin`: n·D∇u = coefficient · (ambient − u).
 * - `resistance`, on an inner line: u jumps by this times the flux across, and `Infinity` is a wall. The solution
 *   then lies on the mesh cut along the line.
 */
export type BoundaryCondition =
  | "natural"
  | "tangential"
  | { value: Scalar }
  | { flux: Scalar }
  | { totalFlux: Scalar }
  | { resistance: Scalar }
  | { robin: { coefficient: Scalar; ambient: Scalar } };

/** Bounds that u is held within. A bound may be infinite where it does not apply. */
export interface Constraints {
  /** Default: none. */
  lower?: Scalar;
  /** Default: none. */
  upper?: Scalar;
  /**
   * L in the penalty A_i L (bound − u_i) / Δt, which acts where u_i is past its bound. Δt is 1 when steady. By default
   * there is none, and an active set holds the bounds exactly.
   */
  penalty?: number;
  /** The mean of u over the domain. It sets the level of a steady problem that has only fluxes. */
  mean?: number;
}

/** A source at one point, which need not be a node. About an axis it is a ring, unless it lies on the axis. */
export interface PointSource {
  /** `[x, y]` */
  at: Point;
  /** What it adds to ∫ c u in unit time. */
  rate: Scalar;
}

/** How space is discretised. */
export interface SchemeOptions {
  /**
   * `linear`, the default, is of second order. `quadratic` is of third to fourth order on the same nodes; of the other
   * options it takes only `convection`, as `limited` or `central`.
   */
  reconstruction?: "linear" | "quadratic";
  /** Default: `centroid`. */
  cells?: "centroid" | "bisector";
  /** Default: `limited`. */
  convection?: "limited" | "central" | "upwind";
  /** Default: `smooth`. */
  limiter?: "smooth" | "van-leer";
  /**
   * Which of the faces that the flow leaves by are limited: all (`outflow`, the thesis's (4.11)), those whose central
   * coefficient is `negative` (its (4.20)), or by default those where the flow is `dominant` over diffusion of either sign.
   */
  limitWhere?: "dominant" | "negative" | "outflow";
  /** Limits what negative coefficients contribute, so that they cause no overshoot on any mesh. */
  bounded?: boolean;
}

/** The data of an equation that may change while the mesh and the scheme stay. */
export interface EquationData extends Coefficients {
  /** Coefficients that differ in the mesh's named regions. Where regions overlap, the later entry wins. */
  regions?: Readonly<Record<string, Coefficients>>;
  /** Conditions by the mesh's boundary names; `default` is for every other boundary edge. */
  boundary?: Readonly<Record<string, BoundaryCondition>>;
  /** Bounds that u is held within. */
  constraints?: Constraints;
  /** Sources at points, beside f. */
  pointSources?: readonly PointSource[];
  /** A source beside f that depends on all of u, such as an integral. It is as implicit as the rest. */
  nonlocal?: Nonlocal;
}

/** An equation in space, and the scheme for it. */
export interface Equation extends EquationData {
  /**
   * `nonconservative`, the default: c u_t = (D∇)·∇u − V·∇u − r u + f.
   * `conservative`: c u_t = ∇·(D∇u) − ∇·(V u) − r u + f.
   */
  form?: "nonconservative" | "conservative";
  /** Default: `planar`. With `axisymmetric`, x is the radius, and integrals and fluxes are over the solid. */
  coordinates?: "planar" | "axisymmetric";
  /** Pairs of boundaries on which u repeats. One must be a shift of the other, node for node: see `matchSides`. */
  periodic?: PeriodicSides;
  /** How space is discretised. */
  scheme?: SchemeOptions;
}

export type { Nonlocal, StepOptions } from "#numerics";

/** A time that a step lands on exactly. */
export interface TimeEvent {
  readonly time: number;
  /** Changes the values at the nodes of `mesh` in place. The stepping then restarts, as it starts. */
  readonly apply?: (values: Float64Array, time: number, mesh?: Mesh) => void;
}

/** How to step from t = 0 to `end`. Give one of `steps`, `sizes` and `tolerance`, unless the problem has a tolerance. */
export interface TimeOptions extends Stepping {
  events?: readonly TimeEvent[];
}

/** The absolute errors allowed at the final time. Only those that are named count. */
export interface Tolerance {
  /** In the root mean square over the domain. */
  field?: number;
  /** In each of `probes`. */
  probes?: number;
  /** In the flow through each named boundary, and across each named inner line. */
  fluxes?: number;
  /** In each of `integrals`. */
  integrals?: number;
  /** The most nodes that a mesh may have. Default: 500,000. */
  maxNodes?: number;
}

/** One mesh on the way to a tolerance, and the answer on it. */
export interface Round {
  readonly nodes: number;
  readonly steps: number;
  /** Of the figure that is furthest from its tolerance. */
  readonly estimate: number;
  readonly seconds: number;
  readonly mesh: Mesh;
  /** With several unknowns, those of the first. */
  readonly values: Float64Array;
  /** With several unknowns, the values of each. */
  readonly unknowns?: Readonly<Record<string, Float64Array>>;
}

/** How each step's equations are solved. `tolerance` is the error allowed, as a share of the variation of u: 1e-10 by default. */
export interface NewtonOptions extends SolverOptions {
  /** The most nonlinear iterations in one step. Default: 5,000. */
  readonly maxNewtonIterations?: number;
  /** Makes the linear solver, in place of the built-in one. */
  readonly create?: (pattern: SparsePattern) => LinearSolver;
}

/** An equation with its start, to be stepped by the caller. */
export interface Evolution extends Equation {
  /** u at t = 0; for a steady problem, the first guess. Default: 0. */
  initial?: Scalar;
  /** How each step is taken. */
  time?: StepOptions;
  /** Tolerances and limits of the nonlinear and linear iterations. */
  solver?: NewtonOptions;
  /** Checked before each step and each nonlinear iteration; its reason is thrown. */
  signal?: { throwIfAborted(): void };
}

/** What is integrated, given a place, the final time, and u there. */
export type Integrand = (x: number, y: number, t: number, u: number) => number;

/** An integral over the domain, or `over` one of the mesh's named regions or boundaries. */
export type Integral = number | Integrand | { readonly of: number | Integrand; readonly over?: string };

/** A straight line, along which u is read at equal steps. */
export interface Line {
  readonly from: Point;
  readonly to: Point;
  /** Both ends count. Default: 101. */
  readonly points?: number;
}

/** An equation with its conditions and the scheme to solve it by. */
export interface Problem extends Evolution {
  /** Absent for a steady problem. */
  time?: TimeOptions;
  /** Points at which to read the solution, by name. */
  probes?: Readonly<Record<string, Point>>;
  /** Integrals to take at the final time, by name. */
  integrals?: Readonly<Record<string, Integral>>;
  /** Lines along which to read the solution at the final time, by name. */
  lines?: Readonly<Record<string, Line>>;
  /** Refines the mesh and the steps until the estimated errors are below this. A number is for the field and each probe. */
  tolerance?: number | Tolerance;
  /** With a tolerance, called after each round. */
  onRound?: (round: Round) => void;
  /** Called after each time step and its events. With a tolerance, each round starts again from `steps` 0. */
  onStep?: (state: StepState) => void;
}

/** The solution after a time step. `values` is reused by the next step: copy it to keep it. */
export interface StepState {
  readonly time: number;
  readonly steps: number;
  readonly values: Float64Array;
  /** With a tolerance: the mesh of this round. With a resistance: the mesh cut along it, which `values` lie on. */
  readonly mesh?: Mesh;
  /** With the quadratic scheme: its field at a point of the mesh, as `values` stand. */
  at?(x: number, y: number): number;
  /** With the quadratic scheme: what files and views need to show the field of `values`, or of others. */
  curvature?(values?: Float64Array): Curvature;
}
