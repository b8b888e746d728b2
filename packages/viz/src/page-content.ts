import { InputError } from "#input";
import { checkShown } from "./check-display.ts";
import { DATA_TAG, type PageContent, pageHtml } from "./page-html.ts";
import { pageScript } from "./page-script.generated.ts";
import { decode } from "./payload.ts";

/** The HTML of a page, with its script and its content inside it. */
export function writePage(content: PageContent): string {
  checkShown(content.views, content.display);
  return pageHtml(content, pageScript);
}

/** The content of a page that `writePage` made. `name` is for the error if it is some other page. */
export function readPage(html: string, name = "page"): PageContent {
  const start = html.indexOf(DATA_TAG) + DATA_TAG.length;
  try {
    const content = decode<PageContent>(html.slice(start, html.indexOf("<", start)));
    checkShown(content.views);
    return content;
  } catch {
    throw new InputError(`${name}: this page holds no view that Trivol can read. Make it again with --out.`);
  }
}
