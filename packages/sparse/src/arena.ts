import { InputError } from "#input";
import type { Address, Ints } from "./address.ts";
import { rowKernels, serialKernels } from "./kernels.generated.ts";
import { type Arguments, instantiateKernels, PAGE_BYTES, type RowKernel, type SerialKernel } from "./kernels.ts";
import { threadPool } from "./threads/pool.ts";
import { MOST_CHUNKS, MOST_THREADS } from "./threads/work-queue.ts";

/** Below this address, each thread has a cache line in which its kernels leave their further sums. */
const FIRST_ADDRESS = 64 * MOST_THREADS;
const MOST_ARENAS = 8;
/** The addresses that Node.js takes for itself, and for each memory unless its trap handler is disabled. */
const [ENGINE_ADDRESSES, MEMORY_ADDRESSES] = [2 ** 30, 10 * 2 ** 30];
const SMALLEST_CHUNK = 4096;
/** A smaller share of a kernel takes less time than handing it to another thread. */
const ROWS_FOR_A_THREAD = 8192;

/** The bounds of equal chunks that start at multiples of 16, so that no two write to the same cache line. */
function evenChunks(size: number): number[] {
  const count = Math.max(1, Math.min(MOST_CHUNKS, Math.floor(size / SMALLEST_CHUNK)));
  const bounds = [];
  for (let k = 0; k < count; k++) bounds.push(16 * Math.floor((k * size) / (16 * count)));
  bounds.push(size);
  return bounds;
}

/** Under a cap on address space, the arenas share half of what the engine leaves, and there may be as few as two. */
function arenaLimits(): { count: number; bytes: number } {
  const share = Math.max(2 ** 26, ((threadPool?.addressSpace ?? Infinity) - ENGINE_ADDRESSES) / 2);
  const count = Math.max(2, Math.min(MOST_ARENAS, Math.floor(share / MEMORY_ADDRESSES)));
  return { count, bytes: share / count };
}

/** An instance of the kernels, with a bump allocator over its memory. */
export class Arena {
  private readonly kernels = instantiateKernels(threadPool !== undefined, arenaLimits().bytes);
  /** Views of the whole memory; `allocate` may replace them. */
  reals = new Float64Array(this.kernels.memory.buffer);
  ints = new Int32Array(this.kernels.memory.buffer);
  /** The end of what is allocated. Setting it back frees what came after. */
  top: Address = FIRST_ADDRESS;
  owner: symbol | undefined;
  lastUse = 0;
  /** The most threads that a kernel may run on. */
  threads = 1;
  /** What the thread pool knows this arena by. */
  private readonly number = threadPool?.enrol(this.kernels) ?? -1;
  private readonly totals = new Float64Array(3);

  /** Zeroed memory, aligned to a cache line. */
  allocate<Kind extends Address>(bytes: number): Kind {
    const capacity = this.reals.byteLength;
    const address = this.reserve<Kind>(bytes);
    this.reals.fill(0, address / 8, Math.min(this.top, capacity) / 8);
    return address;
  }

  /** Memory as its last user left it. A page that is never touched costs nothing. */
  reserve<Kind extends Address>(bytes: number): Kind {
    const address = this.top as Kind;
    const top = address + Math.ceil(bytes / 64) * 64;
    if (!this.hasRoom(top - address)) {
      const needed = Math.ceil(top / 2 ** 20);
      throw new InputError(`the linear solver could not get ${needed} MB of memory. Use fewer nodes or less fill.`);
    }
    this.top = top;
    return address;
  }

  /** Sets how many threads may be used, from the number that the solver asks for, if it does. */
  allowThreads(asked: number | undefined): void {
    this.threads = threadPool && this.number >= 0 ? threadPool.allowed(asked) : 1;
  }

  copyInts(array: Int32Array): Ints {
    const address = this.reserve<Ints>(4 * array.length);
    this.ints.set(array, address / 4);
    return address;
  }

  /**
   * Runs a kernel on the rows 0 ≤ i < `size`, in chunks that start at multiples of 16 and may run at the same time:
   * none may read what another writes. Returns the total of the kernel's results, and leaves those of its second and
   * third sums in `reals[0]` and `reals[1]`. The chunks depend on `size` alone, so threads never change a result.
   */
  run<Name extends RowKernel>(name: Name, size: number, args: Arguments<Name>): number {
    return this.runParts(name, evenChunks(size), args);
  }

  /** Like `run`, on at most 128 chunks of the caller's choice: chunk k is `bounds[k]` ≤ i < `bounds[k + 1]`. */
  runParts<Name extends RowKernel>(name: Name, bounds: ArrayLike<number>, args: Arguments<Name>): number {
    return this.runTasks(name, bounds, bounds[bounds.length - 1] - bounds[0], args);
  }

  /** Like `runParts`, where the bounds count tasks that together take as long as a simple kernel on `rows` rows. */
  runTasks<Name extends RowKernel>(name: Name, bounds: ArrayLike<number>, rows: number, args: Arguments<Name>): number {
    const { reals, totals } = this;
    const values = rowKernels[name](args as never);
    const chunks = bounds.length - 1;
    const threads = Math.min(this.threads, chunks, Math.floor(rows / ROWS_FOR_A_THREAD));
    if (threads > 1) threadPool?.run(this.number, name, bounds, values, threads, totals, rows);
    else {
      const kernel = this.kernels[name];
      totals[0] = totals[1] = totals[2] = 0;
      for (let k = 0; k < chunks; k++) {
        totals[0] += kernel(bounds[k], bounds[k + 1], ...values) ?? 0;
        totals[1] += reals[0];
        totals[2] += reals[1];
      }
    }
    reals[0] = totals[1];
    reals[1] = totals[2];
    return totals[0];
  }

  /** Runs a kernel that is not split into rows, and returns its result. */
  call<Name extends SerialKernel>(name: Name, args: Arguments<Name>): number {
    return this.kernels[name](...serialKernels[name](args as never)) ?? 0;
  }

  /** Says whether the memory has, or can be grown to have, this many bytes beyond what is allocated. */
  hasRoom(bytes: number): boolean {
    const lacking = this.top + bytes - this.reals.byteLength;
    if (lacking <= 0) return true;
    const { memory } = this.kernels;
    try {
      memory.grow(Math.ceil(lacking / PAGE_BYTES));
    } catch {
      return false;
    }
    this.reals = new Float64Array(memory.buffer);
    this.ints = new Int32Array(memory.buffer);
    return true;
  }
}

// A memory for each solver would be slow and exhaust the address space, as nothing frees one in a synchronous loop.
const arenas: Arena[] = [];
let clock = 0;
let isOutOfAddresses = false;

export function markUsed(arena: Arena): void {
  arena.lastUse = ++clock;
}

function addArena(): Arena | undefined {
  if (isOutOfAddresses || arenas.length >= arenaLimits().count) return undefined;
  try {
    arenas.push(new Arena());
    return arenas.at(-1);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    isOutOfAddresses = arenas.length > 0;
    if (isOutOfAddresses) return undefined;
    throw new InputError(
      "the linear solver could not reserve its memory. Under a cap on address space (ulimit -v), " +
        "start Node.js 20.15 or later with --disable-wasm-trap-handler, or lift the cap.",
    );
  }
}

/** An empty arena: a free one, else a new one, else the least recently used, whose owner must set itself up again. */
export function takeArena(owner: symbol, threads?: number): Arena {
  let arena = arenas.find((candidate) => candidate.owner === undefined) ?? addArena();
  arena ??= arenas.reduce((oldest, other) => (other.lastUse < oldest.lastUse ? other : oldest));
  arena.allowThreads(threads);
  arena.owner = owner;
  arena.top = FIRST_ADDRESS;
  return arena;
}
