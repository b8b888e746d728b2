import type { SparsePattern } from "#numerics";
import type { Ints, Reals, Singles } from "./address.ts";
import type { Preconditioner } from "./bicgstab.ts";
import type { ScaledSystem } from "./scaled-system.ts";

const [BELOW, ABOVE] = [-1, 1];

/** Incomplete LU factors, laid out as ../kernels/ilu.ts describes. */
export class IncompleteLu implements Preconditioner {
  private readonly system: ScaledSystem;
  private readonly lower: Ints;
  private readonly upper: Ints;
  private readonly columns: Ints;
  private readonly values: Singles;
  private readonly inversePivots: Singles;

  /** The factors have the pattern `filled`, or else the matrix's own. */
  constructor(system: ScaledSystem, filled?: SparsePattern) {
    const { arena, size } = system;
    /** Lends the pattern to `use`. The arena keeps no copy of it. */
    function withPattern(use: (pattern: { start: Ints; pattern: Ints }) => void): void {
      const { top } = arena;
      const start = filled ? arena.copyInts(filled.rowStart) : system.rowStart;
      use({ start, pattern: filled ? arena.copyInts(filled.columns.map((column) => 8 * column)) : system.columns });
      arena.top = top;
    }

    this.system = system;
    // U's rows follow L's, so the end of the one's last is the start of the other's first.
    this.lower = arena.reserve(4 * (2 * size + 1));
    this.upper = (this.lower + 4 * size) as Ints;
    withPattern((pattern) => {
      arena.run("measureFactor", size, { ...pattern, side: BELOW, lengths: (this.lower + 4) as Ints });
      arena.run("measureFactor", size, { ...pattern, side: ABOVE, lengths: (this.upper + 4) as Ints });
    });
    const rowStart = arena.ints.subarray(this.lower / 4);
    rowStart[0] = 0;
    for (let i = 0; i < 2 * size; i++) rowStart[i + 1] += rowStart[i];
    const entries = rowStart[2 * size];
    this.columns = arena.reserve(4 * entries);
    withPattern((pattern) => {
      const layout = { ...pattern, columns: this.columns, unused: 8 * size };
      arena.run("layOutFactor", size, { ...layout, side: BELOW, rowStart: this.lower });
      arena.run("layOutFactor", size, { ...layout, side: ABOVE, rowStart: this.upper });
    });
    this.values = arena.reserve(4 * entries);
    this.inversePivots = arena.reserve(4 * size);
  }

  /** Factors the values that the system has staged. */
  factor({ shift, relaxation = 0 }: { shift: number; relaxation?: number }): void {
    const { arena, size, strips, separator, rowStart, columns, scale, order, sourceStart, staging } = this.system;
    const workVectors = arena.reserve<Reals>(8 * (size + 8) * Math.min(arena.threads, strips.length - 1));
    const { lower, upper, values, inversePivots } = this;
    const factors = { lower, upper, columns: this.columns, values, inversePivots };
    const matrix = { matrixStart: rowStart, matrixColumns: columns, scale, order, sourceStart, source: staging };
    const args = { size, shift, relaxation, workVectors, ...factors, ...matrix };
    for (const rows of [strips, separator]) arena.runParts("factor", rows, args);
    arena.top = workVectors;
  }

  apply(r: Reals): void {
    const { arena, strips, separator, z } = this.system;
    const { lower, upper, columns, values, inversePivots } = this;
    const args = { lower, upper, columns, values, inversePivots, r, z };
    arena.runParts("forward", strips, args);
    if (separator[0] < separator[1]) {
      arena.runParts("forward", separator, args);
      arena.runParts("backward", separator, args);
    }
    arena.runParts("backward", strips, args);
  }
}
