// The symbolic analysis around the ordering: the graph before it, and the fronts after it.
import { Plan } from "./lu-layout";
import { Ints, intAt, leaveSecondSum, setInt } from "./memory";

/** Adds 1 to an integer, and returns what it was. */
function postIncrement(array: usize, i: usize): usize {
  const value = intAt(array, i);
  setInt(array, i, value + 1);
  return value;
}

/** Turns counts, which start at the third integer, into starts at the second. Placing the items moves them to the first. */
function accumulate(start: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) setInt(start, i + 2, intAt(start, i + 2) + intAt(start, i + 1));
}

/** Appends the nodes in a row of a pattern that are not yet listed for it, and returns the list's end. */
function appendRow(node: usize, rowStart: usize, columns: usize, listedFor: usize, list: usize, end: usize): usize {
  for (let k = intAt(rowStart, node), last = intAt(rowStart, node + 1); k < last; k++) {
    const other = intAt(columns, k);
    setInt(list, end, other);
    end += usize(intAt(listedFor, other) !== node);
    setInt(listedFor, other, node);
  }
  return end;
}

/** The pattern of A + Aᵀ without its diagonal or repeats. `work` has room for the entries and 2 · size + 2 integers. */
export function findNeighbours(
  size: usize,
  rowStart: Ints,
  columns: Ints,
  start: Ints,
  neighbours: Ints,
  work: Ints,
): void {
  const listedFor = work;
  const transposeStart = listedFor + (size << 2);
  const transpose = transposeStart + ((size + 2) << 2);
  memory.fill(listedFor, 255, size << 2);
  memory.fill(transposeStart, 0, (size + 2) << 2);
  for (let k: usize = 0, end = intAt(rowStart, size); k < end; k++)
    postIncrement(transposeStart, intAt(columns, k) + 2);
  accumulate(transposeStart, size);
  for (let i: usize = 0; i < size; i++) {
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      setInt(transpose, postIncrement(transposeStart, intAt(columns, k) + 1), i);
    }
  }
  setInt(start, 0, 0);
  for (let node: usize = 0; node < size; node++) {
    setInt(listedFor, node, node);
    const end = appendRow(node, rowStart, columns, listedFor, neighbours, intAt(start, node));
    setInt(start, node + 1, appendRow(node, transposeStart, transpose, listedFor, neighbours, end));
  }
}

/** Sorts the entries by the front of their row or their column, whichever comes first, and notes their rows. */
function sortEntries(
  plan: Plan,
  fronts: usize,
  rowStart: usize,
  columns: usize,
  frontOf: usize,
  entryRow: usize,
): void {
  const entryStart = plan.entryStart;
  const entry = plan.entry;
  for (let f: usize = 0; f < fronts; f++) {
    for (let i = intAt(plan.pivotStart, f); i < intAt(plan.pivotStart, f + 1); i++)
      setInt(frontOf, intAt(plan.order, i), f);
  }
  memory.fill(entryStart, 0, (fronts + 2) << 2);
  for (let i: usize = 0; i < plan.size; i++) {
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      postIncrement(entryStart, min(intAt(frontOf, i), intAt(frontOf, intAt(columns, k))) + 2);
    }
  }
  accumulate(entryStart, fronts);
  for (let i: usize = 0; i < plan.size; i++) {
    for (let k = intAt(rowStart, i), end = intAt(rowStart, i + 1); k < end; k++) {
      const at = postIncrement(entryStart, min(intAt(frontOf, i), intAt(frontOf, intAt(columns, k))) + 1);
      setInt(entry, at, k);
      setInt(entryRow, at, i);
    }
  }
}

/** For each row, the front that it was last placed in, and its place there. */
let placedIn: usize = 0;
let place: usize = 0;

/** The place of a row in a front, whose border it joins if it is new there. */
function placeOf(plan: Plan, row: usize, front: usize): usize {
  if (intAt(placedIn, row) !== front) {
    const at = postIncrement(plan.borderStart, front + 1);
    const pivots = intAt(plan.pivotStart, front + 1) - intAt(plan.pivotStart, front);
    setInt(placedIn, row, front);
    setInt(place, row, pivots + at - intAt(plan.borderStart, front));
    setInt(plan.border, at, row);
  }
  return intAt(place, row);
}

function adopt(plan: Plan, child: usize, front: usize): void {
  for (let k = intAt(plan.borderStart, child), end = intAt(plan.borderStart, child + 1); k < end; k++) {
    setInt(plan.placeInParent, k, placeOf(plan, intAt(plan.border, k), front));
  }
}

/**
 * Completes a plan that has its order and its tree. Sums the entries of the factors and the multiplications that find
 * them, or returns −1 if the borders need more than `room` integers. `work` has room for the entries and 3 · size.
 */
export function findFronts(planAt: Ints, fronts: usize, rowStart: Ints, columns: Ints, room: usize, work: Ints): f64 {
  const plan = changetype<Plan>(planAt);
  const size = plan.size;
  const position = work;
  placedIn = position + (size << 2);
  place = placedIn + (size << 2);
  const entryRow = place + (size << 2);
  sortEntries(plan, fronts, rowStart, columns, place, entryRow);
  for (let i: usize = 0; i < size; i++) setInt(position, intAt(plan.order, i), i);
  memory.fill(placedIn, 255, size << 2);

  let entries = 0.0;
  let multiplications = 0.0;
  setInt(plan.borderStart, 0, 0);
  for (let front: usize = 0; front < fronts; front++) {
    const firstBorder = intAt(plan.borderStart, front);
    const firstPivot = intAt(plan.pivotStart, front);
    const endPivot = intAt(plan.pivotStart, front + 1);
    if (firstBorder + size > room) return -1;
    setInt(plan.borderStart, front + 1, firstBorder);
    for (let row = firstPivot; row < endPivot; row++) {
      setInt(placedIn, row, front);
      setInt(place, row, row - firstPivot);
    }
    if (i32(intAt(plan.firstChild, front)) >= 0) {
      adopt(plan, intAt(plan.firstChild, front), front);
      adopt(plan, front - 1, front);
    }
    for (let k = intAt(plan.entryStart, front), end = intAt(plan.entryStart, front + 1); k < end; k++) {
      const row = placeOf(plan, intAt(position, intAt(entryRow, k)), front);
      const column = placeOf(plan, intAt(position, intAt(columns, intAt(plan.entry, k))), front);
      setInt(plan.entryPlace, k, (row << 16) | column);
    }
    const rest = f64(intAt(plan.borderStart, front + 1) - firstBorder);
    const width = rest + f64(endPivot - firstPivot);
    entries += width * width - rest * rest;
    multiplications += (width * width * width - rest * rest * rest) / 3;
  }
  leaveSecondSum(multiplications);
  return entries;
}
