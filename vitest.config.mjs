import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

/**
 * Vitest reads each imported name through a getter at every use, which slows hot loops. The source has no circles of
 * imports, and only `sparse` exports a variable, so elsewhere each name can be read once.
 */
const boundImports = {
  name: "bound-imports",
  enforce: "post",
  transform(code, id) {
    if (!/\/packages\/(?!sparse)\w+\/src\//.test(id)) return undefined;
    let count = 0;
    const bind = (_, names, from) =>
      `import * as module$${count} from ${from}; const {${names.replaceAll(" as ", ": ")}} = module$${count++};`;
    // No line moves, so the map of the source still serves.
    return { code: code.replace(/^import \{([^}]*)\} from ("[^"]+");/gm, bind), map: null };
  },
};

export default defineConfig({
  plugins: [boundImports],
  resolve: {
    alias: [
      { find: /^trivol\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^#(input|numerics|sparse)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^#input\/(schema|table)$/, replacement: `${packages}/input/src/$1.ts` },
      { find: /^#(case|mesh|pricing|viz)$/, replacement: `${packages}/$1/src/internal.ts` },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    isolate: false,
    maxWorkers: 2,
    testTimeout: 60_000,
  },
});
