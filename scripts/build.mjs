// Builds dist/: the library's entries, the command, their declarations and the bundled libraries' licences.
// `--no-types` is the quick build for running the code: it skips the declarations and leaves obsolete files alone.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { buildCommand } from "./command.mjs";
import { copyFigureAssets } from "./figure-assets.mjs";
import { filesIn, readJson, root, writeIfChanged } from "./files.mjs";
import { buildGallery } from "./gallery.mjs";
import { buildKernels } from "./kernels.mjs";
import { thirdPartyNotices } from "./notices.mjs";

const dist = join(root, "dist");
const inMemory = { absWorkingDir: root, bundle: true, write: false, metafile: true, target: "es2022" };

/** Bundles the script of the viewer's page, with its worker's inside it, into a string that `renderPage` inlines. */
async function buildPageScript() {
  const script = (entry, define) =>
    build({ ...inMemory, entryPoints: [`packages/viz/src/${entry}`], format: "iife", minify: true, define });
  const worker = await script("lab/worker.ts");
  const schemas = { solve: readJson("schemas/solve.json"), price: readJson("schemas/price.json") };
  const page = await script("page-main.ts", {
    WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text),
    CASE_SCHEMAS: JSON.stringify(schemas),
  });
  const packed = deflateRawSync(page.outputFiles[0].contents).toString("base64");
  const { text } = (await script("page-start.ts", { PACKED_SCRIPT: JSON.stringify(packed) })).outputFiles[0];
  const source = `export const pageScript: string = ${JSON.stringify(text)};\n`;
  writeIfChanged(join(root, "packages/viz/src/page-script.generated.ts"), source);
  return { text, inputs: { ...worker.metafile.inputs, ...page.metafile.inputs } };
}

/** The package's entries, as pairs of name and conditions. */
const entries = Object.entries(readJson("package.json").exports).flatMap(([path, conditions]) =>
  /^\.\/\w+$/.test(path) ? [[path.slice(2), conditions]] : [],
);

const forAnyPlatform = {
  ...inMemory,
  // Parsing is much of a program's start-up. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  platform: "neutral",
  mainFields: ["module", "main"],
  external: ["node:*"],
};

/** Bundles each entry of the package's `exports`; they share their code through chunks. */
function bundleEntries() {
  const libraries = Object.fromEntries(entries.map(([name]) => [name, `packages/${name}/src/index.ts`]));
  return build({
    ...forAnyPlatform,
    entryPoints: { ...libraries, threads: "packages/sparse/src/threads/node-launcher.ts" },
    outdir: dist,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    splitting: true,
  });
}

/** The declaration files, as pairs of path and contents. Checking the types is left to `npm run typecheck`. */
function declarations() {
  const tsc = join(root, "node_modules/typescript", readJson("node_modules/typescript/package.json").bin.tsc);
  const folder = mkdtempSync(join(tmpdir(), "trivol-types-"));
  try {
    execFileSync(process.execPath, [tsc, "--noCheck", "--outDir", folder], { cwd: root, stdio: ["ignore", 2, 2] });
    return filesIn(folder).map((name) => [join(dist, "types", name), readFileSync(join(folder, name))]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await buildKernels();
buildGallery();
const page = await buildPageScript();
const assets = copyFigureAssets(dist);
const { outputFiles, metafile } = await bundleEntries();

// Chunks are written first, so that an entry never refers to one that is missing.
const files = new Map(outputFiles.map(({ path, text }) => [path, text]).sort(([a], [b]) => b.length - a.length));
// Only the command and the `node` exports load the thread launcher, so that nothing else names a module of Node's.
const withThreads = 'import "./threads.js";\n';
for (const [name, { node }] of entries) {
  if (node) files.set(join(root, node), `${withThreads}export * from "./${name}.js";\n`);
}
files.set(join(dist, "page.js"), page.text);
const command = await buildCommand(dist, forAnyPlatform);
const bundled = Object.keys({ ...page.inputs, ...metafile.inputs, ...command.inputs });
files.set(join(dist, "THIRD-PARTY-NOTICES"), thirdPartyNotices(bundled));
for (const [path, contents] of files) writeIfChanged(path, contents);

if (!process.argv.includes("--no-types")) {
  const types = new Map(declarations());
  for (const [path, contents] of types) writeIfChanged(path, contents);
  const current = new Set([...files.keys(), ...types.keys(), ...assets, ...command.paths]);
  for (const path of filesIn(dist).map((name) => join(dist, name))) {
    if (!current.has(path) && !path.endsWith(".tmp")) rmSync(path, { force: true });
  }
}
