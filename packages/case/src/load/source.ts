import { type Document, isMap, visit } from "yaml";
import { codePageDoubt, decodeText, InputError, mistakesOf, type Path } from "#input";
import { offsetInJson, parseJson, withoutComments } from "./json.ts";
import { asTyped, offsetOf, parseYaml, plainData } from "./yaml.ts";

/** The text of a case or a study, parsed. */
export interface Source {
  readonly data: unknown;
  /** What the aliases in a setting may refer to. */
  readonly anchors: Document;
  /** As `file:line:column`. */
  placeOf(path: Path): string;
}

/** Parses JSON, or else YAML. */
export function parseSource(content: Uint8Array | string, name: string): Source {
  let text = decodeText(content);
  const placeAt = (offset: number) => {
    const lines = text.slice(0, offset).split("\n");
    return `${name}:${lines.length}:${lines[lines.length - 1].length + 1}`;
  };
  const isDoubtful = codePageDoubt(content, text) !== undefined;
  const json = isDoubtful ? undefined : parseJson(text, placeAt);
  if (json) return { data: json, anchors: parseYaml(""), placeOf: (path) => placeAt(offsetInJson(text, path)) };

  text = asTyped(withoutComments(text));
  const document = parseYaml(text);
  const data = plainData(document, placeAt);
  if (isDoubtful) refuseGarbled(document, content, placeAt);
  return { data, anchors: document, placeOf: (path) => placeAt(offsetOf(document, path)) };
}

/** The keys at the top of JSON or YAML, even if it has mistakes further on. */
export function topKeys(content: Uint8Array | string): string[] {
  const text = decodeText(content);
  let json: unknown;
  if (
    mistakesOf(() => {
      json = parseJson(text, () => "");
    }).length === 0 &&
    json
  )
    return Object.keys(json);
  const { contents } = parseYaml(asTyped(withoutComments(text)));
  return isMap(contents) ? contents.items.map(({ key }) => String(key)) : [];
}

/** A comment may be in any code page, but a name or a title that cannot be read would reach the results. */
function refuseGarbled(document: Document, content: Uint8Array | string, placeAt: (offset: number) => string): void {
  visit(document, {
    Scalar(_, { value, range }) {
      const doubt = codePageDoubt(content, String(value));
      if (doubt) throw new InputError(`${placeAt(range?.[0] ?? 0)}: ${doubt}`);
    },
  });
}
