// From a study's keys to its runs.
import { stringify } from "yaml";
import { checkChoice, checkLimit, countOf, entryAt, InputError, isMapping, type Path } from "#input";
import { hasTolerance } from "../schema/tolerance-schema.ts";
import type { Book, BookRow } from "./book.ts";
import { type Change, withChanges } from "./changes.ts";
import { changesAtLevel, checkLevel, methodOf, REFINING_PATHS, sizeOf } from "./levels.ts";
import { checkMeasure, defaultMeasures, optionsFor } from "./measures.ts";
import type { Study } from "./study.ts";
import type { StudyKeys } from "./study-schema.ts";

/** A run in the making. */
interface Draft {
  labels: string[];
  changes: Change[];
  variant?: string;
  row?: BookRow;
  combination: number;
}

/** Expands a study of the case `base`. The `settings` overrule its variants and its varied values. */
export function expand(
  keys: StudyKeys,
  base: unknown,
  settings: readonly Change[],
  book?: Book,
): Omit<Study, "title" | "warnings"> {
  const { levels, measure } = keys;
  const variants = Object.entries(keys.variants ?? {});
  const sweeps = Object.entries(keys.vary ?? {});
  const count = sweeps.reduce(
    (product, [, values]) => product * values.length,
    (variants.length || 1) * (levels ?? 1) * (book?.rows.length ?? 1),
  );
  checkLimit("runs", count, "Vary fewer values, or split the study.", [book ? "rows" : "vary"]);
  const both = sweeps.find(([path]) => book?.paths.includes(path));
  if (both) throw new InputError("is a column of the rows too. Give it in one place.", ["vary", both[0]]);

  const names = [
    ...(variants.length > 0 ? ["variant"] : []),
    ...(book ? [book.hasIds ? "id" : "line"] : []),
    ...sweeps.map(([path]) => path),
  ];
  // Under a tolerance the mesh and the steps of a case to solve are only a start, so varying them refines nothing.
  const settled = withChanges(base, settings);
  const paths = methodOf(settled) === "solve" && hasTolerance(settled) ? [] : REFINING_PATHS;
  const refining = levels ? "level" : paths.find((key) => sweeps.some(([path, all]) => path === key && all.length > 1));
  if (levels) names.push("level");

  const caseOf = ({ changes }: Draft) => withChanges(base, [...changes, ...settings]);
  const drafts = combine(variants, book, sweeps, refining);
  const cases = drafts.map(caseOf);
  const given = [measure ?? []].flat();
  for (const [k, path] of given.entries())
    checkMeasure(path, cases, ["measure", ...(Array.isArray(measure) ? [k] : [])]);
  const referred = isMapping(keys.reference) ? Object.keys(keys.reference) : [];
  for (const path of referred) checkMeasure(path, cases, ["reference", path]);
  const chosen = new Set([...given, ...referred]);
  const measures = chosen.size > 0 ? [...chosen] : defaultMeasures(cases);
  const references = referencesOf(keys, measures, (drafts.at(-1)?.combination ?? 0) + 1);

  // A closed form, or an automatic price that is the reference, stands once beside the levels of the others.
  const standsAlone = (k: number) =>
    methodOf(cases[k]) === "closed-form" ||
    (methodOf(cases[k]) === "automatic" && [...references.values()].includes(drafts[k].variant ?? NaN));
  if (levels && drafts.every((_, k) => standsAlone(k))) {
    throw new InputError("this method has nothing to refine. Choose another, or leave the key out.", ["levels"]);
  }

  const options = optionsFor(measures);
  const runs = drafts.flatMap(({ labels, changes, variant, row, combination }, k) => {
    const file = entryAt(cases[k], ["mesh", "file"]) ?? entryAt(cases[k], ["method", "mesh", "file"]);
    const meshFile = typeof file === "string" ? file : undefined;
    const named = Object.values(entryAt(cases[k], ["data"]) ?? {}).map((entry) => entryAt(entry, ["file"]));
    const dataFiles = named.filter((name) => typeof name === "string");
    const runWith = (refinement: object, ...level: string[]) => {
      const data = withChanges(cases[k], Object.entries(refinement));
      if (levels) checkLevel(data);
      return {
        labels: [...labels, ...level],
        set: { ...Object.fromEntries(changes), ...refinement },
        case: stringify(data, { aliasDuplicateObjects: false, lineWidth: 0 }),
        ...(row && { id: row.id, place: row.place, fault: row.fault }),
        ...(dataFiles.length > 0 && { dataFiles }),
        ...{ meshFile, options, variant, combination, size: sizeOf(data, refining ?? "") },
      };
    };
    if (!levels) return runWith({});
    if (standsAlone(k)) return runWith({}, "");
    return Array.from({ length: levels }, (_, level) => runWith(changesAtLevel(cases[k], level), String(level)));
  });

  const along = refining ? names.lastIndexOf(refining) : names.length - 1;
  return { keys: names, along, refines: refining !== undefined, measures, references, runs };
}

/** Every combination: the variants outermost, then the rows, and the last sweep changing fastest. */
function combine(
  variants: [string, object | null][],
  book: Book | undefined,
  sweeps: [string, unknown[]][],
  refining?: string,
): Draft[] {
  const named = variants.map(([variant, changes]) => ({
    labels: [variant],
    changes: Object.entries(changes ?? {}),
    variant,
    combination: 0,
  }));
  const starts: Draft[] = named.length > 0 ? named : [{ labels: [], changes: [], combination: 0 }];
  const withRows = ({ rows, hasIds }: Book) =>
    starts.flatMap(({ labels, changes, variant }) =>
      rows.map((row, combination) => ({
        labels: [...labels, hasIds ? (row.id ?? "") : String(row.line)],
        changes: [...row.changes, ...changes],
        ...{ variant, row, combination },
      })),
    );
  return sweeps.reduce<Draft[]>(
    (drafts, [path, values]) =>
      drafts.flatMap(({ labels, changes, variant, row, combination }) =>
        values.map((value, k) => ({
          labels: [...labels, labelOf(value)],
          changes: [...changes, [path, value]],
          variant,
          row,
          combination: path === refining ? combination : combination * values.length + k,
        })),
      ),
    book ? withRows(book) : starts,
  );
}

function labelOf(value: unknown): string {
  if (typeof value !== "object") return String(value);
  return stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).trim();
}

/** A bare reference is for the first measure; a bare variant is the reference for all. */
function referencesOf({ reference, variants = {} }: StudyKeys, measures: string[], combinations: number) {
  const references: Study["references"] = new Map();
  function add(measure: string, known: number | number[] | string, place: Path) {
    if (typeof known === "string") {
      if (Object.keys(variants).length === 0) throw new InputError("give a number: the study has no variants.", place);
      checkChoice(known, Object.keys(variants), place);
    }
    if (Array.isArray(known) && known.length !== combinations) {
      const cure = `Give one for each combination of the varied values, refinement aside: ${combinations}.`;
      throw new InputError(`this has ${countOf(known.length, "value")}. ${cure}`, place);
    }
    references.set(measure, known);
  }
  if (isMapping(reference)) {
    for (const [measure, known] of Object.entries(reference)) add(measure, known, ["reference", measure]);
  } else if (reference !== undefined) {
    const covered = typeof reference === "string" ? measures : measures.slice(0, 1);
    for (const measure of covered) add(measure, reference, ["reference"]);
  }
  return references;
}
