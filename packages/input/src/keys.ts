import { isMapping } from "./entries.ts";
import type { Mistake, Path } from "./errors.ts";
import { suggestWord } from "./suggest.ts";

/** The keys that data may have, and those below each. `*` stands for any name, and `#` for an index into a list. */
export interface KeyTree {
  readonly [key: string]: KeyTree;
}

export function mergeKeys(trees: readonly KeyTree[]): KeyTree {
  const keys = new Set(trees.flatMap(Object.keys));
  return Object.fromEntries([...keys].map((key) => [key, mergeKeys(trees.flatMap((tree) => below(tree, key) ?? []))]));
}

/** The first key along the path that the tree lacks, or else those in the value that is to stand there. */
export function unknownKeys(tree: KeyTree, path: Path, value?: unknown): Mistake[] {
  if (path.length === 0) {
    // A value of the wrong kind is another mistake than a wrong key.
    const fits = Array.isArray(value) ? "#" in tree : isMapping(value) && Object.keys(tree).some((key) => key !== "#");
    return fits ? Object.entries(value as object).flatMap(([key, entry]) => unknownKeys(tree, [key], entry)) : [];
  }
  const key = String(path[0]);
  const branch = /^\d+$/.test(key) ? (tree["#"] ?? tree["*"]) : (tree["*"] ?? (key !== "#" && below(tree, key)));
  if (!branch) return [{ path: [key], message: `unknown key.${cureFor(key, tree)}` }];
  return unknownKeys(branch, path.slice(1), value).map((mistake) => ({ ...mistake, path: [key, ...mistake.path] }));
}

/** The data with each key that the tree has in another letter case spelt as there. Users' own names stay. */
export function respeltKeys(data: unknown, tree: KeyTree): unknown {
  if (Array.isArray(data)) return tree["#"] ? data.map((entry) => respeltKeys(entry, tree["#"])) : data;
  if (!isMapping(data) || Object.keys(tree).length === 0) return data;
  const taken = new Set(Object.keys(data));
  const entries = Object.entries(data).map(([given, entry]) => {
    const [spelt] = respeltPath([given], tree) as [string];
    const key = taken.has(spelt) ? given : spelt;
    taken.add(key);
    return [key, respeltKeys(entry, tree["*"] ?? below(tree, key) ?? {})];
  });
  return Object.fromEntries(entries);
}

/** As `respeltKeys`, for the keys along a path. */
export function respeltPath(path: Path, tree: KeyTree): Path {
  let branch = tree;
  return path.map((given) => {
    const key = Object.keys(branch).find((known) => known.toLowerCase() === String(given).toLowerCase());
    branch = branch["*"] ?? branch[key ?? "#"] ?? {};
    return key ?? given;
  });
}

const below = (tree: KeyTree, key: string) => (Object.hasOwn(tree, key) ? tree[key] : undefined);

function cureFor(key: string, tree: KeyTree): string {
  const names = Object.keys(tree).filter((name) => name !== "#");
  if (names.length > 0) return `${suggestWord(key, names)} The keys here are: ${names.join(", ")}.`;
  return "#" in tree ? " This is a list, whose entries are numbered from 0." : " What is above it has no keys.";
}
