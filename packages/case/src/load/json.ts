// JSON has a reader of its own, which builds no tree of nodes: YAML's takes 150 bytes for each byte of a long list.
import { createScanner, type JSONVisitor, visit } from "jsonc-parser";
import { InputError, type Path, pastLimit } from "#input";
import { isNamePath } from "./yaml-names.ts";

const OPTIONS = { allowTrailingComma: true };
/** Quoted text and YAML's comments, which are left alone, or a comment that follows a blank or a bracket. */
const COMMENT = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<=\s)#.*|(?<=^|[\s,{}[\]"])(?<!: )(\/\/.*|\/\*[\s\S]*?(?:\*\/|$))/g;
/** Ends a visit early. */
const STOP = Symbol("stop");

interface Open {
  readonly content: unknown[] | Record<string, unknown>;
  key: string;
  hasTightComma: boolean;
  hasSpacedComma: boolean;
}

function startsAsJson(text: string): boolean {
  const scanner = createScanner(text, true);
  scanner.scan();
  return text[scanner.getTokenOffset()] === "{";
}

/** Whether the visit went to the end. */
function visitAll(text: string, visitor: JSONVisitor): boolean {
  try {
    visit(text, visitor, OPTIONS);
    return true;
  } catch (error) {
    if (error === STOP) return false;
    throw error;
  }
}

/** The content of a JSON object, which may have comments and trailing commas. Undefined if YAML must judge the text. */
export function parseJson(text: string, placeAt: (offset: number) => string): unknown {
  if (pastLimit("bytes in a case", text.length) || !startsAsJson(text)) return undefined;
  const whole: unknown[] = [];
  const open: Open[] = [];
  const innermost = () => open[open.length - 1];
  function add(value: unknown): void {
    const content = innermost()?.content ?? whole;
    if (Array.isArray(content)) content.push(value);
    // An assignment would treat `__proto__` specially.
    else
      Object.defineProperty(content, innermost().key, { value, enumerable: true, writable: true, configurable: true });
  }
  function begin(content: Open["content"], offset: number): void {
    const tooDeep = pastLimit("levels of nesting", open.length + 1);
    if (tooDeep) throw new InputError(`${placeAt(offset)}: ${tooDeep}. Simplify it.`);
    open.push({ content, key: "", hasTightComma: false, hasSpacedComma: false });
  }
  function end(): void {
    const { content, hasTightComma, hasSpacedComma } = open.pop() as Open;
    // As in `[0,25, 0,5]`, whose commas may be decimal.
    if (hasTightComma && hasSpacedComma) throw STOP;
    // A copy has no room to spare.
    add(Array.isArray(content) ? content.slice() : content);
  }
  let holdsNames = false;
  const atName = () => isNamePath(open.flatMap(({ key }) => key || []).join("."));
  const isJson = visitAll(text, {
    onObjectBegin: (offset) => begin({}, offset),
    onArrayBegin: (offset) => begin([], offset),
    onObjectEnd() {
      end();
      holdsNames = atName();
    },
    onArrayEnd: end,
    onObjectProperty(key, offset) {
      if (Object.hasOwn(innermost().content, key)) {
        throw new InputError(`${placeAt(offset)}: "${key}" is given twice. Keep one.`);
      }
      innermost().key = key;
      holdsNames = atName();
    },
    onLiteralValue: (value, offset, length) =>
      add(holdsNames && value !== null && typeof value !== "string" ? text.slice(offset, offset + length) : value),
    onSeparator(mark, offset) {
      if (mark !== ",") return;
      if (text[offset + 1] <= " ") innermost().hasSpacedComma = true;
      else if (/[^\d.]\d+,\d+[^\d.]/.test(text.slice(Math.max(0, offset - 12), offset + 12)))
        innermost().hasTightComma = true;
    },
    onError(_, offset) {
      if (offset < text.length) throw STOP;
      throw new InputError(`${placeAt(offset)}: the text ends before its brackets close. It may have been cut short.`);
    },
  });
  return isJson ? whole[0] : undefined;
}

/** Where the last key of the path stands in the text, or else the nearest key above it. */
export function offsetInJson(text: string, path: Path): number {
  const isSame = (a: unknown, b: unknown) => String(a).toLowerCase() === String(b).toLowerCase();
  let best = { length: -1, isExact: false, offset: 0 };
  function meet(at: Path, offset: number): boolean {
    if (at.length > path.length || !at.every((key, k) => isSame(key, path[k]))) return false;
    const isExact = at.every((key, k) => String(key) === String(path[k]));
    if (at.length > best.length || (at.length === best.length && isExact && !best.isExact)) {
      best = { length: at.length, isExact, offset };
    }
    if (isExact && at.length === path.length) throw STOP;
    return true;
  }
  visitAll(text, {
    onObjectBegin: (offset, _length, _line, _column, at) => void meet(at(), offset),
    onArrayBegin: (offset, _length, _line, _column, at) => void meet(at(), offset),
    onObjectProperty: (key, offset, _length, _line, _column, at) => void meet([...at(), key], offset),
    onLiteralValue: (_, offset, _length, _line, _column, at) => void meet(at(), offset),
  });
  return best.offset;
}

/** Text in braces that is not quite JSON, with blanks for its comments, which YAML would take as parts of keys. */
export function withoutComments(text: string): string {
  if (!/\/[/*]/.test(text) || !startsAsJson(text)) return text;
  return text.replace(COMMENT, (all, comment) => (comment ? all.replace(/./g, " ") : all));
}
