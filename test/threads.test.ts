import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { outputOf, root, run, scratchFolder } from "./command.ts";

/** Solves a five-point system whose answer is 1, and prints the error, a hash of the answer and the workers started. */
const program = `
import { createHash } from "node:crypto";
import { solveLinear } from "trivol/fvm";

const { side, ...options } = JSON.parse(process.env.CASE);
const rowStart = new Int32Array(side * side + 1);
const [columns, values, b] = [[], [], new Float64Array(side * side)];
const stencil = [[0, 0, 4.05], [-1, 0, -1.1], [1, 0, -0.9], [0, -1, -1], [0, 1, -1]];
for (let i = 0; i < b.length; i++) {
  for (const entry of stencil) {
    const x = (i % side) + entry[0], y = Math.floor(i / side) + entry[1];
    if (Math.min(x, y) < 0 || Math.max(x, y) >= side) continue;
    columns.push(x + side * y);
    values.push(entry[2]);
    b[i] += entry[2];
  }
  rowStart[i + 1] = columns.length;
}
let workers = 0;
process.on("worker", () => workers++);
const { x } = solveLinear({ rowStart, columns: Int32Array.from(columns), values: Float64Array.from(values) }, b, options);
const error = x.reduce((most, value) => Math.max(most, Math.abs(value - 1)), 0);
const hash = createHash("sha1").update(x).digest("hex");
setImmediate(() => console.log(JSON.stringify({ error, hash, workers })));
`;

const evaluated = ["--input-type=module", "--eval", program];
const environment = (options, limit?) => ({ env: { CASE: JSON.stringify(options), TRIVOL_THREADS: limit } });

/** It returns only if the process exits by itself. */
async function solved(options, limit?, args = evaluated) {
  const result = JSON.parse(await outputOf(process.execPath, args, environment(options, limit)));
  expect(result.error).toBeLessThan(1e-7);
  return result;
}

test.each(["ilu", "multigrid", "lu"])("with %s, threads give the same bits as one thread", async (preconditioner) => {
  const [one, three] = await Promise.all([1, 3].map((threads) => solved({ side: 290, preconditioner, threads })));
  expect(one.workers).toBe(0);
  expect(three).toEqual({ ...one, workers: 2 });
});

test("no thread starts for a small system, or when TRIVOL_THREADS is 1", async () => {
  const results = await Promise.all([solved({ side: 100, threads: 2 }), solved({ side: 290, threads: 2 }, "1")]);
  expect(results.map(({ workers }) => workers)).toEqual([0, 0]);
});

test.each([
  [{ threads: 0 }, undefined, "threads: is 0; give a whole number, 1 or more"],
  [{}, "many", 'TRIVOL_THREADS is "many"'],
])("a bad number of threads is named: %o %s", async (options, limit, message) => {
  const { stderr } = await run(process.execPath, evaluated, environment({ side: 2, ...options }, limit));
  expect(stderr).toContain(message);
});

// An empty tsconfig makes `trivol` resolve through the package's exports, as it does for a user.
const bundling = { bundle: true, minify: true, keepNames: true, tsconfigRaw: {}, logLevel: "silent" };

test("threads start from a user's bundle, run in the user's own worker", async () => {
  const outfile = join(scratchFolder(), "bundle.cjs");
  await build({ ...bundling, stdin: { contents: program, resolveDir: root }, platform: "node", outfile });
  const inWorker = ["--eval", "new worker_threads.Worker(process.argv[1])", outfile];
  expect(await solved({ side: 290, threads: 2 }, undefined, inWorker)).toMatchObject({ workers: 1 });
});

test("a bundle for the browser names no module of Node's", async () => {
  const contents = ["fvm", "case", "pricing"].map((name) => `export * as ${name}Entry from "trivol/${name}";`).join("");
  const { outputFiles } = await build({ ...bundling, stdin: { contents, resolveDir: root }, write: false });
  expect(outputFiles[0].text).not.toMatch(/["']node:/);
});
