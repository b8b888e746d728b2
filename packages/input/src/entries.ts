import type { Path } from "./errors.ts";

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The entry at the end of a path through plain data, or undefined. */
export function entryAt(data: unknown, path: Path): unknown {
  let entry = data;
  for (const key of path) {
    if (typeof entry !== "object" || entry === null || !Object.hasOwn(entry, key)) return undefined;
    entry = Reflect.get(entry, key);
  }
  return entry;
}

/** A copy with one entry replaced, created, or removed (by undefined). Parts that are shared stay as they were. */
export function withEntry(data: unknown, path: Path, value: unknown): unknown {
  if (path.length === 0) return value;
  if (value === undefined && entryAt(data, path) === undefined) return data;
  const [key, ...rest] = path;
  const entry = withEntry(entryAt(data, [key]), rest, value);
  if (Array.isArray(data) && /^\d+$/.test(String(key))) {
    return data.toSpliced(Number(key), 1, ...(entry === undefined ? [] : [entry]));
  }
  const copy = { ...(isMapping(data) ? data : {}), [key]: entry };
  if (entry === undefined) delete copy[key];
  return copy;
}

/** A mapping with the same names, and each value changed. */
export function mapValues<From, To>(
  mapping: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(mapping).map(([name, value]) => [name, change(value, name)]));
}
