import { addScaled, type NonlinearStorage, sum } from "#numerics";
import { averageOver } from "../operator/joins.ts";
import { gather, type Roster, scatter } from "./roster.ts";
import { SharedState } from "./state.ts";

/** The nonlinear storage of all the unknowns, as the steps see it. */
export class CoupledStorage implements NonlinearStorage {
  readonly history: Float64Array;
  readonly base: Float64Array;
  share = 1;
  private readonly roster: Roster;
  /** If some capacity depends on the unknowns: u − base, and room for a point between the two. */
  private readonly changes: SharedState | undefined;
  private readonly between: Float64Array;

  constructor(roster: Roster) {
    const { members, state } = roster;
    this.roster = roster;
    [this.history, this.base, this.between] = [0, 1, 2].map(
      () => new Float64Array(members.length * state.values[0].length),
    );
    const hasCapacities = members.some(({ stored }) => stored?.capacities.length);
    this.changes = hasCapacities ? new SharedState(state.mesh, state.names) : undefined;
  }

  amountAt(u: Float64Array, t: number, out: Float64Array): void {
    this.roster.take(u);
    for (const [unknown, member] of this.roster.members.entries()) {
      member.rows.fill(0);
      member.named(() => {
        for (const term of member.stored?.amounts ?? []) term.add(member.system.dataTime(t), 1, member.rows);
      });
      scatter(member.rows, unknown, out);
    }
  }

  addGain(u: Float64Array, t: number, factor: number, out: Float64Array): void {
    const { members } = this.roster;
    for (const [unknown, { stored }] of members.entries())
      if (stored) gather(this.history, unknown, stored.rates, -factor);
    this.each(u, t, (unknown, kind, time) => {
      const { stored } = members[unknown];
      for (const term of stored?.[kind] ?? []) term.add(time, factor, stored?.rates as Float64Array);
    });
    for (const [unknown, { stored, system, rows }] of members.entries()) {
      if (!stored) continue;
      rows.set(stored.rates);
      scatter(averageOver(system.dual.joined, rows), unknown, out, 1);
    }
  }

  /** What each unknown's storage gains from a change between steps. A capacity is taken half way. */
  gainsOf(before: Float64Array, after: Float64Array, t: number): number[] {
    const { members } = this.roster;
    const kept = members.map(({ stored }) => stored?.rates.slice());
    this.amountAt(before, t, this.history);
    this.base.set(before);
    this.share = 0.5;
    this.roster.take(after);
    this.addGain(after, t, 1, after.slice());
    return members.map(({ stored }, unknown) => {
      const gain = stored ? sum(stored.rates) : 0;
      stored?.rates.set(kept[unknown] ?? []);
      return gain;
    });
  }

  addDerivatives(u: Float64Array, t: number, factor: number): void {
    const { members } = this.roster;
    this.each(u, t, (unknown, kind, time) =>
      members[unknown].stored?.addDerivatives(kind, time, factor, members[unknown].derivatives),
    );
  }

  /** Visits the capacities with the state between `base` and u, and then the amounts with the state at u. */
  private each(
    u: Float64Array,
    t: number,
    visit: (unknown: number, kind: "amounts" | "capacities", time: number) => void,
  ): void {
    const { roster, changes, between, base, share } = this;
    const { members } = roster;
    if (changes) {
      between.set(u);
      addScaled(between, -1, base);
      roster.take(between, changes);
      for (let row = 0; row < u.length; row++) between[row] = base[row] + share * between[row];
      roster.take(between);
      for (const [unknown, member] of members.entries()) {
        if (member.stored) Object.assign(member.stored, { changes, share });
        member.named(() => visit(unknown, "capacities", member.system.dataTime(roster.time)));
      }
      roster.take(u);
    }
    for (const [unknown, member] of members.entries())
      member.named(() => visit(unknown, "amounts", member.system.dataTime(t)));
  }
}
