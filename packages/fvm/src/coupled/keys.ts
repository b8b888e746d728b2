import { checkKeys, type Path } from "#input";
import { problemKeys } from "../problem/keys.ts";
import type { Unknown } from "./problem.ts";
import { unknownKeys } from "./split.ts";

const sharedKeys = Object.fromEntries(
  Object.entries(problemKeys).filter(([key]) => !(key in unknownKeys || key === "nonlocal")),
);

/** Refuses the keys that a problem in several unknowns does not have, and tells where an unknown's own stand. */
export function pathsIn(problem: object): (name: string) => Path {
  checkKeys(problem, { ...sharedKeys, unknowns: {} });
  return (name) => ["unknowns", name];
}

/** A problem in one unknown, as one in several. */
export function asCoupled<Given extends Unknown>(
  problem: Given,
): Omit<Given, keyof Unknown> & { unknowns: { u: Unknown } } {
  checkKeys(problem, { ...sharedKeys, ...unknownKeys });
  const [own, shared] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(problem).filter(([key]) => key in unknownKeys === isOwn)),
  );
  return { ...(shared as Given), unknowns: { u: own } };
}
