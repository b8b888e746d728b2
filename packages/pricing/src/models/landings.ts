// The times at which a model changes abruptly, so that the steps must land on them.
import { readsTime } from "#input";
import type { LocalVolatility, Model } from "../request/request.ts";
import { stepsOf } from "./curve.ts";
import { unshifted, volatilitiesOf } from "./volatility.ts";

/** A function is looked at four times a day, within these counts. */
const SAMPLES = { yearly: 1461, least: 512, most: 65_536 };
/** It is looked at for these multiples of the spot. */
const MONEYNESS = [1, 0.8, 1.25, 0.5, 2];
/** Shares of its mean: a smaller jump is rounding, and the coarsest steps resolve a smaller bulge. */
const NOTICED = { jump: 1e-7, bulge: 0.25 };
/** Times this close, relative to the expiry, are one time. */
const SAME_TIME = 1e-12;

const scanned = new WeakMap<LocalVolatility, { key: string; times: number[] }>();

export function landingsOf(model: Model, expiry: number): number[] {
  const spots = [model.spot].flat();
  const volatilities = volatilitiesOf(model);
  const found = volatilities.flatMap((sigma, asset) =>
    typeof sigma === "function" && readsTime(sigma, 1) ? changesOf(unshifted(sigma), spots[asset], expiry) : [],
  );
  return [...stepsOf([model.rate, model.dividendYield, ...volatilities].flat(), expiry), ...found]
    .sort((a, b) => a - b)
    .filter((time, k, all) => Math.min(time - (all[k - 1] ?? 0), expiry - time) > SAME_TIME * expiry);
}

/** Forgets what was found, since a function may read state that its owner changes between prices. */
export function forgetLandings(model: Model): void {
  for (const sigma of volatilitiesOf(model)) if (typeof sigma === "function") scanned.delete(sigma);
}

function changesOf(sigma: LocalVolatility, spot: number, expiry: number): number[] {
  const key = `${spot} ${expiry}`;
  const known = scanned.get(sigma);
  if (known?.key === key) return known.times;
  const count = Math.min(SAMPLES.most, Math.max(SAMPLES.least, Math.ceil(SAMPLES.yearly * expiry)));
  const times = MONEYNESS.flatMap((ratio) => changesInTime((time) => sigma(ratio * spot, time), expiry, count));
  scanned.set(sigma, { key, times });
  return times;
}

/** The jumps of f, and the corners of a polygon that follows it between them (Douglas and Peucker, 1973). */
function changesInTime(f: (time: number) => number, end: number, count: number): number[] {
  const timeOf = (k: number) => (end * k) / count;
  const values = Float64Array.from({ length: count + 1 }, (_, k) => f(timeOf(k)));
  const size = values.reduce((sum, value) => sum + value, 0) / values.length;
  const rise = (k: number) => values[k + 1] - values[k];
  const times: number[] = [];
  const stretches: number[][] = [];
  let start = 0;
  for (let k = 0; k < count; k++) {
    const surprise = Math.abs(rise(k) - rise(k > 0 ? k - 1 : 1));
    const jump = surprise > NOTICED.jump * size && jumpIn(f, timeOf(k), timeOf(k + 1), NOTICED.jump * size);
    if (!jump) continue;
    times.push(jump);
    stretches.push([start, k]);
    start = k + 1;
  }
  stretches.push([start, count]);
  for (const [first, last] of stretches) {
    const slope = (values[last] - values[first]) / (last - first);
    let [corner, bulge] = [-1, NOTICED.bulge * size];
    for (let k = first + 1; k < last; k++) {
      const off = Math.abs(values[k] - values[first] - slope * (k - first));
      if (off > bulge) [corner, bulge] = [k, off];
    }
    if (corner < 0) continue;
    times.push(timeOf(corner));
    stretches.push([first, corner], [corner, last]);
  }
  return times;
}

/** Halves a span towards its larger change. What is left of that when the span is rounding is a jump. */
function jumpIn(f: (time: number) => number, from: number, to: number, least: number): number | undefined {
  let [low, high, before, after] = [from, to, f(from), f(to)];
  while (Math.abs(after - before) > least) {
    if (high - low <= 4 * Number.EPSILON * to) return high;
    const middle = (low + high) / 2;
    const value = f(middle);
    if (Math.abs(value - before) > Math.abs(after - value)) [high, after] = [middle, value];
    else [low, before] = [middle, value];
  }
  return undefined;
}
