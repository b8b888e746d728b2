import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs a program to its end, and gives its exit status and what it printed. */
export function run(program: string, args: string[], { cwd = root, env = {} } = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    const printed = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        printed[stream] += text;
      });
    }
    child.on("error", reject).on("close", (status) => resolve({ status, ...printed }));
  });
}

/** The standard output of a program that must succeed. */
export async function outputOf(program: string, args: string[], options = {}) {
  const { status, stdout, stderr } = await run(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs the built command. */
export function trivol(args: string[], options = {}) {
  return run(process.execPath, [join(root, "dist/cli.js"), ...args], options);
}

/** The output of npm. On Windows it is a batch file, which only a shell can start, so Node.js is given its script. */
export function npm(args: string[], options = {}) {
  if (process.platform !== "win32") return outputOf("npm", args, options);
  const bundled = join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js");
  const script = existsSync(bundled) ? bundled : (process.env.npm_execpath ?? bundled);
  return outputOf(process.execPath, [script, ...args], options);
}

/** Runs the TypeScript compiler as a strict user would, checking our declarations too. */
export function typecheck(files: string[], { cwd, flags = [] }: { cwd: string; flags?: string[] }) {
  const strict = ["--noEmit", "--strict", "--skipLibCheck", "false", "--module", "nodenext", "--target", "es2023"];
  const folder = join(root, "node_modules/typescript");
  const tsc = join(folder, JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).bin.tsc);
  return outputOf(process.execPath, [tsc, ...strict, ...flags, ...files], { cwd });
}

function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A new folder with these files, removed when the test ends. A concurrent test passes its own hook. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}, whenDone = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "trivol-"));
  whenDone(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}
