import type { SparsePattern } from "#numerics";
import type { Preconditioner } from "./bicgstab.ts";
import type { Address } from "./kernels.ts";
import type { System } from "./system.ts";

const [BELOW, ABOVE] = [-1, 1];

/** Incomplete LU factors, laid out as ../kernels/ilu.ts describes. */
export class IncompleteLu implements Preconditioner {
  private readonly system: System;
  private readonly lower: Address;
  private readonly upper: Address;
  private readonly columns: Address;
  private readonly values: Address;
  private readonly inversePivots: Address;

  /** The factors have the pattern `filled`, or else the matrix's own. */
  constructor(system: System, filled?: SparsePattern) {
    const { arena, size } = system;
    /** Runs a kernel on the pattern, of which the arena keeps no copy. */
    function runOnPattern(kernel: "measureFactor" | "layOutFactor", ...args: number[]): void {
      const { top } = arena;
      const start = filled ? arena.copyInts(filled.rowStart) : system.rowStart;
      const columns = filled ? arena.copyInts(filled.columns.map((column) => 8 * column)) : system.columns;
      arena.run(kernel, size, start, columns, ...args);
      arena.top = top;
    }

    this.system = system;
    // U's rows follow L's, so the end of the one's last is the start of the other's first.
    this.lower = arena.reserve(4 * (2 * size + 1));
    this.upper = this.lower + 4 * size;
    runOnPattern("measureFactor", BELOW, this.lower + 4);
    runOnPattern("measureFactor", ABOVE, this.upper + 4);
    const rowStart = arena.ints.subarray(this.lower / 4);
    rowStart[0] = 0;
    for (let i = 0; i < 2 * size; i++) rowStart[i + 1] += rowStart[i];
    const entries = rowStart[2 * size];
    this.columns = arena.reserve(4 * entries);
    runOnPattern("layOutFactor", BELOW, this.lower, this.columns, 8 * size);
    runOnPattern("layOutFactor", ABOVE, this.upper, this.columns, 8 * size);
    this.values = arena.reserve(4 * entries);
    this.inversePivots = arena.reserve(4 * size);
  }

  /** Factors the values that the system has staged. */
  factor(shift: number): void {
    const { arena, size, strips, separator, rowStart, columns, scale, order, sourceStart, staging } = this.system;
    const work = arena.reserve(8 * (size + 8) * Math.min(arena.threads, strips.length - 1));
    const factors = [this.lower, this.upper, this.columns, this.values, this.inversePivots];
    const matrix = [rowStart, columns, scale, order, sourceStart, staging];
    for (const rows of [strips, separator]) arena.runParts("factor", rows, size, ...factors, ...matrix, shift, work);
    arena.top = work;
  }

  apply(r: Address): void {
    const { arena, strips, separator, z } = this.system;
    const { lower, upper, columns, values, inversePivots } = this;
    arena.runParts("forward", strips, lower, columns, values, inversePivots, r, z);
    arena.kernels.forward(separator[0], separator[1], lower, columns, values, inversePivots, r, z);
    arena.kernels.backward(separator[0], separator[1], upper, columns, values, z);
    arena.runParts("backward", strips, upper, columns, values, z);
  }
}
