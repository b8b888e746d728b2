// Changes to a case, and the check that some case could take them.
import {
  entryAt,
  InputError,
  isMapping,
  type KeyTree,
  type Mistake,
  mergeKeys,
  type Path,
  respeltKeys,
  respeltPath,
  unknownKeys,
  withEntry,
} from "#input";
import { keysOf } from "#input/schema";
import { isPriceCase } from "../load/kind.ts";
import { parsePath } from "../load/setting.ts";
import { caseSchema } from "../schema/schema.ts";
import { viewSchema } from "../schema/view-schema.ts";
import { respeltMeasure } from "./measures.ts";
import type { StudyKeys } from "./study-schema.ts";

/** A dotted path and its new value. `null` removes the entry. */
export type Change = readonly [path: string, value: unknown];

/** Shorter paths go first, so that a section replaced whole does not undo a change inside it. */
export function withChanges(data: unknown, changes: readonly Change[]): unknown {
  return changes
    .map(([path, value]) => ({ path: parsePath(path), value: value ?? undefined }))
    .sort((a, b) => a.path.length - b.path.length)
    .reduce((result, { path, value }) => withEntry(result, path, value), data);
}

/** The keys that a case of this one's kind may have; those of both kinds if it is too bare to tell. */
export async function caseKeys(data: unknown): Promise<KeyTree> {
  const solving = keysOf(caseSchema(new Map()));
  if (["mesh", "equation", "unknowns"].some((key) => entryAt(data, [key]) !== undefined)) return solving;
  const pricing = mergeKeys([
    (await import("#pricing")).requestKeys(),
    { view: keysOf(viewSchema), parameters: solving.parameters, method: { mesh: solving.mesh } },
  ]);
  return isPriceCase(data) ? pricing : mergeKeys([solving, pricing]);
}

/** A change with the keys in its path and in its value spelt as the tree has them. */
export function respeltChange([dotted, value]: Change, tree: KeyTree): Change {
  const given = parsePath(dotted);
  const path = respeltPath(given, tree);
  const branch = path.reduce((above, key) => above["*"] ?? above["#"] ?? entryAt(above, [key]) ?? {}, tree);
  return [path.join(".") === given.join(".") ? dotted : path.join("."), respeltKeys(value, branch)];
}

/** A study with the paths of its changes and measures respelt. */
export function respeltChanges(keys: StudyKeys, tree: KeyTree): StudyKeys {
  const { measure, reference } = keys;
  const mapped = <T>(group: Record<string, T> | undefined, change: (entry: [string, T]) => readonly [string, T]) =>
    group && Object.fromEntries(Object.entries(group).map(change));
  const inGroup = (group?: Record<string, unknown>) => mapped(group, (change) => respeltChange(change, tree));
  return {
    ...keys,
    measure: Array.isArray(measure) ? measure.map(respeltMeasure) : measure && respeltMeasure(measure),
    reference: isMapping(reference) ? mapped(reference, ([path, known]) => [respeltMeasure(path), known]) : reference,
    set: inGroup(keys.set),
    variants: mapped(keys.variants, ([name, changes]) => [name, inGroup(changes ?? undefined) ?? null]),
    vary: mapped(keys.vary, ([path, values]) => [
      respeltChange([path, null], tree)[0],
      values.map((value) => respeltChange([path, value], tree)[1]),
    ]),
  };
}

/** The mistakes of a change that no case can take. `place` is where it is written. */
export function mistakesIn([path, value]: Change, tree: KeyTree, place: Path): Mistake[] {
  return unknownKeys(tree, parsePath(path), value).map((mistake) => {
    const unknown = mistake.path.join(".");
    return { path: place, message: unknown === path ? mistake.message : `${unknown}: ${mistake.message}` };
  });
}

/** Refuses every path in a study that no case can have. */
export function checkChanges({ set = {}, variants = {}, vary = {} }: StudyKeys, tree: KeyTree): void {
  const inGroup = (group: object, place: Path) =>
    Object.entries(group).flatMap((change) => mistakesIn(change, tree, [...place, change[0]]));
  const inSweep = ([path, values]: [string, unknown[]]) => {
    const ofPath = mistakesIn([path, undefined], tree, ["vary", path]);
    return ofPath.length > 0
      ? ofPath
      : values.flatMap((value, k) => mistakesIn([path, value], tree, ["vary", path, k]));
  };
  refuseAny([
    ...inGroup(set, ["set"]),
    ...Object.entries(variants).flatMap(([name, changes]) => inGroup(changes ?? {}, ["variants", name])),
    ...Object.entries(vary).flatMap(inSweep),
  ]);
}

export function refuseAny(mistakes: readonly Mistake[]): void {
  if (mistakes.length > 0) throw new InputError(mistakes);
}
