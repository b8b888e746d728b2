import type { Address, Ints, Reals, Singles } from "../address.ts";
import type { Arena } from "../arena.ts";
import type { ScaledSystem } from "../scaled-system.ts";

/** Compressed rows of even lengths, with columns as byte offsets. */
interface Rows<Values extends Address = Reals> {
  readonly rowStart: Ints;
  readonly columns: Ints;
  readonly values: Values;
}

interface WeightedMatrix {
  readonly size: number;
  readonly entries: number;
  readonly matrix: Rows;
  /** What each row counts for when rows are summed. */
  readonly weights: Reals;
}

/** A coarse system A x = b, and the operators between it and the next finer one. */
export interface Level extends WeightedMatrix {
  readonly restriction: Rows<Singles>;
  readonly prolongation: { readonly targets: Ints; readonly shares: Singles };
  readonly inversePivots: Reals;
  readonly b: Reals;
  readonly x: Reals;
  /** x between the two sweeps of a cycle. */
  readonly y: Reals;
}

/** A first guess at the length of a coarse row, which is about 13 for diffusion in a plane. */
const LIKELY_ROW = 18;
/** A level that would need this many times the entries of the one above is not built. */
const MOST_GROWTH = 5;

/** Names the parts of the system's scratch vectors, which lie end to end and are free between solves. */
function workspaceOf({ scratch, z, size }: ScaledSystem) {
  return {
    thresholds: scratch[0],
    damping: scratch[1],
    aggregates: scratch[2] as Address as Ints,
    members: (scratch[2] + 4 * size) as Ints,
    accumulator: scratch[3],
    sums: z,
    // The Galerkin product no longer needs the first four.
    list: scratch[0] as Address as Ints,
    coarseAccumulator: scratch[1],
  };
}

type Workspace = ReturnType<typeof workspaceOf>;

function clear(arena: Arena, address: Reals, reals: number): void {
  arena.reals.fill(0, address / 8, address / 8 + reals);
}

function entriesOf(arena: Arena, size: number, { rowStart }: Rows<Address>): number {
  return arena.ints[rowStart / 4 + size];
}

/** Rows with room for `room` entries, at the arena's top. */
function allocateRows<Values extends Address>(arena: Arena, size: number, room: number, bytes: number): Rows<Values> {
  const rowStart = arena.allocate<Ints>(4 * (size + 1));
  return { rowStart, columns: arena.reserve(4 * room), values: arena.reserve(bytes * room) };
}

/** Gives back the room that the rows at the arena's top did not use. */
function trimRows<Kind extends Rows<Address>>(arena: Arena, size: number, rows: Kind, valueBytes: number): Kind {
  const { columns, values } = rows;
  const entries = entriesOf(arena, size, rows);
  const lines = (bytes: number) => 64 * Math.ceil(bytes / 64);
  const moved = columns + lines(4 * entries);
  arena.ints.copyWithin(moved / 4, values / 4, (values + valueBytes * entries) / 4);
  arena.top = moved + lines(valueBytes * entries);
  return { ...rows, values: moved };
}

/**
 * Summing rows makes a coarse equation only if what leaves one row enters another. That holds for the caller's rows
 * in the conservative form; otherwise they carry a factor, such as the diffusion, and do better with equal diagonals.
 */
function weighFinest(system: ScaledSystem, work: Workspace, weights: Reals): WeightedMatrix {
  const { arena, size, rowStart, columns, values, scale } = system;
  const matrix = { rowStart, columns, values };
  const { damping: even, thresholds, sums } = work;
  arena.run("weighRows", size, { ...matrix, scale, given: weights, even });
  arena.run("findThresholds", size, { rowStart, values, weights: even, thresholds });
  const imbalance = (weights: Reals) => arena.call("imbalance", { size, ...matrix, weights, thresholds, sums });
  if (!(imbalance(weights) <= imbalance(even))) arena.reals.copyWithin(weights / 8, even / 8, even / 8 + size);
  return { size, entries: entriesOf(arena, size, matrix), matrix, weights };
}

/** The next coarser level, unless the rows don't gather into half as many aggregates, or it would be too dense. */
function coarsen(arena: Arena, work: Workspace, fine: WeightedMatrix, omega: number): Level | undefined {
  const { accumulator, sums, coarseAccumulator } = work;
  const links = { ...work, ...fine.matrix, size: fine.size, weights: fine.weights, omega };
  arena.run("findThresholds", fine.size, links);
  const size = arena.call("aggregate", links);
  if (size === 0 || size > fine.size / 2) return undefined;

  const [weights, inversePivots, b, x, y] = Array.from({ length: 5 }, () => arena.allocate<Reals>(8 * size));
  const groups = { ...links, count: size, memberStart: arena.allocate<Ints>(4 * (size + 1)), coarseWeights: weights };
  arena.call("listMembers", groups);

  const [targets, shares] = [arena.allocate<Ints>(16 * fine.size), arena.allocate<Singles>(16 * fine.size)];
  const crossings = arena.run("smoothProlongation", fine.size, { ...links, targets, shares });

  const draft = allocateRows<Singles>(arena, size, fine.size + crossings + size + 1, 4);
  const gathering = { ...groups, sourceStart: draft.rowStart, sources: draft.columns };
  clear(arena, accumulator, 2 * fine.size);
  clear(arena, sums, fine.size);
  arena.call("smoothRestriction", { ...gathering, shares: draft.values });
  const restriction = trimRows(arena, size, draft, 4);
  arena.run("weighRestriction", size, { ...gathering, shares: restriction.values, prolongationShares: shares });

  const product = { ...gathering, sourceShares: restriction.values, targets, targetShares: shares, inversePivots };
  const top = arena.top;
  for (let room = LIKELY_ROW * size; room <= MOST_GROWTH * fine.entries; room *= 2) {
    arena.top = top;
    clear(arena, accumulator, 2 * fine.size);
    clear(arena, coarseAccumulator, 2 * size);
    const rows = allocateRows<Reals>(arena, size, room, 8);
    const coarse = { coarseStart: rows.rowStart, coarseColumns: rows.columns, coarseValues: rows.values };
    if (!arena.call("galerkin", { ...product, ...coarse, room })) continue;
    const matrix = trimRows(arena, size, rows, 8);
    const entries = entriesOf(arena, size, matrix);
    return { size, entries, matrix, weights, restriction, prolongation: { targets, shares }, inversePivots, b, x, y };
  }
  return undefined;
}

/**
 * The coarse levels of the system's matrix by smoothed aggregation, finest first, at the top of its arena.
 * `spare` is a vector of the system's size, which is overwritten.
 */
export function buildHierarchy(system: ScaledSystem, spare: Reals, isConvective: boolean): Level[] {
  // The damping that suits diffusion can make the cycle diverge under convection.
  const omega = isConvective ? 0.5 : 0.7;
  const work = workspaceOf(system);
  const levels: Level[] = [];
  let level = coarsen(system.arena, work, weighFinest(system, work, spare), omega);
  for (; level; level = coarsen(system.arena, work, level, omega)) levels.push(level);
  return levels;
}
