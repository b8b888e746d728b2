// Compiling would be most of a short run, so the build saves V8's bytecode beside the command's script.
// Another version of V8 finds none of its own, and compiles the script as usual.
import { createRequire } from "node:module";
import type { Script } from "node:vm";
import type * as Program from "./main.ts";

// An `import` of one of Node's modules would load all that it exports, streams and promises too.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync }: typeof import("node:fs") = require("node:fs");
const vm: typeof import("node:vm") = require("node:vm");

/** The bundled command, whose file holds one function in ASCII, and a way to make a fresh instance of it. */
export function compileCommand(file: URL): { script: Script; instantiate(): typeof Program } {
  const bytecode = new URL(`${file}.${process.versions.v8}.bytecode`);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const script = new vm.Script(readFileSync(file, "latin1"), { filename: file.href, cachedData });
  return {
    script,
    instantiate() {
      const module = { exports: {} as typeof Program };
      script.runInThisContext()(module, require, file.href);
      return module.exports;
    },
  };
}
