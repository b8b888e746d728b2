import type { Linearisation } from "#numerics";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import type { Data, DataKey } from "../problem/data.ts";
import type { Scrutiny } from "../problem/integration/resolution.ts";
import type { Scheme } from "../problem/scheme.ts";

/** What every term is made from. An update of the equation replaces `data`. */
export interface Setting {
  readonly dual: DualMesh;
  readonly scheme: Scheme;
  readonly data: Data;
  readonly scrutiny: Scrutiny;
  /** What the data made doubtful. */
  readonly warnings: Set<string>;
}

/** The rows mass_i du_i/dt = Σ_j matrix_ij (u_j − u_i) − sink_i u_i + load_i. Terms leave the matrix's diagonal alone. */
export interface Rows {
  readonly mass: Float64Array;
  readonly matrix: Float64Array;
  readonly sink: Float64Array;
  readonly load: Float64Array;
  /** For a boundary node, the length over which a given flux acts on it, where that is not half of each edge. */
  readonly fluxLength: Map<number, (halfEdge: number) => number>;
}

/** The rows while the terms add to their matrix, with the coefficients at time t. */
export interface Assembly extends Rows, Setting {
  readonly t: number;
  /** D or V at every node, or once for all if it is uniform. */
  nodal(key: "diffusion" | "velocity"): Float64Array;
}

/** A solution's values at time t, and what their rounding dropped. */
export interface State {
  readonly values: Float64Array;
  readonly remainder: Float64Array;
  readonly t: number;
}

/** A nonlinear part of F. */
export interface Correction {
  /** Whether there is nothing to correct. */
  readonly isEmpty: boolean;
  addResidual(u: Float64Array, out: Float64Array): void;
  /**
   * Subtracts its derivative from a matrix on the edge graph, and lags what would reach past the graph. For Picard's
   * matrix it is written as Σ a_ij (u_j − u_i) instead, with coefficients that keep the whole row positive.
   */
  subtractJacobian(u: Float64Array, kind: Linearisation, values: Float64Array): void;
  /** Adds to each node the most that those coefficients can sum to, whatever u is. */
  addWorstOutflow(outflow: Float64Array): void;
}

/** One term of the equation. It has only the members that it needs. */
export interface Term {
  /** A part is made again only when these data vary in time, or are replaced. */
  readonly dependsOn?: { readonly matrix?: readonly DataKey[]; readonly load?: readonly DataKey[] };
  /** Adds to `mass`, `matrix` and `sink`. */
  addMatrix?(assembly: Assembly): void;
  addLoad?(rows: Rows, t: number): void;
  /** What the last `addMatrix` left to be computed from u. */
  readonly correction?: Correction;
  /** Adds a part of F that has no place in the matrix, the load or the Jacobian. */
  addResidual?(rows: Rows, u: Float64Array, t: number, out: Float64Array): void;
  /** Tells the rate at which it adds to ∫ c u inside the domain, and under which entry of the balance. */
  account?(state: State, book: (entry: "sources" | "decay" | "bounds" | "stored", rate: number) => void): void;
  /** Tells the flow that it brings in through each boundary edge. */
  inflows?(state: State, add: (edge: number, flow: number) => void): void;
}

/** Subtracts a (u_j − u_i) from a matrix, given the entries (i, j) and (i, i). */
export function subtractLink(values: Float64Array, entry: number, diagonal: number, a: number): void {
  values[entry] -= a;
  values[diagonal] += a;
}
