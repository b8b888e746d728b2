// Several unknowns, or one whose data depend on it, as one system for the steps and Newton's method.
import { checkKeys, formatNumber, InputError } from "#input";
import type { Bounds, GivenMean, Linearisation, NodePattern, System } from "#numerics";
import { sum } from "#numerics";
import { averageOver } from "../operator/joins.ts";
import { integralOf } from "../results/probing.ts";
import type { NonlinearTerm } from "../terms/nonlinear/integrand.ts";
import { BlockLayout } from "./block-matrix.ts";
import type { Member } from "./member.ts";
import type { UnknownData } from "./problem.ts";
import { gather, type Roster, scatter } from "./roster.ts";
import { CoupledStorage } from "./storage.ts";

export class CoupledSystem implements System {
  readonly roster: Roster;
  readonly unknowns: number;
  readonly hasConstantJacobian = false;
  readonly nonlocal = undefined;
  readonly keepsPositive: boolean;
  readonly storage: CoupledStorage | undefined;
  readonly means: GivenMean[] | undefined;
  readonly addCoupledStorage: System["addCoupledStorage"];
  /** Each unknown's linear part, with the coefficients as they last stood. */
  matrix = new Float64Array(0);
  readonly mass: Float64Array;
  readonly sink: Float64Array;
  readonly load: Float64Array;
  fixed = new Int32Array();
  readonly isFixed: Uint8Array;
  isOutrun = false;
  matrixVersion = 0;
  version = 0;
  /** u at the start of the step in hand. Its coefficients have a meaning, which those of a refused trial may not. */
  settled: Float64Array;

  private layout: BlockLayout;
  private readonly members: readonly Member[];
  private versions = "";
  private holdsEvolving = false;
  private lastTime = 0;
  private bounds: (Bounds & { penalty?: Float64Array }) | undefined;
  private room = new Float64Array(0);
  private readonly own: Float64Array;

  constructor(roster: Roster) {
    const { members } = roster;
    const penalised = members.flatMap(({ system: { data } }) => (data.bounds ? [!data.bounds.penalty] : []));
    if (new Set(penalised).size > 1)
      throw new InputError("give a penalty for the bounds of every unknown, or of none.", ["unknowns"]);
    this.roster = roster;
    this.members = members;
    this.unknowns = members.length;
    this.settled = roster.interleaved();
    this.own = members[0].values.slice();
    [this.mass, this.sink, this.load] = [0, 1, 2].map(() => new Float64Array(this.settled.length));
    this.isFixed = new Uint8Array(this.settled.length);
    this.keepsPositive = members.some(({ system }) => system.keepsPositive);
    this.storage = members.some(({ stored }) => stored) ? new CoupledStorage(roster) : undefined;
    const coupled = [...members.entries()].filter(([, { system }]) => system.addCoupledStorage);
    if (coupled.length > 0) {
      this.addCoupledStorage = (u, factor, out) => {
        for (const [unknown, { system, rows }] of coupled) {
          system.addCoupledStorage?.(gather(u, unknown, this.own), factor, rows.fill(0));
          scatter(rows, unknown, out, 1);
        }
      };
    }
    roster.prepare();
    this.layout = this.newLayout();
    const means = members.flatMap(({ mean }, unknown) => (mean ? [this.givenMean(unknown, mean.value)] : []));
    this.means = means.length > 0 ? means : undefined;
    this.refresh();
  }

  get pattern(): NodePattern {
    return this.layout.pattern;
  }

  get hasLaggedJacobian(): boolean {
    return this.members.some(
      ({ system, parts }) => !system.hasConstantJacobian || parts.transport.velocity.flat().length > 0,
    );
  }

  moveTo(t: number): void {
    const { roster, members } = this;
    roster.time = t;
    if (members.some(({ isLive }) => isLive)) roster.take(this.settled);
    for (const member of members) {
      // A live matrix is assembled when it is evaluated, but the steps need its mass before that.
      if (!member.isLive || member.system.data.coefficients.capacity.variesInTime)
        member.named(() => member.assemble(t));
    }
    this.refresh();
  }

  /** Replaces the entries given of the unknowns named. What sets the kind of an equation must stay. */
  update(changes: Readonly<Record<string, UnknownData>>): void {
    const { state, carry } = this.roster;
    checkKeys(changes, Object.fromEntries(state.names.map((name) => [name, {}])));
    for (const [name, entries] of Object.entries(changes)) {
      const member = this.members[state.names.indexOf(name)];
      member.named(() => member.update(carry(entries)));
    }
    this.reassemble();
  }

  /** Makes every member's rows again, after a change to their data or their layers. */
  reassemble(): void {
    const { roster } = this;
    roster.take(this.settled);
    for (const member of this.members) member.named(() => member.assemble(roster.time));
    this.refresh();
  }

  /** While it holds, only the unknowns with no time term are free. */
  holdEvolving(holds: boolean): void {
    this.holdsEvolving = holds;
    this.versions = "";
    this.refresh();
  }

  fixValues(u: Float64Array, t: number): void {
    for (const [unknown, member] of this.members.entries()) {
      member.named(() => member.system.fixValues(gather(u, unknown, this.own), t));
      scatter(this.own, unknown, u);
    }
  }

  boundsAt(t: number): Bounds | undefined {
    const all = this.members.map((member) => member.named(() => member.system.boundsAt(t)));
    if (!all.some(Boolean)) return undefined;
    const filled = (value: number) => new Float64Array(this.mass.length).fill(value);
    this.bounds ??= {
      lower: filled(-Infinity),
      upper: filled(Infinity),
      penalty: all.some((own) => own?.penalty) ? filled(0) : undefined,
    };
    for (const [unknown, own] of all.entries()) {
      for (const key of ["lower", "upper", "penalty"] as const) {
        const [from, to] = [own?.[key], this.bounds[key]];
        if (from && to) scatter(from, unknown, to);
      }
    }
    return this.bounds;
  }

  residual(u: Float64Array, t: number, out: Float64Array): void {
    const { roster, members } = this;
    this.lastTime = t;
    roster.take(u);
    // An unknown with no time term must satisfy its equation at each end of a step, so it takes the data of that end.
    for (const member of members)
      if (member.isLive || member.isAlgebraic)
        member.named(() => member.assemble(member.isAlgebraic ? t : roster.time));
    for (const [unknown, member] of members.entries()) {
      member.named(() => member.system.residual(member.values, member.system.dataTime(t), member.rows));
      member.mean?.note(member.rows);
      scatter(member.rows, unknown, out);
    }
    if (!this.layout.isFor(members.map(({ system }) => system.pattern))) this.refresh();
  }

  /** F must last have been evaluated at u. */
  jacobian(u: Float64Array, shift: number, kind: Linearisation, out: Float64Array): void {
    const { members, layout, lastTime } = this;
    out.fill(0);
    for (const { derivatives } of members) derivatives.clear();
    if (shift > 0) this.storage?.addDerivatives(u, lastTime, shift);
    this.isOutrun = false;
    for (const [row, member] of members.entries()) {
      const { system, values, terms, derivatives, feedbacks } = member;
      const own = this.roomFor(system.pattern);
      const add = (term: NonlinearTerm) => term.addDerivatives(system.dataTime(lastTime), -1, derivatives, kind);
      system.jacobian(values, shift, kind, own);
      layout.add(row, row, system.pattern, own, 1, out);
      for (const term of feedbacks) add(term);
      if (shift > 0 && feedbacks.length > 0) this.isOutrun ||= member.isOutrun(own);
      for (const term of terms) if (!feedbacks.includes(term)) add(term);
    }
    this.addDerivatives(out);
  }

  storageJacobian(u: Float64Array): Float64Array {
    const { members, layout, pattern } = this;
    const out = new Float64Array(pattern.columns.length);
    this.roster.take(u);
    for (const [row, { system, derivatives }] of members.entries()) {
      if (system.coupling) layout.add(row, row, system.pattern, system.coupling, 1, out);
      derivatives.clear();
    }
    for (let row = 0; row < u.length; row++) out[pattern.diagonal[row]] += this.mass[row];
    this.storage?.addDerivatives(u, this.lastTime, 1);
    this.addDerivatives(out);
    return out;
  }

  join(u: Float64Array): void {
    for (const [unknown, { system }] of this.members.entries()) {
      if (system.dual.joined.size === 0) continue;
      system.join(gather(u, unknown, this.own));
      scatter(this.own, unknown, u);
    }
  }

  /** No step is sure to keep a law's coefficients positive but a fully implicit one. */
  explicitStep(): number {
    const steps = this.members.map(({ system, isLive }) =>
      !system.keepsPositive ? Infinity : isLive || system.hasUnknownSources ? 0 : system.explicitStep(),
    );
    return Math.min(...steps);
  }

  /** Adds the members' `derivatives` to a matrix, with the means of the rows that are joined. */
  private addDerivatives(out: Float64Array): void {
    const { members, layout } = this;
    for (const [row, { system: own, derivatives }] of members.entries()) {
      for (const [column, block] of derivatives.blocks.entries()) {
        if (!block) continue;
        const { wide, dual } = members[column].system;
        const values = wide?.expand(block, this.roomFor(wide.pattern)) ?? block.nodal;
        layout.add(row, column, wide?.pattern ?? dual.graph, values, 1, out, own.dual.joined);
        if (row === column) layout.tie(row, own.dual.joined, (node) => block.nodal[dual.graph.diagonal[node]], out);
      }
    }
  }

  describe(u: Float64Array): string {
    const ranges = this.roster.state.names.map((name, unknown) => {
      const own = gather(u, unknown, this.own);
      const [low, high] = [Math.min, Math.max].map((pick) =>
        formatNumber(
          own.reduce((a, b) => pick(a, b)),
          4,
        ),
      );
      return `${name} from ${low} to ${high}`;
    });
    return ranges.join(" and ");
  }

  release(): void {
    for (const { system } of this.members) system.release();
  }

  private newLayout(): BlockLayout {
    const systems = this.members.map(({ system }) => system);
    return new BlockLayout(
      systems.map(({ pattern }) => pattern),
      systems.map(({ dual }) => dual.joined),
    );
  }

  private givenMean(unknown: number, value: number): GivenMean {
    const { system } = this.members[unknown];
    const { volumes, joined } = system.dual;
    const [size, spread] = [sum(volumes), new Float64Array(this.mass.length)];
    scatter(
      averageOver(
        joined,
        volumes.map((volume) => volume / size),
      ),
      unknown,
      spread,
    );
    return { value, spread, of: (u) => integralOf(system, gather(u, unknown, this.own)) / size };
  }

  private roomFor({ columns }: NodePattern): Float64Array {
    if (this.room.length < columns.length) this.room = new Float64Array(columns.length);
    return this.room.subarray(0, columns.length);
  }

  /** Copies what has changed from the members. */
  private refresh(): void {
    const { members, isFixed } = this;
    const versions = members.map(({ system }) => system.matrixVersion).join();
    const patterns = members.map(({ system }) => system.pattern);
    this.version =
      members.reduce((total, { system, isLive }) => total + system.version + (isLive ? this.version + 1 : 0), 0) %
      2 ** 30;
    if (versions === this.versions) return;
    this.versions = versions;
    if (!this.layout.isFor(patterns)) this.layout = this.newLayout();
    if (this.matrix.length !== this.pattern.columns.length) this.matrix = new Float64Array(this.pattern.columns.length);
    this.matrix.fill(0);
    const before = isFixed.slice();
    for (const [unknown, { system, isAlgebraic }] of members.entries()) {
      this.layout.add(unknown, unknown, system.pattern, system.matrix, 1, this.matrix);
      scatter(system.mass, unknown, this.mass);
      scatter(system.sink, unknown, this.sink);
      scatter(this.holdsEvolving && !isAlgebraic ? system.isFixed.map(() => 1) : system.isFixed, unknown, isFixed);
    }
    if (before.some((flag, row) => flag !== isFixed[row]))
      this.fixed = new Int32Array(isFixed.length).map((_, row) => row).filter((row) => isFixed[row]);
    this.matrixVersion++;
  }
}
