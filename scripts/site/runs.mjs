// The parts of the site that the built command makes: the workbench, and each example's picture and live page.
import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { root, writeIfChanged } from "../files.mjs";
import { outputsOf, WORKBENCH } from "./addresses.mjs";
import { examples } from "./examples.mjs";
import { titleOf } from "./gallery.mjs";
import { programPicture } from "./program-pictures.mjs";

const trivol = (...args) => promisify(execFile)(process.execPath, ["dist/cli.js", ...args], { cwd: root });

async function runExample({ file, command }, site) {
  const [picture, page] = [outputsOf(file).picture, outputsOf(file).page].map((address) => join(site, address));
  if (command === "node") return writeIfChanged(picture, await programPicture(file));
  const options =
    command === "study" ? ["--fresh", "--store", join(root, "out/site-studies")] : ["--title", titleOf(file)];
  await trivol(command, file, "--out", picture, "--out", page, ...options);
}

/** Runs the gallery's examples, one on each core, and writes their outputs into the folder `site`. */
export async function runExamples(site) {
  mkdirSync(join(site, "gallery"), { recursive: true });
  const waiting = examples().filter(({ isInGallery }) => isInGallery);
  const work = async () => {
    for (let example = waiting.shift(); example; example = waiting.shift()) {
      console.log(example.file);
      await runExample(example, site);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  await trivol("view", "--no-open", "--out", join(site, WORKBENCH));
}
