// The editor of a case, with completion from its schema, and its mistakes marked in place.
import { acceptCompletion, autocompletion, type CompletionSource, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { type Schema, suggestions } from "./completion.ts";

/** Those of the folder schemas/, which the build puts here. */
declare const CASE_SCHEMAS: Record<"solve" | "price", Schema>;

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "#66707d", fontStyle: "italic" },
  { tag: tags.definition(tags.propertyName), color: "#17559c" },
  { tag: tags.string, color: "#8a4600" },
]);

/** Marks a change that the page has made, and the user has not typed. */
const byPage = Annotation.define<boolean>();

const complete: CompletionSource = (context) => {
  const word = context.matchBefore(/[\w$-]*/);
  if (!word || (word.text === "" && !context.explicit)) return null;
  const { doc } = context.state;
  const has = (keys: string) => new RegExp(`^["{ ]*(${keys})"?:`, "m").test(doc.toString());
  const { solve, price } = CASE_SCHEMAS;
  const schemas = has("mesh|equation|unknowns") ? [solve] : has("model|contract") ? [price] : [solve, price];
  const hasColon = /^[\w-]*:/.test(doc.sliceString(context.pos, context.pos + 40));
  const options = suggestions(doc.sliceString(0, word.from), schemas).map(({ label, isKey, description }) => ({
    label,
    apply: isKey && !hasColon ? `${label}: ` : label,
    info: description,
  }));
  return { from: word.from, options, validFor: /^[\w$-]*$/ };
};

/** Each line of a message that starts with `file:line:column:` marks the word or the value there. */
function diagnosticsOf(message: string, file: string, doc: Text): Diagnostic[] {
  return message.split("\n").flatMap((text) => {
    const [, line, column, rest] =
      (text.startsWith(file) && text.slice(file.length).match(/^:(\d+):(\d+): (.*)/)) || [];
    if (!(Number(line) >= 1 && Number(line) <= doc.lines)) return [];
    const { from: start, to: end } = doc.line(Number(line));
    const from = Math.min(end, start + Number(column) - 1);
    const length =
      doc
        .sliceString(from, end)
        .match(/^.[^:,}\]#]*/)?.[0]
        .trimEnd().length ?? 0;
    return [{ from, to: from + length, severity: "error", message: rest }];
  });
}

export function createEditor(parent: HTMLElement, on: { type(): void; run(): void }) {
  const runNow = () => {
    on.run();
    return true;
  };
  const view = new EditorView({
    parent,
    extensions: [
      [lineNumbers(), lintGutter(), history(), EditorView.lineWrapping],
      [yaml(), syntaxHighlighting(colours), bracketMatching(), closeBrackets()],
      autocompletion({ override: [complete], icons: false }),
      keymap.of([
        { key: "Mod-Enter", run: runNow },
        { key: "Tab", run: acceptCompletion },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "The case", autocapitalize: "off" }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((change) => change.docChanged && !change.annotation(byPage))) on.type();
      }),
    ],
  });
  return {
    get text(): string {
      return view.state.doc.toString();
    },
    /** Only what differs is replaced, so that the cursor and the scrolling stay. It can be undone. */
    set text(given: string) {
      const [old, next] = [this.text, given.replace(/\r\n?/g, "\n")];
      let [start, tail] = [0, 0];
      while (start < old.length && old[start] === next[start]) start++;
      while (tail < Math.min(old.length, next.length) - start && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
      view.dispatch({
        changes: { from: start, to: old.length - tail, insert: next.slice(start, next.length - tail) },
        annotations: byPage.of(true),
      });
    },
    /** Marks the mistakes that an error names in this file, and no others. */
    mark(message: string, file: string): void {
      view.dispatch(setDiagnostics(view.state, diagnosticsOf(message, file, view.state.doc)));
    },
  };
}
