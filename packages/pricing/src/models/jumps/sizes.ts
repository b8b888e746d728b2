/** The law of the jump J of one asset's logarithm. */
export interface Marginal {
  readonly mean: number;
  readonly variance: number;
  /** P(J ≤ x) and P(J > x), each accurate in its own tail. */
  below(x: number): number;
  above(x: number): number;
  /** The sizes that J falls below, and passes, with at most this chance each. */
  quantiles(chance: number): [lowest: number, highest: number];
}

/** The joint law of the jumps of the logarithms. The lists have an entry for each asset. */
export interface JumpSizes {
  /** P(J₁ ≤ x, J₂ ≤ y). Either may be infinite, and for one asset y is Infinity. */
  cdf(x: number, y: number): number;
  /** E[e^J] − 1, the mean relative change of the price. */
  readonly meanJump: number[];
  readonly marginals: Marginal[];
}

export function marginalOf(law: Omit<Marginal, "quantiles">): Marginal {
  return {
    ...law,
    quantiles: (chance) => [-tailEdge((x) => law.below(-x), chance), tailEdge(law.above, chance)],
  };
}

/** The least x at which a falling tail is within the chance, by bisection. */
export function tailEdge(tail: (x: number) => number, chance: number): number {
  let [inside, outside] = [-1, 1];
  while (tail(outside) > chance && outside < 1e6) outside *= 2;
  while (tail(inside) <= chance && inside > -1e6) inside *= 2;
  for (let halving = 0; halving < 50; halving++) {
    const middle = (inside + outside) / 2;
    if (tail(middle) > chance) inside = middle;
    else outside = middle;
  }
  return outside;
}
