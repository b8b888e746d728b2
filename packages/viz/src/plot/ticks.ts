/** The least and the greatest value. */
export type Range = readonly [min: number, max: number];

/** A marked value on an axis, a colour bar or a contour. */
export interface Tick {
  readonly value: number;
  readonly label: string;
}

const superscript = (power: number) =>
  String(power).replace(/./g, (digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]));

/** A number as it is set in print, with a true minus: −0.25, or 2.5×10⁻⁷ if `scientific`. */
export function numberLabel(value: number, digits = 6, scientific = isExtreme(Math.abs(value))): string {
  const rounded = Number(value.toPrecision(digits));
  if (rounded === 0) return "0";
  if (!scientific) return String(rounded).replace("-", "−");
  const [mantissa, power] = rounded.toExponential().split("e");
  return `${mantissa}×10${superscript(Number(power))}`.replace(/^(-?)1×/, "$1").replace("-", "−");
}

const isExtreme = (size: number) => size < 1e-3 || size >= 1e6;

/** About `count` multiples of 1, 2 or 5 times a power of ten in the range: two or more, unless it is constant. */
export function linearTicks([min, max]: Range, count = 6): Tick[] {
  const size = Math.max(Math.abs(min), Math.abs(max));
  const rough = max / count - min / count;
  if (!(rough > 1e-15 * size && rough > 1e-300)) return [{ value: min, label: numberLabel(min) }];
  const power = Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((_, k) => rough / 10 ** power < Math.sqrt([2, 10, 50][k])) ?? 10;
  const step = factor * 10 ** power;
  // Far from the origin, as on a map, 5000010 is shorter than 5.00001×10⁶.
  const scientific = isExtreme(size) && (size < 1 || power >= 4);
  const ticks: Tick[] = [];
  for (let k = Math.ceil(min / step - 1e-9); k <= max / step + 1e-9; k++) {
    // Parsing gives the double nearest to the decimal, which k × step does not.
    const value = Number(`${k * factor}e${power}`);
    ticks.push({ value, label: numberLabel(value, 16, scientific) });
  }
  return ticks.length > 1 ? ticks : linearTicks([min, max], count + 1);
}

/** At most about `count` ticks for a positive range on a logarithmic axis: powers of ten, with 2 and 5 if they fit. */
export function logTicks([min, max]: Range, count = 6): Tick[] {
  const decades = Math.log10(max) - Math.log10(min);
  if (decades < 1) return linearTicks([min, max], Math.min(count, 4));
  const mantissas = 3 * decades <= count + 1 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / count);
  const scientific = min < 1e-3 || max >= 1e5;
  const ticks: Tick[] = [];
  for (let power = stride * Math.floor(Math.log10(min) / stride); power <= Math.log10(max) + 1e-9; power += stride) {
    for (const mantissa of mantissas) {
      const value = Number(`${mantissa}e${power}`);
      if (value < min * (1 - 1e-9) || value > max * (1 + 1e-9)) continue;
      ticks.push({ value, label: value === 1 ? "1" : numberLabel(value, 1, scientific) });
    }
  }
  return ticks;
}

/** Ticks for a range of values, or of their logarithms to base ten. */
export function ticksIn(range: Range, count: number, isLog = false): Tick[] {
  if (!isLog) return linearTicks(range, count);
  return logTicks([10 ** range[0], 10 ** range[1]], count).map(({ value, label }) => ({
    value: Math.log10(value),
    label,
  }));
}

/**
 * The levels for contours: those that are wanted, or about so many round ones. No round one is at an end of the range,
 * where it would trace the noise on a plateau.
 */
export function contourLevels([min, max]: Range, wanted: number | readonly number[] = 10, isLog = false): Tick[] {
  const margin = typeof wanted === "number" ? 0.005 * (max - min) : 0;
  const given = (value: number) => ({ value: isLog ? Math.log10(value) : value, label: numberLabel(value) });
  const levels =
    typeof wanted === "number"
      ? ticksIn([min, max], wanted, isLog)
      : [...new Set(wanted)].sort((a, b) => a - b).map(given);
  return levels.filter(({ value }) => value > min + margin && value < max - margin);
}
