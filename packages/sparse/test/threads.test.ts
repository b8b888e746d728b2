import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { factorPattern } from "../src/fill.ts";
import { instantiateKernels } from "../src/kernels.ts";
import { bandedOrdering } from "../src/ordering.ts";
import { ThreadPool } from "../src/threads/pool.ts";

const SIZE = 2 ** 18;
const BOUNDS = Array.from({ length: 65 }, (_, k) => (k * SIZE) / 64);

/** A thread pool, and a job for it: x += z, where z = 1, with the sum x·x. Worker 1 leaves a sum of its own at address 72. */
function counting(start) {
  const threadPool = new ThreadPool({ allowed: (asked) => asked, start });
  const kernels = instantiateKernels(true);
  const arena = threadPool.enrol(kernels);
  kernels.memory.grow(128);
  const reals = new Float64Array(kernels.memory.buffer);
  const [x, z, zero] = [0, 1, 2].map((k) => 1024 + 8 * SIZE * k);
  reals.fill(1, z / 8, z / 8 + SIZE);
  const totals = new Float64Array(3);
  let steps = 0;
  function step(threads, to = x) {
    threadPool.run(arena, "advance", BOUNDS, [1, to, z, zero, zero, zero], threads, totals, SIZE);
    expect(totals[2]).toBe(SIZE * (++steps) ** 2);
  }
  return { step, tookPart: (thread) => reals[8 * thread + 1] > 0 };
}

function startWorker(script, workerData) {
  const worker = new Worker(script, { eval: true, workerData });
  onTestFinished(async () => void (await worker.terminate()));
  return worker;
}

test("workers join in while the caller never yields, and every row is done once", () => {
  const { step, tookPart } = counting(startWorker);
  for (let k = 0; k < 50_000 && !(tookPart(1) && tookPart(2)); k++) step(3);
  expect([tookPart(1), tookPart(2)]).toEqual([true, true]);
  for (let k = 0; k < 200; k++) step(1 + (k % 3));
  // An address outside the memory traps on every thread.
  expect(() => step(3, 2 ** 30)).toThrow("TRIVOL_THREADS=1");
  step(3);
});

test.each([
  ["never starts", () => ({ postMessage() {} })],
  [
    "cannot be created",
    () => {
      throw new Error("No threads are left.");
    },
  ],
])("the caller does all the work if a worker %s", (_, start) => {
  const { step, tookPart } = counting(start);
  for (let k = 0; k < 3; k++) step(2);
  expect(tookPart(1)).toBe(false);
});

test("no entry of the factors couples two strips, whatever the pattern and the fill", () => {
  const size = 600;
  const offsets = fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 3 }), {
    minLength: size,
    maxLength: size,
  });
  const apart = fc.property(offsets, fc.constantFrom(2, 4), fc.integer({ min: 1, max: 3 }), (extra, count, fill) => {
    const rows = extra.map((row, i) => [-1, 0, 1, ...row].map((k) => i + k).filter((j) => j >= 0 && j < size));
    const rowStart = new Int32Array(size + 1);
    for (const [i, row] of rows.entries()) rowStart[i + 1] = rowStart[i] + row.length;
    const pattern = { rowStart, columns: Int32Array.from(rows.flat()) };
    const ordering = bandedOrdering(pattern, count);
    expect(new Set(ordering.order).size).toBe(size);
    expect(ordering.strips).toHaveLength(count + 1);
    const factors = factorPattern(pattern, ordering, fill);
    const stripOf = (i) => ordering.strips.findLastIndex((start) => start <= i);
    const couples = (i) =>
      factors.columns
        .subarray(factors.rowStart[i], factors.rowStart[i + 1])
        .some((j) => stripOf(i) !== stripOf(j) && Math.max(stripOf(i), stripOf(j)) < count);
    expect(rows.findIndex((_, i) => couples(i))).toBe(-1);
  });
  fc.assert(apart, { seed: 1, numRuns: 10 });
});
