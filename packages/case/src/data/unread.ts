import { entryAt } from "#input";
import type { DataNames } from "../expression/expression.ts";

/** For judging a case without its files. Its data count as 1, and a mesh's file may have an array of any name. */
export function unreadData(given: unknown): DataNames {
  const names = Object.keys(entryAt(given, ["data"]) ?? {});
  const hasFile = entryAt(given, ["mesh", "file"]) !== undefined;
  return { names: () => names, find: (name) => (hasFile || names.includes(name) ? () => 1 : undefined) };
}
