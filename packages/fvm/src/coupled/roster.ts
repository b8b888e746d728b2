// The unknowns of a problem. The solver's vectors interleave them node by node; each member has its own arrays.
import type { Mesh } from "trivol/mesh";
import { InputError, type Path } from "#input";
import { nodalValues } from "../problem/field.ts";
import { Member, under } from "./member.ts";
import type { Unknown } from "./problem.ts";
import { SharedState } from "./state.ts";

type Numbers = Float64Array | Int8Array | Uint8Array;

/** Copies one unknown's entries, times a factor, out of an interleaved vector. */
export function gather<Own extends Numbers>(all: Numbers, unknown: number, own: Own, factor = 1): Own {
  const width = all.length / own.length;
  for (let node = 0; node < own.length; node++) own[node] = factor * all[width * node + unknown];
  return own;
}

/** Copies them back, or adds them if what is there is `kept`. */
export function scatter(own: Numbers, unknown: number, all: Numbers, kept: 0 | 1 = 0): void {
  const width = all.length / own.length;
  for (let node = 0; node < own.length; node++)
    all[width * node + unknown] = kept ? all[width * node + unknown] + own[node] : own[node];
}

export class Roster {
  readonly state: SharedState;
  readonly members: Member[] = [];
  /** The time of the coefficients. */
  time = 0;

  /** It starts with the initial values. `pathOf` says where an unknown's keys stand in the problem. */
  constructor(mesh: Mesh, unknowns: Readonly<Record<string, Unknown>>, pathOf: (name: string) => Path) {
    const names = Object.keys(unknowns);
    if (names.length === 0) throw new InputError("give at least one unknown.", ["unknowns"]);
    const { members } = this;
    const state = new SharedState(mesh, names);
    this.state = state;
    for (const [index, name] of names.entries()) {
      under(pathOf(name), () => {
        nodalValues(unknowns[name].initial ?? 0, mesh.points, 0, ["initial"], state.values[index]);
        members.push(new Member(unknowns[name], state, index, pathOf(name), members));
      });
    }
    for (const member of members) {
      const { carrier } = member.parts;
      if (carrier !== undefined) member.named(() => member.follow(members[carrier]));
    }
  }

  /** Finds each member's cuts and fits, once the values are those to start from. */
  prepare(): void {
    this.state.isLevelled = true;
    for (const member of this.members)
      if (member.isLive) member.named(() => member.system.wide?.keep(member.system.data, 0));
    this.state.isLevelled = false;
    for (const member of this.members) member.named(() => member.assemble(0));
  }

  /** Makes a state that of an interleaved vector. */
  take(u: Float64Array, state = this.state): void {
    for (const [unknown, { system }] of this.members.entries()) {
      const values = gather(u, unknown, state.values[unknown]);
      state.surpluses[unknown] = system.wide?.reconstruction.surpluses(values, state.surpluses[unknown]);
    }
    state.touch();
  }

  /** The present state as an interleaved vector. */
  interleaved(out: Float64Array = new Float64Array(this.members.length * this.members[0].values.length)): Float64Array {
    for (const [unknown, { values }] of this.members.entries()) scatter(values, unknown, out);
    return out;
  }
}
