import type { NormalJumps } from "../../request/request.ts";
import { bivariateNormal, normal } from "../normal-distribution.ts";
import { perAsset } from "../per-asset.ts";
import { type JumpSizes, type Marginal, marginalOf } from "./sizes.ts";

/** Merton's jumps, and their form for two assets. */
export function normalSizes({ mean, deviation, correlation = 0 }: NormalJumps, assets: number): JumpSizes {
  const [means, deviations] = [perAsset(mean, assets), perAsset(deviation, assets)];
  const scoreOf = (asset: number, x: number) => score(x, means[asset], deviations[asset]);
  return {
    cdf: (x, y) => (assets === 1 ? normal(scoreOf(0, x)) : bivariateNormal(scoreOf(0, x), scoreOf(1, y), correlation)),
    meanJump: deviations.map((sigma, asset) => Math.expm1(means[asset] + sigma ** 2 / 2)),
    marginals: deviations.map((sigma, asset) => normalMarginal(means[asset], sigma)),
  };
}

function normalMarginal(mean: number, deviation: number): Marginal {
  return marginalOf({
    mean,
    variance: deviation ** 2,
    below: (x) => normal(score(x, mean, deviation)),
    above: (x) => normal(-score(x, mean, deviation)),
  });
}

/** Without deviation, all the mass is at the mean. */
function score(x: number, mean: number, deviation: number): number {
  return deviation === 0 && x === mean ? Infinity : (x - mean) / deviation;
}
