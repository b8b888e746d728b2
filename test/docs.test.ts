import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { loadCase, solveCase } from "trivol/case";
import { expect, onTestFinished, test } from "vitest";
import { anchorOf } from "../scripts/site/html.mjs";
import { markdownFiles, readText } from "../scripts/site/manual.mjs";
import { picturesIn, stepsIn } from "../scripts/site/tutorials.mjs";
import { root, run, scratchFolder, trivol, typecheck } from "./command.ts";

const pages = markdownFiles().map((page) => ({ page, text: readText(page) }));
const isTutorial = (path: string) => path.startsWith("docs/tutorials/");
const tutorials = pages.filter(({ page }) => isTutorial(page));

const blocks = pages.flatMap(({ page, text }) =>
  Array.from(text.matchAll(/^ *```(ts|typescript|js|javascript)\b.*\r?\n([\s\S]*?)^ *```/gm), (match) => ({
    place: `${page}:${text.slice(0, match.index).split("\n").length}`,
    typed: match[1].startsWith("t"),
    code: match[2],
  })),
);

const prose = (text: string) => text.replace(/^ *```[\s\S]*?^ *```/gm, "");

const anchorsIn = (text: string) => Array.from(prose(text).matchAll(/^#+ (.*)/gm), (match) => anchorOf(match[1]));

/** A user's project, with the built package installed and a copy of the examples. */
function projectWith(files: Record<string, string>, whenDone = onTestFinished) {
  const folder = scratchFolder({ "package.json": '{ "type": "module" }', ...files }, whenDone);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/trivol"), "junction");
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

function runProgram(code: string, cwd: string) {
  writeFileSync(join(cwd, "program.js"), transformSync(code, { loader: "ts" }).code);
  return run(process.execPath, ["program.js"], { cwd });
}

test.each(blocks.filter(({ place }) => !isTutorial(place)))("the program at $place runs", async ({ code }) => {
  const { status, stdout, stderr } = await runProgram(code, projectWith({}));
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/\bNaN\b/);
});

const singleSpaced = (text: string) => text.replace(/ +/g, " ");

// If a change moves the digits, `node scripts/site/tutorial-pictures.mjs` prints the new ones and renews the pictures.
test.concurrent.for(tutorials)("$page prints what it quotes", async ({ text }, { onTestFinished }) => {
  const cwd = projectWith({}, onTestFinished);
  for (const { program, args, prints } of stepsIn(text)) {
    const { status, stdout, stderr } = await (program ? runProgram(program, cwd) : trivol(args, { cwd }));
    expect(status, stderr).toBe(0);
    for (const line of prints) expect(singleSpaced(stdout)).toContain(singleSpaced(line));
  }
  expect(picturesIn(text).filter((name) => !existsSync(join(cwd, name)))).toEqual([]);
});

test.each(tutorials)("the cases in $page are those of the examples", ({ text }) => {
  for (const [, file, quoted] of text.matchAll(/(examples\/\S+\.yaml)\):\n\n```yaml\n([^`]*)```/g)) {
    expect(readText(file)).toContain(quoted);
  }
});

test("the TypeScript programs have no type errors", async () => {
  const files = Object.fromEntries(
    blocks.filter(({ typed }) => typed).map(({ place, code }) => [`${place.replace(/\W/g, "-")}.ts`, code]),
  );
  const flags = ["--types", "node", "--typeRoots", join(root, "node_modules/@types")];
  expect(await typecheck(Object.keys(files), { cwd: projectWith(files), flags })).toBe("");
});

test.each(pages)("the links in $page lead to files and headings", ({ page, text }) => {
  const targets = Array.from(prose(text).matchAll(/\]\((?!https?:)([^)]+)\)/g), (match) => match[1]);
  const dead = targets.filter((target) => {
    const [file, anchor] = target.split("#");
    const path = file ? join(root, dirname(page), file) : join(root, page);
    return !existsSync(path) || (anchor && !anchorsIn(readFileSync(path, "utf8")).includes(anchor));
  });
  expect(dead).toEqual([]);
});

test("the README links to every page", () => {
  const [readme, ...others] = pages;
  expect(others.map(({ page }) => page).filter((page) => !readme.text.includes(`](${page})`))).toEqual([]);
});

test("the README's first case solves", () => {
  const [, text] = pages[0].text.match(/```yaml\r?\n([\s\S]*?)```/) ?? [];
  const { report } = loadCase(text).withPlaces(solveCase);
  // All that the source gives, ∫ sin(πy) = 2/π, leaves through the sides.
  expect(Object.values(report.fluxes).reduce((sum, flux) => sum + flux)).toBeCloseTo(-2 / Math.PI, 2);
});
