import { InputError, type Path } from "./errors.ts";

/** The most of each thing that is accepted. docs/limits.md states them. */
export const limits = {
  nodes: 10_000_000,
  "time steps": 10_000_000,
  runs: 100_000,
  cells: 30_000_000,
  "members of named groups": 100_000_000,
  "decompressed bytes": 2 ** 31,
  "levels of nesting": 100,
  "points and copies in a drawing": 1_000_000,
  "lines in an Abaqus deck": 100_000_000,
  "XML elements": 1_000_000,
  "bytes in a file": 2_000_000_000,
  "bytes from a pipe": 250_000_000,
  "bytes read as one text": 2 ** 29 - 24,
  "bytes in a case": 20_000_000,
  "copies by YAML aliases": 1000,
  "levels in an expression": 500,
  "scheduled times": 200_000,
  snapshots: 10_000,
  "values in snapshots": 600_000_000,
  dates: 20_000,
  "lattice steps on one asset": 50_000,
  "lattice steps on two assets": 1500,
  "levels in a study": 12,
} as const;

/** Says that a count is past its limit; undefined if it is not. */
export function pastLimit(thing: keyof typeof limits, count: number): string | undefined {
  if (count <= limits[thing]) return undefined;
  const needed = count < 1e15 ? Math.ceil(count).toLocaleString("en") : count;
  return `this needs ${needed} ${thing}, and the limit is ${limits[thing].toLocaleString("en")}`;
}

/** Refuses a count past its limit; call it before the memory is taken. */
export function checkLimit(thing: keyof typeof limits, count: number, cure: string, path: Path = []): void {
  const cause = pastLimit(thing, count);
  if (cause) throw new InputError(`${cause}. ${cure}`, path);
}
