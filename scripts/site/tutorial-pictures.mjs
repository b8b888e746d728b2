// Runs the tutorials, prints their output, and renews their small pictures, which are committed so that the Markdown
// shows them too. It needs a build: node scripts/site/tutorial-pictures.mjs
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { root, writeIfChanged } from "../files.mjs";
import { markdownFiles, readText } from "./manual.mjs";
import { picturesIn, stepsIn } from "./tutorials.mjs";

// Within the repository, a program can import the package by its own name.
const cwd = join(root, "out/tutorials");
rmSync(cwd, { recursive: true, force: true });
cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });

for (const file of markdownFiles().filter((path) => path.startsWith("docs/tutorials/"))) {
  const markdown = readText(file);
  for (const { program, args } of stepsIn(markdown)) {
    if (program) writeFileSync(join(cwd, "program.js"), transformSync(program, { loader: "ts" }).code);
    const words = program ? ["program.js"] : [join(root, "dist/cli.js"), ...args];
    execFileSync(process.execPath, words, { cwd, stdio: "inherit" });
  }
  for (const name of picturesIn(markdown)) {
    writeIfChanged(join(root, "docs/tutorials/pictures", name), readFileSync(join(cwd, name)));
  }
}
