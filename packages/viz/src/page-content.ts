import { escapeXml, InputError } from "#input";
import { checkDisplay } from "./check-display.ts";
import type { Display } from "./display.ts";
import type { Lab, Views } from "./lab/lab.ts";
import { labStyle } from "./lab/style.ts";
import { pageScript } from "./page-script.generated.ts";
import { decode, encode } from "./payload.ts";
import { checkView } from "./view.ts";

/** All that a page shows. */
export interface PageContent {
  readonly views: Views;
  /** The choices at the start. */
  readonly display?: Partial<Display>;
  /** The case behind the views, so that the page can run it again. */
  readonly lab?: Lab;
}

const DATA_TAG = '<script type="application/json" id="view">';

/** The HTML of a page, with its script and its content inside it. */
export function writePage({ views, display = {}, lab }: PageContent): string {
  views.forEach(checkView);
  checkDisplay(display, views);
  const name = lab?.source.name ?? views[0].title ?? "Trivol";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(name)}</title>
<link rel="icon" href="data:,">
<style>${labStyle}</style>
<body style="margin: 0; height: 100dvh">
<noscript>This viewer needs JavaScript.</noscript>
${DATA_TAG}${encode({ views, display, lab } satisfies PageContent)}</script>
<script>${pageScript}</script>
</body>
</html>
`;
}

/** The content of a page that `writePage` made. `name` is for the error if it is some other page. */
export function readPage(html: string, name = "page"): PageContent {
  const start = html.indexOf(DATA_TAG) + DATA_TAG.length;
  try {
    const content = decode<PageContent>(html.slice(start, html.indexOf("<", start)));
    content.views.forEach(checkView);
    return content;
  } catch {
    throw new InputError(`${name}: this page holds no view that Trivol can read. Make it again with --out.`);
  }
}
