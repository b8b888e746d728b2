import { compiledKernels, type Kernels } from "../kernels.ts";
import { Instance, MOST_THREADS, WorkQueue } from "./work-queue.ts";
import { workerScript } from "./worker.generated.ts";

/** What a worker is started with. Each message after that is the next arena's memory. */
export interface WorkerData {
  readonly module: WebAssembly.Module;
  readonly queue: SharedArrayBuffer;
  readonly thread: number;
}

interface Recipient {
  postMessage(memory: WebAssembly.Memory): void;
}

/** What a platform with threads provides. */
interface Launcher {
  /** The bytes of address space that the process may take, if there is a cap. */
  readonly addressSpace?: number;
  /** How many threads the machine and its user allow, given the number that a solver asks for, if it does. */
  allowed(asked: number | undefined): number;
  start(script: string, data: WorkerData): Recipient;
}

/** Workers start once the rows done and the rows foreseen take as long as the start does. */
const ROWS_BEFORE_START = 6e6;
/** The passes over its rows that the easiest solve makes. */
const PASSES_AHEAD = 30;
const STALL_MS = 0.2;
/** After a stall the caller works alone for this many times as long, which bounds what a busy machine costs. */
const ALONE_PER_STALL = 10;

/** The calling thread and its workers, which all solvers share. */
export class ThreadPool {
  private readonly launcher: Launcher;
  private readonly queue = new WorkQueue();
  private readonly workers: Recipient[] = [];
  private readonly memories: WebAssembly.Memory[] = [];
  private readonly instances: Instance[] = [];
  private readonly instanceOn = (arena: number) => this.instances[arena];
  private largestSize = MOST_THREADS;
  private rowsDone = 0;
  private aloneUntil = 0;

  constructor(launcher: Launcher) {
    this.launcher = launcher;
  }

  get addressSpace(): number | undefined {
    return this.launcher.addressSpace;
  }

  allowed(asked: number | undefined): number {
    return Math.min(this.launcher.allowed(asked), this.largestSize);
  }

  /** Shares an arena's memory with the workers, and returns its number. */
  enrol(kernels: Kernels): number {
    for (const worker of this.workers) worker.postMessage(kernels.memory);
    this.memories.push(kernels.memory);
    return this.instances.push(new Instance(kernels, 0)) - 1;
  }

  /** Runs a kernel on the chunks between `bounds`, and writes its three sums to `totals`. */
  run(
    arena: number,
    name: string,
    bounds: ArrayLike<number>,
    args: number[],
    threads: number,
    totals: Float64Array,
    rows: number,
  ) {
    const chunks = bounds.length - 1;
    this.rowsDone += rows;
    if (this.rowsDone + PASSES_AHEAD * rows >= ROWS_BEFORE_START) this.growTo(threads);
    const kernel = this.instances[arena].indexOf(name);
    const start = performance.now();
    this.queue.post({ arena, kernel, bounds, args, threads: start < this.aloneUntil ? 1 : threads });
    const posted = performance.now();
    this.queue.work(0, this.instanceOn);
    const working = performance.now() - posted;
    this.queue.collect(chunks, totals);
    const end = performance.now();
    // The caller waits longer than it works when threads share a core with each other or with another program.
    const waiting = end - start - working;
    if (waiting > Math.max(working, STALL_MS)) this.aloneUntil = end + Math.min(ALONE_PER_STALL * waiting, 1000);
  }

  private growTo(threads: number): void {
    for (let thread = this.workers.length + 1; thread < Math.min(threads, this.largestSize); thread++) {
      try {
        const data = { module: compiledKernels(true), queue: this.queue.buffer, thread };
        const worker = this.launcher.start(workerScript, data);
        for (const memory of this.memories) worker.postMessage(memory);
        this.workers.push(worker);
      } catch {
        // Threads are forbidden or used up. Those that there are do the work.
        this.largestSize = thread;
      }
    }
  }
}

/** There is none in a browser. */
export let threadPool: ThreadPool | undefined;

export function enableThreads(launcher: Launcher): void {
  threadPool ??= new ThreadPool(launcher);
}
