// What a page can save: its case, its results, a figure, and itself.
import { writeVtu } from "trivol/mesh";
import type { Display } from "../display.ts";
import { element } from "../element.ts";
import { renderFigure } from "../figure/svg.ts";
import { type PageContent, pageHtml } from "../page-html.ts";
import { connected } from "../plot/edges.ts";
import { isProfile, type Shown } from "../view.ts";

/** The page as it stands. */
export interface Present extends PageContent {
  readonly display: Partial<Display> & { time?: number };
}

type File = [name: string, content: string | Uint8Array];

function results(shown: Shown, stem: string): File {
  if (isProfile(shown)) {
    const [{ positions, fields }] = shown;
    const rows = Array.from(positions, (at, k) => [at, ...Object.values(fields).map((values) => values[k])]);
    return [`${stem}.csv`, [["spot", ...Object.keys(fields)], ...rows].map((row) => `${row}\n`).join("")];
  }
  const [{ mesh, fields, curvatures }] = shown;
  return [`${stem}.vtu`, writeVtu(connected(mesh), { fields, curvatures })];
}

/** Each makes a file of the page as it stands, given the page's own script. */
export const savers: Record<string, (present: Present, stem: string, script: string) => File | undefined> = {
  "The case": ({ lab }) => lab && [lab.source.name, lab.source.content],
  "The results": ({ views }, stem) => results(views, stem),
  "A figure": ({ views, display }, stem) => [`${stem}.svg`, renderFigure(views, display)],
  "This page": ({ display: { time: _, ...display }, ...content }, stem, script) => [
    `${stem}.html`,
    pageHtml({ ...content, display }, script),
  ],
};

export function download([name, content]: File): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
