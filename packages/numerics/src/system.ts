import type { AddToEntry, SparsePattern } from "./linear.ts";
import type { NonlinearStorage } from "./nonlinear-storage.ts";
import type { NonlocalTerm } from "./nonlocal.ts";

/** A symmetric pattern with sorted columns, in which each node has an entry for itself. */
export interface NodePattern extends SparsePattern {
  /** For each node i, the entry (i, i). */
  readonly diagonal: Int32Array;
}

/** Rows Σ_j matrix_ij (u_j − u_i) − sink_i u_i. The diagonal of `matrix` is what the others and the sink imply. */
interface LinearRows {
  readonly pattern: NodePattern;
  readonly matrix: Float64Array;
  readonly sink: Float64Array;
}

/** The least and the greatest value of each node. Either may be infinite. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** If present, a node may pass its bound, and is pulled back by this times the distance, over Δt. */
  readonly penalty?: Float64Array;
}

/** An unknown whose level is set by its mean. */
export interface GivenMean {
  readonly value: number;
  /** Each row's share of a uniform source of that unknown. */
  readonly spread: Float64Array;
  /** Its mean in a vector of all the unknowns. */
  of(u: Float64Array): number;
}

/** `newton` is the derivative. `picard` freezes each nonlinear part as positive coefficients, which is slower and surer. */
export type Linearisation = "newton" | "picard";

/**
 * An equation that is discrete in space, d S(u) / dt = F(u) at the nodes that are not fixed, where
 *
 *     S(u) = mass ∘ u + coupling        F(u) = matrix · u + load + nonlinear parts
 *
 * This is all that the steppers and Newton's method see. They read its arrays, and never write to them.
 */
export interface System extends LinearRows {
  /** It may be replaced by a wider one when the matrix changes. */
  readonly pattern: NodePattern;
  readonly mass: Float64Array;
  readonly load: Float64Array;
  /** The nodes whose values are given, and a 1 for each of them. */
  readonly fixed: Int32Array;
  readonly isFixed: Uint8Array;
  /** Counts the changes of everything but the load, and of anything. */
  readonly matrixVersion: number;
  readonly version: number;
  /** Whether the Jacobian is the same for every u. */
  readonly hasConstantJacobian: boolean;
  /** A part of F that the Jacobian leaves out. */
  readonly nonlocal: NonlocalTerm | undefined;
  /** Whether steps must keep every coefficient positive, by raising θ, and not just be stable. */
  readonly keepsPositive?: boolean;

  /** Takes the coefficients at time t. */
  moveTo(t: number): void;
  /** Sets the fixed nodes of u to their values at time t. */
  fixValues(u: Float64Array, t: number): void;
  boundsAt(t: number): Bounds | undefined;
  /** out = F(u), at the present coefficients. Only a nonlocal term reads t. */
  residual(u: Float64Array, t: number, out: Float64Array): void;
  /** out = shift · ∂S/∂u − ∂F/∂u */
  jacobian(u: Float64Array, shift: number, kind: Linearisation, out: Float64Array): void;
  /**
   * Tells how Newton's Jacobian has changed since it was last written or amended, where it has by much, for the u of the
   * last residual. If that is not known or is too much, it returns false, and the Jacobian must be written again.
   */
  amendJacobian?(add: AddToEntry): boolean;
  /** out += factor · coupling(u), where the mass is not lumped. The coupling of a constant is zero. */
  addCoupledStorage?(u: Float64Array, factor: number, out: Float64Array): void;
  /** Present if the coefficients depend on u: how many unknowns each node has. They are interleaved. */
  readonly unknowns?: number;
  /** Then: the storage that is not linear, whether the Jacobian leaves something out, and the ranges of a u in words. */
  readonly storage?: NonlinearStorage;
  readonly hasLaggedJacobian?: boolean;
  /** Whether, at the last Jacobian, some law made u grow faster than the step can follow. A root there is a false one. */
  readonly isOutrun?: boolean;
  describe?(u: Float64Array): string;
  readonly means?: readonly GivenMean[];
  /** Gives the rows that stand for one value, as on periodic sides, their mean. */
  join?(u: Float64Array): void;
  /** ∂S/∂u on the pattern, with the nonlinear storage. F must last have been evaluated at u. */
  storageJacobian?(u: Float64Array): Float64Array;
  /** Where the stencil is wide, something near the Jacobian on a narrow one that never changes, to precondition it. */
  readonly narrow?: { readonly pattern: NodePattern; jacobian(shift: number, out: Float64Array): void };
  /** Offers the memory that only speeds it up to others. It stays usable. */
  release?(): void;
  /** The longest explicit step that is stable, or that `keepsPositive`. */
  explicitStep(): number;

  /** Whether the nonlinear parts may take most of some row's diagonal, which spoils the Jacobian's own factors. */
  losesDominance?(shift: number): boolean;
  /** Whether u is so large in a corner of the domain that a norm is blind to the rest. */
  hasFarField?(u: Float64Array): boolean;
  /** How many times more digits the reported flows need than u does, if that is clearly more than `known`. */
  faintness?(u: Float64Array, rightSide: Float64Array, variation: number, known: number): number;
}

/** One row of matrix · v. It is summed in differences, so that a constant is exact however large it is. */
export function rowTimes({ pattern, matrix, sink }: LinearRows, node: number, v: Float64Array): number {
  const { rowStart, columns } = pattern;
  let sum = -sink[node] * v[node];
  for (let k = rowStart[node]; k < rowStart[node + 1]; k++) sum += matrix[k] * (v[columns[k]] - v[node]);
  return sum;
}

/** out = matrix · u + load, in differences. */
export function linearResidual(rows: LinearRows & Pick<System, "load">, u: Float64Array, out: Float64Array): void {
  const { matrix, load, sink } = rows;
  const { rowStart, columns } = rows.pattern;
  for (let row = 0, k = 0; row < out.length; row++) {
    const here = u[row];
    const end = rowStart[row + 1];
    let sum = load[row] - sink[row] * here;
    // Three entries a turn take a third less time.
    for (; k + 2 < end; k += 3) {
      sum +=
        matrix[k] * (u[columns[k]] - here) +
        matrix[k + 1] * (u[columns[k + 1]] - here) +
        matrix[k + 2] * (u[columns[k + 2]] - here);
    }
    for (; k < end; k++) sum += matrix[k] * (u[columns[k]] - here);
    out[row] = sum;
  }
}

/** out_i += factor · Σ_j values_ij (u_j − u_i) */
export function addDifferences(
  { rowStart, columns }: SparsePattern,
  values: Float64Array,
  u: Float64Array,
  factor: number,
  out: Float64Array,
): void {
  for (let row = 0; row < out.length; row++) {
    const here = u[row];
    let sum = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) sum += values[k] * (u[columns[k]] - here);
    out[row] += factor * sum;
  }
}

/** out = shift · mass − matrix */
export function linearJacobian(rows: LinearRows & Pick<System, "mass">, shift: number, out: Float64Array): void {
  const { matrix, mass } = rows;
  const { diagonal } = rows.pattern;
  for (let entry = 0; entry < out.length; entry++) out[entry] = -matrix[entry];
  for (let node = 0; node < mass.length; node++) out[diagonal[node]] += shift * mass[node];
}

/** The entry (row, column), which must exist. */
export function entryOf({ rowStart, columns }: SparsePattern, row: number, column: number): number {
  let entry = rowStart[row];
  while (columns[entry] < column) entry++;
  return entry;
}

export function setIdentityRow({ rowStart, diagonal }: NodePattern, values: Float64Array, node: number): void {
  for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++) values[entry] = 0;
  values[diagonal[node]] = 1;
}
