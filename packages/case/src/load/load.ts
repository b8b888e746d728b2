import { describeMistake, entryAt, InputError, type Mistake, type Path, withEntry } from "#input";
import { parseSetting } from "./setting.ts";
import { parseSource } from "./source.ts";
import { respeltFile, respeltSetting } from "./spelling.ts";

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
  const source = parseSource(content, name);
  const written = respeltFile(source.data);
  const settings = set
    .map((setting) => parseSetting(setting, source.anchors))
    .map(({ path, value }) => ({ path: respeltSetting(path, written), value }));
  const data = respeltFile(settings.reduce((result, { path, value }) => withEntry(result, path, value), written));

  function place(mistake: Mistake): Mistake {
    const { path } = mistake;
    // A setting answers for what lies below its path, and for the keys that it had to create above.
    const created = entryAt(written, path) === undefined;
    const setting = settings.findLast((s) => startsWith(path, s.path) || (created && startsWith(s.path, path)));
    const where = setting ? `${name}, --set ${setting.path.join(".")}` : source.placeOf(path);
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
