import type { Mesh } from "trivol/mesh";
import { type Bounds, setIdentityRow } from "#numerics";
import { checkLength, type SparseMatrix } from "#sparse";
import type { EquationData } from "../problem/problem.ts";
import { type Diagnostics, diagnose } from "../results/diagnostics.ts";
import { quadraticField } from "../results/probing.ts";
import { addPenalty, addPenaltyLoad, subtractPenaltyJacobian } from "../terms/penalty.ts";
import { averageOver } from "./joins.ts";
import type { FiniteVolumes } from "./system.ts";

/**
 * An equation discrete in space: mass ∘ du/dt = F(u) at the nodes that are not fixed. Constraints are left to whoever
 * steps it, unless they have a penalty, which is part of F. The arrays are live: `moveTo` and `update` refill them.
 */
export interface Operator {
  /** The mesh that the arrays lie on: the given one, cut along any resistance. */
  readonly mesh: Mesh;
  /** The area of each node's cell. */
  readonly areas: Float64Array;
  /** Capacity times area. */
  readonly mass: Float64Array;
  /** With the quadratic scheme: the matrix that takes the place of `mass`, which is its row sums. It is a copy. */
  readonly massMatrix?: SparseMatrix;
  /** With the quadratic scheme: `Solution.surplus` for any nodal values. */
  surplus?(u: Float64Array): Float64Array;
  /**
   * With `load`, the linear part of F. Its pattern is the mesh's edge graph, with sorted columns. In the quadratic scheme
   * it is wider, and may grow with the data, so read it again after `moveTo` and `update`.
   */
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
  /** Whether F(u) is matrix·u + load and no more: no limited face, bounded coefficient, penalty or nonlocal term. */
  readonly isLinear: boolean;
  /** The nodes whose values are given. */
  readonly fixed: Int32Array;
  /** Takes the coefficients and the given values at time t. */
  moveTo(t: number): void;
  /** Replaces the entries given, on the same mesh and without a new set-up. */
  update(changes: EquationData): void;
  /** Writes the given values into u. */
  fixValues(u: Float64Array): void;
  /** F(u), and zero at the fixed nodes. */
  residual(u: Float64Array, out?: Float64Array): Float64Array;
  /** The derivative of `residual`, less that of a nonlocal term. In the conservative form, the parts of the limiters that reach past the pattern are lagged. */
  jacobian(u: Float64Array): SparseMatrix;
  /** With data that depend on the unknowns: the S(u) whose rate takes the place of mass ∘ du/dt, and its derivative. */
  storage?(u: Float64Array): Float64Array;
  storageJacobian?(u: Float64Array): SparseMatrix;
  /** The steady equations F(u) = 0 as a linear system, with identity rows at the fixed nodes, linearised at u. */
  system(u?: Float64Array): { matrix: SparseMatrix; rightSide: Float64Array };
  /** Its `positiveStep` is that of an explicit step. */
  diagnostics(u: Float64Array): Diagnostics;
}

export function operatorOf(system: FiniteVolumes, carry = (changes: EquationData) => changes): Operator {
  const { mass, load } = system;
  const areas = system.dual.volumes;
  const onPattern = (values: Float64Array): SparseMatrix => {
    const { rowStart, columns } = system.pattern;
    return { rowStart, columns, values };
  };
  const checked = (u: Float64Array, name = "u"): Float64Array => {
    checkLength(name, u, areas.length);
    return u;
  };
  const withPenalty = (work: (bounds: Bounds) => void): void => {
    const bounds = system.data.bounds?.penalty && system.boundsAt(system.time);
    if (bounds) work(bounds);
  };
  const stiffness = (u: Float64Array) => {
    const values = new Float64Array(system.matrix.length);
    system.jacobian(checked(u), 0, "newton", values);
    withPenalty((bounds) => subtractPenaltyJacobian(bounds, u, system.pattern, values));
    return values;
  };
  return {
    mesh: system.dual.mesh,
    areas,
    mass,
    load,
    get matrix() {
      return onPattern(system.matrix);
    },
    get massMatrix() {
      const values = system.coupling?.slice();
      for (let node = 0; values && node < mass.length; node++) values[system.pattern.diagonal[node]] += mass[node];
      return values && onPattern(values);
    },
    ...(system.wide && { surplus: (u: Float64Array) => quadraticField(system, checked(u)).surplus }),
    get isLinear() {
      return system.hasConstantJacobian && !system.nonlocal && !system.data.bounds?.penalty;
    },
    get fixed() {
      return system.fixed;
    },
    moveTo: (t) => system.moveTo(t),
    update(changes) {
      system.update(carry(changes));
      system.moveTo(system.time);
    },
    fixValues: (u) => system.fixValues(checked(u), system.time),
    residual(u, out = new Float64Array(areas.length)) {
      const point = checked(u === out ? u.slice() : u);
      system.nonlocal?.forget();
      system.residual(point, system.time, checked(out, "out"));
      withPenalty((bounds) => addPenalty(bounds, point, out));
      for (const node of system.fixed) out[node] = 0;
      return out;
    },
    jacobian(u) {
      const values = stiffness(u).map((value) => -value);
      const { rowStart } = system.pattern;
      for (const node of system.fixed) values.fill(0, rowStart[node], rowStart[node + 1]);
      return onPattern(values);
    },
    system(u = new Float64Array(areas.length)) {
      const values = stiffness(u);
      const rightSide = load.slice();
      system.nonlocal?.forget();
      system.terms.nonlocal.addResidual(system, u, system.time, rightSide);
      averageOver(system.dual.joined, rightSide);
      withPenalty((bounds) => addPenaltyLoad(bounds, u, rightSide));
      for (const node of system.fixed) setIdentityRow(system.pattern, values, node);
      system.fixValues(rightSide, system.time);
      return { matrix: onPattern(values), rightSide };
    },
    diagnostics: (u) => diagnose(system, { values: checked(u), theta: 0 }),
  };
}
