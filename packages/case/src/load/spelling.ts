// Keys in any letter case, spelt as the schemas have them before anything else looks at a file's data.
import { entryAt, isMapping, type KeyTree, type Path, respeltKeys, respeltPath } from "#input";
import { keysOf } from "#input/schema";
import { caseSchema } from "../schema/schema.ts";
import { studySchema } from "../study/study-schema.ts";

/** The keys within the sections of a case to price are left to the pricing code. */
const OF_A_PRICE: KeyTree = { model: {}, contract: {}, method: {}, tolerance: {} };

let known: KeyTree | undefined;

/** The keys of every kind of file. */
function fileKeys(): KeyTree {
  if (known) return known;
  const ofCase = { ...keysOf(caseSchema(new Map())), ...OF_A_PRICE };
  known = { ...ofCase, ...keysOf(studySchema), case: ofCase };
  return known;
}

/** A file's data with its keys respelt, and without `$schema`, which is for editors. */
export function respeltFile(data: unknown): unknown {
  if (!isMapping(data)) return data;
  const { $schema: _, ...entries } = data;
  // Building the schemas takes a tenth of a short run.
  if (Object.keys(entries).every((key) => Object.hasOwn(OF_A_PRICE, key))) return entries;
  return respeltKeys(entries, fileKeys());
}

/** The path of a setting, as the schemas spell it, or else as the data already does. */
export function respeltSetting(path: Path, data: unknown): Path {
  const [section, ...rest] = respeltPath(path, fileKeys());
  if (!["model", "contract", "method"].includes(String(section))) return [section, ...rest];
  const spelt = [section];
  for (const key of rest) {
    const keys = Object.keys(entryAt(data, spelt) ?? {});
    spelt.push(keys.find((other) => other.toLowerCase() === String(key).toLowerCase()) ?? key);
  }
  return spelt;
}
