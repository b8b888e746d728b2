import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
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
