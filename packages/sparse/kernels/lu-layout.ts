// How the multifrontal LU factors lie in memory. ../src/lu/records.ts writes a Plan and the Tasks.
//
// Pivots are eliminated in panels. A panel of k pivots, with r rows and columns after it, leaves one block of L and one
// of U, and the sweeps see only these blocks. Each has
//   the integers k and r, with r rounded up to whole tiles, and the numbers of its k + r rows (for L) or columns (for U);
//   for U, also the numbers of the k pivots' rows;
//   its triangle by rows: for L each row ends in the inverse of its pivot, and U has a diagonal of ones, not stored;
//   r / 4 tiles, each of k times four values, which belong to four rows of L or to four columns of U.
// L's blocks go up from the start of a task's room and U's down from its end, so that both sweeps read forwards.

/** The most pivots in a panel: a tile of L and a strip of the front stay in the first cache. */
export const PANEL: usize = 32;

/** The addresses of the arrays of an Analysis, which ../src/lu/analysis.ts describes, and of the vectors. */
@unmanaged
export class Plan {
  order: usize;
  pivotStart: usize;
  firstChild: usize;
  borderStart: usize;
  border: usize;
  placeInParent: usize;
  entryStart: usize;
  entry: usize;
  entryPlace: usize;
  /** For each front, the address of its Update. */
  updates: usize;
  tasks: usize;
  /** The number of rows. It also stands for the rows and columns that fill up a tile. */
  size: usize;
}

/** A subtree of fronts, or one front above such subtrees, with memory that no other task writes to. */
@unmanaged
export class Task {
  firstFront: usize;
  endFront: usize;
  factors: usize;
  factorsEnd: usize;
  /** A stack of updates, with the front that is being eliminated on top. */
  work: usize;
  workEnd: usize;
  /** The task's own copy of the right side, for the forward sweep. */
  vector: usize;
  /** Room for 2 · PANEL reals. */
  scratch: usize;
  lowerEnd: usize;
  upperStart: usize;
}

export function taskAt(plan: Plan, index: usize): Task {
  return changetype<Task>(plan.tasks + index * offsetof<Task>());
}

/**
 * What a front hands to its parent: the Schur complement on `size` rows, of which the first `delayed` found no pivot.
 * The numbers of those rows follow, then those of as many columns, then the values by rows, each row ending in its sum.
 */
@unmanaged
export class Update {
  size: usize;
  delayed: usize;
  vector: usize;
}

export function delayedRows(update: Update): usize {
  return changetype<usize>(update) + 16;
}

export function delayedColumns(update: Update): usize {
  return delayedRows(update) + (update.delayed << 2);
}

export function updateValues(update: Update): usize {
  return delayedRows(update) + (update.delayed << 3);
}

export function wholeTiles(count: usize): usize {
  return (count + 3) & ~3;
}

/** Rounds a number of bytes, or an address, up to whole SIMD pairs. */
export function aligned(bytes: usize): usize {
  return (bytes + 15) & ~15;
}

/** The bytes of a block of L before its tiles. */
export function lowerHead(pivots: usize, rest: usize): usize {
  return aligned(((2 + pivots + rest) << 2) + ((pivots * (pivots + 1)) << 2));
}

/** The bytes of a block of U before its tiles. */
export function upperHead(pivots: usize, rest: usize): usize {
  return aligned(((2 + 2 * pivots + rest) << 2) + ((pivots * (pivots - 1)) << 2));
}
