import { addDifferences, type SparsePattern } from "#numerics";
import type { Ints, Reals } from "./address.ts";
import { type Arena, markUsed, takeArena } from "./arena.ts";
import { LimitedCopy, type LimitedStencils } from "./limited-differences.ts";

/** A copy for the kernels costs about as much as this many products without one. */
const PRODUCTS_BEFORE_A_COPY = 4;

interface Copy {
  readonly arena: Arena;
  readonly rowStart: Ints;
  readonly columns: Ints;
  readonly values: Reals;
  readonly x: Reals;
  readonly y: Reals;
  limited?: LimitedCopy;
}

/**
 * Products in differences with a few matrices. One that is used often is copied to the kernels, without its
 * diagonal and its zeros. All share one arena.
 */
export class DifferenceProducts {
  private readonly id = Symbol();
  private readonly uses = new Map<Float64Array, number>();
  private readonly copies = new Map<Float64Array, Copy>();
  private arena: Arena | undefined;
  /** The most threads, as the solver's options give it. */
  threads: number | undefined = 1;

  /** out_i += factor · Σ_j values_ij (u_j − u_i). If the values change, `release` must be called. */
  add(pattern: SparsePattern, values: Float64Array, u: Float64Array, factor: number, out: Float64Array): void {
    const copy = this.earnedCopy(pattern, values);
    if (copy) multiply(copy, u, factor, out);
    else addDifferences(pattern, values, u, factor, out);
  }

  /**
   * The same, and a limiter's steps too. Returns the faces' shares; or nothing if the kernels have no copy yet, and the
   * steps are left to the caller. Differences of u below `floor` get no share.
   */
  addLimited(
    { pattern, values, faces }: { pattern: SparsePattern; values: Float64Array; faces: LimitedStencils },
    u: Float64Array,
    floor: number,
    out: Float64Array,
  ): Float32Array | undefined {
    const copy = this.earnedCopy(pattern, values);
    if (copy && !copy.limited && copy.arena.hasRoom(LimitedCopy.bytesFor(u.length, faces)))
      copy.limited = new LimitedCopy(copy.arena, u.length, faces);
    if (copy) return multiply(copy, u, 1, out, floor);
    addDifferences(pattern, values, u, 1, out);
    return undefined;
  }

  /** Drops the copies, and offers their memory to others. */
  release(): void {
    if (this.arena?.owner === this.id) this.arena.owner = undefined;
    this.arena = undefined;
    this.uses.clear();
    this.copies.clear();
  }

  private earnedCopy(pattern: SparsePattern, values: Float64Array): Copy | undefined {
    const uses = (this.uses.get(values) ?? 0) + 1;
    this.uses.set(values, uses);
    if (uses <= PRODUCTS_BEFORE_A_COPY) return undefined;
    if (this.arena && this.arena.owner !== this.id) {
      // Arenas are scarce, so the next copy has to be earned again.
      this.release();
      return undefined;
    }
    this.arena ??= takeArena(this.id, this.threads);
    const copy = this.copies.get(values) ?? copyRows(this.arena, pattern, values);
    if (copy) this.copies.set(values, copy);
    return copy;
  }
}

/** With a `floor`, the limited steps are added too. */
function multiply(copy: Copy, u: Float64Array, factor: number, out: Float64Array, floor?: number) {
  const { arena, x, y } = copy;
  markUsed(arena);
  arena.reals.set(u, x / 8);
  arena.reals.set(out, y / 8);
  arena.run("addDifferences", out.length, { ...copy, factor });
  const shares = floor === undefined ? undefined : copy.limited?.add(copy, floor);
  out.set(arena.reals.subarray(y / 8, y / 8 + out.length));
  return shares;
}

/** Returns nothing if the memory has no room. */
function copyRows(arena: Arena, pattern: SparsePattern, source: Float64Array): Copy | undefined {
  const size = pattern.rowStart.length - 1;
  const most = source.length + size;
  if (!arena.hasRoom(12 * most + 20 * size + 6 * 64)) return undefined;
  const [rowStart, columns] = [size + 1, most].map((count) => arena.reserve<Ints>(4 * count));
  const [values, x, y] = [most, size, size].map((count) => arena.reserve<Reals>(8 * count));
  const starts = arena.ints.subarray(rowStart / 4);
  const offsets = arena.ints.subarray(columns / 4);
  const entries = arena.reals.subarray(values / 8);
  let end = 0;
  starts[0] = 0;
  for (let row = 0; row < size; row++) {
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      if (source[k] === 0 || pattern.columns[k] === row) continue;
      offsets[end] = 8 * pattern.columns[k];
      entries[end++] = source[k];
    }
    if (end & 1) {
      offsets[end] = 8 * row;
      entries[end++] = 0;
    }
    starts[row + 1] = end;
  }
  return { arena, rowStart, columns, values, x, y };
}
