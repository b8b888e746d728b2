// YAML gives a type to every plain word, so that the name 1.10 would become 1.1, and 007 would become 7.
import { type Document, isAlias, isMap, isScalar, isSeq, Scalar } from "yaml";
import type { Path } from "#input";

/** Where a value is a name, as a dotted path without indices. A study has a case's paths below its own keys. */
const NAME_PATH =
  /(^|\.)(mesh\.polygon\.(outer|holes|lines|regions)\.(name|sides)|mesh\.file|integrals\..+\.over|data\..+\.(file|column|field)|view\.(field|axes))$|^(title|case)$/i;

export function isNamePath(dotted: string): boolean {
  return NAME_PATH.test(dotted.replace(/\.\d+(?=[.[]|$)|\[\d+\]/g, "").replace(/^\.+/, ""));
}

/** The text of a plain scalar that YAML has read as a number, a truth value or nothing. */
function retypedText(node: unknown): string | undefined {
  if (!isScalar(node) || node.type !== "PLAIN" || node.tag) return undefined;
  return node.value === null || ["number", "boolean"].includes(typeof node.value) ? node.source : undefined;
}

/** Makes a key the text that was typed. */
export function keepKeyAsTyped(key: unknown): void {
  if (isScalar(key)) key.value = retypedText(key) ?? key.value;
}

/** Makes each value that is a name the text that was typed; `null` still means no name. The document stands at `top`. */
export function keepNamesAsTyped(document: Document, top: Path): void {
  function kept<Node>(node: Node, path: string): Node | Scalar {
    if (isMap(node)) for (const pair of node.items) pair.value = kept(pair.value, `${path}.${pair.key}`);
    if (isSeq(node)) node.items = node.items.map((item) => kept(item, path));
    if (!isNamePath(path)) return node;
    const scalar = isAlias(node) ? node.resolve(document) : node;
    const text = retypedText(scalar);
    if (text === undefined || !isScalar(scalar) || scalar.value === null) return node;
    return Object.assign(isScalar(node) ? node : new Scalar(text), { value: text });
  }
  document.contents = kept(document.contents, top.join("."));
}
