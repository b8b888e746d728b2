import { valuesAt } from "../contracts/claim.ts";
import type { Level } from "./level.ts";
import { meansByCutting, meansByQuadrature, unbias } from "./smoothing.ts";

/** Means under the hat functions. On a graded grid only the part that the nodes miss is averaged, so a plane stays exact. */
export function smoothedPayoff(level: Level): Float64Array {
  const { payoff, kinks, hasJump, expiry } = level.problem.claim;
  const { diagonal, isExplicit } = level.layout;
  const states = level.states(expiry);
  // In a curved chart the cuts are slightly off the kinks, which only a jump would feel.
  const cuts = kinks && !(hasJump && level.chart.isCurved);
  if (cuts && isExplicit) for (const prices of states) unbias(prices, level.lines[0].length);
  const nodal = valuesAt(payoff, states);
  const onGrid = { lines: level.lines, diagonal, nodal, payoff: level.inChart(payoff, expiry) };
  const heights = cuts ? kinks.map((kink) => valuesAt(kink, states)) : undefined;
  const kinksInChart = kinks?.map((kink) => level.inChart(kink, expiry));
  const { interpolant, missed } = heights ? meansByCutting(onGrid, heights) : meansByQuadrature(onGrid, kinksInChart);
  const values = isExplicit ? interpolant : nodal;
  for (let node = 0; node < values.length; node++) values[node] += missed[node];
  return values;
}
