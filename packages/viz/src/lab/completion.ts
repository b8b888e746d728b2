// What may be typed at a place in a case, by its JSON Schema. The text is unfinished there, so it is scanned, not parsed.

export interface Schema {
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema | boolean;
  readonly prefixItems?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly description?: string;
}

export interface Suggestion {
  readonly label: string;
  readonly isKey: boolean;
  readonly description?: string;
}

/** An open block, bracket or list item, with the key that is being given a value in it. */
interface Level {
  readonly indent?: number;
  readonly bracket?: string;
  isList?: boolean;
  key?: string;
}

/** Keys, the marks of structure, and what hides those: comments, quotes, and a function's arguments. */
const TOKEN =
  /(?<=^|\s)#.*|("[^"\n]*"|'[^'\n]*'|[\p{L}\p{N}_$.-]+) *:(?=\s|$)|"[^"\n]*"|'[^'\n]*'|[(){}[\],]|(?<=^ *)- /gmu;

/** The keys that lead to the end of this text, with undefined for an item of a list, and whether a key comes next. */
function placeAfter(before: string): { path: (string | undefined)[]; wantsKey: boolean } | undefined {
  const levels: Level[] = [];
  const columnOf = (at: number) => at - before.lastIndexOf("\n", at - 1) - 1;
  const isInFlow = () => levels.some(({ bracket }) => bracket);
  const closeFrom = (column: number) => {
    while ((levels.at(-1)?.indent ?? -1) >= column) levels.pop();
  };
  let [parentheses, lastKeyAt] = [0, -1];
  for (const { 0: token, 1: key, index } of before.matchAll(TOKEN)) {
    const top = levels.at(-1);
    if (token[0] === "#" && index + token.length === before.length) return undefined;
    if (token === "(" || token === ")") parentheses = Math.max(0, parentheses + (token === "(" ? 1 : -1));
    else if (key !== undefined) {
      const name = key.replace(/^["']|["']$/g, "");
      [parentheses, lastKeyAt] = [0, index];
      if (top && isInFlow()) top.key = name;
      else {
        closeFrom(columnOf(index));
        levels.push({ indent: columnOf(index), key: name });
      }
    } else if (parentheses > 0) continue;
    else if (token === "{" || token === "[") levels.push({ bracket: token, isList: token === "[" });
    else if ((token === "}" || token === "]") && top?.bracket) levels.pop();
    else if (token === "," && top?.bracket) top.key = undefined;
    else if (token === "- " && !isInFlow()) {
      // An item may stand level with its key, so it counts as half a column further in.
      closeFrom(columnOf(index) + 0.5);
      levels.push({ indent: columnOf(index) + 0.5, isList: true });
    }
  }
  const top = levels.at(-1);
  const isOnKeysLine = lastKeyAt >= 0 && !before.includes("\n", lastKeyAt);
  const wantsKey = top?.bracket ? !top.isList && top.key === undefined : !isOnKeysLine;
  if (wantsKey && !top?.bracket) closeFrom(columnOf(before.length));
  return {
    path: levels.flatMap(({ isList, key }) => (isList ? [undefined] : key === undefined ? [] : [key])),
    wantsKey,
  };
}

const alternativesOf = (schema: Schema | boolean | undefined): Schema[] =>
  typeof schema === "object"
    ? [schema, ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].flatMap(alternativesOf)]
    : [];

function below(schemas: readonly Schema[], key: string | undefined): Schema[] {
  return schemas.flatMap(({ properties = {}, additionalProperties, items, prefixItems = [] }) =>
    (key === undefined
      ? [items, ...prefixItems]
      : [Object.hasOwn(properties, key) ? properties[key] : additionalProperties]
    ).flatMap(alternativesOf),
  );
}

/** The keys or the words that may follow this text, which ends where the word that is being typed begins. */
export function suggestions(before: string, schemas: readonly Schema[]): Suggestion[] {
  const place = placeAfter(before);
  if (!place) return [];
  const here = place.path.reduce(below, schemas.flatMap(alternativesOf));
  const all = here.flatMap((schema): Suggestion[] => {
    if (place.wantsKey)
      return Object.entries(schema.properties ?? {}).map(([label, { description }]) => ({
        label,
        isKey: true,
        description,
      }));
    const words = schema.enum ?? (schema.type === "boolean" ? [true, false] : [schema.const]);
    return words
      .filter((word) => typeof word === "string" || typeof word === "boolean")
      .map((word) => ({ label: String(word), isKey: false }));
  });
  return all.filter(({ label }, k) => label !== "$schema" && all.findIndex((other) => other.label === label) === k);
}
