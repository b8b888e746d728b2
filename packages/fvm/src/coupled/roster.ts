// The unknowns of a problem. The solver's vectors interleave them node by node; each member has its own arrays.
import type { Mesh } from "trivol/mesh";
import { InputError, isMapping, type Path } from "#input";
import { type Facing, resistingLines, seamsOf } from "../geometry/seams.ts";
import { cutAtResistances } from "../problem/cut.ts";
import { nodalValues } from "../problem/field.ts";
import type { Equation } from "../problem/problem.ts";
import { Member, under } from "./member.ts";
import type { CoupledEquation, Unknown } from "./problem.ts";
import { SharedState } from "./state.ts";

type Numbers = Float64Array | Int8Array | Uint8Array;

/** Copies one unknown's entries, times a factor, out of an interleaved vector. */
export function gather<Own extends Numbers>(all: Numbers, unknown: number, own: Own, factor = 1): Own {
  const width = (all.length / own.length) | 0;
  for (let node = 0; node < own.length; node++) own[node] = factor * all[width * node + unknown];
  return own;
}

/** Copies them back, or adds them if what is there is `kept`. */
export function scatter(own: Numbers, unknown: number, all: Numbers, kept: 0 | 1 = 0): void {
  const width = (all.length / own.length) | 0;
  for (let node = 0; node < own.length; node++)
    all[width * node + unknown] = kept ? all[width * node + unknown] + own[node] : own[node];
}

export class Roster {
  readonly state: SharedState;
  readonly members: Member[] = [];
  /** The time of the coefficients. */
  time = 0;

  /** Takes data with nodal arrays from the given mesh to that of the state, which is cut along every resistance. */
  readonly carry: <Part>(part: Part) => Part;

  /** It starts with the initial values. `pathOf` says where an unknown's keys stand in the problem. */
  constructor(given: Mesh, { unknowns, coordinates, periodic }: CoupledEquation, pathOf: (name: string) => Path) {
    const names = isMapping(unknowns) ? Object.keys(unknowns) : [];
    if (names.length === 0) throw new InputError("give at least one unknown.", ["unknowns"]);
    const { members } = this;
    const linesOf = (name: string) => resistingLines(unknowns[name] as Equation);
    const resisting = (lines: string[]) => ({
      boundary: Object.fromEntries(lines.map((line) => [line, { resistance: 1 }])),
    });
    const cutLines = names.flatMap(linesOf).filter((line) => Object.hasOwn(given.boundaries, line));
    const { mesh, carry } = cutAtResistances(given, resisting(cutLines));
    const state = new SharedState(mesh, names);
    this.state = state;
    this.carry = carry;
    for (const [unknown, name] of names.entries()) {
      const [own, path] = [carry(unknowns[name]), pathOf(name)];
      const others = cutLines.filter((line) => !linesOf(name).includes(line));
      const glued = seamsOf(mesh, resisting(others)).linked;
      under(path, () => {
        refuseConditionsOnCuts(mesh, own, glued);
        nodalValues(own.initial ?? 0, mesh, 0, ["initial"], state.values[unknown]);
        members.push(new Member(own, { state, unknown, path, members, glued, setting: { coordinates, periodic } }));
        members[unknown].system.join(state.values[unknown]);
      });
    }
    for (const member of members) member.named(() => member.placeLaws());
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

/** Where another unknown has a resistance, this one is joined across the cut, and a condition would be lost. */
function refuseConditionsOnCuts({ boundaries }: Mesh, { boundary }: Unknown, glued: Facing): void {
  for (const [line, condition] of Object.entries(boundary ?? {})) {
    if (isMapping(condition) && "resistance" in condition) continue;
    if (!Object.hasOwn(boundaries, line) || !boundaries[line].some((edge) => glued.has(edge))) continue;
    throw new InputError(
      "another unknown has a resistance on this line, so it can take only a resistance, or no condition.",
      ["boundary", line],
    );
  }
}
