// Lays out the rows of L or U as ilu.ts describes, from a pattern whose columns are byte offsets, in any order and
// perhaps repeated. `side` is −1 for L and 1 for U.
import { Ints, intAt } from "./memory";

/** How far, in bytes, a column lies from the diagonal of row i towards `side`. */
function distance(column: u32, i: usize, side: i32): i32 {
  return side * (i32(column) - i32(i << 3));
}

/** lengths[i] = the places that row i needs, in whole chunks. One is always kept for the entry next to the diagonal. */
export function measureFactor(from: usize, to: usize, start: Ints, pattern: Ints, side: i32, lengths: Ints): void {
  for (let i = from; i < to; i++) {
    let length = 1;
    for (let k = intAt(start, i), end = intAt(start, i + 1); k < end; k++) {
      length += i32(distance(u32(intAt(pattern, k)), i, side) > 8);
    }
    store<u32>(lengths + (i << 2), (length + 3) & ~3);
  }
}

/** Sorts each row's columns into place, from its end backwards, and points the other places at `unused`. */
export function layOutFactor(
  from: usize,
  to: usize,
  start: Ints,
  pattern: Ints,
  side: i32,
  rowStart: Ints,
  columns: Ints,
  unused: u32,
): void {
  for (let i = from; i < to; i++) {
    const last = columns + (intAt(rowStart, i + 1) << 2) - 4;
    for (let at = columns + (intAt(rowStart, i) << 2); at < last; at += 16) v128.store(at, i32x4.splat(unused));
    for (let k = intAt(start, i), end = intAt(start, i + 1); k < end; k++) {
      let column = u32(intAt(pattern, k));
      const away = distance(column, i, side);
      if (away <= 0) continue;
      let at = away === 8 ? last : last - 4;
      for (let held = load<u32>(at); held !== unused && held !== column; held = load<u32>(at)) {
        if (distance(held, i, side) > distance(column, i, side)) {
          store<u32>(at, column);
          column = held;
        }
        at -= 4;
      }
      store<u32>(at, column);
    }
  }
}
