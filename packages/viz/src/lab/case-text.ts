// Changes to the text of a case that leave its comments and its layout alone.
import { isMap, isNode, isScalar, isSeq, type Node, parseDocument, stringify } from "yaml";
import type { Path } from "#input";

/** A value on one line. JSON is YAML too, and suits a text that is JSON already. */
function inline(value: unknown, isJson: boolean): string {
  if (isJson) return JSON.stringify(value);
  // Inside a list, a string is quoted wherever it needs to be.
  return stringify([value], { collectionStyle: "flow", lineWidth: 0, flowCollectionPadding: false })
    .trim()
    .slice(1, -1);
}

function childOf(parent: unknown, key: string | number): Node | undefined {
  const isKey = (other: unknown, spell: (text: string) => string) =>
    isScalar(other) && spell(String(other.value)) === spell(String(key));
  const pair = (spell: (text: string) => string) =>
    isMap(parent) ? parent.items.find((item) => isKey(item.key, spell)) : undefined;
  const child = isSeq(parent) ? parent.items[Number(key)] : (pair(String) ?? pair((text) => text.toLowerCase()))?.value;
  return isNode(child) ? child : undefined;
}

/** The text with one entry replaced or added. A text that can't be read, or has no place for it, is left as it is. */
export function withEntryInText(text: string, path: Path, value: unknown): string {
  const isJson = /^\s*\{\s*"/.test(text);
  let node: Node | null = parseDocument(text).contents;
  let depth = 0;
  for (; depth < path.length; depth++) {
    const child = childOf(node, path[depth]);
    if (!child) break;
    node = child;
  }
  if (!node?.range) return text;
  const [start, end] = [node.range[0], text.slice(0, node.range[1]).trimEnd().length];
  const nested = (from: number) => path.slice(from).reduceRight((inner: unknown, key) => ({ [key]: inner }), value);
  if (depth === path.length)
    return `${text.slice(0, start).replace(/:$/, ": ")}${inline(value, isJson)}${text.slice(Math.max(start, end))}`;
  if (!isMap(node)) return text;
  const entry = `${inline(path[depth], isJson)}: ${inline(nested(depth + 1), isJson)}`;
  if (node.flow)
    return `${text.slice(0, start + 1)} ${entry}${node.items.length > 0 ? "," : " "}${text.slice(start + 1)}`;
  const indent = " ".repeat(start - text.lastIndexOf("\n", start - 1) - 1);
  const lineEnd = `${text}\n`.indexOf("\n", end);
  return `${text.slice(0, lineEnd)}\n${indent}${entry}${text.slice(lineEnd)}`;
}

/** A case to start from, on a mesh or a drawing that has just been opened. A drawing gets a quality mesh. */
export function starterCase(file: string, boundaries: readonly string[], isDrawing = false): string {
  const [first = "default", ...others] = boundaries.map((name) => inline(name, false));
  return `# A start for ${file.replace(/\s/g, " ")}. It is solved as soon as you change it.
mesh:
  file: ${inline(file, false)}
  ${isDrawing ? "" : "# "}minAngle: 28
equation: { diffusion: 1, source: 1 }
boundary:
  ${first}: { value: 0 }
${others.map((name) => `  ${name}: natural\n`).join("")}# tolerance: 1e-3
`;
}
