// A constant guess jumps at the given values. A law that reads the gradient would see there a slope that grows as the mesh
// is refined, and could lead Newton's method to a root that only the discrete equations have. A quadratic field would
// overshoot there, to where a diffusion may have no meaning.
import { isMapping, mapValues, mistakesOf } from "#input";
import { runToEnd } from "../run-to-end.ts";
import type { Member } from "./member.ts";
import type { Unknown } from "./problem.ts";

/** If some law reads the gradient of an unknown, or its diffusion is a law, gives it the harmonic function that has its given values. */
export function smoothGuess(name: string, { boundary = {} }: Unknown, own: Member, members: readonly Member[]): void {
  const { values, system } = own;
  const isRead = members.some(({ parts }) =>
    parts.given.some(({ law }) => law.uses.some((used) => used.endsWith(`(${name})`))),
  );
  if (!(isRead || own.parts.transport.diffusion.flat().length > 0) || values.every((value) => value === values[0]))
    return;
  const guess = values.slice();
  const sides = mapValues(boundary, (condition) =>
    isMapping(condition) && "value" in condition ? { value: guess } : ("natural" as const),
  );
  // If a piece of the mesh has no given value there is no such function, and the guess stays.
  mistakesOf(() => values.set(runToEnd(system.dual.mesh, { diffusion: 1, boundary: sides }).integrator.values));
}
