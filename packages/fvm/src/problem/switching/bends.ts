// Crank–Nicolson's stiff modes ring after a given value bends sharply, as they do after it jumps.
import type { Signal } from "./signals.ts";

/** A bend is sharp if it is this many times the next two. Where a smooth curve inflects, the ratio reaches 3. */
const sharpness = 8;
/** Below this share of the last few bends, one is the tail of something smooth. */
const tail = { share: 0.01, bends: 8 };
/** Below this share of the signal's size, a bend is of no weight. */
const noise = 1e-8;

/** The times by which a kink or a fast switch is over: those whose second difference, at this spacing, stands out. */
export function bendsOf({ at }: Signal, end: number, spacing: number): number[] {
  const count = Math.ceil(end / spacing - 1e-6);
  if (!(count > 2 && count < 1e7)) return [];
  const values = new Float64Array(count + 1).map((_, k) => at((k * end) / count));
  const bends = values.map((value, k) => Math.abs(values[k - 1] - 2 * value + values[k + 1]) || 0);
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const times: number[] = [];
  for (let k = 1; k < count - 2; k++) {
    if (!(bends[k] > sharpness * Math.max(bends[k + 1], bends[k + 2], noise * size))) continue;
    const recent = Math.max(...bends.subarray(Math.max(0, k - tail.bends), k));
    if (bends[k] > tail.share * recent) times.push((k * end) / count);
  }
  return times;
}
