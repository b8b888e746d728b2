import { type Document, visit } from "yaml";
import {
  codePageDoubt,
  decodeText,
  describeMistake,
  entryAt,
  InputError,
  type Mistake,
  type Path,
  withEntry,
} from "#input";
import { parseSetting } from "./setting.ts";
import { respeltFile, respeltSetting } from "./spelling.ts";
import { asTyped, offsetOf, parseYaml, plainData } from "./yaml.ts";

/** A case of any kind, as plain data that is not yet checked. */
export interface LoadedCase {
  /** The case with its changes, for `solveCase`, `priceCase` or `meshCase`. */
  readonly data: unknown;
  /** Returns `use(data)`. Mistakes that it throws, or rejects with, get their place: `file:line:column`, or `--set`. */
  withPlaces<T>(use: (data: unknown) => T): T;
}

/** How to load a case. */
export interface LoadOptions {
  /** The file's name, for messages. */
  name?: string;
  /** Changes as `PATH=VALUE`: a dotted path and a YAML value. `null` removes the entry. */
  set?: readonly string[];
}

/** Reads a YAML or JSON case and applies the changes in `set`. */
export function loadCase(content: Uint8Array | string, { name = "case", set = [] }: LoadOptions = {}): LoadedCase {
  const text = asTyped(decodeText(content));
  const document = parseYaml(text);
  const placeAt = (offset: number) => {
    const lines = text.slice(0, offset).split("\n");
    return `${name}:${lines.length}:${lines[lines.length - 1].length + 1}`;
  };
  const written = respeltFile(plainData(document, placeAt));
  if (codePageDoubt(content, text)) refuseGarbled(document, content, placeAt);
  const settings = set
    .map((setting) => parseSetting(setting, document))
    .map(({ path, value }) => ({ path: respeltSetting(path, written), value }));
  const data = respeltFile(settings.reduce((result, { path, value }) => withEntry(result, path, value), written));

  function place(mistake: Mistake): Mistake {
    const { path } = mistake;
    // A setting answers for what lies below its path, and for the keys that it had to create above.
    const created = entryAt(written, path) === undefined;
    const setting = settings.findLast((s) => startsWith(path, s.path) || (created && startsWith(s.path, path)));
    const where = setting ? `${name}, --set ${setting.path.join(".")}` : placeAt(offsetOf(document, path));
    return { path: [], message: `${where}: ${describeMistake(mistake)}` };
  }

  function rethrow(error: unknown): never {
    throw error instanceof InputError ? new InputError(error.mistakes.map(place)) : error;
  }

  return {
    data,
    withPlaces<T>(use: (data: unknown) => T) {
      try {
        const result = use(data);
        return result instanceof Promise ? (result.catch(rethrow) as T) : result;
      } catch (error) {
        return rethrow(error);
      }
    },
  };
}

function startsWith(path: Path, start: Path): boolean {
  return start.length <= path.length && start.every((key, k) => String(key) === String(path[k]));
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
