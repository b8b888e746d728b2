import type { Reals } from "../address.ts";
import type { Preconditioner } from "../bicgstab.ts";
import type { ScaledSystem } from "../scaled-system.ts";
import { buildHierarchy, type Level } from "./hierarchy.ts";

/** A level is visited twice if it has less than this share of the entries of the one above, which keeps the work linear. */
const CHEAP = 0.35;

/**
 * Algebraic multigrid: one step of the smoother on the system, then a W-cycle with Gauss–Seidel on the coarse levels
 * for what that leaves. It takes the top of the arena, and overwrites the system's scratch vectors as it is built.
 */
export class Multigrid implements Preconditioner {
  private readonly system: ScaledSystem;
  private readonly smoother: Preconditioner;
  private readonly levels: readonly Level[];
  /** The residual of whichever level is being restricted. */
  private readonly residual: Reals;

  constructor(system: ScaledSystem, smoother: Preconditioner, isConvective: boolean) {
    this.system = system;
    this.smoother = smoother;
    this.residual = system.arena.reserve(8 * system.size);
    this.levels = buildHierarchy(system, this.residual, isConvective);
  }

  apply(r: Reals): void {
    const { arena, size, rowStart, columns, values, z } = this.system;
    this.smoother.apply(r);
    if (this.levels.length === 0) return;
    arena.run("residual", size, { rowStart, columns, values, b: r, x: z, r: this.residual });
    this.correct(size, z, 0, 1);
  }

  /** Adds to a finer level's `x` the correction for its residual that `visits` cycles on level `depth` find. */
  private correct(fineSize: number, x: Reals, depth: number, visits: number): void {
    const { arena } = this.system;
    const level = this.levels[depth];
    const { rowStart, columns, values } = level.restriction;
    arena.run("restrict", level.size, { rowStart, columns, values, r: this.residual, b: level.b, x: level.x });
    for (let visit = 0; visit < visits; visit++) this.cycle(depth);
    const { targets, shares } = level.prolongation;
    arena.run("prolong", fineSize, { columns: targets, values: shares, coarse: level.x, x });
  }

  private cycle(depth: number): void {
    const { arena } = this.system;
    const { size, entries, matrix, inversePivots, b, x, y } = this.levels[depth];
    const { rowStart, columns, values } = matrix;
    const coarser = this.levels.at(depth + 1);
    arena.run("relax", size, { rowStart, columns, values, inversePivots, b, x, y, step: 1 });
    if (coarser) {
      arena.run("residual", size, { rowStart, columns, values, b, x: y, r: this.residual });
      this.correct(size, y, depth + 1, coarser.entries < CHEAP * entries ? 2 : 1);
    }
    arena.run("relax", size, { rowStart, columns, values, inversePivots, b, x: y, y: x, step: -1 });
  }
}
