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

export function checkNonlinearKeys(problem: object): void {
  checkKeys(problem, { ...sharedKeys, ...unknownKeys });
}

/** A problem in one unknown, with that unknown's keys under `unknowns.u`. */
export function withOneUnknown<Given extends Unknown>(
  problem: Given,
): Omit<Given, keyof Unknown> & { unknowns: { u: Unknown } } {
  checkNonlinearKeys(problem);
  const [own, shared] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(problem).filter(([key]) => key in unknownKeys === isOwn)),
  );
  return { ...(shared as Given), unknowns: { u: own } };
}
