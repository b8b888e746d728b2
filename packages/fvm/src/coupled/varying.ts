import { scalarField } from "../problem/field.ts";
import type { Datum } from "../problem/switching/signals.ts";
import { varyingData } from "../problem/switching/timetable.ts";
import type { Member } from "./member.ts";
import type { Roster } from "./roster.ts";

/** Every datum of every unknown that may vary in time. */
export function varyingIn({ members, state }: Roster): Datum[] {
  return members.flatMap((member) => [...varyingData(state.mesh, member.system.data), ...timeParts(member)]);
}

/** What a member's laws have that may switch in time. A law that does not say is read with the unknowns at 1. */
function timeParts({ parts, system }: Member): Datum[] {
  const { points, triangles } = system.dual.mesh;
  return parts.given.flatMap(({ law, path }) => {
    const ones = new Float64Array(law.uses.length).fill(1);
    const sampled = (x: number, y: number, t: number) => law.value(x, y, t, ones) || 0;
    return (law.timeParts ?? [sampled]).map(
      (part): Datum => ({
        field: scalarField(part, { path, nodes: points.length / 2, singular: true }),
        nodes: triangles,
        corners: 3,
      }),
    );
  });
}
