// Puts the examples that are cases, with the files that they name, into a module for the workbench's gallery.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, root, writeIfChanged } from "./files.mjs";

/** The workbench opens with this one solved. */
const FIRST = "stirred-tank.yaml";

/** The first sentence of the comment at the top. */
function descriptionOf(text) {
  const comment = text
    .match(/^(#.*\n)*/)[0]
    .replace(/^# ?/gm, "")
    .replace(/\s+/g, " ");
  return comment.match(/^.*?\.(?= |$)/)?.[0] ?? comment.trim();
}

export function buildGallery() {
  const folder = join(root, "examples");
  const names = filesIn(folder).map((name) => name.replaceAll("\\", "/"));
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const cases = names.filter((name) => /^[^/]+\.yaml$/.test(name) && /^(mesh|model):/m.test(read(name))).sort();
  const gallery = [FIRST, ...cases.filter((name) => name !== FIRST)].map((name) => {
    const content = read(name);
    const named = names.filter((other) => !/\.(yaml|geo|mjs)$/.test(other) && content.includes(other));
    const files = Object.fromEntries(named.map((other) => [other, read(other)]));
    return { name, description: descriptionOf(content), content, files };
  });
  const source = `import type { Example } from "#viz";\n\nexport const gallery: Example[] = ${JSON.stringify(gallery)};\n`;
  writeIfChanged(join(root, "packages/cli/src/gallery.generated.ts"), source);
}
