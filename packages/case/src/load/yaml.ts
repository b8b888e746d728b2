import {
  CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  parseDocument,
  visit,
  type YAMLMap,
  YAMLParseError,
  type YAMLSeq,
} from "yaml";
import { countOf, InputError, limits, type Path, parseDecimal, pastLimit } from "#input";
import { keepKeyAsTyped, keepNamesAsTyped } from "./yaml-names.ts";

/** Straight quotes, whose content is left alone, or a word processor's around a whole key or value. */
const QUOTED =
  /"[^"\n]*"|(?<=(?:^|[-:[{,])[ \t]{0,80})(?:[“„”]([^“”"\\\n]{0,2000})[”“]|‘([^‘’'\n]{0,2000})’)(?=[ \t]*([\]},:#]|$))/gm;

/** The text as it was meant: straight quotes for curly ones, and spaces for tabs if only tabs indent it. */
export function asTyped(text: string): string {
  const straight = text.replace(QUOTED, (all, double, single) =>
    double !== undefined ? `"${double}"` : single !== undefined ? `'${single}'` : all,
  );
  return /^ +[^\s#]/m.test(straight) ? straight : straight.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
}

/**
 * Parses YAML or JSON, keeping expressions whole and names as typed. Mistakes are left in the document's `errors`.
 * `top` is the path at which the text stands in a case.
 */
export function parseYaml(text: string, top: Path = []): Document {
  const excess = pastLimit("bytes in a case", text.length) ?? pastLimit("levels of nesting", bracketDepth(text));
  if (excess) return Object.assign(parseDocument(""), { errors: [tooLarge(excess)] });
  // The pieces of a split expression can look like repeated keys, so keys are compared after rejoining.
  const document = parseDocument(text, { merge: true, uniqueKeys: false, prettyErrors: false, logLevel: "error" });
  visit(document, {
    Scalar(role, scalar) {
      // A number with a typographic minus.
      if (role === "key" || scalar.type !== "PLAIN" || !/[−–]/.test(String(scalar.value))) return;
      const value = parseDecimal(String(scalar.value));
      if (!Number.isNaN(value)) scalar.value = value;
    },
    Collection(_, collection, ancestors) {
      const tooDeep = pastLimit("levels of nesting", ancestors.filter((node) => !isPair(node)).length);
      if (tooDeep) {
        document.errors.unshift(tooLarge(tooDeep, collection.range?.[0]));
        return visit.BREAK;
      }
      if (collection.flow) {
        rejoinExpressions(collection, text);
        rejoinNumerals(collection, text);
      }
      if (!isMap(collection)) return;
      for (const { key } of collection.items) keepKeyAsTyped(key);
      document.errors.push(...repeatedKeys(collection));
    },
  });
  if (document.errors[0]?.code === "RESOURCE_EXHAUSTION") return document;
  // A tag swallows the start of a value, and other mistakes of syntax may follow from that.
  const tag = droppedTag(document, text);
  if (tag) document.errors = [tag, ...document.errors].sort((a, b) => a.pos[0] - b.pos[0]);
  keepNamesAsTyped(document, top);
  return document;
}

/** The first tag that YAML would ignore. Its own tags, such as `!!str`, have their effect. */
function droppedTag({ warnings }: Document, text: string): YAMLParseError | undefined {
  if (!text.includes("!")) return undefined;
  const unresolved = new Set(warnings.map(({ pos }) => pos[0]));
  let offset = 0;
  let isContent = false;
  for (const token of new Lexer().lex(text)) {
    if (!isContent && token[0] === "!" && (!token.startsWith("!!") || unresolved.has(offset))) {
      const message =
        `"${token.slice(0, 40)}" is a YAML tag, which would be dropped. To negate a condition, reverse its ` +
        "comparison or write (…) == 0. If the text is a name, put it in quotes";
      return new YAMLParseError([offset, offset + token.length], "TAG_RESOLVE_FAILED", message);
    }
    // The lexer announces a scalar's content, a document and a flow's end by markers that are not in the text.
    isContent = token === CST.SCALAR;
    if (!isContent && token !== CST.DOCUMENT && token !== CST.FLOW_END) offset += token.length;
  }
  return undefined;
}

function tooLarge(cause: string, offset = 0): YAMLParseError {
  return new YAMLParseError([offset, offset], "RESOURCE_EXHAUSTION", cause);
}

/** How deep brackets nest, found before a tree is built, and counted no further than just past the limit. */
function bracketDepth(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") deepest = Math.max(deepest, ++depth);
    else if (token === "]" || token === "}") depth--;
    if (deepest > limits["levels of nesting"]) break;
  }
  return deepest;
}

const ALIASES = { maxAliasCount: limits["copies by YAML aliases"] };

/** YAML splits `[max(x, y), 0]` at every comma. Joins each piece with an open bracket to those that close it. */
function rejoinExpressions({ items }: YAMLMap | YAMLSeq, text: string): void {
  for (let first = 0; first < items.length; first++) {
    const item = items[first];
    const head = isPair(item) ? item.value : item;
    if (!isScalar(head) || head.type !== "PLAIN" || !head.range) continue;
    let open = openBrackets(String(head.source));
    for (let last = first + 1; open > 0 && last < items.length; last++) {
      const next = items[last];
      const piece = isPair(next) && next.value === null ? next.key : next;
      if (!isScalar(piece) || !piece.range) break;
      open += openBrackets(String(piece.source));
      if (open > 0) continue;
      head.value = text.slice(head.range[0], piece.range[1]);
      items.splice(first + 1, last - first);
    }
  }
}

/**
 * YAML also splits `{ value: 0,5 }` and `[0,25, 0,5]` at their decimal commas. Joins those pieces, for the schema to
 * refuse. In a list whose commas are all tight, as in `[0,5]`, they part entries.
 */
function rejoinNumerals(collection: YAMLMap | YAMLSeq, text: string): void {
  const items: unknown[] = collection.items;
  const rangeOf = (node: unknown) => (isScalar(node) && node.type === "PLAIN" ? node.range : undefined);
  const spacedAfter = (item: unknown) =>
    isNode(item) && item.range && /^,\s/.test(text.slice(item.range[1], item.range[1] + 2));
  if (isSeq(collection) && !items.slice(0, -1).some(spacedAfter)) return;
  let kept = 0;
  for (const item of items) {
    const before = items[kept - 1];
    const head = isPair(before) ? before.value : before;
    const [left, right] = [rangeOf(head), rangeOf(isPair(item) && item.value === null ? item.key : item)];
    const joined = left && right && right[0] === left[1] + 1 ? text.slice(left[0], right[1]) : "";
    if (isScalar(head) && /^[+−-]?\d+,\d+(e[+-]?\d+)?$/i.test(joined)) head.value = joined;
    else items[kept++] = item;
  }
  items.length = kept;
}

function openBrackets(text: string): number {
  return text.split("(").length - text.split(")").length;
}

function* repeatedKeys({ items }: YAMLMap): Iterable<YAMLParseError> {
  const seen = new Set<string>();
  for (const { key } of items) {
    if (!isScalar(key) || !key.range) continue;
    const name = String(key.value);
    if (seen.has(name)) {
      yield new YAMLParseError([key.range[0], key.range[1]], "DUPLICATE_KEY", `"${name}" is given twice. Keep one`);
    }
    seen.add(name);
  }
}

/** Where the last key of the path stands in the text, or else the nearest key above it. */
export function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    let marker: unknown;
    if (isMap(node)) {
      const { items } = node;
      const spelt = (as: (word: unknown) => string) =>
        items.find((item) => isScalar(item.key) && as(item.key.value) === as(key));
      const pair = spelt(String) ?? spelt((word) => String(word).toLowerCase());
      [marker, node] = [pair?.key, pair?.value];
    } else if (isSeq(node)) {
      marker = node = node.items[Number(key)];
    }
    if (!isNode(marker) || !marker.range) break;
    offset = marker.range[0];
  }
  return offset;
}

/** Lets the aliases of one document refer to the anchors of another. */
export function borrowAnchors(borrower: Document, lender: Document): void {
  visit(borrower, {
    Alias(_, alias) {
      if (alias.resolve(borrower)) return;
      let anchored: unknown;
      visit(lender, {
        Value(_, node) {
          if (node.anchor === alias.source) anchored = node.toJS(lender, ALIASES);
        },
      });
      return anchored === undefined ? undefined : borrower.createNode(anchored, { aliasDuplicateObjects: false });
    },
  });
}

const CAUSES: Record<string, string> = {
  MULTIPLE_DOCS: "A file holds one case: remove the second",
  TAB_AS_INDENT: "Tabs and spaces both indent this file, so its levels are unclear. Indent with spaces",
};

/** A document's content, or an InputError at its first mistake of syntax. */
export function plainData(document: Document, placeAt: (offset: number) => string): unknown {
  // After one mistake of syntax, the parser's other findings are mostly its echoes.
  const [first] = document.errors;
  if (first?.code === "RESOURCE_EXHAUSTION") {
    throw new InputError(`${placeAt(first.pos[0])}: ${first.message}. Simplify it.`);
  }
  if (first?.code === "TAG_RESOLVE_FAILED") throw new InputError(`${placeAt(first.pos[0])}: ${first.message}.`);
  if (first) {
    const cause = CAUSES[first.code] ?? first.message;
    throw new InputError(`${placeAt(first.pos[0])}: not valid YAML. ${cause}.`);
  }
  let data: unknown;
  try {
    data = document.toJS(ALIASES);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (error.message.startsWith("Excessive alias count")) {
      const limit = countOf(ALIASES.maxAliasCount, "time");
      throw new InputError(`${placeAt(0)}: aliases repeat a value more than the limit of ${limit}. Use fewer.`);
    }
    throw new InputError(`${placeAt(0)}: not valid YAML. ${error.message}.`);
  }
  const tooDeep = pastLimit("levels of nesting", depthOf(data));
  if (tooDeep) throw new InputError(`${placeAt(0)}: with its aliases, ${tooDeep}. Simplify it.`);
  return data;
}

/** Aliases can nest data deeper than its text, or without end, so this counts no further than just past the limit. */
function depthOf(data: unknown): number {
  const isCollection = (value: unknown): value is object => typeof value === "object" && value !== null;
  let depth = 0;
  for (let level = [data].filter(isCollection); level.length > 0 && depth <= limits["levels of nesting"]; depth++) {
    level = [...new Set(level.flatMap((collection) => Object.values(collection).filter(isCollection)))];
  }
  return depth;
}
