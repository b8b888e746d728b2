// Importing this module gives the solvers threads. The package's `node` exports and the command do so.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { coresWithinQuota, InputError } from "#input";
import { enableThreads } from "./pool.ts";

/** The kernels are bound by memory, which more threads than this seldom speed up. */
const MOST_BY_DEFAULT = 8;

function limitInEnvironment(): number | undefined {
  const text = process.env.TRIVOL_THREADS?.trim();
  if (!text) return undefined;
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new InputError(`the environment variable TRIVOL_THREADS is "${text}"; give a whole number, 1 or more.`);
}

/** The cap that `ulimit -v` sets. Only Linux enforces one. */
function capOnAddressSpace(): number | undefined {
  try {
    const bytes = readFileSync("/proc/self/limits", "utf8").match(/^Max address space +(\d+)/m)?.[1];
    return bytes ? Number(bytes) : undefined;
  } catch {
    return undefined;
  }
}

const addressSpace = capOnAddressSpace();
/** A worker that cannot reserve its addresses ends the process, so each is allowed several times what it takes. */
const ADDRESSES_FOR_A_THREAD = 2 ** 31;
const mostUnderCap = Math.max(1, Math.floor((addressSpace ?? Infinity) / ADDRESSES_FOR_A_THREAD));

let cores: number | undefined;

enableThreads({
  addressSpace,
  allowed(asked) {
    const limit = limitInEnvironment();
    if (limit !== undefined) return Math.min(asked ?? limit, limit, mostUnderCap);
    cores ??= coresWithinQuota(availableParallelism(), readFileSync);
    return Math.min(asked ?? Math.min(cores, MOST_BY_DEFAULT), mostUnderCap);
  },
  start(script, workerData) {
    // The script is a string so that it survives bundling. It takes none of the program's flags and preloads.
    const worker = new Worker(script, { eval: true, workerData, execArgv: [], env: {} });
    // A worker that fails to start never claims a chunk.
    worker.on("error", () => {}).unref();
    return worker;
  },
});
