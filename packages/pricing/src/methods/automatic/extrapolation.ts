import { dot } from "../../models/dot.ts";

/** How to combine the last few levels, and how far the result may be from the limit. */
export interface Extrapolation {
  /** For the last levels, in order. */
  readonly weights: readonly number[];
  readonly estimate: number;
}

/** The weights that cancel the errors in h², h⁴, … of results on these levels: Lagrange's polynomial in h², at 0. */
function weightsFor(levels: readonly number[]): number[] {
  return levels.map((own) =>
    levels.reduce((product, other) => (other === own ? product : product / (1 - (other / own) ** 2)), 1),
  );
}

/** The weighted sum of the last results. */
export function combine(weights: readonly number[], results: readonly number[]): number {
  return dot(weights, results.slice(-weights.length));
}

/** The weights for each of the last `windows` runs of `count` levels, the latest first, as weights of all the levels. */
export function lastWindows(levels: readonly number[], count: number, windows: number): number[][] {
  return Array.from({ length: Math.min(windows, levels.length - count + 1) }, (_, back) => {
    const end = levels.length - back;
    return [...weightsFor(levels.slice(end - count, end)), ...Array<number>(back).fill(0)];
  });
}

/**
 * Richardson's extrapolation, as deep as the levels bear out: a term is cancelled only if that shrinks the last change.
 * The estimate takes in the last two changes, since one alone can be small by chance. `isSmooth` says that the error is
 * a series in h²; an exercise boundary spoils all but its first term.
 */
export function extrapolate(levels: readonly number[], results: readonly number[], isSmooth: boolean): Extrapolation {
  let best: Extrapolation = { weights: [1], estimate: Infinity };
  let previousChange = Infinity;
  for (let depth = 0; depth <= (isSmooth ? 4 : 1) && depth + 3 <= levels.length; depth++) {
    const weightsUpTo = (end: number) => weightsFor(levels.slice(end - depth - 1, end));
    const [oldest, older, latest] = [2, 1, 0].map((back) =>
      combine(weightsUpTo(levels.length - back), results.slice(0, levels.length - back)),
    );
    const [change, earlier] = [Math.abs(latest - older), Math.abs(older - oldest)];
    if (change > previousChange / 2) break;
    // Without a known order the changes may fall as slowly as h, and all that are to come sum to three times the last.
    let estimate = Math.max(3 * change, 1.5 * earlier);
    if (depth > 0)
      estimate = isSmooth ? 1.5 * Math.max(change, earlier / 2 ** (depth + 1)) : Math.max(1.5 * change, 0.75 * earlier);
    if (estimate < best.estimate) best = { weights: weightsUpTo(levels.length), estimate };
    previousChange = Math.max(change, earlier / 2 ** (depth + 2));
  }
  return best;
}
