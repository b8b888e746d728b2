// The frame of every page: its head, the navigation, and the list of its own sections.
import { linkFrom, WORKBENCH } from "./addresses.mjs";

export const STYLE = "style.css";

function navigation(address, groups) {
  const item = (entry) => {
    const current = entry.address === address ? ' aria-current="page"' : "";
    return `<a href="${linkFrom(address, entry.address)}"${current}>${entry.title}</a>`;
  };
  return groups.map(({ title, entries }) => `<div><b>${title}</b>${entries.map(item).join("")}</div>`).join("\n");
}

function withSections({ html, sections = [] }) {
  if (sections.length < 4) return html;
  const links = sections.map((section) => `<a href="#${section.anchor}">${section.html}</a>`).join(" ");
  return html.replace("</h1>", () => `</h1>\n<nav class="sections" aria-label="On this page">${links}</nav>`);
}

/** A whole document. The navigation is there twice: as a menu for narrow screens, and as a column for wide ones. */
export function framed(page, groups) {
  const to = (address) => linkFrom(page.address, address);
  const links = navigation(page.address, groups);
  const isHome = page.address === "index.html";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}${isHome ? "" : " · Trivol"}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${to(STYLE)}">
<header>
<a class="home" href="${to("index.html")}">Trivol</a>
<a href="${to("docs/gallery.html")}">Gallery</a>
<a href="${to(WORKBENCH)}">Workbench</a>
<details><summary>Menu</summary><nav class="manual" aria-label="Manual">${links}</nav></details>
</header>
<div class="columns">
<nav class="manual" aria-label="Manual">${links}</nav>
<main>${isHome ? page.html : withSections(page)}</main>
</div>
</html>
`;
}
