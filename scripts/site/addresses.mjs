// Where the repository's files are on the site. The site keeps the repository's folders.
import { posix } from "node:path";

export const WORKBENCH = "workbench.html";

/** Whether a file is an example that has a page of its own. */
export const isExample = (file) => /^examples\/.*\.(yaml|mjs)$/.test(file);

/** The path on the site of a file of the repository. */
export function addressOf(file) {
  if (file === "README.md") return "index.html";
  // A browser would save a file of these kinds, and not show it.
  if (isExample(file) || file === "LICENSE") return `${file}.html`;
  return file.replace(/\.md$/, ".html");
}

/** The link from one page of the site to an address. Links are relative, so that the site works from any folder. */
export const linkFrom = (page, address) => posix.relative(posix.dirname(`/${page}`), `/${address}`);

/** A link in a Markdown file of the repository, as it stands in that file's page. Source code is not on the site. */
export function relinked(file, link) {
  if (/^(#|https?:)/.test(link)) return link;
  const [path, anchor] = link.split("#");
  const address = addressOf(posix.join(posix.dirname(file), path));
  if (/^(packages|test|bench|scripts)\//.test(address)) return undefined;
  return linkFrom(addressOf(file), address) + (anchor ? `#${anchor}` : "");
}

/** The files that are made from an example: its picture, and its live page or its study's report. */
export const outputsOf = (file) => {
  const name = posix.parse(file).name;
  return { picture: `gallery/${name}.svg`, page: `gallery/${name}.html` };
};
