import {
  describeMistake,
  entryAt,
  InputError,
  isMapping,
  type KeyTree,
  mistakesOf,
  respeltKeys,
  unknownKeys,
  withEntry,
} from "#input";
import { wordsIn } from "../expression/words.ts";
import { type LoadedCase, type LoadOptions, loadCase } from "../load/load.ts";
import { parsePath, parseSetting } from "../load/setting.ts";
import { parseSource, topKeys } from "../load/source.ts";
import { type Book, readBook } from "./book.ts";
import {
  type Change,
  caseKeys,
  checkChanges,
  mistakesIn,
  refuseAny,
  respeltChange,
  respeltChanges,
  withChanges,
} from "./changes.ts";
import { expand } from "./expand.ts";
import { labelsOf, panelsOf } from "./panels.ts";
import type { Study } from "./study.ts";
import { checkStudy, isStudyKey, type StudyKeys } from "./study-schema.ts";

/** How to plan a study. A change in `set` is to the study if it starts with one of its keys, and else to its case. */
export interface PlanOptions extends LoadOptions {
  /** Supplies the case or the rows that the study names, with its name for messages, or undefined if there is no such file. */
  readCase?: (path: string) => { name: string; content: Uint8Array | string } | undefined;
}

/** Reads a YAML or JSON study and lists its runs. Mistakes name their file and line. */
export async function planStudy(content: Uint8Array | string, options: PlanOptions = {}): Promise<Study> {
  const { name = "study", set = [], readCase } = options;
  const isOwn = (setting: string) => isStudyKey(setting.split(/[.=[]/)[0].trim());
  const loaded = loadCase(content, { name, set: set.filter(isOwn) });
  const mistakes = [...mistakesOf(() => loaded.withPlaces(checkStudy))];
  const given = soundKeys(loaded.data);
  if (!given) throw new InputError(mistakes);

  const caseFile = typeof given.case === "string" ? given.case : undefined;
  const source = caseFile === undefined ? undefined : readCase?.(caseFile);
  const note = (file: LoadedCase, check: () => void) => mistakes.push(...mistakesOf(() => file.withPlaces(check)));
  const isAbsent = caseFile !== undefined && !source;
  if (isAbsent)
    note(loaded, () => refuseAny([{ path: ["case"], message: `cannot read ${caseFile}: there is no such file.` }]));
  const written = source ? loadCase(source.content, { name: source.name }) : loaded;
  const top = source ? [] : ["case"];
  const tree = await caseKeys(entryAt(written.data, top));
  const data = respeltKeys(entryAt(written.data, top), tree);
  const keys = respeltChanges(given, tree);
  if (!isAbsent) note(written, () => checkCaseKeys(data, tree, top));
  note(loaded, () => checkChanges(keys, tree));

  let book: Book | undefined;
  if (keys.rows !== undefined) {
    const rows = readCase?.(keys.rows);
    const absence = { path: ["rows"], message: `cannot read ${keys.rows}: there is no such file.` };
    if (rows)
      mistakes.push(
        ...mistakesOf(() => {
          book = readBook(rows.content, rows.name, tree);
        }),
      );
    else note(loaded, () => refuseAny([absence]));
  }

  const { anchors } = parseSource(source?.content ?? content, name);
  const settings = set
    .filter((setting) => !isOwn(setting))
    .map((setting): Change => {
      const { path, value } = parseSetting(setting, anchors);
      return respeltChange([path.join("."), value ?? null], tree);
    });
  refuseAny([
    ...mistakes,
    ...settings
      .flatMap((change) => mistakesIn(change, tree, [change[0]]))
      .map((mistake) => ({ path: [], message: `${name}, --set ${describeMistake(mistake)}` })),
  ]);

  const base = withChanges(data, Object.entries(keys.set ?? {}));
  const study = loaded.withPlaces(() => expand(pinned(keys, settings), base, settings, book));
  const { labels, warnings } = labelsOf(keys.labels ?? {}, study);
  return {
    title: keys.title ?? name,
    caseFile,
    ...study,
    warnings: [...(book?.warnings ?? []), ...idleParameters(keys, study.runs), ...warnings],
    ...(keys.labels && { labels }),
    ...(keys.panels && { panels: loaded.withPlaces(() => panelsOf(keys.panels ?? [], study)) }),
  };
}

/** Whether YAML or JSON is a study, as opposed to a case or other data. */
export function isStudy(content: Uint8Array | string): boolean {
  return topKeys(content).some((key) => /^case$/i.test(key));
}

/** A study without its faulty sections, so that the others can still be checked. Undefined if it has no case then. */
function soundKeys(data: unknown): StudyKeys | undefined {
  const faulty = new Set(mistakesOf(() => checkStudy(data)).map(({ path }) => path[0] ?? "case"));
  if (faulty.has("case")) return undefined;
  return checkStudy([...faulty].reduce((rest, key) => withEntry(rest, [key], undefined), data));
}

function checkCaseKeys(data: unknown, tree: KeyTree, top: string[]): void {
  if (!isMapping(data)) throw new InputError("a case has keys, such as mesh and equation, or model and contract.", top);
  refuseAny(unknownKeys(tree, [], data).map(({ path, message }) => ({ path: [...top, ...path], message })));
}

/** A setting of a path that is varied leaves it that one value. */
function pinned(keys: StudyKeys, settings: readonly Change[]): StudyKeys {
  const values = new Map(settings);
  const pin = ([path, all]: [string, unknown[]]) => {
    const dotted = parsePath(path).join(".");
    return [path, values.has(dotted) ? [values.get(dotted)] : all];
  };
  return { ...keys, vary: Object.fromEntries(Object.entries(keys.vary ?? {}).map(pin)) };
}

/** A misspelt parameter makes a valid case, and a table in which nothing changes. */
function idleParameters({ vary = {} }: StudyKeys, runs: Study["runs"]): string[] {
  const mentions = (text: string, name: string) => wordsIn(text).filter((word) => word === name).length;
  return Object.keys(vary)
    .map(parsePath)
    .filter(([section, name]) => section === "parameters" && name && !runs.some((run) => mentions(run.case, name) > 1))
    .map(([, name]) => `parameters.${name} is varied, but the case never uses it.`);
}
