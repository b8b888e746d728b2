import { InputError, type Mistake, type Path } from "./errors.ts";
import { plainTerm, synonymsOf } from "./synonyms.ts";

/** Edits needed to turn one word into the other; swapping two neighbouring letters counts as one. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
      }
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length];
}

function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(4, Math.floor(word.length / 3) + 1);
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= least || candidate.length > 200) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The sentence ` Did you mean "inlet"?` when a known word is close to the given one, else nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const best = nearest(word, known);
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** A shorter term is one slip away from too many other words. */
const SHORTEST_MISSPELT_TERM = 7;

/**
 * As `didYouMean`, among keys or values of ours, to which the field's usual terms also lead: ` For "dirichlet", write
 * "value".` The words in `alsoAllowed` are reached only in that way.
 */
export function suggestWord(word: string, known: readonly string[], alsoAllowed: readonly string[] = []): string {
  const term = plainTerm(word);
  const synonyms = synonymsOf([...known, ...alsoAllowed]);
  const isSynonym = synonyms.has(term) && !known.some((other) => plainTerm(other) === term);
  const slip = isSynonym ? "" : didYouMean(word, known);
  if (slip) return slip;
  const long = [...synonyms.keys()].filter(({ length }) => length >= SHORTEST_MISSPELT_TERM);
  const advice = synonyms.get(term) ?? synonyms.get(nearest(term, long) ?? "");
  return advice ? ` For "${word}", write ${advice}.` : "";
}

/** Refuses a value that is not one of the choices. */
export function checkChoice(value: string, choices: readonly string[], path: Path): void {
  if (choices.includes(value)) return;
  throw new InputError(
    `"${value}" is not known.${suggestWord(String(value), choices)} Choose one of: ${choices.join(", ")}.`,
    path,
  );
}

/** A sentence for each set of names that differ only by blanks or by letter case, and so may be meant as one. */
export function describeTwinNames(names: readonly string[], kinds: string): string[] {
  const sets = new Map<string, string[]>();
  for (const name of names) {
    const plain = name.replace(/\s/g, "").toLowerCase();
    const twins = sets.get(plain) ?? [];
    twins.push(JSON.stringify(name));
    sets.set(plain, twins);
  }
  return [...sets.values()]
    .filter((twins) => twins.length > 1)
    .map(
      (twins) =>
        `the ${kinds} ${twins.join(" and ")} differ only by spaces or letter case, and are kept apart. ` +
        "If they are meant as one, spell them alike.",
    );
}

/** Refuses the names that the mesh lacks, and lists those it has. */
export function checkNames(given: string[], known: string[], key: "boundary" | "regions"): void {
  const kind = key === "boundary" ? key : "region";
  const has = known.length > 0 ? `It has: ${known.join(", ")}.` : "It has none with a name.";
  const mistakes: Mistake[] = given
    .filter((name) => !known.includes(name))
    .map((name) => ({
      path: [key, name],
      message: `${kind} "${name}" is not in the mesh.${didYouMean(name, key === "boundary" ? [...known, "default"] : known)} ${has}`,
    }));
  if (mistakes.length > 0) throw new InputError(mistakes);
}
