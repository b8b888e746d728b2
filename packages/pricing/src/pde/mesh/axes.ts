import type { Claim, OfState } from "../../contracts/claim.ts";
import { type Dynamics, type Factor, logarithmic } from "../../models/dynamics.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";

type Range = [low: number, high: number];

/** A mesh's coordinate z as a function of one factor. */
interface Coordinate {
  readonly name: string;
  to(state: number): number;
  from(z: number): number;
  /** The first derivative of z by the factor. */
  slope(state: number): number;
  /** The second. */
  bend(state: number): number;
}

/** One direction of the domain. Every position is in the mesh's coordinate. */
export interface Axis extends Coordinate {
  readonly factor: Factor;
  readonly range: Range;
  readonly spot: number;
  /** The factor's standard deviation at expiry. */
  readonly deviation: number;
  /** The strikes and barriers inside the range. */
  readonly landmarks: readonly number[];
  /** Whether each end of the range is a continuous barrier. */
  readonly walled: readonly [boolean, boolean];
  /** The factor at z, kept to where the model has a meaning: a rotated mesh reaches past the range. */
  stateAt(z: number): number;
}

/** The domain's two axes. A factor that is no price is stretched to the length of the first, so that angles mean something. */
export function axesOf({ factors }: Dynamics, claim: Claim, method: FiniteVolumeMethod): Axis[] {
  const { coordinates = "logarithms", reach = 5 } = method;
  let ranges = factors.map((factor, k) => rangeOf(factor, claim, reach, claim.payouts?.[k] ?? 0));
  const [[low, high], [otherLow, otherHigh]] = ranges;
  // Prices that can meet share a range, so that the diagonal is where they are equal.
  if (factors.every(isLevel) && otherLow < high && low < otherHigh) {
    ranges = ranges.map(() => [Math.min(low, otherLow), Math.max(high, otherHigh)]);
  }
  const ofPrice = ({ name }: Factor) => (coordinates === "logarithms" ? logarithmOf(name) : multipleOf(name, 1));
  const length = ofPrice(factors[0]).to(high) - ofPrice(factors[0]).to(low);

  return factors.map((factor, k) => {
    const { spot, scale, isPrice } = factor;
    const [from, to] = ranges[k];
    const coordinate = isLevel(factor) ? ofPrice(factor) : multipleOf(factor.name, length / (to - from));
    const range: Range = [coordinate.to(from), coordinate.to(to)];
    const deviation = coordinate.to(scale.from(scale.to(spot) + factor.deviation(claim.expiry))) - coordinate.to(spot);
    const landmarks = isLevel(factor) ? claim.landmarks.map(({ price }) => price) : [];
    const least = isLevel(factor) ? 0 : from;
    return {
      ...coordinate,
      factor,
      range,
      spot: coordinate.to(spot),
      deviation: Math.max(deviation, (range[1] - range[0]) / 200),
      landmarks: [...new Set(landmarks)].filter((price) => price > from && price < to).map(coordinate.to),
      walled: [isPrice && from === claim.walls?.lower, isPrice && to === claim.walls?.upper],
      stateAt: (z) => Math.max(least, coordinate.from(z)),
    };
  });
}

/** Whether a factor is measured in money, as strikes and barriers are. */
function isLevel({ isPrice, isAverage = false }: Factor): boolean {
  return isPrice || isAverage;
}

/** A function of the state, as a function of the mesh's coordinates. */
export function inCoordinates([first, second]: readonly Axis[], f: OfState): (x: number, y: number) => number {
  return (x, y) => f(first.stateAt(x), second.stateAt(y));
}

function rangeOf(
  factor: Factor,
  { expiry, walls, settledAbove = Infinity }: Claim,
  reach: number,
  payout: number,
): Range {
  const { spot } = factor;
  const [low, high] = factor.range(expiry, reach);
  // A factor that does not move still needs some width.
  if (!isLevel(factor)) return [low, Math.max(high, low + (Math.abs(spot) || 1) / 100)];
  return [
    Math.max(Math.min(low, 0.99 * spot) - payout, low / 100, walls?.lower ?? 0),
    Math.min(Math.max(high, 1.01 * spot), walls?.upper ?? Infinity, spot < settledAbove ? settledAbove : Infinity),
  ];
}

function logarithmOf(name: string): Coordinate {
  return { name: `log ${name}`, ...logarithmic, slope: (state) => 1 / state, bend: (state) => -1 / state ** 2 };
}

function multipleOf(name: string, stretch: number): Coordinate {
  return {
    name: stretch === 1 ? name : `${stretch.toPrecision(6)} ${name}`,
    to: (state) => state * stretch,
    from: (z) => z / stretch,
    slope: () => stretch,
    bend: () => 0,
  };
}
