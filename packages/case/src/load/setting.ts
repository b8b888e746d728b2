import type { Document } from "yaml";
import { decodeText, InputError, type Path } from "#input";
import { asTyped, borrowAnchors, parseYaml, plainData } from "./yaml.ts";

/** A name such as 1.10 in a path. No list stands below these keys, but for a probe's coordinates 0 and 1. */
const DOTTED_NUMERAL =
  /(?<=(?:^|\.)(?:boundary|boundaries|(?<!polygon\.)regions|variants)\.)[^.]+(?:\.\d+)+(?=\.|$)|(?<=(?:^|\.)probes\.)[^.]+(?:\.(?![01]$)\d+)+(?=\.|$)/;

/** The keys of a dotted path, in which `[0]` may stand for `.0`. */
export function parsePath(dotted: string): string[] {
  const path = dotted.replace(/\[(\d+)\]/g, ".$1");
  return path.match(new RegExp(`${DOTTED_NUMERAL.source}|(?<=^|\\.)[^.]*`, "gi")) ?? [];
}

/** Reads `PATH=VALUE`. The value may use the anchors of the case that it changes. */
export function parseSetting(setting: string, anchors: Document): { path: Path; value: unknown } {
  const equals = setting.indexOf("=");
  const key = decodeText(setting.slice(0, Math.max(equals, 0))).trim();
  const path = parsePath(key);
  const text = asTyped(decodeText(setting.slice(equals + 1))).trim();
  if (path.includes("") || text === "") {
    throw new InputError(`--set ${setting}: expected PATH=VALUE, as in --set mesh.refine=2.`);
  }
  const document = parseYaml(text, path);
  borrowAnchors(document, anchors);
  return { path, value: plainData(document, () => `--set ${key}`) ?? undefined };
}
