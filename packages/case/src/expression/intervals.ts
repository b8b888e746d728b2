// Interval arithmetic for each operation of an expression. Bounds are not rounded outwards: they only say where to look.
import erf from "@stdlib/math-base-special-erf";
import erfc from "@stdlib/math-base-special-erfc";
import { between, type Interval, Regularity } from "#input";

/** Writes the bounds and the change of a result. Its regularity starts as the worst of its operands'. */
export type Rule = (out: Interval, a: Interval, b: Interval) => void;

const { abs, max, min, PI } = Math;
const largest = (a: Interval) => max(-a.low, a.high);
const least = (a: Interval) => max(0, a.low, -a.high);
/** A product in which zero wins over infinity. */
const times = (a: number, b: number) => (a === 0 || b === 0 ? 0 : a * b);

/** The ends may come in either order. If one is NaN, nothing is known. */
function set(out: Interval, one: number, other: number, change: number): void {
  const isKnown = !(Number.isNaN(one) || Number.isNaN(other));
  out.low = isKnown ? min(one, other) : -Infinity;
  out.high = isKnown ? max(one, other) : Infinity;
  out.change = isKnown && change >= 0 ? change : Infinity;
}

function mark(out: Interval, regularity: number): void {
  out.regularity = max(out.regularity, regularity);
}

/** 1 if a number in the interval is surely true, 0 if surely false, and NaN if it may be either. */
export function truthOf({ low, high }: Interval): number {
  return low > 0 || high < 0 ? 1 : low === 0 && high === 0 ? 0 : Number.NaN;
}

function decide(out: Interval, isTrue: boolean, isFalse: boolean): void {
  set(out, isTrue ? 1 : 0, isFalse ? 0 : 1, 0);
  out.regularity = isTrue || isFalse ? Regularity.smooth : Regularity.jumps;
}

/** A function that is monotone from `first` to `last`, where it is defined, with a bound on its slope. */
function monotone(f: (a: number) => number, slope: (a: Interval) => number, first = -Infinity, last = Infinity): Rule {
  return (out, a) => set(out, f(max(first, a.low)), f(min(last, a.high)), times(slope(a), a.change));
}

/** Whether the interval holds `phase` plus a multiple of `period`. */
function passes(a: Interval, phase: number, period: number): boolean {
  return Math.ceil((a.low - phase) / period) <= (a.high - phase) / period;
}

function wave(f: (a: number) => number, crest: number): Rule {
  return (out, a) => {
    const low = passes(a, crest + PI, 2 * PI) ? -1 : min(f(a.low), f(a.high));
    const high = passes(a, crest, 2 * PI) ? 1 : max(f(a.low), f(a.high));
    set(out, low, high, times(Math.sqrt(1 - max(0, low, -high) ** 2), a.change));
  };
}

const multiply: Rule = (out, a, b) => {
  // A plain number times a bounded interval is most of the products in an expression.
  if (a.low === a.high && a.change === 0 && a.low !== 0 && b.low < b.high && Number.isFinite(a.low * b.change)) {
    set(out, a.low * b.low, a.low * b.high, abs(a.low) * b.change);
    return;
  }
  const p = times(a.low, b.low);
  const q = times(a.low, b.high);
  const r = times(a.high, b.low);
  const s = times(a.high, b.high);
  set(out, min(p, q, r, s), max(p, q, r, s), times(largest(a), b.change) + times(largest(b), a.change));
  if (out.low === 0 && out.high === 0) out.regularity = Regularity.smooth;
};

/** a^n for a constant n. */
function raise(out: Interval, a: Interval, n: number): void {
  const power = (base: number, to: number) => (to === 2 ? base * base : to === 1 ? base : base ** to);
  const change = times(times(abs(n), power(n >= 1 ? largest(a) : least(a), n - 1)), a.change);
  if (n % 2 === 0) set(out, power(least(a), n), power(largest(a), n), change);
  else if (!Number.isInteger(n)) set(out, max(0, a.low) ** n, a.high ** n, change);
  else if (n < 0 && least(a) === 0) set(out, a.low < 0 ? -Infinity : a.high ** n, Infinity, change);
  else set(out, a.low ** n, a.high ** n, change);
}

const spare = between(0, 0);
const exp = monotone(Math.exp, (a) => Math.exp(a.high));
const log = monotone(Math.log, (a) => 1 / least(a), 0);
const arcSlope = (a: Interval) => 1 / Math.sqrt(1 - largest(a) ** 2);
const errorSlope = (a: Interval) => (2 / Math.sqrt(PI)) * Math.exp(-(least(a) ** 2));

/** Smooth quantities that vary are equal only on a line, which has no area. */
function equality(holds: boolean): Rule {
  return (out, a, b) => {
    const same = a.low === b.high && a.high === b.low;
    const differ = !same && (a.high < b.low || b.high < a.low || out.regularity === Regularity.smooth);
    decide(out, holds ? same : differ, holds ? differ : same);
  };
}

function extreme(pick: (a: number, b: number) => number): Rule {
  return (out, a, b) => {
    const [low, high] = [pick(a.low, b.low), pick(a.high, b.high)];
    if (a.high < b.low || b.high < a.low) Object.assign(out, low === a.low ? a : b);
    else {
      set(out, low, high, max(a.change, b.change));
      mark(out, Regularity.kinked);
    }
  };
}

export const RULES: Record<string, Rule> = {
  "+": (out, a, b) => set(out, a.low + b.low, a.high + b.high, a.change + b.change),
  "-": (out, a, b) => set(out, a.low - b.high, a.high - b.low, a.change + b.change),
  "*": multiply,
  "/": (out, a, b) => {
    if (b.low === b.high) return set(out, a.low / b.low, a.high / b.low, a.change / abs(b.low));
    if (least(b) > 0) set(spare, 1 / b.low, 1 / b.high, b.change / least(b) / least(b));
    else raise(spare, b, -1);
    multiply(out, a, spare);
  },
  "^": (out, a, b) => {
    if (b.low === b.high) return raise(out, a, b.low);
    log(spare, a, a);
    multiply(spare, spare, b);
    exp(out, spare, spare);
  },
  "<": (out, a, b) => decide(out, a.high < b.low, a.low >= b.high),
  "<=": (out, a, b) => decide(out, a.high <= b.low, a.low > b.high),
  ">": (out, a, b) => decide(out, a.low > b.high, a.high <= b.low),
  ">=": (out, a, b) => decide(out, a.low >= b.high, a.high < b.low),
  "==": equality(true),
  "!=": equality(false),
  "&&": (out, a, b) => decide(out, truthOf(a) === 1 && truthOf(b) === 1, truthOf(a) === 0 || truthOf(b) === 0),
  "||": (out, a, b) => decide(out, truthOf(a) === 1 || truthOf(b) === 1, truthOf(a) === 0 && truthOf(b) === 0),
  sin: wave(Math.sin, PI / 2),
  cos: wave(Math.cos, 0),
  tan: (out, a) => {
    if (passes(a, PI / 2, PI)) return set(out, -Infinity, Infinity, Infinity);
    const [low, high] = [Math.tan(a.low), Math.tan(a.high)];
    set(out, low, high, (1 + max(-low, high) ** 2) * a.change);
  },
  asin: monotone(Math.asin, arcSlope, -1, 1),
  acos: monotone(Math.acos, arcSlope, -1, 1),
  atan: monotone(Math.atan, (a) => 1 / (1 + least(a) ** 2)),
  sinh: monotone(Math.sinh, (a) => Math.cosh(largest(a))),
  cosh: (out, a) => set(out, Math.cosh(least(a)), Math.cosh(largest(a)), times(Math.sinh(largest(a)), a.change)),
  tanh: monotone(Math.tanh, (a) => Math.cosh(least(a)) ** -2),
  exp,
  log,
  sqrt: monotone(Math.sqrt, (a) => 0.5 / Math.sqrt(least(a)), 0),
  erf: monotone(erf, errorSlope),
  erfc: monotone(erfc, errorSlope),
  abs: (out, a) => {
    if (a.low < 0 && a.high > 0) mark(out, Regularity.kinked);
    set(out, least(a), largest(a), a.change);
  },
  floor: (out, a) => {
    set(out, Math.floor(a.low), Math.floor(a.high), 0);
    out.regularity = out.low === out.high ? Regularity.smooth : Regularity.jumps;
  },
  min: extreme(min),
  max: extreme(max),
  hypot: (out, a, b) => {
    const norm = (p: number, q: number) => Math.sqrt(p * p + q * q);
    set(out, norm(least(a), least(b)), norm(largest(a), largest(b)), norm(a.change, b.change));
  },
  // The angle's leap along the negative x axis is left to the samples: sines of it, the usual case, have none.
  atan2: (out, y, x) => {
    const change = times(x.change + y.change, 1 / Math.hypot(least(x), least(y)));
    if (x.low <= 0 && y.low <= 0 && y.high >= 0) return set(out, -PI, PI, change + 2 * PI);
    const corners = [y.low, y.high].flatMap((up) => [Math.atan2(up, x.low), Math.atan2(up, x.high)]);
    set(out, min(...corners), max(...corners), change);
  },
};
