import type { SparsePattern } from "#numerics";
import type { Address, Ints } from "../address.ts";
import type { Arena } from "../arena.ts";
import { writePlan } from "./records.ts";

/**
 * What the multifrontal method needs to know of a pattern. A front is a dense matrix whose places are its pivots and
 * then its border: the later rows that they, or the fronts below, are coupled to.
 */
export interface Analysis {
  /** Row `order[i]` becomes row i. */
  readonly order: Int32Array;
  /** Front f, which is a separator or a leaf, eliminates the rows `pivotStart[f]` ≤ i < `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** A front's first child, or −1 for a leaf. Its second child is the front just before it. */
  readonly firstChild: Int32Array;
  /** Front f has the border `border[k]`, for `borderStart[f]` ≤ k < `borderStart[f + 1]`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** The place of `border[k]` in the parent front. */
  readonly placeInParent: Int32Array;
  /** Front f takes the matrix's values `entry[k]`, for `entryStart[f]` ≤ k < `entryStart[f + 1]`. */
  readonly entryStart: Int32Array;
  readonly entry: Int32Array;
  /** Where each goes: 2¹⁶ times the place of its row, plus that of its column. A larger front fits in no memory. */
  readonly entryPlace: Int32Array;
  /** The entries of L and U, and the multiplications that find them, if no pivot is delayed. */
  readonly factorEntries: number;
  readonly multiplications: number;
}

/** A pattern in an arena, with the work space of the kernels that analyse it. */
interface Workspace {
  readonly size: number;
  readonly entries: number;
  readonly rowStart: Ints;
  readonly columns: Ints;
  readonly work: Ints;
}

interface Tree {
  readonly fronts: number;
  readonly order: Ints;
  readonly pivotStart: Ints;
  readonly firstChild: Ints;
}

/** The first guess at the length of all borders, for each row. A triangle mesh needs about 7. */
const BORDER_FOR_A_ROW = 12;
/** What the analysis takes besides the borders, with some to spare: integers for each row, for each entry, and in all. */
const [ROW_INTS, ENTRY_INTS, MORE_INTS] = [36, 6, 1024];

function dissect(arena: Arena, { size, entries, rowStart, columns, work }: Workspace): Tree {
  const order = arena.reserve<Ints>(4 * size);
  const pivotStart = arena.reserve<Ints>(4 * (2 * size + 2));
  const firstChild = arena.reserve<Ints>(4 * (2 * size + 1));
  const start = arena.reserve<Ints>(4 * (size + 1));
  const neighbours = arena.reserve<Ints>(4 * (2 * entries + 1));
  arena.call("findNeighbours", { size, rowStart, columns, start, neighbours, work });
  const fronts = arena.call("dissect", { size, start, neighbours, nodes: order, pivotStart, firstChild, work });
  arena.top = start;
  return { fronts, order, pivotStart, firstChild };
}

function findFronts(arena: Arena, workspace: Workspace, tree: Tree): Analysis | undefined {
  const { size, entries, rowStart, columns, work } = workspace;
  const { fronts } = tree;
  const [borderStart, entryStart, entry, entryPlace] = [fronts + 1, fronts + 2, entries, entries].map((length) =>
    arena.reserve(4 * length),
  );
  const read = (address: Address, length: number) => arena.ints.slice(address / 4, address / 4 + length);
  const { top } = arena;
  for (let room = BORDER_FOR_A_ROW * size; arena.hasRoom(8 * room + MORE_INTS); room *= 2) {
    const [border, placeInParent] = [arena.reserve(4 * room), arena.reserve(4 * room)];
    const arrays = { ...tree, borderStart, border, placeInParent, entryStart, entry, entryPlace };
    const plan = writePlan(arena, { ...arrays, updates: 0, tasks: 0, size });
    const factorEntries = arena.call("findFronts", { planAt: plan, fronts, rowStart, columns, room, work });
    arena.top = top;
    if (factorEntries < 0) continue;
    const borders = arena.ints[borderStart / 4 + fronts];
    return {
      order: read(tree.order, size),
      pivotStart: read(tree.pivotStart, fronts + 1),
      firstChild: read(tree.firstChild, fronts),
      borderStart: read(borderStart, fronts + 1),
      border: read(border, borders),
      placeInParent: read(placeInParent, borders),
      entryStart: read(entryStart, fronts + 1),
      entry: read(entry, entries),
      entryPlace: read(entryPlace, entries),
      factorEntries,
      multiplications: arena.reals[0],
    };
  }
  return undefined;
}

/** Orders a pattern by nested dissection and finds its fronts, if memory allows. It leaves nothing in the arena. */
export function analyse(arena: Arena, pattern: SparsePattern): Analysis | undefined {
  const size = pattern.rowStart.length - 1;
  const entries = pattern.columns.length;
  if (!arena.hasRoom(4 * (ROW_INTS * size + ENTRY_INTS * entries + MORE_INTS))) return undefined;
  const rowStart = arena.copyInts(pattern.rowStart);
  const columns = arena.copyInts(pattern.columns);
  const work = arena.reserve<Ints>(4 * (Math.max(21 * size, 3 * size + entries) + 128));
  const workspace = { size, entries, rowStart, columns, work };
  const analysis = findFronts(arena, workspace, dissect(arena, workspace));
  arena.top = rowStart;
  return analysis;
}
