import { join } from "node:path";
import { build } from "esbuild";
import { benchFile, median, rounded } from "./measure.mjs";
import { stencilMatrix } from "./stencil.mjs";

export const title = "The share of the memory's measured bandwidth that the kernels reach: a million rows, one thread";
const REPEATS = 15;

/** The solver's parts, which the package does not export. */
async function importSolverParts() {
  const contents = ["arena", "ilu", "ordering", "scaled-system"]
    .map((name) => `export * from "./${name}.ts";`)
    .join("");
  const resolveDir = join(benchFile(".."), "packages/sparse/src");
  const tsconfig = benchFile("../tsconfig.json");
  const bundle = await build({ stdin: { contents, resolveDir }, tsconfig, bundle: true, write: false, format: "esm" });
  return import(`data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`);
}

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Bytes a second, read and written: the best of STREAM's copy and triad, on arrays far larger than any cache. */
function streamBandwidth() {
  const size = 2 ** 25;
  const [a, b, c] = [1, 2, 3].map((value) => new Float64Array(size).fill(value));
  function triad(a, b, c) {
    for (let i = 0; i < a.length; i++) a[i] = b[i] + 3 * c[i];
  }
  const rates = Array.from({ length: 5 }, () => [
    (16 * size) / seconds(() => a.set(b)),
    (24 * size) / seconds(() => triad(a, b, c)),
  ]);
  return Math.max(...rates.flat());
}

export async function run() {
  const { takeArena, bandedOrdering, ScaledSystem, IncompleteLu } = await importSolverParts();
  const matrix = stencilMatrix(1000);
  const arena = takeArena(Symbol());
  const system = new ScaledSystem(arena, matrix, bandedOrdering(matrix));
  const ilu = new IncompleteLu(system);
  system.loadMatrix((values) => values.set(matrix.values));
  ilu.factor({ shift: 0 });
  system.loadRightSide(new Float64Array(system.size).fill(1), 1);
  const { size, x, z, scratch } = system;
  const [r, shadow, p, v] = scratch;
  for (const vector of [...scratch, x]) system.copy(system.b, vector);
  system.clearPadding();
  const entries = (rowStart) => arena.ints[rowStart / 4 + size];

  // The bytes that each must move: every array once for reading, and once for writing. Padding counts.
  const kernels = [
    ["ILU's two sweeps", 8 * entries(ilu.upper) + 44 * size, () => ilu.apply(p)],
    [
      "matrix times vector",
      12 * entries(system.rowStart) + 28 * size,
      () => system.multiply({ x: z, y: v, w: shadow }),
    ],
    ["step, with three sums", 56 * size, () => arena.run("advance", size, { step: 1e-3, x, z, r, v, w: shadow })],
    ["new direction", 32 * size, () => arena.run("redirect", size, { beta: 0.5, omega: 0.5, p, previous: p, r, v })],
  ];
  // In an iteration's order, so that each finds the caches as it would there.
  const times = Array.from({ length: REPEATS }, () => kernels.map(([, , work]) => seconds(work)));
  const rows = kernels.map(([kernel, bytes], k) => ({ kernel, bytes, time: median(times.map((turn) => turn[k])) }));
  const inAnIteration = (key) => rows.reduce((sum, row, k) => sum + (k < 3 ? 2 : 1) * row[key], 0);
  rows.push({ kernel: "a whole iteration", bytes: inAnIteration("bytes"), time: inAnIteration("time") });

  const stream = streamBandwidth();
  return rows.map(({ kernel, bytes, time }) => ({
    kernel,
    "bytes a row": Math.round(bytes / size),
    ms: rounded(1000 * time),
    "GB/s": rounded(bytes / time / 1e9),
    "STREAM, GB/s": rounded(stream / 1e9),
    share: `${Math.round((100 * bytes) / time / stream)}%`,
  }));
}
