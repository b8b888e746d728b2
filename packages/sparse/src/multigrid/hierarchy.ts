import type { Arena } from "../arena.ts";
import type { Address } from "../kernels.ts";
import type { System } from "../system.ts";

/** Compressed rows of even lengths, with columns as byte offsets. */
export type Rows = readonly [rowStart: Address, columns: Address, values: Address];

interface WeightedMatrix {
  readonly size: number;
  readonly entries: number;
  readonly matrix: Rows;
  /** What each row counts for when rows are summed. */
  readonly weights: Address;
}

/** A coarse system A x = b, and the operators between it and the next finer one. */
export interface Level extends WeightedMatrix {
  readonly restriction: Rows;
  readonly prolongation: readonly [columns: Address, values: Address];
  readonly inversePivots: Address;
  readonly b: Address;
  readonly x: Address;
  /** x between the two sweeps of a cycle. */
  readonly y: Address;
}

/** A first guess at the length of a coarse row, which is about 13 for diffusion in a plane. */
const LIKELY_ROW = 18;
/** A level that would need this many times the entries of the one above is not built. */
const MOST_GROWTH = 5;

/** Names the parts of the system's scratch vectors, which lie end to end and are free between solves. */
function workspaceOf({ scratch, z, size }: System) {
  return {
    thresholds: scratch[0],
    damping: scratch[1],
    aggregates: scratch[2],
    members: scratch[2] + 4 * size,
    accumulator: scratch[3],
    sums: z,
    // The Galerkin product no longer needs the first four.
    list: scratch[0],
    coarseAccumulator: scratch[1],
  };
}

type Workspace = ReturnType<typeof workspaceOf>;

function clear(arena: Arena, address: Address, reals: number): void {
  arena.reals.fill(0, address / 8, address / 8 + reals);
}

function entriesOf(arena: Arena, size: number, [rowStart]: Rows): number {
  return arena.ints[rowStart / 4 + size];
}

/** Rows with room for `room` entries, at the arena's top. */
function allocateRows(arena: Arena, size: number, room: number, valueBytes: number): Rows {
  return [arena.allocate(4 * (size + 1)), arena.reserve(4 * room), arena.reserve(valueBytes * room)];
}

/** Gives back the room that the rows at the arena's top did not use. */
function trimRows(arena: Arena, size: number, rows: Rows, valueBytes: number): Rows {
  const [rowStart, columns, values] = rows;
  const entries = entriesOf(arena, size, rows);
  const lines = (bytes: number) => 64 * Math.ceil(bytes / 64);
  const moved = columns + lines(4 * entries);
  arena.ints.copyWithin(moved / 4, values / 4, (values + valueBytes * entries) / 4);
  arena.top = moved + lines(valueBytes * entries);
  return [rowStart, columns, moved];
}

/**
 * Summing rows makes a coarse equation only if what leaves one row enters another. That holds for the caller's rows
 * in the conservative form; otherwise they carry a factor, such as the diffusion, and do better with equal diagonals.
 */
function weighFinest(system: System, work: Workspace, weights: Address): WeightedMatrix {
  const { arena, size } = system;
  const matrix: Rows = [system.rowStart, system.columns, system.values];
  const even = work.damping;
  arena.run("weighRows", size, ...matrix, system.scale, weights, even);
  arena.run("findThresholds", size, system.rowStart, system.values, even, work.thresholds);
  const imbalance = (candidate: Address) =>
    arena.kernels.imbalance(size, ...matrix, candidate, work.thresholds, work.sums);
  if (!(imbalance(weights) <= imbalance(even))) arena.reals.copyWithin(weights / 8, even / 8, even / 8 + size);
  return { size, entries: entriesOf(arena, size, matrix), matrix, weights };
}

/** The next coarser level, unless the rows don't gather into half as many aggregates, or it would be too dense. */
function coarsen(arena: Arena, work: Workspace, fine: WeightedMatrix, omega: number): Level | undefined {
  const { kernels } = arena;
  const { thresholds, damping, aggregates, members, accumulator, sums, list, coarseAccumulator } = work;
  const links = [...fine.matrix, fine.weights, thresholds];
  arena.run("findThresholds", fine.size, fine.matrix[0], fine.matrix[2], fine.weights, thresholds);
  const size = kernels.aggregate(fine.size, ...links, aggregates);
  if (size === 0 || size > fine.size / 2) return undefined;

  const [weights, inversePivots, b, x, y] = Array.from({ length: 5 }, () => arena.allocate(8 * size));
  const memberStart = arena.allocate(4 * (size + 1));
  kernels.listMembers(fine.size, size, aggregates, fine.weights, memberStart, members, weights);

  const prolongation = [arena.allocate(16 * fine.size), arena.allocate(16 * fine.size)] as const;
  const crossings = arena.run("smoothProlongation", fine.size, ...links, aggregates, damping, ...prolongation, omega);

  const draft = allocateRows(arena, size, fine.size + crossings + size + 1, 4);
  clear(arena, accumulator, 2 * fine.size);
  clear(arena, sums, fine.size);
  kernels.smoothRestriction(size, ...links, damping, memberStart, members, accumulator, sums, ...draft, omega);
  const restriction = trimRows(arena, size, draft, 4);
  arena.run("weighRestriction", size, ...restriction, sums, prolongation[1], fine.weights, weights);

  const product = [...restriction, ...fine.matrix, ...prolongation, accumulator, list, coarseAccumulator];
  const top = arena.top;
  for (let room = LIKELY_ROW * size; room <= MOST_GROWTH * fine.entries; room *= 2) {
    arena.top = top;
    clear(arena, accumulator, 2 * fine.size);
    clear(arena, coarseAccumulator, 2 * size);
    const rows = allocateRows(arena, size, room, 8);
    if (!kernels.galerkin(size, ...product, inversePivots, ...rows, room)) continue;
    const matrix = trimRows(arena, size, rows, 8);
    const entries = entriesOf(arena, size, matrix);
    return { size, entries, matrix, weights, restriction, prolongation, inversePivots, b, x, y };
  }
  return undefined;
}

/** Puts other values in the place of the system's matrix, but keeps its scaling, which the residuals will have. */
export function replaceMatrix(system: System, values: Float64Array): void {
  const { arena, size, rowStart, scale, order, sourceStart, staging } = system;
  system.stage(values);
  arena.run("replaceRows", size, rowStart, system.values, scale, order, sourceStart, staging);
}

/**
 * The coarse levels of the system's matrix by smoothed aggregation, finest first, at the top of its arena.
 * `spare` is a vector of the system's size, which is overwritten.
 */
export function buildHierarchy(system: System, spare: Address, isConvective: boolean): Level[] {
  // The damping that suits diffusion can make the cycle diverge under convection.
  const omega = isConvective ? 0.5 : 0.7;
  const work = workspaceOf(system);
  const levels: Level[] = [];
  let level = coarsen(system.arena, work, weighFinest(system, work, spare), omega);
  for (; level; level = coarsen(system.arena, work, level, omega)) levels.push(level);
  return levels;
}
