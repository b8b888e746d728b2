// What solving a case takes and gives.
import type { Balance, LineValues, Problem, Solution, StepState } from "trivol/fvm";
import type { MeshReport } from "trivol/mesh";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import type { CaseView } from "../view/case-view.ts";
import type { DiagnosticsReport } from "./diagnostics.ts";
import type { ProbeHistory } from "./probes.ts";
import type { Snapshot, SnapshotListener } from "./snapshots.ts";

/** What a case needs from its surroundings, and what to take from the run. */
export interface SolveCaseOptions extends MeshCaseOptions {
  /** Called after each time step, with the time at which the run ends. With a tolerance, each round starts again at t = 0. */
  onStep?: (state: StepState, end: number) => void;
  /** With a tolerance, called after each round. */
  onRound?: (round: RoundReport) => void;
  /**
   * Called for the times in `time.snapshots`, or else for up to 51 spread over the run; once if it is steady. With a
   * tolerance, the calls come when the last round is over, and the values lie on its mesh.
   */
  onSnapshot?: SnapshotListener;
  /** Keeps snapshots for the time slider of `view()`, thinned to 1.5 million values. */
  frames?: boolean;
  /** Adds `diagnostics` to the report, and the gradient and the Péclet number to `derived`. */
  diagnostics?: boolean;
  /** Stops the run, which throws the signal's reason. */
  signal?: Problem["signal"];
}

/** One mesh that was solved on, on the way to a tolerance. */
export interface RoundReport {
  /** Of its mesh. */
  nodes: number;
  /** The time steps taken on it. */
  steps: number;
  /** The estimated error of the quantity that is furthest from its tolerance. */
  estimate: number;
  /** For this round alone. */
  seconds: number;
}

/** The figures of one of several unknowns. */
export type UnknownReport = Pick<
  SolveReport,
  | "min"
  | "max"
  | "integral"
  | "probes"
  | "fluxes"
  | "crossings"
  | "lines"
  | "balance"
  | "error"
  | "errorEstimate"
  | "active"
  | "diagnostics"
  | "history"
>;

/**
 * The figures of a solved case at its final time, as `trivol solve --json` prints them. With several unknowns, those of
 * u are the first one's.
 */
export interface SolveReport {
  /** The size and shape of the mesh that gave the answer. */
  mesh: MeshReport;
  /** The least u at a node. */
  min: number;
  /** The greatest u at a node. */
  max: number;
  /** Of u over the domain. */
  integral: number;
  /** u at each probe, by name. */
  probes: Record<string, number>;
  /** The total flow into the domain through each boundary. */
  fluxes: Record<string, number>;
  /** Present when the mesh has named inner lines: the flow across each, from its left to its right as it was drawn. */
  crossings?: Record<string, number>;
  /** Present when the case has `integrals`. */
  integrals?: Record<string, number>;
  /** Present when the case has `lines`. */
  lines?: Record<string, LineValues>;
  /** Where ∫ c u came from and went. */
  balance: Balance;
  /** Present when the case has `exact`. A solve always gives `rms`; a report that was stored may lack it. */
  error?: { max: number; l2: number; rms?: number };
  /** Present when the case has `tolerance`: the estimated error of what that names. */
  errorEstimate?: {
    field?: number;
    probes?: Record<string, number>;
    fluxes?: Record<string, number>;
    integrals?: Record<string, number>;
  };
  /** Present when the case has `tolerance`. */
  rounds?: RoundReport[];
  /** Present when the case has `constraints`: how many nodes each bound holds. */
  active?: { lower: number; upper: number };
  /** Present when asked for. */
  diagnostics?: DiagnosticsReport;
  /** The time steps taken. */
  steps: number;
  /** Over the whole run. */
  newtonIterations: number;
  /** Over the whole run. */
  linearIterations: number;
  /** For checking, meshing and solving. */
  seconds: number;
  /** Present when the case has `time` and `probes`. */
  history?: ProbeHistory;
  /** Present when the case has `unknowns`: the figures of each. */
  unknowns?: Record<string, UnknownReport>;
}

/** The outcome of `solveCase`. */
export interface SolvedCase {
  /** As `solve` in `trivol/fvm` gives it. With several unknowns, it is the first one's. */
  solution: Solution;
  /** Present when the case has `unknowns`: the solution of each. */
  unknowns?: Readonly<Record<string, Solution>>;
  /** As `trivol solve --json` prints it. */
  report: SolveReport;
  /** Nodal fields beside u: `active` with constraints; `gradient_x`, `gradient_y` and `peclet` with diagnostics. With several unknowns, each starts with the name of its own, as `salt_active`. */
  derived: Record<string, Float64Array>;
  /** The equation that was solved, in symbols. Several have a line each. */
  equation: string;
  /** From reading the case, making the mesh and solving. */
  warnings: string[];
  /** u less `exact` at each node: at the final time, or else in one of the run's snapshots. */
  errors(snapshot?: Snapshot): ErrorFields;
  /** The solution, its error and its coefficients, for `trivol/viz`. */
  view(): CaseView;
}

/** The errors of a solution at one time. */
export interface ErrorFields {
  /** `error` if the case has `exact`; with several unknowns, `NAME_error` for each that has. Every value is finite. */
  fields: Record<string, Float64Array>;
  /** By its name, each field that is left out because `exact` is not finite at some node, and the first such place. */
  omitted: Record<string, string>;
}
