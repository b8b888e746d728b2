// Values at times, joined by straight lines.
import { between, type Enclosed, formatNumber, formulas, InputError, Regularity, tabulated } from "#input";
import type { Dataset } from "./dataset.ts";
import { describeRow, type RowOptions } from "./on-mesh.ts";

/** A time is far outside a series when it is more than this share of its span from it. */
const FAR = 0.1;
/** A row with less weight than this is not needed, so a gap there does no harm. */
const ROUNDING = 1e-9;
/** Enough to tell apart the seconds of a clock that counts from 1970. */
const DIGITS = 12;

/**
 * A function that is linear in t between the rows and constant outside them. A solve's steps land on the rows. Two rows
 * with one time make a jump. NaN is a gap.
 */
export function seriesData(times: ArrayLike<number>, values: ArrayLike<number>, options: RowOptions = {}): Dataset {
  const { name = "the series" } = options;
  const last = times.length - 1;
  if (last < 0 || values.length !== times.length)
    throw new InputError(`${name} needs rows, each with a time and a value.`);
  for (let row = 0; row <= last; row++) {
    if (Number.isFinite(times[row]) && !(times[row] < times[row - 1])) continue;
    const cause = `the time on ${describeRow(options, row)} is ${times[row]}`;
    throw new InputError(`${name}: ${cause}. The times must be numbers that don't fall: sort the rows.`);
  }
  /** The last row at or before t, or −1. */
  function rowAt(t: number): number {
    let low = -1;
    for (let high = last; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (times[middle] <= t) low = middle;
      else high = middle - 1;
    }
    return low;
  }
  function valueAt(t: number): number {
    const row = rowAt(t);
    if (row < 0 || row === last) return values[Math.max(0, row)];
    const share = (t - times[row]) / (times[row + 1] - times[row]);
    const value = values[row] + share * (values[row + 1] - values[row]);
    if (Number.isFinite(value)) return value;
    return share < ROUNDING ? values[row] : share > 1 - ROUNDING ? values[row + 1] : value;
  }

  const furthest = { distance: FAR * (times[last] - times[0]), t: Number.NaN };
  function at(_x: number, _y: number, t?: number): number {
    const time = t ?? 0;
    const distance = Math.max(times[0] - time, time - times[last]);
    if (distance > furthest.distance) Object.assign(furthest, { distance, t: time });
    const value = valueAt(time);
    if (Number.isFinite(value)) return value;
    const before = Math.max(0, rowAt(time));
    const row = describeRow(options, Number.isFinite(values[before]) ? before + 1 : before);
    throw new InputError(
      `${name} has a gap at t = ${formatNumber(time, DIGITS)}, where a value is needed: ${row} has no number. Give one, or leave the row out.`,
    );
  }
  function warning(): string | undefined {
    if (Number.isNaN(furthest.t)) return undefined;
    const span = `t = ${formatNumber(times[0], DIGITS)} to ${formatNumber(times[last], DIGITS)}`;
    return `${name} spans ${span}, but is used at t = ${formatNumber(furthest.t, DIGITS)}, far outside that. The nearest value stands in there. Check the units and the origin.`;
  }

  // Its kinks count as smooth, since steps land on every row without a search.
  const out = between(0, 0);
  const over: Enclosed["over"] = (_x, _y, t) => {
    const ends = [valueAt(t.low), valueAt(t.high)];
    let [low, high, slope, jumps] = [Math.min(...ends), Math.max(...ends), 0, false];
    for (let row = Math.max(0, rowAt(t.low)); row <= last && times[row] <= t.high; row++) {
      if (times[row] > t.low) [low, high] = [Math.min(low, values[row]), Math.max(high, values[row])];
      if (row === last) break;
      const rise = Math.abs(values[row + 1] - values[row]);
      if (times[row + 1] > times[row]) slope = Math.max(slope, rise / (times[row + 1] - times[row]));
      else jumps ||= rise > 0 && times[row] > t.low;
    }
    const isKnown = Number.isFinite(low + high + slope);
    out.low = isKnown ? low : -Infinity;
    out.high = isKnown ? high : Infinity;
    out.change = isKnown ? slope * t.change : Infinity;
    out.regularity = jumps ? Regularity.jumps : Regularity.smooth;
    return out;
  };
  formulas.set(at, () => ({ at, over, levels: [], timeParts: [{ at, over }], amplitude: at }));
  tabulated.set(at, { times: Array.from(times), isAllOfTime: true });
  return Object.assign(at, { warning });
}
