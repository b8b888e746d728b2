import { escapeXml } from "#input";
import type { Display } from "./display.ts";
import { labStyle } from "./lab/style.ts";
import type { LabPlan, Source } from "./lab/worker.ts";
import { lighten } from "./lighten.ts";
import { encode } from "./payload.ts";
import { isProfile, type Shown } from "./view.ts";

/** A case that a page can run again, with the controls that `planLab` gives for it. */
export interface Lab {
  readonly source: Source;
  readonly controls: LabPlan["controls"];
  /** Runs the case as soon as the page opens. */
  readonly runAtOnce?: boolean;
}

/** A case of the gallery. */
export interface Example extends Source {
  readonly description: string;
}

/** All that a page shows. */
export interface PageContent {
  readonly views: Shown;
  /** The choices at the start. */
  readonly display?: Partial<Display>;
  /** The case behind the views, so that the page can run it again. */
  readonly lab?: Lab;
  /** With these, the page opens as a workbench. */
  readonly gallery?: readonly Example[];
}

export const DATA_TAG = '<script type="application/json" id="view">';

/** A larger file that a case names, such as its mesh, stays out of the page. Dropping it there lets the case run again. */
const MOST_FILE_BYTES = 4e6;

/** The HTML of a page, with this script and its content inside it. */
export function pageHtml({ views, display = {}, lab, gallery }: PageContent, script: string): string {
  const name = lab?.source.name ?? views[0].title ?? "Trivol";
  const files = Object.entries(lab?.source.files ?? {}).filter(([, content]) => content.length <= MOST_FILE_BYTES);
  const content: PageContent = {
    views: isProfile(views) ? views : (views.map(lighten) as unknown as Shown),
    display,
    lab: lab && { ...lab, source: { ...lab.source, files: Object.fromEntries(files) } },
    gallery,
  };
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(name)}</title>
<link rel="icon" href="data:,">
<style>${labStyle}</style>
<body style="margin: 0; height: 100dvh">
<noscript>This viewer needs JavaScript.</noscript>
${DATA_TAG}${encode(content)}</script>
<script id="trivol">${script}</script>
</body>
</html>
`;
}
