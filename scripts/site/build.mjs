// Builds the static site in out/site. It needs a build with the declarations: npm run site
import { rmSync } from "node:fs";
import { join, relative } from "node:path";
import { root, writeIfChanged } from "../files.mjs";
import { runExamples } from "./runs.mjs";
import { textFiles } from "./text.mjs";

const site = join(root, "out/site");
rmSync(site, { recursive: true, force: true });
for (const [address, content] of textFiles()) writeIfChanged(join(site, address), content);
await runExamples(site);
console.log(`Wrote ${relative(process.cwd(), join(site, "index.html"))}`);
