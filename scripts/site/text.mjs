// All of the site that needs no example to be solved.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../files.mjs";
import { addressOf } from "./addresses.mjs";
import { apiPages } from "./api.mjs";
import { entries } from "./declarations.mjs";
import { examples } from "./examples.mjs";
import { examplePages, GALLERY, galleryPage } from "./gallery.mjs";
import { escaped } from "./html.mjs";
import { keyPages } from "./keys.mjs";
import { framed, STYLE } from "./layout.mjs";
import { contents, manualPage, markdownFiles, pathsIn, readText } from "./manual.mjs";

/** A map from each address to its content. */
export function textFiles() {
  const [api, keys] = [apiPages(entries()), keyPages()];
  const groups = [...contents(), { title: "Keys", entries: keys }, { title: "API", entries: api }];
  const licence = `<h1>Licence</h1><pre>${escaped(readText("LICENSE"))}</pre>`;
  const pages = [
    ...markdownFiles().map((file) => (file === GALLERY ? galleryPage() : manualPage(file))),
    ...examplePages(examples()),
    ...keys,
    ...api,
    { address: addressOf("LICENSE"), title: "Licence", html: licence },
  ];
  const copied = ["docs", "examples", "schemas"].flatMap(pathsIn).filter((file) => addressOf(file) === file);
  return new Map([
    ...pages.map((page) => [page.address, framed(page, groups)]),
    ...copied.map((file) => [file, readFileSync(join(root, file))]),
    [STYLE, readText("scripts/site/style.css")],
  ]);
}
