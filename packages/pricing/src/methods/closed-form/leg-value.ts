import { bilinear, dot } from "../../models/dot.ts";
import type { Lognormal } from "../../models/dynamics.ts";
import { bivariateNormal, normal, normalDensity } from "../../models/normal-distribution.ts";
import type { Leg } from "./legs.ts";

/** Lognormal assets, from today until an expiry. */
export interface Market extends Lognormal {
  readonly spot: readonly number[];
  readonly expiry: number;
}

/** A value with its derivatives by the logarithms of the spots. */
export interface LogJet {
  readonly value: number;
  readonly gradient: number[];
  readonly hessian: number[][];
  /** Whether the spots are on a kink or a jump that no diffusion smooths. */
  readonly isOnKink: boolean;
}

/** A half-plane as the event Z < d, for the standard normal Z = direction · (two independent ones). */
interface Score {
  readonly d: number;
  /** ∂d / ∂log S_i */
  readonly slope: readonly number[];
  readonly direction: readonly number[];
}

/** Today's value of what a leg delivers, times the chance of delivery with that as the numeraire. */
export function legValue({ units, asset, region }: Leg, market: Market): LogJet {
  const { spot, growth, rate, expiry } = market;
  const shocks = shocksOf(market);
  const means = shocks.map(
    (shock, i) =>
      Math.log(spot[i]) +
      growth[i] * expiry -
      dot(shock, shock) / 2 +
      (asset === undefined ? 0 : dot(shock, shocks[asset])),
  );
  let worth =
    units * (asset === undefined ? Math.exp(-rate * expiry) : spot[asset] * Math.exp((growth[asset] - rate) * expiry));
  let isOnKink = false;
  const scores = region.flatMap((plane): Score[] => {
    const shock = [0, 1].map((k) => plane.normal.reduce((sum, entry, i) => sum + entry * shocks[i][k], 0));
    const [margin, deviation] = [dot(plane.normal, means) - plane.level, Math.hypot(...shock)];
    const scaled = (vector: readonly number[]) => vector.map((entry) => entry / deviation);
    if (Math.abs(margin) < 40 * deviation)
      return [{ d: margin / deviation, slope: scaled(plane.normal), direction: scaled(shock) }];
    // The outcome is certain.
    worth *= margin === 0 ? plane.onLine : Number(margin > 0);
    isOnKink ||= margin === 0;
    return [];
  });

  const { chance, first, second } = chanceOf(scores);
  const slopes = spot.map((_, i) => scores.map(({ slope }) => slope[i]));
  const gradient = slopes.map((slope) => dot(slope, first));
  const power = spot.map((_, i) => Number(i === asset));
  const curvature = (i: number, j: number) => bilinear(slopes[i], second, slopes[j]);
  return {
    value: worth * chance,
    gradient: power.map((p, i) => worth * (p * chance + gradient[i])),
    hessian: power.map((p, i) =>
      power.map((q, j) => worth * (p * q * chance + p * gradient[j] + q * gradient[i] + curvature(i, j))),
    ),
    isOnKink: isOnKink && worth !== 0,
  };
}

/** How each logarithm at expiry depends on two independent standard normals. */
function shocksOf({ volatility, correlation, expiry }: Market): number[][] {
  const directions = [
    [1, 0],
    [correlation, Math.sqrt((1 - correlation) * (1 + correlation))],
  ];
  return volatility.map((sigma, i) => directions[i].map((entry) => entry * sigma * Math.sqrt(expiry)));
}

/** The chance that none, one or two events all happen, with its first and second derivatives by their d. */
function chanceOf([a, b]: readonly Score[]): { chance: number; first: number[]; second: number[][] } {
  if (!a) return { chance: 1, first: [], second: [] };
  if (!b) return { chance: normal(a.d), first: [normalDensity(a.d)], second: [[-a.d * normalDensity(a.d)]] };
  const sine = Math.abs(a.direction[0] * b.direction[1] - a.direction[1] * b.direction[0]);
  const cosine = dot(a.direction, b.direction);
  const correlation = sine === 0 ? Math.sign(cosine) : Math.max(-1, Math.min(1, cosine));
  /** The score of one event, given that the other only just happens. */
  const given = (d: number, other: number) => (d === correlation * other ? 0 : (d - correlation * other) / sine);
  const first = [normalDensity(a.d) * normal(given(b.d, a.d)), normalDensity(b.d) * normal(given(a.d, b.d))];
  const joint = sine === 0 ? 0 : (normalDensity(a.d) * normalDensity(given(b.d, a.d))) / sine;
  const second = [
    [-a.d * first[0] - correlation * joint, joint],
    [joint, -b.d * first[1] - correlation * joint],
  ];
  return { chance: bivariateNormal(a.d, b.d, correlation), first, second };
}
