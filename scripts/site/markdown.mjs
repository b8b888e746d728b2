// Turns a page of Markdown into HTML.
import { Marked, Renderer } from "marked";
import { highlighted } from "./highlight.mjs";
import { anchorOf } from "./html.mjs";

/** The `title`, `html` and second-level `sections` of a page. `relink` gives the address that each link should have. */
export function rendered(markdown, relink) {
  const headings = [];
  const renderer = {
    heading({ tokens, text, depth }) {
      const [anchor, html] = [anchorOf(text), this.parser.parseInline(tokens)];
      headings.push({ anchor, html, depth });
      return `<h${depth} id="${anchor}">${html}</h${depth}>\n`;
    },
    code: ({ text, lang }) => `<pre><code>${highlighted(text, lang)}</code></pre>\n`,
    table(token) {
      return `<div class="table">${Renderer.prototype.table.call(this, token)}</div>\n`;
    },
  };
  const walkTokens = (token) => {
    if (token.type === "link" || token.type === "image") token.href = relink(token.href);
  };
  const html = new Marked({ renderer, walkTokens }).parse(markdown);
  return { title: headings[0].html, html, sections: headings.filter(({ depth }) => depth === 2) };
}
