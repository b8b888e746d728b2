import type { Kernel, Kernels } from "../kernels.ts";

export const MOST_THREADS = 16;
export const MOST_CHUNKS = 128;
const MOST_ARGUMENTS = 30;

/**
 * The queue's integers. The ticket packs three bytes: how many threads may take part, and the start and end of the
 * unclaimed chunks. What is read while the ticket is fought over lies on other cache lines.
 */
const [TICKET, UNFINISHED, FAILED, ARENA, KERNEL, ARGUMENT_COUNT, BOUNDS] = [0, 16, 17, 32, 33, 34, 35];
const INTS = 176;
/** The queue's reals: the arguments, then three sums for each chunk. */
const SUMS = MOST_ARGUMENTS;
const BYTES = 4 * INTS + 8 * (SUMS + 3 * MOST_CHUNKS);

/** Looks before a thread goes to sleep: about 0.1 ms, which bridges the gap between the kernels of an iteration. */
const SPINS = 10_000;

/** One thread's instance of the kernels on an arena's memory. */
export class Instance {
  private readonly names: string[];
  private readonly kernels: Kernel[];
  /** Where this thread's kernels leave their second and third sums. */
  private readonly sums: Float64Array;

  constructor(kernels: Kernels, thread: number) {
    kernels.setThread(thread);
    this.names = Object.keys(kernels);
    this.kernels = Object.values(kernels);
    this.sums = new Float64Array(kernels.memory.buffer, 64 * thread, 2);
  }

  indexOf(name: string): number {
    return this.names.indexOf(name);
  }

  /** Calls a kernel, and writes its three sums to `results` from `at` on. */
  call(kernel: number, args: number[], results: Float64Array, at: number): void {
    results[at] = this.kernels[kernel](...args) ?? 0;
    results[at + 1] = this.sums[0];
    results[at + 2] = this.sums[1];
  }
}

export interface Job {
  readonly arena: number;
  readonly kernel: number;
  readonly bounds: ArrayLike<number>;
  readonly args: readonly number[];
  readonly threads: number;
}

/**
 * Shared memory in which thread 0 posts one job at a time. No chunk is ever assigned: each thread claims what is left,
 * so nothing waits for a worker that is missing, late or asleep.
 */
export class WorkQueue {
  readonly buffer: SharedArrayBuffer;
  private readonly ints: Int32Array;
  private readonly reals: Float64Array;

  constructor(buffer = new SharedArrayBuffer(BYTES)) {
    this.buffer = buffer;
    this.ints = new Int32Array(buffer, 0, INTS);
    this.reals = new Float64Array(buffer, 4 * INTS);
  }

  post({ arena, kernel, bounds, args, threads }: Job): void {
    const { ints, reals } = this;
    ints[FAILED] = 0;
    ints[ARENA] = arena;
    ints[KERNEL] = kernel;
    ints[ARGUMENT_COUNT] = args.length;
    ints[UNFINISHED] = bounds.length - 1;
    ints.set(bounds, BOUNDS);
    reals.set(args);
    Atomics.store(ints, TICKET, (threads << 16) | (bounds.length - 1));
    if (threads > 1) Atomics.notify(ints, TICKET);
  }

  /** Runs chunks until none is left to claim, and returns the ticket that said so. */
  work(thread: number, instanceOn: (arena: number) => Instance): number {
    const { ints, reals } = this;
    for (;;) {
      const ticket = Atomics.load(ints, TICKET);
      const start = (ticket >> 8) & 255;
      const end = ticket & 255;
      if (start === end || thread >= ticket >> 16) return ticket;
      // Threads work from both ends, so that each of two finds its half of the vectors in its own cache.
      const fromEnd = thread % 2 === 1;
      if (Atomics.compareExchange(ints, TICKET, ticket, fromEnd ? ticket - 1 : ticket + 256) !== ticket) continue;
      // The job cannot change while a claimed chunk is unfinished, so it is read only now.
      const chunk = fromEnd ? end - 1 : start;
      try {
        const args = [ints[BOUNDS + chunk], ints[BOUNDS + chunk + 1]];
        for (let k = 0; k < ints[ARGUMENT_COUNT]; k++) args.push(reals[k]);
        instanceOn(ints[ARENA]).call(ints[KERNEL], args, reals, SUMS + 3 * chunk);
      } catch {
        ints[FAILED] = 1;
      }
      if (Atomics.sub(ints, UNFINISHED, 1) === 1) Atomics.notify(ints, UNFINISHED);
    }
  }

  awaitJob(lastTicket: number): void {
    this.awaitChange(TICKET, lastTicket);
  }

  /** Waits for the chunks that others hold, and adds up each sum in the order of the chunks. */
  collect(chunks: number, totals: Float64Array): void {
    const { ints, reals } = this;
    for (let left = Atomics.load(ints, UNFINISHED); left > 0; left = Atomics.load(ints, UNFINISHED)) {
      this.awaitChange(UNFINISHED, left);
    }
    if (ints[FAILED]) throw new Error("A thread of the linear solver failed. TRIVOL_THREADS=1 switches threads off.");
    totals.fill(0);
    for (let k = 0; k < 3 * chunks; k++) totals[k % 3] += reals[SUMS + k];
  }

  private awaitChange(index: number, value: number): void {
    for (let k = 0; k < SPINS; k++) if (Atomics.load(this.ints, index) !== value) return;
    Atomics.wait(this.ints, index, value);
  }
}
