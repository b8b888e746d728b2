import type { SparsePattern, WrittenMatrix } from "#numerics";
import type { Ints, Reals } from "../address.ts";
import type { Arena } from "../arena.ts";

/** ‖S (b − A x)‖, ‖S b‖ and ‖x‖, in one unit. S scales each row's largest entry to 1. */
export interface Norms {
  readonly residual: number;
  readonly rightSide: number;
  readonly answer: number;
}

/** Units to try in turn, until the squares of the right side neither overflow nor vanish. */
const UNITS = [1, 2 ** -600, 2 ** 600];
const NONE = 0 as Reals;

/** The system A x = b in an arena, in the caller's order and unscaled, which keeps the row sums exact. */
export class PlainSystem {
  readonly values: Reals;
  /** It is NONE if the matrix came without them. */
  rowSums = NONE;
  readonly b: Reals;
  readonly x: Reals;
  readonly r: Reals;
  private readonly arena: Arena;
  private readonly size: number;
  private readonly entries: number;
  private readonly rowStart: Ints;
  private readonly columns: Ints;
  private readonly scale: Reals;
  private readonly roomForSums: Reals;

  constructor(arena: Arena, { rowStart, columns }: SparsePattern) {
    this.arena = arena;
    this.size = rowStart.length - 1;
    this.entries = columns.length;
    this.rowStart = arena.copyInts(rowStart);
    this.columns = arena.copyInts(columns);
    this.values = arena.reserve(8 * columns.length);
    [this.b, this.x, this.r, this.scale, this.roomForSums] = Array.from({ length: 5 }, () =>
      arena.reserve<Reals>(8 * this.size),
    );
  }

  loadMatrix({ write, rowSums }: WrittenMatrix): void {
    write(this.arena.reals.subarray(this.values / 8, this.values / 8 + this.entries));
    this.rowSums = rowSums ? this.roomForSums : NONE;
    if (rowSums) this.vector(this.rowSums).set(rowSums);
    this.arena.run("findScales", this.size, { rowStart: this.rowStart, values: this.values, scale: this.scale });
  }

  /** A view, which lasts until the arena next grows. */
  vector(address: Reals): Float64Array {
    return this.arena.reals.subarray(address / 8, address / 8 + this.size);
  }

  /** r = b − A x. */
  findResidual(): Norms {
    const { arena, size, rowStart, columns, values, rowSums, scale, b, x, r } = this;
    for (let k = 0; ; k++) {
      const unit = UNITS[k];
      const squares = arena.run("findResidual", size, { rowStart, columns, values, rowSums, scale, unit, b, x, r });
      const rightSide = Math.sqrt(arena.reals[0]);
      const isInRange = rightSide > 1e-130 && rightSide < 1e130;
      if (isInRange || k === UNITS.length - 1)
        return { residual: Math.sqrt(squares), rightSide, answer: Math.sqrt(arena.reals[1]) };
    }
  }
}
