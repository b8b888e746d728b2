// The gallery, with a card for each row of its tables, and the page of each example.
import { posix } from "node:path";
import { addressOf, linkFrom, outputsOf } from "./addresses.mjs";
import { highlighted } from "./highlight.mjs";
import { manualPage, readText } from "./manual.mjs";

export const GALLERY = "docs/gallery.md";

const TABLE = /^\| Example .*\n.*\n((?:\|.*\n)+)/gm;
const ROW = /^\| \[(.+?)\]\(\.\.\/(\S+)\) \| (.+?) \| (.+?) \|$/gm;

/** The gallery's rows, each with the `file` of its example. */
export const rowsIn = (markdown) =>
  Array.from(markdown.matchAll(ROW), ([, title, file, shows, check]) => ({ title, file, shows, check }));

/** An example's title in the gallery, or else the name of its file. */
export const titleOf = (file) =>
  rowsIn(readText(GALLERY)).find((row) => row.file === file)?.title ?? posix.basename(file);

function card({ title, file, shows, check }) {
  const { picture } = outputsOf(file);
  const parts = [`[![${title}](../${picture})](../${file})`, `**[${title}](../${file})**`, shows];
  return `<article>\n\n${parts.join("\n\n")}\n\n<small>Tested against: ${check}</small>\n\n</article>\n`;
}

export function galleryPage() {
  const cards = (_, rows) => `<div class="cards">\n${rowsIn(rows).map(card).join("")}</div>\n`;
  return manualPage(GALLERY, readText(GALLERY).replace(TABLE, cards));
}

function showcase({ file, command }, title) {
  const { picture, page } = outputsOf(file);
  const to = (address) => linkFrom(addressOf(file), address);
  const label = command === "study" ? "Open the report" : "Open the live page";
  const button = command === "node" ? "" : `<p><a class="button" href="${to(page)}">${label}</a></p>`;
  return `<p><img src="${to(picture)}" alt="${title}"></p>\n${button}`;
}

/** The page of each example: its picture if it has one, the command that runs it, and its text. */
export function examplePages(examples) {
  return examples.map((example) => {
    const { file, text, command, isInGallery } = example;
    const title = titleOf(file);
    const html = `<h1>${title}</h1>
${isInGallery ? showcase(example, title) : ""}
<pre><code>${command === "node" ? "node" : `trivol ${command}`} ${file}</code></pre>
<pre><code>${highlighted(text, command === "node" ? "js" : "yaml")}</code></pre>`;
    return { address: addressOf(file), title, html };
  });
}
