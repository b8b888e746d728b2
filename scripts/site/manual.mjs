// The pages that are written in Markdown, and their order, which is that of the README's table.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, root } from "../files.mjs";
import { addressOf, relinked } from "./addresses.mjs";
import { rendered } from "./markdown.mjs";

export const readText = (file) => readFileSync(join(root, file), "utf8");

/** The paths of the files below a top folder of the repository, with forward slashes. */
export const pathsIn = (folder) =>
  filesIn(join(root, folder))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .sort();

export const markdownFiles = () => ["README.md", ...pathsIn("docs").filter((file) => file.endsWith(".md"))];

/** The page of a Markdown file. */
export function manualPage(file, markdown = readText(file)) {
  return { address: addressOf(file), ...rendered(markdown, (link) => relinked(file, link)) };
}

/** The groups of pages in the README's table. A row with an empty first cell belongs to the group above it. */
export function contents() {
  const groups = [];
  for (const [, group, title, file] of readText("README.md").matchAll(/^\|([^|]*)\| \[(.+?)\]\((docs\/\S+\.md)\)/gm)) {
    if (group.trim()) groups.push({ title: group.trim(), entries: [] });
    groups.at(-1).entries.push({ title, address: addressOf(file) });
  }
  return groups;
}
