// Rates, yields and volatilities that are constant between given times.
import type { Curve } from "../request/request.ts";

export type Stepped = number | Curve;

export function isCurve(given: unknown): given is Curve {
  return typeof given === "object" && given !== null && "until" in given;
}

/** At one of the curve's own times, the value that starts there. */
export function valueAt(given: Stepped, time: number): number {
  if (typeof given === "number") return given;
  const { until, values } = given;
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (time < until[middle]) high = middle;
    else low = middle + 1;
  }
  return values[low];
}

/** The times before `end` at which any of these changes, in order. */
export function stepsOf(all: readonly unknown[], end: number): number[] {
  const times = all
    .filter(isCurve)
    .flatMap(({ until, values }) => until.filter((_, k) => k + 1 < values.length && values[k] !== values[k + 1]));
  return [...new Set(times)].filter((time) => time < end).sort((a, b) => a - b);
}

/** The mean of first × second from today until `end`; today's value if that is today. */
export function meanOf(first: Stepped, end: number, second: Stepped = 1): number {
  const starts = [0, ...stepsOf([first, second], end)];
  const at = (time: number) => valueAt(first, time) * valueAt(second, time);
  if (starts.length === 1) return at(0);
  return starts.reduce((sum, start, k) => sum + at(start) * ((starts[k + 1] ?? end) - start), 0) / end;
}

/** The constant volatility that gives the same variance at `end`. */
export function rootMeanSquare(given: Stepped, end: number): number {
  return typeof given === "number" ? given : Math.sqrt(meanOf(given, end, given));
}

/** A parallel shift. */
export function shiftedCurve(given: Stepped, by: number): Stepped {
  return typeof given === "number" ? given + by : { ...given, values: given.values.map((value) => value + by) };
}

/** Constant rates that, kept until `end`, take a forward to each of its turning points. */
export function growthsUntil(rate: Stepped, paid: Stepped, end: number): number[] {
  const growth = (time: number) => meanOf(rate, time) - meanOf(paid, time);
  const steps = stepsOf([rate, paid], end);
  let sum = 0;
  const turns = steps.map((time, k) => {
    const start = steps[k - 1] ?? 0;
    sum += (valueAt(rate, start) - valueAt(paid, start)) * (time - start);
    return sum / end;
  });
  return [...turns, growth(end)];
}
