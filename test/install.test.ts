import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { npm, outputOf, root, scratchFolder, typecheck } from "./command.ts";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `trivol${path.slice(1)}`);

// Variables from an enclosing `npm test` or git hook would point these commands back at the work tree.
const inherited = Object.keys(process.env).filter((key) => /^(GIT_|npm_config_(local_)?prefix$)/.test(key));
const env = {
  ...Object.fromEntries(inherited.map((key) => [key, undefined])),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

const program = `${entries.map((entry, k) => `import * as entry${k} from "${entry}";`).join("\n")}
import { grid } from "trivol/mesh";
import { solve } from "trivol/fvm";

const mesh = grid({ x: [0, 1], y: [0, 1], cells: [4, 4] });
const solution = solve(mesh, { diffusion: 1, boundary: { left: { value: 0 }, right: { value: 1 } } });
const exported = [${entries.map((_, k) => `entry${k}`)}].map((entry) => Object.keys(entry).length);
console.log(JSON.stringify({ value: solution.at(0.3, 0.6), exported }));

// @ts-expect-error: declarations that had decayed to \`any\` would let this through.
export const misuse = () => solve("a mesh", {});
`;

const project = {
  "package.json": JSON.stringify({
    private: true,
    type: "module",
    scripts: { solve: "trivol solve case.json --json --out u.html" },
  }),
  "program.js": program,
  "program.ts": program,
  "case.json": JSON.stringify({
    mesh: { grid: { x: [0, 1], y: [0, 1], cells: [4, 4] } },
    equation: { diffusion: 1 },
    boundary: { left: { value: 0 }, right: { value: 1 } },
    probes: { inside: [0.3, 0.6] },
  }),
};

/** Copies the sources as they stand, committed or not, so that building leaves the work tree's dist alone. */
async function copySources(folder: string) {
  const listing = await outputOf("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of listing.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
}

/** Each turns a folder of sources into something that `npm install` takes. */
const routes = {
  async "npm pack"(cwd: string) {
    symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"), "junction");
    await npm(["pack"], { cwd, env });
    return join(cwd, `${manifest.name}-${manifest.version}.tgz`);
  },
  async "a git URL"(cwd: string) {
    const settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...settings, "commit", "-m", "Sources"]]) {
      await outputOf("git", args, { cwd, env });
    }
    return `git+${pathToFileURL(cwd)}`;
  },
};

test.concurrent.for(Object.entries(routes))(
  "installed from %s, the library, its types and the command work",
  { timeout: 300_000 },
  async ([, publish], { onTestFinished, skip }) => {
    skip(!process.env.CI && !existsSync(join(root, ".git")), "needs a git clone");
    const sources = scratchFolder({}, onTestFinished);
    const cwd = scratchFolder(project, onTestFinished);
    await copySources(sources);
    await npm(["install", await publish(sources)], { cwd, env });

    const [library, command] = await Promise.all([
      outputOf(process.execPath, ["program.js"], { cwd }),
      npm(["run", "--silent", "solve"], { cwd, env }),
      typecheck(["program.ts"], { cwd }),
    ]);
    // The exact solution is u = x.
    expect(JSON.parse(library).value).toBeCloseTo(0.3, 7);
    expect(JSON.parse(library).exported).not.toContain(0);
    expect(JSON.parse(command).probes.inside).toBeCloseTo(0.3, 7);
    expect(readFileSync(join(cwd, "u.html"), "utf8")).toContain("<script");
  },
);
