import type { JumpLaw } from "./law.ts";

/**
 * A payoff that grows with the price weights long upward jumps more. But far out it is all but linear, which costs no
 * error, so nothing need reach more than this many times as far as it would for a bounded payoff.
 */
const FURTHER = 1.25;
const BINS = 400;

/** The sizes of one asset's jump that are passed with at most this chance. They lie on either side of 0. */
export function sizesKept(law: JumpLaw, asset: number, chance: number): [lowest: number, highest: number] {
  // Smaller chances are lost in the rounding of a distribution function.
  const [lowest, highest] = law.marginals[asset].quantiles(Math.max(1e-13, Math.min(1e-3, chance)));
  return [Math.min(0, lowest), Math.max(0, FURTHER * highest)];
}

/**
 * How far the logarithm of a price falls below that of its forward, and rises above it, but for a chance of
 * exp(−deviations² / 2). It is Chernoff's bound P(X > x) ≤ E[e^θX] e^−θx, at the best θ.
 */
export function excursionWithJumps(law: JumpLaw, asset: number) {
  const { below, above, quantiles } = law.marginals[asset];
  const [lowest, highest] = quantiles(1e-18).map((size, end) => size + (end ? 1e-9 : -1e-9));
  const edge = (bin: number) => lowest + ((highest - lowest) * bin) / BINS;
  const bins = Array.from({ length: BINS }, (_, bin) => {
    const [from, to] = [edge(bin), edge(bin + 1)];
    return { size: (from + to) / 2, mass: from > 0 ? above(from) - above(to) : below(to) - below(from) };
  }).filter(({ mass }) => mass > 0);
  const moment = (power: number) => bins.reduce((sum, { size, mass }) => sum + mass * Math.expm1(power * size), 0);
  const meanJump = moment(1);

  return (time: number, volatility: number, deviations: number): [down: number, up: number] => {
    const cumulant = (power: number) =>
      time * ((volatility ** 2 * power * (power - 1)) / 2 + law.intensity * (moment(power) - power * meanJump));
    const bound = (side: number, weight: number) => {
      let best = Infinity;
      for (let theta = 0.01; theta < 1e6; theta *= 1.15) {
        const next = (cumulant(weight + side * theta) + deviations ** 2 / 2) / theta;
        if (!(next < best)) break;
        best = next;
      }
      return Math.max(0, best);
    };
    const [down, up] = [bound(-1, 0), bound(1, 0)];
    return [down, Math.min(bound(1, 1), FURTHER * Math.max(up, down))];
  };
}

/** The rounding of the integral, relative to the values on the grid: a call is larger still past its top. */
export function roundingOf(law: JumpLaw, chance: number): number {
  const longest = Math.max(...law.marginals.map((_, asset) => sizesKept(law, asset, chance)[1]));
  return Number.EPSILON * Math.max(2e4, 10 * Math.exp(longest));
}
