// Opens the workbench, with its first example solved.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./files.mjs";

mkdirSync(join(root, "out"), { recursive: true });
const view = ["dist/cli.js", "view", "--out", join("out", "workbench.html")];
process.exitCode = spawnSync(process.execPath, view, { cwd: root, stdio: "inherit" }).status ?? 1;
