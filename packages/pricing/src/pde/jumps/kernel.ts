import type { JumpLaw } from "../../models/jumps/law.ts";
import { Band, tensorProduct } from "./band.ts";
import type { Shape } from "./fft.ts";
import { gauss, magnification, ORDER, SHARPENING, sharpening, splinesAt } from "./spline.ts";

/** The jumps of one asset that are kept, as whole cells of its lattice. Longer ones are cut to the ends. */
export interface Span {
  readonly spacing: number;
  readonly lowest: number;
  readonly highest: number;
}

/** The cells by which a kernel passes each end of its span. */
export const MARGIN = ORDER / 2 + SHARPENING;

/**
 * The law's weights on a lattice, from MARGIN cells below each span to as many above. They come from the distribution
 * function alone, so atoms, and mass on a line, need no care from the law.
 */
export function kernelOf(law: JumpLaw, spans: readonly Span[]): { weights: Float64Array; shape: Shape } {
  const whole = { sizes: [Infinity], masses: Band.identity(1), sharpen: Band.identity(1) };
  const [x, y = whole] = spans.map((span, asset) => quadratureOf(law.marginals[asset].below, span, spans.length));
  const chances = new Float64Array(x.sizes.length * y.sizes.length).map((_, k) =>
    law.cdf(x.sizes[k % x.sizes.length], y.sizes[Math.floor(k / x.sizes.length)]),
  );
  const weights = tensorProduct(x.sharpen, y.sharpen)(tensorProduct(x.masses, y.masses)(chances));
  const shape = [x.sharpen.rows.length, y.sharpen.rows.length] as const;
  keepMeans(weights, shape, spans, law.meanJump);
  return { weights, shape };
}

/** The mass under a spline B is ∫ B dF = B(highest) F(∞) − ∫ B′ F dz, a weighted sum of F at some sizes. */
function quadratureOf(below: (size: number) => number, { spacing, lowest, highest }: Span, assets: number) {
  const pieces = piecesOf((z) => below(z * spacing), lowest, highest, assets);
  const points = pieces.flatMap(([from, to]) =>
    gauss.map(({ at, weight }) => ({ z: from + at * (to - from), weight: weight * (to - from) })),
  );
  const origin = lowest - ORDER / 2;
  const masses = new Band(highest - lowest + ORDER + 1, points.length + 1);
  points.forEach(({ z, weight }, point) => {
    // B′ is the difference of two splines of the order below.
    const { first, values } = splinesAt(z - origin, ORDER - 1);
    for (let k = 0; k < ORDER; k++) masses.add(first + k, point, weight * ((values[k] ?? 0) - (values[k - 1] ?? 0)));
  });
  const top = splinesAt(highest - origin);
  for (const [k, value] of top.values.entries()) masses.add(top.first + k, points.length, value);
  return { sizes: [...points.map(({ z }) => z * spacing), Infinity], masses, sharpen: sharpening(masses.rows.length) };
}

/** The cells, with the roughest halved until Gauss's rule can integrate F on each, or too many have been. */
function piecesOf(f: (z: number) => number, lowest: number, highest: number, assets: number): [number, number][] {
  const most = assets === 1 ? 20_000 : 100;
  const pieceOf = (from: number, to: number) => {
    const at = (share: number) => f(from + share * (to - from));
    // Lobatto's rule has points at the ends, so no atom escapes the comparison.
    const [first, last, inner] = [at(1e-12), at(1 - 1e-12), (1 - Math.sqrt(3 / 7)) / 2];
    const lobatto = (9 * (first + last) + 49 * (at(inner) + at(1 - inner)) + 64 * at(0.5)) / 180;
    const miss = gauss.reduce((sum, point) => sum + point.weight * at(point.at), -lobatto);
    // A joint law may be rough wherever it has mass, however smooth its marginals are.
    const unseen = assets > 1 && last - first > 1 / 24 ? (last - first) / 1000 : 0;
    return { from, to, miss: (Math.abs(miss) + unseen) * (to - from) };
  };
  let pieces = Array.from({ length: highest - lowest }, (_, cell) => pieceOf(lowest + cell, lowest + cell + 1));
  while (pieces.length < highest - lowest + most) {
    const worst = pieces.reduce((largest, { miss }) => Math.max(largest, miss), 0);
    if (!(worst > 1e-9)) break;
    pieces = pieces.flatMap((piece) => {
      const middle = (piece.from + piece.to) / 2;
      return piece.miss > worst / 4 ? [pieceOf(piece.from, middle), pieceOf(middle, piece.to)] : [piece];
    });
  }
  return pieces.map(({ from, to }) => [from, to]);
}

/**
 * Gives each price its exact mean after a jump, so that the drift compensates it exactly. What the cut tail lacks moves
 * from no jump to the longest one: that far out a value is linear in the price, and only the mean counts.
 */
function keepMeans(weights: Float64Array, [across]: Shape, spans: readonly Span[], meanJump: readonly number[]): void {
  const strides = [1, across];
  const still = spans.reduce((node, { lowest }, asset) => node + (MARGIN - lowest) * strides[asset], 0);
  spans.forEach(({ spacing, lowest, highest }, asset) => {
    const cellOf = (node: number) => (asset === 0 ? node % across : Math.floor(node / across)) + lowest - MARGIN;
    const mean = weights.reduce((sum, weight, node) => sum + weight * Math.exp(cellOf(node) * spacing), 0);
    const longest = highest + MARGIN;
    const moved = ((1 + meanJump[asset]) / magnification(spacing) ** 2 - mean) / Math.expm1(longest * spacing);
    weights[still + longest * strides[asset]] += moved;
    weights[still] -= moved;
  });
}
