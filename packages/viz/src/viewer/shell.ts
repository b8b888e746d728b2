// What every page has round its picture: the heading, the warnings, messages, the notes, and a side for controls.
import { element } from "../element.ts";
import { latest } from "../plot/cache.ts";
import type { Account } from "../view.ts";
import { style } from "./style.ts";

function say(line: HTMLElement, text = "", kind = "info"): void {
  Object.assign(line, { role: kind === "error" ? "alert" : "status", textContent: text, hidden: !text });
}

function tableOf(title: string, rows: Readonly<Record<string, string>>): HTMLElement {
  const lines = Object.entries(rows).flatMap(([label, text]) => [element("dt", {}, label), element("dd", {}, text)]);
  return element("section", { ariaLabel: title }, element("h2", {}, title), element("dl", {}, ...lines));
}

export function createShell() {
  const [title, counts, caption] = [
    element("h1", {}),
    element("small", {}),
    element("p", { className: "trivol-caption" }),
  ];
  const warnings = element("ul", { className: "trivol-warnings", ariaLabel: "Warnings" });
  const [message, obstacle] = [element("p", { hidden: true }), element("p", { hidden: true })];
  const panes = element(
    "div",
    { className: "trivol-panes" },
    element("div", { className: "trivol-messages" }, obstacle, message),
  );
  const stage = element(
    "div",
    { className: "trivol-main" },
    element("header", {}, title, counts, caption),
    warnings,
    panes,
  );
  const [plots, notes] = ["trivol-plots", "trivol-notes"].map((className) => element("div", { className }));
  const controls = element("div", {});
  const aside = element("aside", { ariaLabel: "Controls" }, controls);
  const layout = element(
    "div",
    { className: "trivol-layout" },
    stage,
    aside,
    element("div", { className: "trivol-below" }, plots, notes),
  );

  const showAccounts = latest((...accounts: Account[]) => {
    const distinct = (texts: readonly string[]) => [...new Set(texts)];
    caption.textContent = distinct(accounts.flatMap((account) => account.caption ?? [])).join("\n");
    const sentences = distinct(accounts.flatMap((account) => account.warnings ?? []));
    warnings.replaceChildren(...sentences.map((text) => element("li", {}, element("strong", {}, "Warning: "), text)));
    // Two results side by side mostly share their equation.
    const tables = new Map(
      accounts.flatMap(({ notes = [], title: whose }, k) =>
        notes.map(({ title, rows }) => {
          const isShared = accounts.every((other) =>
            other.notes?.some((note) => JSON.stringify(note) === JSON.stringify({ title, rows })),
          );
          return [isShared ? title : `${title}: ${whose ?? k + 1}`, rows] as const;
        }),
      ),
    );
    notes.replaceChildren(...Array.from(tables, ([title, rows]) => tableOf(title, rows)));
  });

  return {
    root: element("div", { className: "trivol" }, element("style", {}, style), layout),
    /** It holds the heading and the panes, and takes what goes under them. */
    stage,
    panes,
    plots,
    aside,
    controls,
    notify: (text?: string, kind?: string) => say(message, text, kind),
    /** Says why something can't be drawn. */
    explain: (text?: string) => say(obstacle, text, "error"),
    update(accounts: readonly Account[], heading = "", size = ""): void {
      Object.assign(title, { textContent: heading, hidden: !heading });
      counts.textContent = size;
      showAccounts(...accounts);
      layout.classList.toggle("trivol-annotated", notes.hasChildNodes());
    },
  };
}

export type Shell = ReturnType<typeof createShell>;
