import type { Tensor } from "trivol/mesh";
import { boundingBox } from "#mesh";
import type { Claim } from "../../contracts/claim.ts";
import { type Dynamics, type Factor, logarithmic } from "../../models/dynamics.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { type Coordinate, logarithm } from "../coordinates.ts";
import { USUAL_DEVIATIONS, wallsAt } from "../far-field.ts";

type Range = [low: number, high: number];

/** One direction of the domain. Every position is in the mesh's coordinate. */
export interface MeshAxis extends Coordinate {
  readonly name: string;
  from(z: number): number;
  readonly factor: Factor;
  readonly range: Range;
  readonly spot: number;
  /** The factor's standard deviation at expiry. */
  readonly deviation: number;
  /** The strikes and barriers inside the range. */
  readonly criticalPrices: readonly number[];
  /** Whether each end of the range is a continuous barrier. */
  readonly walls: readonly [boolean, boolean];
}

/** What a mesh is made for, in its own coordinates. */
export interface Domain {
  readonly axes: readonly MeshAxis[];
  readonly tensorAt: (x: number, y: number) => Tensor;
  /** Functions that are zero where the payoff is not smooth. */
  readonly kinks: readonly ((x: number, y: number) => number)[];
}

/** The domain's two axes. A factor that is no price is stretched to the length of the first, so that angles mean something; but a mesh of the user's own is taken as it is. */
export function axesOf({ factors }: Dynamics, claim: Claim, method: FiniteVolumeMethod): MeshAxis[] {
  const { reach: deviations = USUAL_DEVIATIONS } = method;
  let ranges = factors.map((factor, k) => rangeOf(factor, claim, deviations, claim.payouts?.[k] ?? 0));
  const [[low, high], [otherLow, otherHigh]] = ranges;
  // Prices that can meet share a range, so that the diagonal is where they are equal.
  if (factors.every(isLevel) && otherLow < high && low < otherHigh) {
    ranges = ranges.map(() => [Math.min(low, otherLow), Math.max(high, otherHigh)]);
  }
  const ofPrice = (factor: Factor) => plainCoordinate(factor, method);
  const box = typeof method.mesh === "object" ? boundingBox(method.mesh.points) : undefined;
  const length = ofPrice(factors[0]).to(high) - ofPrice(factors[0]).to(low);

  return factors.map((factor, k) => {
    const { spot, scale } = factor;
    const stretch = box ? 1 : length / (ranges[k][1] - ranges[k][0]);
    const coordinate = isLevel(factor) ? ofPrice(factor) : multipleOf(factor.name, stretch);
    const [from, to] = box
      ? withinWalls([coordinate.from(box[k]), coordinate.from(box[k + 2])], factor, claim)
      : ranges[k];
    const range: Range = [coordinate.to(from), coordinate.to(to)];
    const deviation = coordinate.to(scale.from(scale.to(spot) + factor.deviation(claim.expiry))) - coordinate.to(spot);
    const criticalPrices = isLevel(factor) ? claim.criticalPrices.map(({ price }) => price) : [];
    const least = isLevel(factor) ? 0 : from;
    return {
      ...coordinate,
      factor,
      range,
      spot: coordinate.to(spot),
      deviation: Math.max(deviation, (range[1] - range[0]) / 200),
      criticalPrices: [...new Set(criticalPrices)].filter((price) => price > from && price < to).map(coordinate.to),
      walls: wallsAt([from, to], factor, claim),
      // A rotated mesh reaches past the range, and perhaps past where the model has a meaning.
      stateAt: (z) => Math.max(least, coordinate.from(z)),
    };
  });
}

/** A mesh's end counts as on a barrier within this share of it, as a file's rounded logarithms are. */
export const ON_BARRIER = 1e-6;

/** The part of a range that continuous barriers leave. */
function withinWalls([low, high]: Range, { isPrice }: Factor, { walls }: Claim): Range {
  if (!isPrice || !walls) return [low, high];
  const { lower, upper } = walls;
  return [lower > 0 && low <= lower * (1 + ON_BARRIER) ? lower : low, high >= upper * (1 - ON_BARRIER) ? upper : high];
}

/** Whether a position is on or past the continuous barrier at one end of an axis, or with a negative margin, past it. */
export function reachesWall({ walls, range, from }: MeshAxis, end: number, z: number, margin = ON_BARRIER): boolean {
  return walls[end] && (end ? -1 : 1) * (from(z) / from(range[end]) - 1) <= margin;
}

/** Whether a factor is measured in money, as strikes and barriers are. */
export function isLevel({ isPrice, isAverage = false }: Factor): boolean {
  return isPrice || isAverage;
}

function rangeOf(
  factor: Factor,
  { expiry, walls, settledAbove = Infinity }: Claim,
  deviations: number,
  payout: number,
): Range {
  const { spot } = factor;
  const [low, high] = factor.range(expiry, deviations);
  // A factor that does not move still needs some width.
  if (!isLevel(factor)) return [low, Math.max(high, low + (Math.abs(spot) || 1) / 100)];
  return [
    Math.max(Math.min(low, 0.99 * spot) - payout, low / 100, walls?.lower ?? 0),
    Math.min(Math.max(high, 1.01 * spot), walls?.upper ?? Infinity, spot < settledAbove ? settledAbove : Infinity),
  ];
}

/** A factor's coordinate, before any stretch. */
export function plainCoordinate(factor: Factor, { coordinates = "logarithms" }: FiniteVolumeMethod) {
  return isLevel(factor) && coordinates === "logarithms" ? logarithmOf(factor.name) : multipleOf(factor.name, 1);
}

function logarithmOf(name: string) {
  return { name: `log ${name}`, ...logarithmic, ...logarithm };
}

function multipleOf(name: string, stretch: number) {
  return {
    name: stretch === 1 ? name : `${stretch.toPrecision(6)} ${name}`,
    to: (state: number) => state * stretch,
    from: (z: number) => z / stretch,
    slope: () => stretch,
    bend: () => 0,
  };
}
