// Builds the command: one script, V8's bytecode for it, and dist/cli.js, which runs the two.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { root, writeIfChanged } from "./files.mjs";

/** V8 saves only the functions that have run, so these small runs choose what every command starts with. */
const rehearsal = {
  files: {
    "steady.yaml": `mesh: { grid: { x: [0, 1], y: [0, 1], cells: 6 } }
equation: { diffusion: 0.01, velocity: [1, x], source: sin(pi*y) }
boundary: { left: { value: 0 } }
probes: { centre: [0.5, 0.5] }`,
    "transient.json": JSON.stringify({
      mesh: {
        polygon: {
          outer: [
            [0, 0],
            [2, 0],
            [0, 1],
          ],
          maxArea: 0.05,
        },
      },
      equation: { diffusion: 1 },
      initial: "x*y",
      time: { end: 1, steps: 4 },
    }),
    "table.csv": "x,y\n0,0\n2,0\n0,1\n2,2\n",
    "put.yaml": `model: { type: black-scholes, rate: 0.03, spot: 50, volatility: 0.3 }
contract: { type: put, strike: 50, expiry: 2 }`,
  },
  commands: [
    "solve steady.yaml",
    "solve transient.json --json --out u.msh",
    "mesh table.csv --min-angle 25",
    "mesh u.msh",
    "price put.yaml",
  ],
};

/** Modules that are slow to load, and that few runs use, are loaded when one of their exports is first read. */
const onFirstUse = {
  name: "on-first-use",
  setup(bundler) {
    const filter = /^(fflate|@rgrove\/parse-xml|node:(child_process|worker_threads))$/;
    bundler.onResolve({ filter }, ({ path, namespace }) => (namespace === "lazy" ? null : { path, namespace: "lazy" }));
    // An import copies a module's own members, and keeps its prototype.
    bundler.onLoad({ filter, namespace: "lazy" }, ({ path }) => ({
      contents: `const get = (_, name) => name === "__esModule" || require("${path}")[name];
        module.exports = Object.create(new Proxy({}, { get }));`,
      resolveDir: root,
    }));
  },
};

/** The page's script is half of the bundle and few runs need it, so it stays in a file. */
const pageScriptFromFile = {
  name: "page-script-from-file",
  setup(bundler) {
    bundler.onLoad({ filter: /page-script\.generated\.ts$/ }, () => ({
      contents: `export const pageScript = require("node:fs").readFileSync(new URL("page.js", import.meta.url), "utf8");`,
    }));
  },
};

/** Makes the rehearsal's runs with the script in this file, and returns its bytecode. */
async function rehearse(file, options) {
  const { outputFiles } = await build({ ...options, entryPoints: ["packages/cli/src/compiled.ts"], format: "esm" });
  const cwd = mkdtempSync(join(tmpdir(), "trivol-build-"));
  const program = `import { writeFileSync } from "node:fs";
    import { compileCommand } from "./compiled.mjs";
    const { script, instantiate } = compileCommand(new URL(${JSON.stringify(pathToFileURL(file))}));
    for (const line of ${JSON.stringify(rehearsal.commands)}) await instantiate().main(["", "", ...line.split(" ")]);
    writeFileSync("bytecode", script.createCachedData());`;
  try {
    const files = { ...rehearsal.files, "compiled.mjs": outputFiles[0].text, "rehearse.mjs": program };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    execFileSync(process.execPath, ["rehearse.mjs"], { cwd, stdio: "pipe" });
    return readFileSync(join(cwd, "bytecode"));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Writes the command's files into `dist`. Returns their `paths`, and the `inputs` of the bundle. */
export async function buildCommand(dist, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    stdin: {
      contents: 'import "./sparse/src/threads/node-launcher.ts"; export * from "./cli/src/main.ts";',
      resolveDir: join(root, "packages"),
    },
    format: "cjs",
    banner: { js: '(function (module, require, commandUrl) { "use strict";' },
    footer: { js: "})" },
    define: { "import.meta.url": "commandUrl" },
    // A module that is imported on demand is still evaluated on demand.
    supported: { "dynamic-import": false },
    plugins: [onFirstUse, pageScriptFromFile],
  });
  // Regular expressions and comments are all that esbuild leaves outside ASCII.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = outputFiles[0].text.replace(/[^\0-\x7f]/g, escaped);
  // V8 checks only the length of the script that its bytecode was made for, so the name ties the two together.
  const name = `command-${createHash("sha256").update(text).digest("hex").slice(0, 12)}.js`;
  const [script, bytecode, launcher] = [name, `${name}.${process.versions.v8}.bytecode`, "cli.js"].map((file) =>
    join(dist, file),
  );
  writeIfChanged(script, text);
  if (!existsSync(bytecode)) {
    try {
      writeIfChanged(bytecode, await rehearse(script, options));
    } catch (error) {
      console.error(`The command will start more slowly, since its bytecode could not be saved: ${error.message}`);
    }
  }
  const define = { COMMAND_FILE: JSON.stringify(name) };
  const launch = await build({ ...options, entryPoints: ["packages/cli/src/launch.ts"], format: "esm", define });
  writeIfChanged(launcher, launch.outputFiles[0].text);
  return { paths: [script, bytecode, launcher], inputs: metafile.inputs };
}
