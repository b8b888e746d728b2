// The reference of the keys of cases and studies, made from the JSON Schemas.
import { Marked } from "marked";
import { readJson } from "../files.mjs";
import { anchorOf, escaped } from "./html.mjs";

const KINDS = { solve: "Keys of a case to solve", price: "Keys of a case to price", study: "Keys of a study" };
const TYPE_NAMES = { array: "list", object: "mapping", string: "text", boolean: "true or false" };

const markdown = new Marked();
const choicesOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(choicesOf) ?? [schema];

/** The values that a schema allows, in words. A number or a string stands for a number or an expression. */
function valuesOf(schema) {
  const words = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (words) return words.map((word) => `<code>${word}</code>`);
  const types = [schema.type ?? []].flat();
  return types.map((type) =>
    type === "string" && types.includes("number") ? "expression" : (TYPE_NAMES[type] ?? type),
  );
}

/** Every key below a schema. `only` is the `type` of the alternative that has the key, if it has one. */
function* keysIn(schema, path) {
  for (const choice of choicesOf(schema)) {
    const kind = choice.properties?.type;
    const only = kind?.enum ?? (kind?.const ? [kind.const] : []);
    for (const [key, value] of Object.entries(choice.properties ?? {})) {
      const inner = [...path, key];
      yield { path: inner, schema: value, only: key === "type" ? [] : only };
      yield* keysIn(value, inner);
    }
    if (choice.items && !Array.isArray(choice.items)) yield* keysIn(choice.items, [...path, "N"]);
    if (typeof choice.additionalProperties === "object") yield* keysIn(choice.additionalProperties, [...path, "NAME"]);
  }
}

/** One entry for each path, which gathers what the alternatives say of it. */
function entriesOf(schema) {
  const entries = new Map();
  for (const { path, schema: value, only } of keysIn(schema, [])) {
    const key = path.join(".");
    if (!entries.has(key)) entries.set(key, { path, values: new Set(), meanings: new Set(), only: new Set() });
    const entry = entries.get(key);
    for (const word of choicesOf(value).flatMap(valuesOf)) entry.values.add(word);
    for (const type of only) entry.only.add(type);
    if (value.description) entry.meanings.add(value.description);
  }
  // A key that every type has needs no list of them.
  for (const { path, only } of entries.values()) {
    if (only.size === entries.get(path.with(-1, "type").join("."))?.values.size) only.clear();
  }
  return [...entries.values()];
}

function definition({ path, values, meanings, only }) {
  const types = only.size > 0 ? `; with the type ${[...only].join(", ")}` : "";
  const meaning = markdown.parseInline([...meanings].join(" ").replace(/[*_]/g, "\\$&"));
  const name = escaped(path.join(".")).replaceAll(".", ".<wbr>");
  return `<dt><code>${name}</code> <small>${[...values].join(", ")}${types}</small></dt><dd>${meaning}</dd>`;
}

export function keyPages() {
  return Object.entries(KINDS).map(([kind, title]) => {
    const entries = entriesOf(readJson("schemas", `${kind}.json`));
    const tops = [...new Set(entries.map(({ path }) => path[0]))];
    const sections = tops.map((top) => ({ anchor: anchorOf(top), html: top }));
    const lists = sections.map(({ anchor, html: top }) => {
      const definitions = entries.filter(({ path }) => path[0] === top).map(definition);
      return `<h2 id="${anchor}">${top}</h2>\n<dl>${definitions.join("\n")}</dl>`;
    });
    const html = `<h1>${title}</h1>
<p>This page is made from <a href="../schemas/${kind}.json">the JSON Schema</a>. Each path is written as
<code>--set</code> takes it. <code>NAME</code> stands for a name of your own, and <code>N</code> for a position in a
list, counted from 0.</p>
${lists.join("\n")}`;
    return { address: `reference/${kind}-keys.html`, title, html, sections };
  });
}
