import type { Preconditioner } from "../bicgstab.ts";
import type { Address } from "../kernels.ts";
import type { System } from "../system.ts";
import { buildHierarchy, type Level } from "./hierarchy.ts";

/** A level is visited twice if it has less than this share of the entries of the one above, which keeps the work linear. */
const CHEAP = 0.35;

/**
 * Algebraic multigrid: one step of the smoother on the system, then a W-cycle with Gauss–Seidel on the coarse levels
 * for what that leaves. It takes the top of the arena, and overwrites the system's scratch vectors as it is built.
 */
export class Multigrid implements Preconditioner {
  private readonly system: System;
  private readonly smoother: Preconditioner;
  private readonly levels: readonly Level[];
  /** The residual of whichever level is being restricted. */
  private readonly defect: Address;

  constructor(system: System, smoother: Preconditioner, isConvective: boolean) {
    this.system = system;
    this.smoother = smoother;
    this.defect = system.arena.reserve(8 * system.size);
    this.levels = buildHierarchy(system, this.defect, isConvective);
  }

  apply(r: Address): void {
    const { arena, size, rowStart, columns, values, z } = this.system;
    this.smoother.apply(r);
    if (this.levels.length === 0) return;
    arena.run("defect", size, rowStart, columns, values, r, z, this.defect);
    this.correct(size, z, 0, 1);
  }

  /** Adds to a finer level's `x` the correction for its defect that `visits` cycles on level `depth` find. */
  private correct(fineSize: number, x: Address, depth: number, visits: number): void {
    const { arena } = this.system;
    const level = this.levels[depth];
    arena.run("restrict", level.size, ...level.restriction, this.defect, level.b, level.x);
    for (let visit = 0; visit < visits; visit++) this.cycle(depth);
    arena.run("prolong", fineSize, ...level.prolongation, level.x, x);
  }

  private cycle(depth: number): void {
    const { arena } = this.system;
    const { size, entries, matrix, inversePivots, b, x, y } = this.levels[depth];
    const coarser = this.levels.at(depth + 1);
    arena.run("relax", size, ...matrix, inversePivots, b, x, y, 1);
    if (coarser) {
      arena.run("defect", size, ...matrix, b, y, this.defect);
      this.correct(size, y, depth + 1, coarser.entries < CHEAP * entries ? 2 : 1);
    }
    arena.run("relax", size, ...matrix, inversePivots, b, y, x, -1);
  }
}
