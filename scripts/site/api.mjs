// The API reference: a page for each entry of the library.
import { Marked } from "marked";
import { GROUPS } from "./declarations.mjs";
import { highlighted } from "./highlight.mjs";
import { anchorOf, escaped } from "./html.mjs";

const markdown = new Marked();
const pageOf = (entry) => `${entry.name}.html`;

/** An item's anchor is its name. Two types that are not exported may share one, and the later gets a number. */
function anchorIn({ items }, item) {
  const rank = items.filter(({ name }) => name === item.name).indexOf(item);
  return rank === 0 ? item.name : `${item.name}-${rank + 1}`;
}

/** The link to a symbol's item, on this entry's page if it is there. */
function linkTo(symbol, entry, entries) {
  const home = [entry, ...entries].find(({ items }) => items.some(({ id }) => id === symbol.id));
  const item = home.items.find(({ id }) => id === symbol.id);
  return `${home === entry ? "" : pageOf(home)}#${anchorIn(home, item)}`;
}

function section(item, entry, entries) {
  const withLinks = (text) =>
    escaped(text).replace(/\b[A-Z]\w*/g, (word) =>
      item.types.has(word) ? `<a href="${linkTo(item.types.get(word), entry, entries)}">${word}</a>` : word,
    );
  return `<h3 id="${anchorIn(entry, item)}"><code>${item.name}</code></h3>
${markdown.parse(item.comment)}<pre class="declaration"><code>${highlighted(item.code, "ts", withLinks)}</code></pre>`;
}

/** The pages of the entries that `declarations.mjs` reads. */
export function apiPages(entries) {
  return entries.map((entry) => {
    const title = `trivol/${entry.name}`;
    const groups = GROUPS.map((group) => ({
      group,
      items: entry.items.filter((item) => item.group === group).sort((a, b) => a.name.localeCompare(b.name)),
    })).filter(({ items }) => items.length > 0);
    const index = groups.map(({ group, items }) => {
      const links = items.map((item) => `<a href="#${anchorIn(entry, item)}">${item.name}</a>`);
      return `<nav class="sections" aria-label="${group}"><b>${group}</b> ${links.join(" ")}</nav>`;
    });
    const bodies = groups.map(({ group, items }) => {
      const sections = items.map((item) => section(item, entry, entries));
      return `<h2 id="${anchorOf(group)}">${group}</h2>\n${sections.join("\n")}`;
    });
    const html = [`<h1>${title}</h1>`, ...index, ...bodies].join("\n");
    return { address: `reference/${pageOf(entry)}`, title, html };
  });
}
