import type { MarshallOlkinJumps } from "../../request/request.ts";
import { perAsset } from "../per-asset.ts";
import { type JumpSizes, type Marginal, marginalOf } from "./sizes.ts";

/** A direction for each asset. There the sizes pass a and b with the chance exp(−own₁ a − own₂ b − shared · max(a, b)). */
interface Quadrant {
  /** Its key in `meanJoint`. */
  readonly name: string;
  readonly chance: number;
  /** 1 for up, −1 for down. */
  readonly signs: readonly number[];
  readonly own: readonly number[];
  readonly shared: number;
}

/** With this chance, a jump is sign times an exponential size of this rate. */
interface Branch {
  readonly chance: number;
  readonly sign: number;
  readonly rate: number;
}

/** Kou's jumps, and their form for two assets (Marshall and Olkin, 1967), which has mass where the sizes are equal. */
export function marshallOlkinSizes(jumps: MarshallOlkinJumps, assets: number): JumpSizes {
  const quadrants = quadrantsOf(jumps, assets);
  const branches = Array.from({ length: assets }, (_, asset) =>
    quadrants.map(({ chance, signs, own, shared }) => ({ chance, sign: signs[asset], rate: own[asset] + shared })),
  );
  const marginals = branches.map(mixture);
  const meanJump = branches.map((list) => total(list, ({ chance, sign, rate }) => (chance * sign) / (rate - sign)));
  return {
    cdf: assets === 1 ? marginals[0].below : (x, y) => total(quadrants, (quadrant) => chanceBelow(quadrant, x, y)),
    meanJump,
    marginals,
  };
}

/** The directions that can happen: up to two for one asset, and four for two. */
export function quadrantsOf(jumps: MarshallOlkinJumps, assets: number): Quadrant[] {
  const [up, meanUp, meanDown] = [jumps.upProbability, jumps.meanUp, jumps.meanDown].map((given) =>
    perAsset(given, assets),
  );
  const meanJoint: Record<string, number | undefined> = jumps.meanJoint ?? {};
  const directions: Record<string, number[]> =
    assets === 1 ? { up: [1], down: [-1] } : { upUp: [1, 1], upDown: [1, -1], downUp: [-1, 1], downDown: [-1, -1] };
  return Object.entries(directions)
    .map(([name, signs]) => ({
      name,
      signs,
      chance: signs.reduce((product, sign, asset) => product * (sign > 0 ? up[asset] : 1 - up[asset]), 1),
      own: signs.map((sign, asset) => 1 / (sign > 0 ? meanUp : meanDown)[asset]),
      shared: 1 / (meanJoint[name] ?? Infinity),
    }))
    .filter(({ chance }) => chance > 0);
}

/** The quadrant's share of P(J₁ ≤ x, J₂ ≤ y): that of a rectangle of sizes, (0, x] upward and [−x, ∞) downward. */
function chanceBelow(quadrant: Quadrant, x: number, y: number): number {
  const { signs, chance } = quadrant;
  const left = signs[0] > 0 ? 0 : Math.max(-x, 0);
  const right = signs[0] > 0 ? Math.max(x, 0) : Infinity;
  const bottom = signs[1] > 0 ? 0 : Math.max(-y, 0);
  const top = signs[1] > 0 ? Math.max(y, 0) : Infinity;
  if (left === right || bottom === top) return 0;
  const pastLeft = survival(quadrant, left, bottom) - survival(quadrant, left, top);
  return chance * (pastLeft - survival(quadrant, right, bottom) + survival(quadrant, right, top));
}

function survival({ own, shared }: Quadrant, a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === Infinity ? 0 : Math.exp(-own[0] * a - own[1] * b - shared * larger);
}

function mixture(branches: readonly Branch[]): Marginal {
  const mean = total(branches, ({ chance, sign, rate }) => (chance * sign) / rate);
  const tail = (side: number) => (x: number) =>
    total(branches, ({ chance, sign, rate }) => {
      const exponent = -rate * Math.max(sign * x, 0);
      return chance * (sign === side ? Math.exp(exponent) : -Math.expm1(exponent));
    });
  const variance = total(branches, ({ chance, rate }) => (2 * chance) / rate ** 2) - mean ** 2;
  return marginalOf({ mean, variance, below: tail(-1), above: tail(1) });
}

function total<T>(list: readonly T[], term: (entry: T) => number): number {
  let sum = 0;
  for (const entry of list) sum += term(entry);
  return sum;
}
