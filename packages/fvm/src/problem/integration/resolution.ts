// When the nodes resolve a datum, so that its nodal values stand for it. Shares are of the range of those values.
import { formatNumber, formatPoint, type Interval, type Path } from "#input";

/** A datum that changes by less than this share across a cell can hide nothing of weight in it. */
export const gentle = 0.25;
/** A datum further than this share from a quadratic in a cell is not resolved: a Gaussian with σ below the spacing. */
export const rough = 0.03;
/** An integral whose estimated error is above this share is reported. The estimates are cautious. */
export const doubtful = 5e-3;
/** The relative error allowed in an integral. The estimates are cautious, so the total comes out at least four times better. */
export const usualTolerance = 2e-4;
/** The key under which a problem may ask for another. */
export const integralTolerance = Symbol("tolerance of integrals");
/** Intervals overestimate a change a few times over. Beyond this factor, a peak may lie between the samples. */
const overestimate = 16;

/** The range of the finite values, no less than their rounding noise, and whether all were finite. */
export function spreadOf(values: ArrayLike<number>): { spread: number; allFinite: boolean } {
  let [low, high, allFinite] = [Infinity, -Infinity, true];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value - value !== 0) allFinite = false;
    else {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return { spread: low <= high ? high - low + 1e-7 * Math.max(-low, high) : 0, allFinite };
}

/** How much of a peak may lie between samples with this range, given the bounds over the same place. */
export function hiddenHeight(bounds: Interval, seen: number): number {
  const { low, high, change } = bounds;
  // A peak narrower than the place could change by several times its height there. Mere overestimates widen both alike.
  return change > overestimate * seen && change >= 3 * (high - low) ? high - low : 0;
}

/** Where an integral is least sure, and its relative error. */
export interface Doubt {
  readonly error: number;
  readonly x: number;
  readonly y: number;
}

/** Keeps one warning for each datum, however often it is integrated. */
export function warnOfDoubt(warnings: Set<string>, path: Path, { error, x, y }: Doubt): void {
  const start = `The total of ${path.join(".")} is uncertain`;
  if (error <= doubtful || [...warnings].some((warning) => warning.startsWith(start))) return;
  warnings.add(
    `${start}${error < 1 ? `, by up to ${formatNumber(100 * error, 2)}%` : ""}: near ${formatPoint(x, y)} it is ` +
      "undefined, or varies too finely to integrate. Smooth it there, or let the mesh follow it.",
  );
}

/** Remembers which data were found unresolved, and says when the others are due for a thorough look. */
export class Scrutiny {
  /** The data are vouched to be smooth. */
  readonly isOff: boolean;
  private readonly looks = new Map<string, number>();
  private readonly unresolved = new WeakSet<object>();

  /** The relative error allowed in the integrals of a rough datum. */
  readonly tolerance: number;

  constructor(isOff: boolean, tolerance = usualTolerance) {
    this.isOff = isOff;
    this.tolerance = tolerance;
  }

  /** One like this that has seen nothing. */
  fresh(): Scrutiny {
    return new Scrutiny(this.isOff, this.tolerance);
  }

  /** Whether a datum is unresolved. One that was stays so, since a change of rule would be a jump in time. */
  finds(datum: { readonly path: Path }, look: (thorough: boolean) => boolean): boolean {
    if (this.isOff || this.unresolved.has(datum)) return !this.isOff;
    const key = datum.path.join();
    const count = (this.looks.get(key) ?? 0) + 1;
    this.looks.set(key, count);
    // The 1st, 16th, 256th… look is thorough, which costs next to nothing over a run.
    if (look(Math.log2(count) % 4 === 0)) this.unresolved.add(datum);
    return this.unresolved.has(datum);
  }

  /** Makes the next look at each datum thorough. */
  renew(): void {
    this.looks.clear();
  }
}
