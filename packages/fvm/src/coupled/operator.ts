// Nonlinear and coupled equations that are discrete in space, for those who step or solve them themselves.
import type { Mesh } from "trivol/mesh";
import { InputError, mapValues, type Path } from "#input";
import { setIdentityRow } from "#numerics";
import { checkLength, type SparseMatrix } from "#sparse";
import { type Operator, operatorOf } from "../operator/operator.ts";
import type { FiniteVolumes } from "../operator/system.ts";
import { addPenalty, subtractPenaltyJacobian } from "../terms/penalty.ts";
import type { CoupledEquation, Unknown, UnknownData } from "./problem.ts";
import { gather, Roster, scatter } from "./roster.ts";
import { CoupledSystem } from "./system.ts";

/**
 * Several equations discrete in space: d S(u)/dt = F(u) in the rows that are not fixed. The unknowns are interleaved: with
 * n of them, unknown k at node i is entry n i + k. Bounds without a penalty, and means, are left to whoever solves it.
 */
export interface CoupledOperator {
  /** The mesh that the nodes lie on: the given one, cut along any resistance. */
  readonly mesh: Mesh;
  readonly names: readonly string[];
  /** The rows whose values are given. */
  readonly fixed: Int32Array;
  /** The initial values, with the given ones where an unknown has them. */
  readonly initial: Float64Array;
  /** Takes the coefficients and the given values at time t. */
  moveTo(t: number): void;
  /** Replaces the entries given of the unknowns named. */
  update(changes: Readonly<Record<string, UnknownData>>): void;
  /** Writes the given values into u. */
  fixValues(u: Float64Array): void;
  /** F(u), and zero in the fixed rows. */
  residual(u: Float64Array, out?: Float64Array): Float64Array;
  /** The derivative of `residual`. It lags parts of the limiters, and of the flow of another unknown through the boundary. */
  jacobian(u: Float64Array): SparseMatrix;
  /** S(u). A capacity that depends on the unknowns has none, and is refused. */
  storage(u: Float64Array): Float64Array;
  /** The matrix of du/dt at u, which is the derivative of `storage`. */
  storageJacobian(u: Float64Array): SparseMatrix;
}

export function coupledSystemOf(mesh: Mesh, equation: CoupledEquation, pathOf: (name: string) => Path): CoupledSystem {
  const roster = new Roster(mesh, equation, pathOf);
  for (const member of roster.members) member.named(() => member.system.fixValues(member.values, 0));
  return new CoupledSystem(roster);
}

export function coupledOperatorOf(system: CoupledSystem): CoupledOperator {
  const { roster, settled, storage } = system;
  const checked = (u: Float64Array, name = "u"): Float64Array => {
    checkLength(name, u, settled.length);
    return u;
  };
  const onPattern = (values: Float64Array): SparseMatrix => {
    const { rowStart, columns } = system.pattern;
    return { rowStart, columns, values };
  };
  const penalised = () => {
    const bounds = system.boundsAt(roster.time);
    return bounds?.penalty && bounds;
  };
  const residual = (u: Float64Array, out: Float64Array = new Float64Array(settled.length)): Float64Array => {
    const point = checked(u).slice();
    system.residual(point, roster.time, checked(out, "out"));
    settled.set(point);
    const bounds = penalised();
    if (bounds) addPenalty(bounds, point, out);
    for (const row of system.fixed) out[row] = 0;
    return out;
  };
  return {
    mesh: roster.state.mesh,
    names: roster.state.names,
    initial: settled.slice(),
    get fixed() {
      return system.fixed;
    },
    moveTo(t) {
      system.moveTo(t);
      system.reassemble();
    },
    update: (changes) => system.update(changes),
    fixValues: (u) => system.fixValues(checked(u), roster.time),
    residual,
    jacobian(u) {
      residual(u);
      const { pattern } = system;
      const [values, bounds] = [new Float64Array(pattern.columns.length), penalised()];
      system.jacobian(u, 0, "newton", values);
      if (bounds) subtractPenaltyJacobian(bounds, u, pattern, values);
      for (const row of system.fixed) values.fill(0, pattern.rowStart[row], pattern.rowStart[row + 1]);
      return onPattern(values.map((value) => -value));
    },
    storage(u) {
      const member = roster.members.find(({ stored }) => stored?.capacities.length);
      if (member)
        throw new InputError(
          "it depends on the unknowns, so it is the derivative of no stored amount. Give storage, or use storageJacobian.",
          [...member.path, "capacity"],
        );
      const out = checked(u).map((value, row) => system.mass[row] * value);
      system.addCoupledStorage?.(u, 1, out);
      storage?.history.fill(0);
      roster.take(u);
      storage?.addGain(u, roster.time, 1, out);
      return out;
    },
    storageJacobian(u) {
      residual(u);
      storage?.base.set(u);
      return onPattern(system.storageJacobian(u));
    },
  };
}

/** One unknown's equation, with any others held as they stand. Its linear part is that of the last u that it was given. */
export function operatorOfUnknown(system: CoupledSystem, unknown: number): Operator {
  const whole = coupledOperatorOf(system);
  const member = system.roster.members[unknown];
  const linear = operatorOf(member.system);
  const width = system.unknowns;
  const among = (u: Float64Array): Float64Array => {
    checkLength("u", u, member.values.length);
    const all = system.settled.slice();
    scatter(u, unknown, all);
    return all;
  };
  const ownOf = (all: Float64Array, out: Float64Array = member.values.slice()) => gather(all, unknown, out);
  const blockOf = ({ rowStart, columns, values }: SparseMatrix): SparseMatrix => {
    const starts = Int32Array.from(
      { length: member.values.length + 1 },
      (_, node) => rowStart[width * node] / width ** 2,
    );
    const entries = new Int32Array(starts[starts.length - 1]);
    for (let node = 0; node + 1 < starts.length; node++)
      for (let k = starts[node]; k < starts[node + 1]; k++)
        entries[k] = rowStart[width * node + unknown] + width * (k - starts[node]) + unknown;
    return {
      rowStart: starts,
      columns: entries.map((entry) => columns[entry] / width),
      values: Float64Array.from(entries, (entry) => values[entry]),
    };
  };
  const own: Partial<Operator> = {
    get isLinear() {
      return member.terms.length === 0 && member.system.hasConstantJacobian && !member.system.data.bounds?.penalty;
    },
    moveTo: whole.moveTo,
    update: (changes) => whole.update({ [whole.names[unknown]]: changes }),
    residual(u, out) {
      if (out) checkLength("out", out, u.length);
      return ownOf(whole.residual(among(u)), out);
    },
    jacobian: (u) => blockOf(whole.jacobian(among(u))),
    storage: (u) => ownOf(whole.storage(among(u))),
    storageJacobian: (u) => blockOf(whole.storageJacobian(among(u))),
    system(u = member.values.slice()) {
      const { rowStart, columns, values } = blockOf(whole.jacobian(among(u)));
      const rightSide = ownOf(whole.residual(among(u)));
      const diagonal = new Int32Array(u.length);
      for (let row = 0; row < u.length; row++) {
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          values[k] = -values[k];
          rightSide[row] += values[k] * u[columns[k]];
          if (columns[k] === row) diagonal[row] = k;
        }
      }
      for (const node of linear.fixed) setIdentityRow({ rowStart, columns, diagonal }, values, node);
      linear.fixValues(rightSide);
      return { matrix: { rowStart, columns, values }, rightSide };
    },
    diagnostics(u) {
      whole.residual(among(u));
      return linear.diagnostics(u);
    },
  };
  return Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(linear), ...Object.getOwnPropertyDescriptors(own) },
  ) as Operator;
}

/** Returns a function that makes an unknown's equation anew, as it is now, with all the unknowns at u. */
export function frozenAt({ roster }: CoupledSystem, equation: CoupledEquation, u: Float64Array, t: number) {
  const { members, state } = roster;
  const unknowns = Object.fromEntries(state.names.map((name, unknown) => [name, members[unknown].given]));
  return (unknown: number): { system: FiniteVolumes; operator: Operator } => {
    // A steady run made its own guess where it was given none, and a law may have no value at zero.
    const started = (own: Unknown, name: string) => ({
      ...own,
      initial: own.initial ?? gather(u, state.names.indexOf(name), members[0].values.slice()),
    });
    const copy = coupledSystemOf(
      state.mesh,
      { ...equation, unknowns: t === 0 ? mapValues(unknowns, started) : unknowns },
      (name) => members[state.names.indexOf(name)].path,
    );
    for (const [index, { system }] of copy.roster.members.entries()) {
      const { wide, window } = members[index].system;
      if (wide) system.wide?.layers.adopt(wide.layers);
      system.window = window;
      system.invalidate("matrix");
    }
    copy.settled.set(u);
    copy.roster.time = t;
    copy.reassemble();
    copy.residual(u, t, u.slice());
    // The window was for the end of the run, and the operator's holder may move it on.
    for (const { system } of copy.roster.members) system.window = { from: -Infinity, to: Infinity };
    return { system: copy.roster.members[unknown].system, operator: operatorOfUnknown(copy, unknown) };
  };
}
