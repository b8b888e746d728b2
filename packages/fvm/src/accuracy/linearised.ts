// A round's equations in the linear upwind scheme, linearised about its answer. Several unknowns are interleaved.
import type { Mesh } from "trivol/mesh";
import type { NodePattern } from "#numerics";
import type { Unknown } from "../coupled/problem.ts";
import { Roster, scatter } from "../coupled/roster.ts";
import { CoupledSystem } from "../coupled/system.ts";
import { FiniteVolumes } from "../operator/system.ts";
import type { Problem } from "../problem/problem.ts";
import { cutsOf } from "../quadratic/cuts.ts";
import type { Subject } from "./subject.ts";
import type { Trial } from "./trial.ts";

export interface Linearised {
  /** Each unknown's own terms. */
  readonly members: readonly FiniteVolumes[];
  /** `matrix` is ∂F/∂u, and `mass` the derivative of each row's storage by its own value. */
  readonly rows: Readonly<Pick<FiniteVolumes, "matrix" | "mass" | "fixed" | "isFixed"> & { pattern: NodePattern }>;
  /** The edges across which each unknown has a kink. */
  cutsAt(t: number): (Float64Array | undefined)[];
  /** Takes the data at a time, and the unknowns of a snapshot. */
  moveTo(t: number, snapshot: number): void;
  /** An unknown's values raised by 0 or 1 times `step`, with its terms ready to give their flows there. */
  raise(unknown: number, level: number): { values: Float64Array; step: number };
}

const scheme = { convection: "upwind" } as const;
/** A nonlinear flow is differenced over this share of the size of its unknown. */
const DIFFERENCE = 1e-6;
/** A step this much shorter than the run lets the storage stand out of the Jacobian's rounding. */
const INSTANT = 1e-6;

export function linearised({ linear, problem, names, pathOf }: Subject, trials: readonly Trial[]): Linearised {
  const { mesh, values } = trials[0].coarse;
  if (linear) return ofLinear(mesh, linear);
  const nodes = values.length;
  const own = (name: string, unknown: number): Unknown => ({
    ...problem.unknowns[name],
    scheme,
    initial: trials[unknown].fine.values.slice(0, nodes),
  });
  const unknowns = Object.fromEntries(names.map((name, k) => [name, own(name, k)]));
  const roster = new Roster(mesh, { ...problem, unknowns }, pathOf);
  const system = new CoupledSystem(roster);
  const u = system.settled;
  const [raised, residual, mass] = [0, 1, 2].map(() => u.slice());
  const rows = {
    pattern: system.pattern,
    matrix: new Float64Array(0),
    mass,
    fixed: system.fixed,
    isFixed: system.isFixed,
  };
  const shift = 1 / (INSTANT * (problem.time?.end ?? 1));
  return {
    members: roster.members.map((member) => member.system),
    rows,
    cutsAt(t) {
      roster.state.isLevelled = true;
      const cuts = roster.members.map(({ system: { dual, data } }) => cutsOf(dual, data, t));
      roster.state.isLevelled = false;
      return cuts;
    },
    moveTo(t, snapshot) {
      for (const [unknown, { snapshots }] of trials.entries())
        scatter(snapshots[snapshot].values.subarray(0, nodes), unknown, u);
      system.moveTo(t);
      system.residual(u, t, residual);
      const { pattern, fixed, storage } = system;
      const matrix = new Float64Array(pattern.columns.length);
      const diagonalOf = (withShift: number) => {
        system.jacobian(u, withShift, "newton", matrix);
        return u.map((_, row) => matrix[pattern.diagonal[row]]);
      };
      storage?.base.set(u);
      const stored = storage && problem.time && diagonalOf(shift);
      const steady = diagonalOf(0);
      mass.set(stored ? stored.map((entry, row) => Math.max(0, entry - steady[row]) / shift) : system.mass);
      Object.assign(rows, { pattern, fixed, matrix: matrix.map((entry) => -entry) });
    },
    raise(unknown, level) {
      const { min, max } = trials[unknown].fine;
      const step = DIFFERENCE * (Math.max(-min, max) || 1);
      raised.set(u);
      for (let row = unknown; row < u.length; row += names.length) raised[row] += level * step;
      system.residual(raised, roster.time, residual);
      return { values: roster.members[unknown].values, step };
    },
  };
}

function ofLinear(mesh: Mesh, { time, ...problem }: Problem): Linearised {
  const noSource = Object.entries(problem.regions ?? {}).map(([name, own]) => [
    name,
    { ...own, ...("source" in own && { source: 0 }) },
  ]);
  const system = new FiniteVolumes(mesh, { ...problem, source: 0, regions: Object.fromEntries(noSource), scheme });
  system.terms.level.isTied = problem.constraints?.mean !== undefined;
  return {
    members: [system],
    rows: system,
    cutsAt: (t) => [cutsOf(system.dual, system.data, t)],
    moveTo: (t) => system.moveTo(t),
    raise: (_, level) => ({ values: system.mass.map(() => level), step: 1 }),
  };
}
