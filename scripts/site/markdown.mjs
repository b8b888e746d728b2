// Turns a page of Markdown into HTML.
import { Marked, Renderer } from "marked";
import { highlighted } from "./highlight.mjs";
import { anchorOf, escaped } from "./html.mjs";

/** A table with a cell of more characters than this holds sentences, and a phone shows its cells one below another. */
const SHORT_CELL = 60;

function tableOf(html, { header, rows }) {
  const kind = rows.flat().some(({ text }) => text.length > SHORT_CELL) ? "table prose" : "table";
  let cell = 0;
  const label = () => escaped(header[cell++ % header.length].text.replaceAll("`", ""));
  return `<div class="${kind}">${html.replaceAll("<td", () => `<td data-label="${label()}"`)}</div>\n`;
}

/**
 * The `title`, `html` and second-level `sections` of a page. `relink` gives the address that each link should have, or
 * nothing for a link that should be plain text.
 */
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
      return tableOf(Renderer.prototype.table.call(this, token), token);
    },
    link(token) {
      return token.href ? Renderer.prototype.link.call(this, token) : this.parser.parseInline(token.tokens);
    },
  };
  const walkTokens = (token) => {
    if (token.type === "link" || token.type === "image") token.href = relink(token.href);
  };
  const html = new Marked({ renderer, walkTokens }).parse(markdown);
  return { title: headings[0].html, html, sections: headings.filter(({ depth }) => depth === 2) };
}
