import type { AddToEntry, MatrixWriter, SparsePattern } from "#numerics";
import type { Address, Ints, Reals } from "./address.ts";
import type { Arena } from "./arena.ts";
import type { SparseMatrix } from "./matrix.ts";
import type { Ordering } from "./ordering.ts";

/** The entries that the kernels take without a branch: enough for a node with seven neighbours. */
const SHORTEST_ROW = 8;
const SCRATCH_VECTORS = 5;

/** A matrix in the new order, and where the caller's rows start. */
interface Rows {
  readonly sourceStart: Ints;
  readonly rowStart: Ints;
  readonly columns: Ints;
  readonly values: Reals;
}

function reserveRows(arena: Arena, pattern: SparsePattern, order: Int32Array): Rows {
  const size = order.length;
  const rowStart = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    const length = pattern.rowStart[order[i] + 1] - pattern.rowStart[order[i]];
    rowStart[i + 1] = rowStart[i] + Math.max(SHORTEST_ROW, length + (length & 1));
  }
  return {
    sourceStart: arena.copyInts(pattern.rowStart),
    rowStart: arena.copyInts(rowStart),
    columns: arena.reserve(4 * rowStart[size]),
    values: arena.allocate(8 * rowStart[size]),
  };
}

/**
 * The reordered, row-scaled system S A x = S b in an arena. Its own rows are those that preconditioners are built from:
 * A's, or those of a narrower approximation.
 */
export class ScaledSystem {
  readonly arena: Arena;
  readonly size: number;
  /** The size rounded up to whole SIMD pairs. */
  readonly evenSize: number;
  /** The bounds of the ranges of rows that are not coupled to each other, and of the range after them, which is. */
  readonly strips: readonly number[];
  readonly separator: readonly number[];
  readonly order: Ints;
  readonly sourceStart: Ints;
  readonly rowStart: Ints;
  readonly columns: Ints;
  readonly values: Reals;
  readonly scale: Reals;
  readonly b: Reals;
  readonly x: Reals;
  /** The preconditioner's result. It has a zero past its end. */
  readonly z: Reals;
  /** Vectors for an iteration. */
  readonly scratch: readonly Reals[];
  /** The caller's arrays pass through here: a vector overwrites the first scratch vector, a matrix x and z as well. */
  readonly staging: Reals;

  /** The rows of A. */
  private readonly matrix: Rows;
  /** The caller's patterns: of A, and of the own rows. */
  private readonly patterns: Record<"matrix" | "own", SparsePattern>;

  constructor(arena: Arena, pattern: SparsePattern, { order, position, strips }: Ordering, narrow?: SparsePattern) {
    const size = order.length;
    this.arena = arena;
    this.size = size;
    this.patterns = { matrix: pattern, own: narrow ?? pattern };
    this.evenSize = size + (size & 1);
    this.strips = strips;
    this.separator = [strips[strips.length - 1], size];
    const vectorBytes = 8 * (this.evenSize + 2);
    this.order = arena.copyInts(order);
    this.matrix = reserveRows(arena, pattern, order);
    const own = narrow ? reserveRows(arena, narrow, order) : this.matrix;
    this.sourceStart = own.sourceStart;
    this.rowStart = own.rowStart;
    this.columns = own.columns;
    this.values = own.values;
    this.scale = arena.allocate(vectorBytes);
    this.b = arena.allocate(vectorBytes);
    this.staging = arena.reserve(Math.max((SCRATCH_VECTORS + 2) * vectorBytes, 8 * pattern.columns.length));
    this.scratch = Array.from({ length: SCRATCH_VECTORS }, (_, k) => (this.staging + k * vectorBytes) as Reals);
    this.x = (this.staging + SCRATCH_VECTORS * vectorBytes) as Reals;
    this.z = (this.x + vectorBytes) as Reals;

    const source = this.staging as Address as Ints;
    const positions = (source + 4 * pattern.columns.length) as Ints;
    arena.ints.set(position, positions / 4);
    const loadColumns = ({ columns }: SparsePattern, rows: Rows): void => {
      arena.ints.set(columns, source / 4);
      arena.run("loadColumns", size, { ...rows, order: this.order, source, position: positions });
    };
    loadColumns(pattern, this.matrix);
    if (narrow) loadColumns(narrow, own);
  }

  /** Has the values of the own rows written to the staging area, unless they are there. The view lasts until the arena grows. */
  stageMatrix(write: MatrixWriter | undefined, { rowStart, columns } = this.patterns.own): SparseMatrix {
    const values = this.arena.reals.subarray(this.staging / 8, this.staging / 8 + columns.length);
    write?.(values);
    return { rowStart, columns, values };
  }

  loadMatrix(write: MatrixWriter): void {
    this.stageMatrix(write, this.patterns.matrix);
    this.arena.run("loadRows", this.size, { ...this, ...this.matrix, source: this.staging, keepsScale: 0 });
  }

  /** It lasts until the arena grows. `position` is each row's place in the new order. */
  amendment(position: Int32Array): AddToEntry {
    const { reals, ints } = this.arena;
    const [values, scale] = [this.matrix.values, this.scale].map((at) => reals.subarray(at / 8));
    const [rowStart, sourceStart] = [ints.subarray(this.matrix.rowStart / 4), this.patterns.matrix.rowStart];
    return (row, entry, amount) => {
      const i = position[row];
      values[rowStart[i] + entry - sourceStart[row]] += scale[i] * amount;
    };
  }

  /** Puts other values in the own rows, but keeps the scaling, which the residuals will have. */
  replaceRows(write: MatrixWriter): void {
    this.stageMatrix(write);
    this.arena.run("loadRows", this.size, { ...this, source: this.staging, keepsScale: 1 });
  }

  /** Loads unit · S b and returns its norm. */
  loadRightSide(b: Float64Array, unit: number): number {
    this.stage(b);
    const { arena, size, order, staging, scale } = this;
    return Math.sqrt(arena.run("gatherScaled", size, { order, source: staging, unit, scale, y: this.b }));
  }

  /** A power of two that brings the loaded right side near 1, where its squares neither overflow nor vanish. */
  unitOfRightSide(): number {
    const b = this.arena.reals.subarray(this.b / 8, this.b / 8 + this.size);
    const largest = b.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-300);
    return 2 ** -Math.floor(Math.log2(largest));
  }

  /** Loads unit · x and returns its norm. */
  loadGuess(x: Float64Array, unit: number): number {
    this.stage(x);
    return Math.sqrt(this.arena.run("gather", this.size, { order: this.order, source: this.staging, unit, y: this.x }));
  }

  /** Writes the answer to `x`, unless it is not finite. */
  readAnswer(x: Float64Array, unit: number): boolean {
    const { arena, size, order, staging } = this;
    if (arena.run("scatter", size, { order, x: this.x, unit: 1 / unit, target: staging }) !== 0) return false;
    x.set(arena.reals.subarray(staging / 8, staging / 8 + size));
    return true;
  }

  /** y = S A x. Returns y·w, and leaves y·y as the first of the arena's reals. */
  multiply({ x, y, w }: Record<"x" | "y" | "w", Reals>): number {
    const { rowStart, columns, values } = this.matrix;
    return this.arena.run("multiply", this.size, { rowStart, columns, values, x, y, w });
  }

  /** r = S (b − A x). Returns its norm. */
  residual(r: Reals): number {
    this.multiply({ x: this.x, y: r, w: r });
    return Math.sqrt(this.arena.run("subtractFrom", this.size, { b: this.b, r }));
  }

  /** y = x. Returns y·y. */
  copy(x: Reals, y: Reals): number {
    return this.arena.run("copy", this.evenSize, { x, y });
  }

  private stage(vector: Float64Array): void {
    this.arena.reals.set(vector, this.staging / 8);
  }

  /** Staging overwrites the zeros that fill up the last SIMD pair of each vector. */
  clearPadding(): void {
    for (const vector of [...this.scratch, this.x, this.z]) this.arena.reals[vector / 8 + this.size] = 0;
  }
}
