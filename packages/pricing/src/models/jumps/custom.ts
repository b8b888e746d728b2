import { formatNumber, InputError } from "#input";
import type { CustomJumps } from "../../request/request.ts";
import { type JumpSizes, marginalOf, tailEdge } from "./sizes.ts";

/** How far a caller's chances may be off, as they are with a short formula for the error function. */
const SLACK = 1e-6;
/** No jump of a logarithm is looked for beyond this. */
const FARTHEST = 512;

/** A point of a quadrature rule for the law. */
interface Atom {
  readonly size: number;
  readonly mass: number;
}

/** A caller's law, with its moments and tails by quadrature. Throws if it is not a law, or has no finite mean price. */
export function customSizes(jumps: CustomJumps, assets: number): JumpSizes {
  const { cdf, lowest, highest } = confined(jumps.cdf, assets);
  if (assets === 2) checkRectangles(cdf);
  const parts = Array.from({ length: assets }, (_, asset) => {
    const below = (x: number) => (asset === 0 ? cdf(x, Infinity) : cdf(Infinity, x));
    const { above, end } = upperTail(below);
    const atoms = atomsOf(above, [lowest, 0, Math.min(highest, end), end]);
    const mean = meanOf(atoms, (size) => size);
    const spread = meanOf(atoms, (size) => (size - mean) ** 2);
    const marginal = marginalOf({ mean, variance: Math.max(0, spread), below, above });
    return { meanJump: meanOf(atoms, Math.expm1), marginal };
  });
  return {
    cdf,
    meanJump: parts.map(({ meanJump }) => meanJump),
    marginals: parts.map(({ marginal }) => marginal),
  };
}

function refuse(message: string): never {
  throw new InputError(message, ["model", "jumps", "cdf"]);
}

/** The function within the square that holds its mass, so that it is never asked about sizes at which it may overflow. */
function confined(given: CustomJumps["cdf"], assets: number) {
  const at = (x: number, y: number) => {
    const chance = given(x, assets === 1 ? Infinity : y);
    if (typeof chance === "number" && chance >= -SLACK && chance <= 1 + SLACK) return chance;
    const place = [x, y].slice(0, assets).map((size) => formatNumber(size));
    return refuse(`it is ${chance} at (${place.join(", ")}). A distribution function gives a chance from 0 to 1.`);
  };
  let [lowest, highest] = [-1, 1];
  while (at(highest, highest) < 1 - 1e-15 && highest < FARTHEST) highest *= 2;
  const lowTail = () => Math.max(at(lowest, highest), assets === 2 ? at(highest, lowest) : 0);
  while (lowTail() > 1e-15 && lowest > -FARTHEST) lowest *= 2;
  const whole = at(highest, highest);
  if (whole < 1 - SLACK || lowTail() > SLACK) {
    const ends = `${formatNumber(lowTail())} at ${lowest} to ${formatNumber(whole)} at ${highest}`;
    refuse(`it goes from ${ends}. Give a distribution function, which rises from 0 to 1, and not a density.`);
  }
  const cdf = (x: number, y: number) =>
    Math.min(x, y) <= lowest ? 0 : at(Math.min(x, highest), Math.min(y, highest)) / whole;
  return { cdf, lowest, highest };
}

/** Refuses a joint function that gives some rectangle a negative chance. */
function checkRectangles(cdf: JumpSizes["cdf"]): void {
  const shares = Array.from({ length: 23 }, (_, k) => (k + 1) / 24);
  const [xs, ys] = [(x: number) => 1 - cdf(x, Infinity), (y: number) => 1 - cdf(Infinity, y)].map((tail) => [
    -Infinity,
    ...shares.map((share) => tailEdge(tail, 1 - share)),
    Infinity,
  ]);
  const table = xs.map((x) => ys.map((y) => cdf(x, y)));
  for (let i = 1; i < xs.length; i++) {
    for (let j = 1; j < ys.length; j++) {
      if (table[i][j] - table[i - 1][j] - table[i][j - 1] + table[i - 1][j - 1] >= -SLACK) continue;
      const place = `(${formatNumber(xs[i], 3)}, ${formatNumber(ys[j], 3)})`;
      refuse(`it gives the jumps just below ${place} a negative chance. Give a joint distribution function.`);
    }
  }
}

/**
 * P(J > x), and the size past which it adds nothing to E[e^J]. Rounding hides the far tail of 1 − cdf, which e^J
 * magnifies, so that part is continued at the exponential rate that it last had.
 */
function upperTail(below: (x: number) => number): { above: (x: number) => number; end: number } {
  const seen = (x: number) => 1 - below(x);
  const cut = tailEdge(seen, 1e-11);
  const [last, span] = [seen(cut), Math.max(0.01, (cut - tailEdge(seen, 1e-9)) / 2)];
  if (!(last > 0)) return { above: seen, end: Math.max(cut, 0) };
  const rate = Math.log(seen(cut - span) / last) / span;
  if (!(rate > 1.05) || cut >= FARTHEST / 2)
    refuse(
      "its upward jumps are so large that the mean price is infinite, or nearly. Let 1 − cdf fall faster than e^−x.",
    );
  return {
    above: (x) => (x > cut ? last * Math.exp(-rate * (x - cut)) : seen(x)),
    end: Math.max(0, Math.min(cut + 25 / (rate - 1), 700)),
  };
}

/** Halves each cell until the tail is a parabola there, and puts that linear density on Gauss's two points. */
function atomsOf(above: (x: number) => number, breaks: readonly number[]): Atom[] {
  const atoms: Atom[] = [];
  const cover = (from: number, to: number, first: number, middle: number, last: number): void => {
    const [centre, half] = [(from + to) / 2, (to - from) / 2];
    if (middle > first + SLACK || last > middle + SLACK)
      refuse(`it falls near a size of ${formatNumber(centre, 3)}. A distribution function never does.`);
    const [early, late] = [above(centre - half / 2), above(centre + half / 2)];
    const miss = Math.max(
      Math.abs(early - (3 * first + 6 * middle - last) / 8),
      Math.abs(late - (3 * last + 6 * middle - first) / 8),
    );
    if (miss > 1e-15 && half > 1e-12 && miss * half * Math.exp(Math.max(to, 0)) > 1e-11 && atoms.length < 1e5) {
      cover(from, centre, first, early, middle);
      cover(centre, to, middle, late, last);
    } else if (first !== last) {
      for (const node of [-1 / Math.sqrt(3), 1 / Math.sqrt(3)])
        atoms.push({ size: centre + node * half, mass: (first - last) / 2 - node * (first - 2 * middle + last) });
    }
  };
  const cells = 256;
  breaks.slice(1).forEach((end, k) => {
    const at = (cell: number) => breaks[k] + ((end - breaks[k]) * cell) / cells;
    for (let cell = 0; cell < cells; cell++)
      cover(at(cell), at(cell + 1), above(at(cell)), above(at(cell + 0.5)), above(at(cell + 1)));
  });
  return atoms;
}

function meanOf(atoms: readonly Atom[], f: (size: number) => number): number {
  return atoms.reduce((sum, { size, mass }) => sum + mass * f(size), 0);
}
